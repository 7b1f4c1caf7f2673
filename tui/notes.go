package tui

import (
	"errors"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/tui/internal/job"
)

// notesPause is how long typing must rest before the notes are stored.
const notesPause = time.Second

// notes is the overlay in which a pattern's notes are written.
type notes struct {
	app     *App
	area    field.Area
	seen    string // the session's notes that the text grew from
	storing job.Job
}

func (a *App) showNotes() {
	n := &notes{app: a}
	n.refresh()
	a.cover(n)
}

// refresh takes the session's notes, unless the user has written something that is not stored yet.
func (n *notes) refresh() {
	if newest := n.app.state.Notes; n.area.Text() == n.seen && newest != n.seen {
		n.seen = newest
		n.area.Set(newest)
	}
}

func (n *notes) handle(msg tea.Msg) {
	a := n.app
	width, _ := theme.Inside(a.places.body.Dx(), 0)
	if a.session.Viewer().ReadOnly && !pressed(msg, keyUp, keyDown) {
		a.failed(sessionapi.ErrReadOnly)
		return
	}
	if n.area.Update(msg, width) {
		a.jobs.After(&n.storing, notesPause, func() { a.failed(n.store()) })
	}
}

// store writes the text. If a colleague has written meanwhile, both are kept.
func (n *notes) store() error {
	a := n.app
	n.storing.Stop()
	for n.area.Text() != n.seen {
		err := a.session.SetNotes(n.seen, n.area.Text())
		if errors.Is(err, sessionapi.ErrNotesChanged) {
			theirs := a.session.State().Notes
			n.area.Set(mergeNotes(n.seen, theirs, n.area.Text()))
			n.seen = theirs
			a.tell("A colleague wrote at the same time. Both are kept.")
			continue
		}
		if err != nil {
			return err
		}
		n.seen = n.area.Text()
	}
	return nil
}

// mergeNotes makes in their text the changes that led from seen to ours: lines that went go, and new ones come last.
func mergeNotes(seen, theirs, ours string) string {
	before, mine := strings.Split(seen, "\n"), strings.Split(ours, "\n")
	merged := slices.DeleteFunc(strings.Split(strings.TrimRight(theirs, "\n"), "\n"), func(line string) bool {
		return line != "" && slices.Contains(before, line) && !slices.Contains(mine, line)
	})
	for _, line := range mine {
		if !slices.Contains(before, line) && !slices.Contains(merged, line) {
			merged = append(merged, line)
		}
	}
	return strings.Join(merged, "\n")
}

func (n *notes) view(width, height int) []string {
	t := n.app.theme
	insideWidth, insideHeight := theme.Inside(width, height)
	pane := theme.Pane{Title: "Notes", Focused: true, Width: width, Height: height, Lines: n.area.View(t, insideWidth, insideHeight)}
	if n.app.inRoom() {
		pane.Note = t.Dim.Render("shared with the room")
	}
	return t.Frame(pane)
}

func (n *notes) hints() []theme.Hint { return hints("type", "to write", "esc", "keep and close") }

func (n *notes) leave() error { return n.store() }
