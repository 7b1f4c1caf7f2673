package tui

import (
	"errors"
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/render"
)

var errNoRoom = errors.New("that needs a shared room: see striate serve")

func (a *App) inRoom() bool { return a.session.Viewer().Room != "" }

// catchUp shows what others have done. A move that the user has begun keeps the pattern that it was begun on,
// so that it is refused, and not redirected, if its element has gone.
func (a *App) catchUp() {
	before := a.state
	if a.adopt() {
		a.undone, a.run.theirs = nil, true
		a.results.Select(a.cursor)
		if !a.palette.inUse() {
			a.resetPalette()
		}
		a.tell(a.state.Latest.Credit())
	} else if a.notice.text == "" || !a.notice.fault {
		a.announce(before)
	}
	if editor, ok := a.overlay.(*notes); ok {
		editor.refresh()
	}
	a.keepFollowing()
}

func (a *App) announce(before sessionapi.State) {
	for _, person := range a.state.People {
		if _, was := seated(before, person.Seat); !was {
			a.tell(person.Name + " joined.")
		}
	}
	for _, person := range before.People {
		if _, is := seated(a.state, person.Seat); !is {
			a.tell(person.Name + " left.")
		}
	}
}

func seated(state sessionapi.State, seat int) (sessionapi.Presence, bool) {
	if i := slices.IndexFunc(state.People, func(p sessionapi.Presence) bool { return p.Seat == seat }); i >= 0 {
		return state.People[i], true
	}
	return sessionapi.Presence{}, false
}

func (a *App) colleagues() []sessionapi.Presence {
	own := a.session.Viewer().Seat
	return slices.DeleteFunc(slices.Clone(a.state.People), func(p sessionapi.Presence) bool { return p.Seat == own })
}

// peers returns one mark for each element that colleagues are at, however many they are.
func (a *App) peers() []render.Peer {
	var peers []render.Peer
	crowd := map[ast.ID]int{}
	for _, person := range a.colleagues() {
		if crowd[person.Cursor.Element]++; crowd[person.Cursor.Element] == 1 {
			peers = append(peers, render.Peer{Name: person.Name, At: person.Cursor.Element, Color: a.theme.PersonColour(person.Seat)})
		}
	}
	for i, peer := range peers {
		if a.diagram.compact {
			peers[i].Name = "" // it would cover the element's own text; the colour is enough
		} else if crowd[peer.At] > 1 {
			peers[i].Name = fmt.Sprintf("%s+%d", peer.Name, crowd[peer.At]-1)
		}
	}
	return peers
}

// viewPeople names this viewer and as many of the others as fit.
func (a *App) viewPeople(width int) string {
	t, viewer := a.theme, a.session.Viewer()
	you := viewer.Name + " (you)"
	if viewer.ReadOnly {
		you = viewer.Name + " (you, read-only)"
	}
	line, others := t.Dim.Render(a.plain(you)), a.colleagues()
	for i, person := range others {
		name := person.Name
		if person.Seat == a.following {
			name = "following " + name
		}
		name = t.Bullet + " " + t.Cut(a.plain(name), 24)
		if theme.Width(line+name) > width-5 && i > 0 {
			return line + t.Dim.Render(fmt.Sprintf("  +%d", len(others)-i))
		}
		line += "  " + lipgloss.NewStyle().Foreground(t.PersonColour(person.Seat)).Render(name)
	}
	return line
}

func (a *App) shareCursor() {
	if a.inRoom() {
		a.session.SetCursor(a.position())
	}
}

func (a *App) askWhomToFollow() {
	var choices []choice
	for _, person := range a.colleagues() {
		c := choice{words: person.Name, help: "Your cursor and page go wherever theirs do, until you press a key", pick: func() {
			a.resetPalette()
			a.following = person.Seat
			a.keepFollowing()
		}}
		if person.ReadOnly {
			c.detail = "read-only"
		}
		choices = append(choices, c)
	}
	if len(choices) == 0 {
		a.tell("Nobody else is in this room.")
		return
	}
	a.ask(question{title: "Follow whom?", hint: "a name", verb: "follow", search: among(choices...)})
}

func (a *App) keepFollowing() {
	if a.following == 0 {
		return
	}
	person, here := seated(a.state, a.following)
	if !here {
		a.following = 0
	} else if person.Cursor != a.position() {
		a.goTo(person.Cursor)
	}
}

func (a *App) stopFollowing() { a.following = 0 }

func (a *App) fork() {
	a.askText("Fork into a new room", "the new room's name", "", func(name string) choice {
		return choice{words: "fork into " + name, pick: func() {
			forked, err := a.session.Fork(name)
			if a.failed(err) {
				return
			}
			left := a.session
			a.results.Close()
			a.join(forked)
			a.tell("Forked from " + left.Viewer().Room + ".")
			a.failed(left.Close())
		}}
	})
}

func (a *App) leaveRoom() {
	a.queue.inputs = nil
	a.jobs.Do(func() tea.Msg { return LeftMsg{} })
}

// showSteps lists the history, newest first.
func (a *App) showSteps() {
	a.cover(&reader{app: a, title: "Steps, newest first", lines: func(width int) []string {
		var lines []string
		for _, step := range slices.Backward(a.state.Done) {
			lines = append(lines, a.theme.Spread(a.plain(step.Credit()), a.theme.Dim.Render(Ago(step.Time)), width))
		}
		if len(lines) == 0 {
			return []string{"None yet."}
		}
		return lines
	}})
}
