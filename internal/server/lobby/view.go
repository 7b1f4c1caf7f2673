package lobby

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// The list starts below the header, the frame's edge, the search line and a gap.
const (
	linesAboveRows = 2
	firstRowY      = 1 + theme.InsetY + linesAboveRows
)

// Names lists who is present, each person once, safe to show.
func Names(people []sessionapi.Presence) string {
	var names []string
	seen := map[string]bool{}
	for _, person := range people {
		name := safetext.Visible(person.Name)
		if person.ReadOnly {
			name += " (read-only)"
		}
		if !seen[name] {
			seen[name] = true
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

func (m *Model) inside() (width, height int) { return theme.Inside(m.size.Width, m.size.Height-2) }

func (m *Model) visibleRows() int {
	_, height := m.inside()
	return max(1, height-linesAboveRows)
}

// View implements tea.Model.
func (m *Model) View() tea.View {
	if m.app != nil {
		return m.app.View()
	}
	lines := []string{m.header()}
	pane := theme.Pane{
		Title: "Rooms", Note: m.theme.Dim.Render(fmt.Sprint(len(m.list))), Focused: true,
		Width: m.size.Width, Height: m.size.Height - 2, Lines: m.body(),
	}
	if m.helping {
		pane.Title, pane.Note, pane.Lines = "Keys", "", m.keyLines()
	}
	lines = append(lines, m.theme.Frame(pane)...)
	lines = append(lines, m.footer())
	return theme.Screen(lines[:min(len(lines), m.size.Height)])
}

func (m *Model) header() string {
	t := m.theme
	place := t.Plain(m.rooms.GraphName()) + t.Text(" › ") + t.Strong.Render("lobby")
	you := Names([]sessionapi.Presence{{Name: m.person.Name, ReadOnly: m.person.ReadOnly}})
	return t.Spread(" "+t.Accent.Render("striate")+"  "+place, you+" ", m.size.Width)
}

func (m *Model) footer() string {
	t := m.theme
	if m.problem != "" {
		return t.Cut(" "+t.Error.Render(t.Cross+" "+safetext.Visible(m.problem)), m.size.Width)
	}
	hints := theme.HintsOf("type", "to search", "enter", "join", "↑↓", "select", "?", "help", "^c", "quit")
	if m.helping {
		hints = theme.HintsOf("esc", "close")
	}
	return t.Hints(m.size.Width, hints...)
}

func (m *Model) body() []string {
	t := m.theme
	width, _ := m.inside()
	placeholder := "find a room, or name a new one"
	if m.person.ReadOnly {
		placeholder = "find a room"
	}
	lines := []string{t.Accent.Render("> ") + m.search.View(t, max(0, width-2), placeholder, true), ""}
	if len(m.rows) == 0 {
		for _, line := range theme.Wrap(m.whyEmpty(), width) {
			lines = append(lines, t.Dim.Render(line))
		}
	}
	nameWidth := 0
	for _, r := range m.rows {
		nameWidth = max(nameWidth, len(r.Name))
	}
	for i := m.top; i < min(len(m.rows), m.top+m.visibleRows()); i++ {
		lines = append(lines, m.line(m.rows[i], i == m.cursor, nameWidth, width))
	}
	return lines
}

func (m *Model) whyEmpty() string {
	switch {
	case m.typed() == "" && m.person.ReadOnly:
		return "No rooms yet."
	case m.typed() == "":
		return "No rooms yet. Type a name to create the first."
	case m.person.ReadOnly:
		return "No such room, and a read-only key cannot create one."
	}
	return "No such room. To create one: " + sessionapi.CheckRoomName(m.typed()).Error() + "."
}

func (m *Model) line(r row, selected bool, nameWidth, width int) string {
	t := m.theme
	name, people, edited := safetext.Pad(r.Name, nameWidth)+"  ", "", "edited "+theme.Ago(r.Edited)
	if r.create {
		name, edited = "+ create the room "+r.Name, ""
	}
	if len(r.People) > 0 {
		people = t.Bullet + " " + Names(r.People)
	}
	if width < 2*(nameWidth+len(edited)) {
		edited = ""
	}
	if selected {
		return t.Selected.Render(t.Spread(t.Pointer+" "+name+people, edited, width))
	}
	return t.Spread("  "+name+t.Good.Render(people), t.Dim.Render(edited), width)
}
