// Package reader is a dialogue of text that scrolls.
package reader

import (
	"image"
	"strings"

	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// Model is the dialogue.
type Model struct {
	theme    *theme.Theme
	title    string
	text     func(width int) []string
	size     image.Point // with the frame
	viewport viewport.Model
}

// New returns a reader of the lines that text gives for a width, which must be safe to show.
func New(t *theme.Theme, title string, text func(width int) []string) *Model {
	return &Model{theme: t, title: title, text: text, viewport: viewport.New()}
}

// Update takes one input. It returns a request, or nil.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	if keys.Pressed(msg, keys.Choose, keys.Help) {
		return request.Close{}
	}
	rows, _ := keys.Distance(msg, m.viewport.Height())
	if keys.Pressed(msg, keys.Browse) {
		rows = int64(m.viewport.Height())
	}
	m.viewport.SetYOffset(int(max(min(int64(m.viewport.YOffset())+rows, int64(m.viewport.TotalLineCount())), 0)))
	return nil
}

// SetSize takes the size, with the frame, and reads the text again.
func (m *Model) SetSize(size image.Point) {
	m.size = size
	width, height := theme.Inside(size.X, size.Y)
	m.viewport.SetWidth(width)
	m.viewport.SetHeight(height)
	m.viewport.SetContentLines(m.text(width))
	m.viewport.SetYOffset(m.viewport.YOffset())
}

// View draws the dialogue with its frame.
func (m *Model) View() []string {
	t := m.theme
	pane := theme.Pane{
		Title: t.Plain(m.title), Focused: true, Width: m.size.X, Height: m.size.Y,
		Lines: strings.Split(m.viewport.View(), "\n"),
	}
	if !m.viewport.AtBottom() {
		pane.Footer = t.Key.Render("more " + t.Down)
	}
	return t.Frame(pane)
}

// Hints lists the dialogue's keys.
func (m *Model) Hints() []theme.Hint {
	return theme.HintsOf("↑↓", "scroll", "space", "more", "esc", "close")
}

// Close has nothing to keep.
func (m *Model) Close() error { return nil }
