package review

import (
	"cmp"
	"image"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/lang/words"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/command"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// list is a dialogue of rows, above the details of the one at the cursor.
type list struct {
	theme *theme.Theme
	size  image.Point // with the frame

	rows  int
	views []view // the first lists every row
	view  int

	shown       []int // the rows that the view lists
	cursor, top int   // in shown

	details []string
	room    int  // the most lines that details have needed, so that the rows do not jump about
	whole   bool // the details have the whole screen
	scroll  int  // of the details then
	prompt  *prompt
}

// view is a choice of rows.
type view struct {
	name  string
	lists func(row int) bool
}

var everyRow = view{lists: func(int) bool { return true }}

// prompt is a question on the last line.
type prompt struct {
	field.Field
	label  string
	usual  string                   // the answer if nothing is typed
	effect func(text string) string // says what Enter would do
	answer func(text string) tea.Msg
}

func (p *prompt) text() string { return cmp.Or(strings.TrimSpace(p.Text()), p.usual) }

func (l *list) ask(label, usual string, effect func(string) string, answer func(string) tea.Msg) {
	l.prompt = &prompt{label: label, usual: usual, effect: effect, answer: answer}
}

// Back closes the innermost thing that is open within the dialogue, and reports whether there was one.
func (l *list) Back() bool {
	was := l.prompt != nil || l.whole
	l.prompt, l.whole = nil, l.whole && l.prompt != nil
	return was
}

// current returns the row at the cursor.
func (l *list) current() (row int, ok bool) {
	if len(l.shown) == 0 {
		return 0, false
	}
	return l.shown[l.cursor], true
}

// show lists the rows of the view, and keeps the cursor on its row or the next.
func (l *list) show() {
	was, _ := l.current()
	l.shown, l.cursor = l.shown[:0], 0
	for row := range l.rows {
		if l.views[l.view].lists(row) {
			if l.shown = append(l.shown, row); row < was {
				l.cursor++
			}
		}
	}
	l.move(0)
}

func (l *list) move(by int) {
	l.cursor, l.scroll = max(0, min(l.cursor+by, len(l.shown)-1)), 0
}

// update acts on the keys that both screens share. It returns a request or nil, and whether it used the input.
func (l *list) update(msg tea.Msg) (tea.Msg, bool) {
	rows, _ := keys.Distance(msg, l.rowsShown())
	most := int64(len(l.shown) + len(l.details))
	by := int(max(min(rows, most), -most))
	click, clicked := msg.(tea.MouseClickMsg)
	switch {
	case l.prompt != nil && keys.Pressed(msg, keys.Choose):
		p := l.prompt
		l.prompt = nil
		return p.answer(p.text()), true
	case l.prompt != nil:
		l.prompt.Update(msg)
		return nil, true
	case keys.Pressed(msg, keys.Help):
		return command.Find(command.Help), true
	case keys.Pressed(msg, keys.Enter, keys.Open):
		l.whole, l.scroll = !l.whole, 0
		return nil, true
	case keys.Pressed(msg, keys.View):
		l.view = (l.view + 1) % len(l.views)
		l.show()
		return nil, true
	case clicked:
		const above = 3 // the app's header, the frame and the headings
		if at := click.Y - above; at >= 0 && at < l.rowsShown() {
			by = l.top + at - l.cursor
		}
	}
	if l.whole {
		l.scroll = max(0, min(l.scroll+by, len(l.details)-l.height()))
	} else {
		l.move(by)
	}
	return nil, by != 0
}

func (l *list) width() int {
	width, _ := theme.Inside(l.size.X, l.size.Y)
	return width
}

// height is the lines for rows and details.
func (l *list) height() int {
	_, height := theme.Inside(l.size.X, l.size.Y)
	if l.prompt != nil {
		height -= 2
	}
	return max(height, 0)
}

func (l *list) rowsShown() int {
	const headingsAndRule, fewest = 2, 4
	if l.whole {
		return 0
	}
	free := l.height() - headingsAndRule
	return max(0, min(max(free-l.room, fewest), max(len(l.shown), 1), free))
}

func (l *list) setDetails(lines []string) {
	l.details, l.room = lines, max(l.room, len(lines))
	l.top = theme.Scroll(l.top, l.cursor, len(l.shown), l.rowsShown())
}

// frame draws the dialogue. A row is text without styles, and the ink that it has when the cursor is elsewhere.
func (l *list) frame(title, note, headings, empty string, row func(int) (string, theme.Ink)) []string {
	t, width := l.theme, l.width()
	var lines []string
	if l.rows == 0 {
		lines = t.Paragraph(empty, theme.Ink{}, width)
	} else if !l.whole {
		lines = append(lines, t.Strong.Render(t.Cut("  "+headings, width)))
		for at := l.top; at < min(l.top+l.rowsShown(), len(l.shown)); at++ {
			text, ink := row(l.shown[at])
			pointer := "  "
			if at == l.cursor {
				pointer, ink = t.Pointer+" ", t.Selected
			}
			lines = append(lines, ink.Render(t.Fit(pointer+text, width)))
		}
		if len(l.shown) == 0 {
			lines = append(lines, t.Dim.Render(t.Cut("  There are none.", width)))
		}
		lines = append(lines, t.Border.Render(strings.Repeat(t.Horizontal, max(width, 0))))
	}
	lines = append(lines, t.AtMost(l.details[min(l.scroll, len(l.details)):], l.height()-len(lines))...)
	if p := l.prompt; p != nil {
		lines = append(lines, make([]string, max(l.height()-len(lines), 0))...)
		label := t.Strong.Render(p.label) + " "
		lines = append(lines, label+p.View(t, width-theme.Width(label), t.Plain(p.usual), true),
			t.Warning.Render(t.Cut(t.Plain(p.effect(p.text())), width)))
	}
	if name := l.views[l.view].name; name != "" {
		title += ": " + name
	}
	pane := theme.Pane{
		Title: t.Plain(title), Note: t.Plain(note), Focused: true, Width: l.size.X, Height: l.size.Y, Lines: lines,
	}
	if len(l.shown) > 0 {
		pane.Footer = words.Figure(l.cursor+1) + " of " + words.Figure(len(l.shown))
	}
	return t.Frame(pane)
}

// hints puts a screen's own keys among those of the list.
func (l *list) hints(own ...string) []theme.Hint {
	switch {
	case l.prompt != nil:
		return theme.HintsOf("enter", "confirm", "esc", "back")
	case l.rows == 0:
		return theme.HintsOf("esc", "close")
	case l.whole:
		return theme.HintsOf(append([]string{"↑↓", "scroll", "esc", "back"}, own...)...)
	}
	return theme.HintsOf(append(own,
		"esc", "close", "?", "help", "v", "view", "enter", "details", "n", "new pattern")...)
}

// columns lays out some texts, which may hold anything. The last has no width.
func (l *list) columns(widths []int, texts ...string) string {
	for i := range texts {
		if texts[i] = l.theme.Plain(texts[i]); i < len(widths) {
			texts[i] = l.theme.Fit(texts[i], max(widths[i], 1))
		}
	}
	return strings.Join(texts, "  ")
}

// Leave asks to close the dialogue, and then for something else.
type Leave struct{ Then tea.Msg }

func startFrom(e engine.Entity) tea.Msg {
	if e.ID == "" {
		return request.Notice{Text: "There is no entity here to start from."}
	}
	return Leave{request.StartFrom(func(b builderapi.Builder) (builderapi.Outcome, error) {
		return b.StartFromEntity(engine.Entity{Ref: e.Ref, Name: e.Name})
	})}
}

func scoreText(score float64) string { return strconv.FormatFloat(score, 'f', 2, 64) }
