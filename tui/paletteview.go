package tui

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// plain makes any text, ours or the graph's, fit to show to this viewer.
func (a *App) plain(text string) string { return a.theme.Text(safetext.Visible(text)) }

// paragraph wraps any text and styles its lines.
func (a *App) paragraph(text string, style theme.Ink, width int) []string {
	lines := theme.Wrap(a.plain(text), width)
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// atMost cuts a block to a height, and says so on its last line.
func (a *App) atMost(lines []string, height int) []string {
	if len(lines) <= height {
		return lines
	}
	if height <= 0 {
		return nil
	}
	return append(lines[:height-1:height-1], a.theme.Dim.Render(a.plain(fmt.Sprintf("… and %d more lines", len(lines)-height+1))))
}

// paletteHead returns the lines above the list: what the question says, and the text being typed.
func (a *App) paletteHead() []string {
	t, p := a.theme, a.palette.top()
	width, height := theme.Inside(a.places.palette.Dx(), a.places.palette.Dy())
	var head []string
	for _, line := range p.body {
		head = append(head, a.paragraph(line, t.Warning, width)...)
	}
	head = a.atMost(head, height-3)
	return append(head, t.Accent.Render("> ")+p.text.View(t, width-2, safetext.Visible(p.hint), a.focus == onPalette))
}

// widenPalette makes room for the likeliest choices once the user is choosing among them.
func (a *App) widenPalette() {
	const margins = 2*theme.InsetX + len(">  ")
	if p := a.palette.top(); a.palette.inUse() && p.complete {
		for _, c := range p.choices[min(p.selected, len(p.choices)):min(p.selected+2, len(p.choices))] {
			p.widest = max(p.widest, theme.Width(a.plain(c.words))+max(theme.Width(c.detail), len("999,999"))+margins)
		}
	}
}

func (a *App) arrangePalette() {
	p := a.palette.top()
	_, height := theme.Inside(a.places.palette.Dx(), a.places.palette.Dy())
	p.rows = max(height-len(a.paletteHead()), 0)
	p.top = theme.Scroll(p.top, p.selected, len(p.choices), p.rows)
}

func (p *prompt) visible() []choice {
	return p.choices[min(p.top, len(p.choices)):min(p.top+p.rows, len(p.choices))]
}

func (a *App) clickInPalette(y int) {
	p := a.palette.top()
	if row := y - theme.InsetY - len(a.paletteHead()); 0 <= row && row < len(p.visible()) {
		a.choose(p.top + row)
	}
}

func (a *App) viewPalette() []string {
	t, p, place := a.theme, a.palette.top(), a.places.palette
	width, _ := theme.Inside(place.Dx(), place.Dy())
	lines := a.paletteHead()
	for i, c := range p.visible() {
		lines = append(lines, a.viewChoice(c, p.top+i == p.selected, width))
	}
	if len(p.choices) == 0 {
		lines = append(lines, a.viewNothingFound(width)...)
	}
	pane := theme.Pane{
		Title: a.plain(p.title), Focused: a.focus == onPalette, Width: place.Dx(), Height: place.Dy(), Lines: lines,
	}
	if len(p.choices) > p.rows {
		pane.Footer = t.Dim.Render(fmt.Sprintf("%d/%d", p.selected+1, len(p.choices)))
	}
	return t.Frame(pane)
}

func (a *App) viewNothingFound(width int) []string {
	t, p := a.theme, a.palette.top()
	switch {
	case p.note != "":
		return append(a.viewFaultMark(width), a.paragraph(p.note, a.noteStyle(), width)...)
	case p.text.Text() == "":
		return nil
	case !p.complete:
		return a.paragraph("searching…", t.Dim, width)
	}
	return a.paragraph("Nothing here by that name.", t.Dim, width)
}

// viewFaultMark underlines the part of the text that an error points at, if all of the text shows.
func (a *App) viewFaultMark(width int) []string {
	p := a.palette.top()
	text := p.text.Text()
	if !p.complete || p.from >= p.to || p.to > len(text) || theme.Width(text) > width-3 {
		return nil
	}
	mark := strings.Repeat("^", theme.Width(safetext.Visible(text[p.from:p.to])))
	return []string{theme.Spaces(2+theme.Width(safetext.Visible(text[:p.from]))) + a.theme.Error.Render(mark)}
}

func (a *App) noteStyle() theme.Ink {
	if a.palette.top().fault {
		return a.theme.Warning
	}
	return a.theme.Good
}

func (a *App) viewChoice(c choice, marked bool, width int) string {
	t := a.theme
	ink, accent, aside := theme.Ink{}, t.Accent, t.Dim
	if t.NoColour {
		accent = theme.NewInk(accent.Underline(true))
	}
	figure := c.detail
	if left, counted := a.palette.top().count(c); counted {
		figure = withCount(c.detail, left, width-theme.Width(c.words)-4)
		if left == 0 {
			ink, accent = t.Dim, t.Dim
		}
	}
	if marked {
		onBar := func(style lipgloss.Style) theme.Ink { return theme.NewInk(style.Inherit(t.Selected.Style)) }
		ink, accent, aside = onBar(ink.Style), onBar(accent.Style), onBar(aside.Bold(false))
	}
	figure = t.Cut(a.plain(figure), max(width/3, width-theme.Width(a.plain(c.words))-4))
	room := width - 2 - c.indent
	if figure != "" {
		room -= theme.Width(figure) + 1
	}
	words := a.highlight(c, ink, accent)
	if symbol := "  " + a.plain(c.symbol); !strings.Contains(c.words, c.symbol) && theme.Width(words+symbol) < room {
		words += aside.Render(symbol)
	}
	line := theme.Spaces(2+c.indent) + t.Cut(words, room)
	if marked {
		line = accent.Underline(false).Render(t.Pointer+theme.Spaces(1+c.indent)) + t.Cut(words, room)
	}
	return line + aside.Render(theme.Spaces(width-theme.Width(line)-theme.Width(figure))+figure)
}

// highlight draws a choice's words with the letters that the text matched picked out.
func (a *App) highlight(c choice, ink, accent theme.Ink) string {
	var line strings.Builder
	start, lit := 0, false
	emit := func(end int) {
		style := ink
		if lit {
			style = accent
		}
		if end > start {
			line.WriteString(style.Render(a.plain(c.words[start:end])))
		}
		start = end
	}
	offset := 0
	for grapheme := range safetext.Graphemes(c.words) {
		if matched := slices.Contains(c.matched, offset); matched != lit {
			emit(offset)
			lit = matched
		}
		offset += len(grapheme)
	}
	emit(len(c.words))
	return line.String()
}

// paletteStatus is the full-width line that explains the marked choice.
func (a *App) paletteStatus() string {
	t, p := a.theme, a.palette.top()
	c, ok := p.marked()
	switch {
	case !ok:
		return ""
	case p.note != "" && p.selected == 0:
		return a.noteStyle().Render(a.plain(p.note))
	}
	line := t.Dim.Render(a.plain(c.help))
	if left, counted := p.count(c); counted {
		line = "Leaves " + words.Figure(left) + " " + a.plain(c.move.Counted(left)) + ". " + line
	}
	if width, _ := theme.Inside(a.places.palette.Dx(), 0); !strings.Contains(ansi.Strip(a.viewChoice(c, true, width)), a.plain(c.words)) {
		line = a.plain(c.words) + "  " + line
	}
	return line
}

// withCount puts a move's count in place of a detail that is only a figure. Any other detail may be
// what tells two namesakes apart, so the count follows it only if there is room.
func withCount(detail string, left, room int) string {
	if strings.Trim(detail, "×0123456789,") == "" {
		return words.Figure(left)
	}
	if both := detail + "  " + words.Figure(left); theme.Width(both) <= room {
		return both
	}
	return detail
}

// count returns how many matches a choice would leave, if that is known.
func (p *prompt) count(c choice) (int, bool) {
	left, counted := p.remaining[c.identity()]
	return left, counted && c.move != nil && left != uncounted
}
