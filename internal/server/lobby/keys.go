package lobby

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/term/field"
)

var (
	choose   = field.Bind("join the marked room, or create it", "enter")
	back     = field.Bind("clear the text", "esc")
	up       = field.Bind("go up", "up")
	down     = field.Bind("go down", "down")
	pageUp   = field.Bind("turn back a page", "pgup")
	pageDown = field.Bind("turn the page", "pgdown")
	help     = field.Bind("show the keys, here or in a room", "?", "f1")
	quit     = field.Bind("disconnect", "ctrl+c", "ctrl+q")
)

func (m *Model) press(press tea.KeyPressMsg) (cmd tea.Cmd, used bool) {
	switch {
	case key.Matches(press, quit):
		return tea.Quit, true
	case key.Matches(press, choose):
		return m.join(), true
	case key.Matches(press, help):
		m.helping = true
	case key.Matches(press, back):
		m.search.Set("")
		m.filter()
	case key.Matches(press, up):
		m.move(-1)
	case key.Matches(press, down):
		m.move(1)
	case key.Matches(press, pageUp):
		m.move(-m.visibleRows())
	case key.Matches(press, pageDown):
		m.move(m.visibleRows())
	default:
		return nil, false
	}
	return nil, true
}

func (m *Model) keyLines() []string {
	const column = 34
	t := m.theme
	lines := []string{t.Dim.Render("A room is one pattern that colleagues build together. Letters search."), ""}
	own := []key.Binding{choose, back, up, down, pageUp, pageDown, help, quit}
	for _, binding := range slices.Concat(own, field.Keys()) {
		lines = append(lines, t.Fit(t.Key.Render(strings.Join(binding.Keys(), " ")), column)+binding.Help().Desc)
	}
	return lines
}
