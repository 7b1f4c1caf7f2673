package palette

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// Widen makes room for the likeliest choices once the user is choosing among them. It returns the width to ask for.
func (m *Model) Widen() int {
	const margins = 2*theme.InsetX + len(">  ")
	p := m.top()
	if m.InUse() && p.Complete {
		likeliest := p.fromMark()
		for _, c := range likeliest[:min(len(likeliest), 2)] {
			figure := max(theme.Width(c.Detail), len("999,999"))
			p.widest = max(p.widest, theme.Width(m.theme.Plain(c.Words))+figure+margins)
		}
	}
	p.widest = max(p.widest, theme.Width(m.Text())+margins)
	return p.widest
}

// SetSize takes the pane's size, with the frame, and scrolls the list to its mark.
func (m *Model) SetSize(size image.Point) {
	m.size = size
	p := m.top()
	_, height := m.inside()
	p.rows = max(height-len(m.head(true)), 0)
	p.top = theme.Scroll(p.top, max(p.selected, 0), len(p.Choices), p.rows)
}

func (m *Model) inside() (width, height int) { return theme.Inside(m.size.X, m.size.Y) }

// View draws the pane with its frame.
func (m *Model) View(focused bool) []string {
	t, p := m.theme, m.top()
	width, _ := m.inside()
	lines := m.head(focused)
	for i, c := range p.visible() {
		lines = append(lines, m.viewChoice(c, p.top+i == p.selected, width))
	}
	if len(p.Choices) == 0 {
		lines = append(lines, m.viewNothingFound(width)...)
	}
	pane := theme.Pane{Title: t.Plain(p.Title), Focused: focused, Width: m.size.X, Height: m.size.Y, Lines: lines}
	if p.refused { // it outlasts the notice, for someone who has typed on without looking
		pane.Note = t.Warning.Render(t.Alert + " not taken")
	}
	if len(p.Choices) > p.rows && p.selected >= 0 {
		pane.Footer = t.Dim.Render(fmt.Sprintf("%d/%d", p.selected+1, len(p.Choices)))
	}
	return t.Frame(pane)
}

// head returns the lines above the list: what the question says, the text being typed, and how that is read.
func (m *Model) head(focused bool) []string {
	t, p := m.theme, m.top()
	width, height := m.inside()
	var head []string
	for _, line := range p.Body {
		head = append(head, t.Paragraph(line, t.Warning, width)...)
	}
	spans := m.spans()
	head = append(t.AtMost(head, height-3), t.Accent.Render("> ")+p.text.View(t, width-2, p.Hint, focused, spans...))
	if p.sentence || len(spans) > 0 {
		head = append(head, "  "+p.text.Underline(width-2, focused, spans...))
	}
	if p.Unclear {
		head = append(head, t.Shorten(t.Paragraph(p.Note, t.Warning, width), 2, width)...)
	}
	return head
}

func (m *Model) viewNothingFound(width int) []string {
	t, p := m.theme, m.top()
	switch {
	case p.Note != "":
		return t.Paragraph(p.Note, m.noteStyle(), width)
	case m.Text() == "":
		return nil
	case !p.Complete:
		return t.Paragraph("searching…", t.Dim, width)
	}
	return t.Paragraph("Nothing here by that name.", t.Dim, width)
}

func (m *Model) noteStyle() theme.Ink {
	if m.top().Fault {
		return m.theme.Warning
	}
	return m.theme.Good
}

func (m *Model) viewChoice(c Choice, marked bool, width int) string {
	t := m.theme
	inks, pointer := t.Choice, " "
	if marked {
		inks, pointer = t.Marked, t.Pointer
	}
	figure := c.Detail
	if left, counted := m.top().count(c); counted {
		figure = withCount(c.Detail, left, width-theme.Width(c.Words)-4)
		if left == 0 {
			inks.Words, inks.Matched = inks.Faded, inks.Faded
		}
	}
	figure = t.Cut(t.Plain(figure), max(width/3, width-theme.Width(t.Plain(c.Words))-4))
	room := width - 2 - c.Indent
	if figure != "" {
		room -= theme.Width(figure) + 1
	}
	if c.Marks != nil {
		c.Words, c.Matched = m.top().whereReadingsDiffer(c.Words, room-theme.Width(t.Ellipsis)), nil
	}
	line := inks.Pointer.Render(pointer+theme.Spaces(1+c.Indent)) + t.Cut(highlight(t, c, inks), room)
	return line + inks.Aside.Render(theme.Spaces(width-theme.Width(line)-theme.Width(figure))+figure)
}

// highlight draws a choice's words with the letters that the text matched picked out.
func highlight(t *theme.Theme, c Choice, inks theme.ChoiceInks) string {
	if len(c.Matched) == 0 {
		return inks.Words.Render(t.Plain(c.Words))
	}
	var line strings.Builder
	start, lit := 0, false
	emit := func(end int) {
		style := inks.Words
		if lit {
			style = inks.Matched
		}
		line.WriteString(style.Render(t.Plain(c.Words[start:end])))
		start = end
	}
	offset := 0
	for grapheme := range safetext.Graphemes(c.Words) {
		if matched := slices.Contains(c.Matched, offset); matched != lit {
			emit(offset)
			lit = matched
		}
		offset += len(grapheme)
	}
	emit(len(c.Words))
	return line.String()
}

// Status is the full-width line that explains the marked choice.
func (m *Model) Status() string {
	t, p := m.theme, m.top()
	c, ok := m.Marked()
	switch {
	case !ok:
		return ""
	case p.Note != "" && p.selected == 0 && !p.Unclear:
		return m.noteStyle().Render(t.Plain(p.Note))
	}
	explanation := c.Help
	if c.Symbol != "" {
		explanation += " (V1: " + c.Symbol + ")"
	}
	line := t.Dim.Render(t.Plain(strings.TrimSpace(explanation)))
	if leaves := m.Leaves(); leaves != "" {
		line = "Leaves " + t.Plain(leaves) + ". " + line
	}
	width, _ := m.inside()
	whole := t.Plain(c.Words)
	if c.Marks == nil && !strings.Contains(ansi.Strip(m.viewChoice(c, true, width)), whole) {
		line = whole + "  " + line
	}
	return line
}

// Hints lists the keys of a palette that is in use.
func (m *Model) Hints() []theme.Hint {
	p := m.top()
	switch {
	case p.selected < 0:
		return theme.HintsOf("↓", "choose what you mean", "type", "to say more", "esc", "clear")
	case !m.Asking():
		return theme.HintsOf("enter", p.Verb, "↑↓", "select", "esc", "clear", "tab", "results")
	case len(p.Choices) <= 1 && !slices.ContainsFunc(p.Choices, completes):
		return theme.HintsOf("enter", p.Verb, "esc", "back")
	case slices.ContainsFunc(p.Choices, completes):
		return theme.HintsOf("enter", p.Verb, "tab", "complete", "↑↓", "select", "esc", "back")
	}
	return theme.HintsOf("enter", p.Verb, "↑↓", "select", "esc", "back")
}
