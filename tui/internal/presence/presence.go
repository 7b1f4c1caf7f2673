// Package presence shows who else is in a room and what they did, and asks the questions that concern them.
package presence

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/renderapi"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/tui/internal/reader"
)

// Find returns the person with an ID.
func Find(people []sessionapi.Presence, id int) (sessionapi.Presence, bool) {
	if i := slices.IndexFunc(people, func(p sessionapi.Presence) bool { return p.ID == id }); i >= 0 {
		return people[i], true
	}
	return sessionapi.Presence{}, false
}

// Colleagues returns everyone but the viewer.
func Colleagues(people []sessionapi.Presence, viewer sessionapi.Viewer) []sessionapi.Presence {
	return slices.DeleteFunc(slices.Clone(people), func(p sessionapi.Presence) bool { return p.ID == viewer.ID })
}

// Peers returns one mark for each element that colleagues are at, however many they are.
func Peers(t *theme.Theme, colleagues []sessionapi.Presence) []renderapi.Peer {
	var peers []renderapi.Peer
	crowd := map[ast.ID]int{}
	for _, person := range colleagues {
		at := person.Cursor.Element
		crowd[at]++
		if crowd[at] == 1 {
			peers = append(peers, renderapi.Peer{Name: person.Name, At: at, Color: t.PersonColour(person.ID)})
		}
	}
	for i, peer := range peers {
		if crowd[peer.At] > 1 {
			peers[i].Name = fmt.Sprintf("%s+%d", peer.Name, crowd[peer.At]-1)
		}
	}
	return peers
}

// Line names the viewer and as many colleagues as fit. Following is a colleague's ID, or 0.
func Line(t *theme.Theme, viewer sessionapi.Viewer, colleagues []sessionapi.Presence, following, width int) string {
	you := viewer.Name + " (you)"
	if viewer.ReadOnly {
		you = viewer.Name + " (you, read-only)"
	}
	line := t.Dim.Render(t.Plain(you))
	for i, person := range colleagues {
		name := person.Name
		if person.ID == following {
			name = "following " + name
		}
		name = t.Bullet + " " + t.Cut(t.Plain(name), 24)
		if theme.Width(line+name) > width-5 && i > 0 {
			return line + t.Dim.Render(fmt.Sprintf("  +%d", len(colleagues)-i))
		}
		line += "  " + t.PersonInk(person.ID).Render(name)
	}
	return line
}

// Steps lists a session's history, newest first, with who made each step.
func Steps(t *theme.Theme, session sessionapi.Session) *reader.Model {
	return reader.New(t, "Steps, newest first", func(width int) []string {
		var lines []string
		for _, step := range slices.Backward(session.State().Done) {
			lines = append(lines, t.Spread(t.Plain(step.Credit()), t.Dim.Render(theme.Ago(step.Time)), width))
		}
		if len(lines) == 0 {
			return []string{"None yet."}
		}
		return lines
	})
}
