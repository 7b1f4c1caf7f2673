package presence

import (
	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

// Follow returns the question of whom to follow, or the notice that there is nobody.
func Follow(colleagues []sessionapi.Presence) tea.Msg {
	if len(colleagues) == 0 {
		return request.Notice{Text: "Nobody else is in this room."}
	}
	var choices []palette.Choice
	for _, person := range colleagues {
		c := palette.Choice{
			Words: person.Name, Pick: request.Follow{ID: person.ID},
			Help: "Your cursor and page go wherever theirs do, until you press a key",
		}
		if person.ReadOnly {
			c.Detail = "read-only"
		}
		choices = append(choices, c)
	}
	return palette.Question{Title: "Follow whom?", Hint: "a name", Verb: "follow", Search: palette.Among(choices...)}
}

// Fork asks for the name of a new room.
func Fork() palette.Question {
	return palette.ForText("Fork into a new room", "the new room's name", "", func(name string) palette.Choice {
		return palette.Choice{Words: "fork into " + name, Pick: request.Fork{Room: name}}
	})
}

// ConfirmUndo asks before a colleague's step is taken back.
func ConfirmUndo(theirs *sessionapi.ColleagueError) palette.Question {
	body := []string{"The last step is " + theirs.Step.Author + "'s: " + theirs.Step.Label}
	return palette.Confirm("Undo a colleague's step?", body, "undo it for everyone", request.UndoAnyway{Step: theirs})
}
