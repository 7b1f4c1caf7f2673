// Package sessions keeps a pattern with its history and notes: for one person on their own machine, with files and an
// autosave, or for several in a room.
package sessions

import (
	"time"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/local"
	"striate/sessions/internal/slots"
)

// Session is one person's hold on a pattern. It comes from [Start] or [Rooms.Join], and may be used from several
// goroutines. A method that fails changes nothing, and its error is a sentence for the user.
type Session sessionapi.Sealed

// Limits bound the use of the engine. Zero is no limit or, for Memory, the engine's default.
type Limits struct {
	Runs   int           // at one time, shared fairly among people and rooms
	Time   time.Duration // of each run, and again of the wait for its turn
	Memory int64         // bytes for each run
}

func (l Limits) pool() *slots.Pool { return &slots.Pool{Slots: l.Runs, Time: l.Time, Memory: l.Memory} }

// State is a session at one moment.
type State struct {
	Checked pattern.Checked
	Notes   string
	Warning string // why work is not being autosaved or logged; empty if it is

	whole sessionapi.State
}

// Start begins a local session with an empty pattern. It autosaves in the folder stateDir.
func Start(source engine.Source, stateDir string, limits Limits) Session {
	return Session(sessionapi.Seal(local.Start(source, stateDir, limits.pool())))
}

// State returns the newest state. It never waits for the disk or for a match.
func (s Session) State() State {
	now := sessionapi.Of(s).State()
	return State{Checked: now.Checked(), Notes: now.Notes, Warning: now.Warning, whole: now}
}

// Changed delivers one signal for any number of changes, such as a colleague's. It is closed with the session.
func (s Session) Changed() <-chan struct{} { return sessionapi.Of(s).Changed() }

// Apply makes a move that was chosen in the state seen. If the pattern has changed since, the move is made on the
// newest one, and refused if it is no longer legal or would touch what was changed.
func (s Session) Apply(seen State, move *builder.Move) error {
	return sessionapi.Of(s).Edit(sessionapi.Edit{
		Label: move.Words, Base: seen.whole.Revision, Elements: move.Elements,
		Apply: func(newest *check.Report) (*ast.Pattern, error) {
			outcome, err := move.Apply(pattern.Pattern(ast.Seal(newest.Pattern)))
			if err != nil {
				return nil, err
			}
			return ast.Of(outcome.Checked.Pattern()), nil
		},
	})
}

// Undo takes back the newest step, unless it is a colleague's. It leaves the notes alone.
func (s Session) Undo() error { return sessionapi.Of(s).Undo() }

// Redo restores the step that was last taken back.
func (s Session) Redo() error { return sessionapi.Of(s).Redo() }

// SetNotes replaces the notes, unless someone has changed them since the state seen.
func (s Session) SetNotes(seen State, notes string) error {
	return sessionapi.Of(s).SetNotes(seen.Notes, notes)
}

// Open loads a file, as a step that Undo takes back. A room has no files.
func (s Session) Open(path string) error { return sessionapi.Of(s).Open(path) }

// Save writes the pattern and notes as V1 JSON, to path or, if that is empty, to the file last opened or saved.
// Unless told to overwrite, it refuses to replace a file that holds what this session has not seen.
func (s Session) Save(path string, overwrite bool) error {
	return sessionapi.Of(s).Save(path, overwrite)
}

// Close leaves the room, or ends a local session. The app offers to resume one that was never closed.
func (s Session) Close() error { return sessionapi.Of(s).Close() }
