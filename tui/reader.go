package tui

import (
	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
)

// reader is an overlay of text that scrolls.
type reader struct {
	app   *App
	title string
	lines func(width int) []string
	top   int
}

func (r *reader) handle(msg tea.Msg) {
	width, height := theme.Inside(r.app.places.body.Dx(), r.app.places.body.Dy())
	switch wheel, turned := msg.(tea.MouseWheelMsg); {
	case turned:
		r.top += 3 * wheelTurn(wheel.Mouse()).Y
	case pressed(msg, keyUp):
		r.top--
	case pressed(msg, keyDown):
		r.top++
	case pressed(msg, keyPageUp):
		r.top -= height
	case pressed(msg, keyPageDown, keyBrowse):
		r.top += height
	case pressed(msg, keyChoose, keyAsk):
		r.app.cover(nil)
	}
	r.top = max(min(r.top, len(r.lines(width))-height), 0)
}

func (r *reader) view(width, height int) []string {
	t := r.app.theme
	insideWidth, insideHeight := theme.Inside(width, height)
	lines := r.lines(insideWidth)
	top := max(min(r.top, len(lines)-insideHeight), 0)
	pane := theme.Pane{Title: r.title, Focused: true, Width: width, Height: height, Lines: lines[top:]}
	if top+insideHeight < len(lines) {
		pane.Footer = t.Key.Render("more " + t.Down)
	}
	return t.Frame(pane)
}

func (r *reader) hints() []theme.Hint {
	return hints("↑↓", "scroll", "pgdown", "more", "esc", "close")
}

func (r *reader) leave() error { return nil }
