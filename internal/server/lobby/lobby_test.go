package lobby_test

import (
	"context"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/demo"
	"striate/internal/load/builtin"
	"striate/internal/server/lobby"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
)

// open returns a guest's lobby on a server where ann is in the room fraud-17, and herds is empty.
func open(t *testing.T, guest sessionapi.Person) *lobby.Model {
	opened, err := sessions.OpenRooms(builtin.FromGraph(demo.Graph()), t.TempDir(), sessions.Limits{})
	rooms := sessionapi.RoomsOf(opened)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { rooms.Close() })
	for _, name := range []string{"herds", "fraud-17"} {
		session, err := rooms.Join(name, sessionapi.Person{Name: "ann"})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { session.Close() })
		if name == "herds" {
			session.Close()
		}
	}
	m := lobby.New(context.Background(), rooms, guest, theme.Look{ASCII: true})
	t.Cleanup(m.Close)
	m.Init()
	m.Update(tea.WindowSizeMsg{Width: 64, Height: 9})
	return m
}

func screen(m *lobby.Model) string { return ansi.Strip(m.View().Content) }

func TestLobbyListsRoomsAndWhoIsInThem(t *testing.T) {
	want := `
 striate  dragons > lobby                                   bob 
+ Rooms ---------------------------------------------------- 2 +
| > find a room, or name a new one                             |
|                                                              |
| > fraud-17  * ann                            edited just now |
|   herds                                      edited just now |
|                                                              |
+--------------------------------------------------------------+
 type to search - enter join - up/down select - ? help - ^c quit`[1:]
	if got := screen(open(t, sessionapi.Person{Name: "bob"})); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestChoosingARoom(t *testing.T) {
	enter, down := tea.KeyPressMsg{Code: tea.KeyEnter}, tea.KeyPressMsg{Code: tea.KeyDown}
	help := tea.KeyPressMsg{Code: '?', Text: "?"}
	click := func(button tea.MouseButton) tea.Msg { return tea.MouseClickMsg{Y: 5, Button: button} }
	paste := func(text string) tea.Msg { return tea.PasteMsg{Content: text} }
	for name, c := range map[string]struct {
		readOnly bool
		input    []tea.Msg
		shows    string
	}{
		"with arrows":             {input: []tea.Msg{down, down, enter}, shows: "dragons > herds"},
		"with the mouse":          {input: []tea.Msg{click(tea.MouseLeft)}, shows: "dragons > herds"},
		"not by another button":   {input: []tea.Msg{click(tea.MouseRight)}, shows: "dragons > lobby"},
		"? shows the keys":        {input: []tea.Msg{help}, shows: "join the marked room"},
		"and so does f1":          {input: []tea.Msg{paste("he"), tea.KeyPressMsg{Code: tea.KeyF1}}, shows: "Keys"},
		"they take no input":      {input: []tea.Msg{help, down, enter, enter}, shows: "dragons > fraud-17"},
		"by a few letters":        {input: []tea.Msg{paste("f17"), enter}, shows: "dragons > fraud-17"},
		"a new one with the same": {input: []tea.Msg{paste("Fraud 1"), down, enter}, shows: "dragons > fraud-1 "},
		"a paste presses no key":  {input: []tea.Msg{paste("herds\n")}, shows: "dragons > lobby"},
		"a name that is a path":   {input: []tea.Msg{paste("../x"), enter}, shows: "a room's name is"},
		"a reader creates none":   {readOnly: true, input: []tea.Msg{paste("mine"), enter}, shows: "cannot create one"},
	} {
		t.Run(name, func(t *testing.T) {
			m := open(t, sessionapi.Person{Name: "bob", ReadOnly: c.readOnly})
			for _, msg := range c.input {
				m.Update(msg)
			}
			if got := screen(m); !strings.Contains(got, c.shows) {
				t.Errorf("got\n%s", got)
			}
		})
	}
}

func TestLobbyFitsAnyWindow(t *testing.T) {
	m := open(t, sessionapi.Person{Name: "大きな名前 👩‍💻"})
	for width := range 45 {
		for height := 1; height < 9; height++ {
			m.Update(tea.WindowSizeMsg{Width: width, Height: height})
			lines := strings.Split(screen(m), "\n")
			for _, line := range lines {
				if theme.Width(line) > width || len(lines) > height {
					t.Fatalf("at %d×%d:\n%s", width, height, screen(m))
				}
			}
		}
	}
}
