// Package sessionapi is all that the app and the server use of a session, local or in a room. Package sessions
// implements it, and promises only a small part of it to other modules.
package sessionapi

import (
	"context"
	"time"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/notes"
	"striate/internal/cases/overlay"
	"striate/internal/cases/runs"
	"striate/internal/cases/sources"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// Session is one viewer's hold on a pattern. Its methods are safe for several goroutines.
// A method that fails changes nothing, and its error is a sentence for the user.
// After one that succeeds, State already shows the change.
type Session interface {
	// Source returns that of the newest state.
	Source() engine.Source
	Viewer() Viewer
	// State returns the newest state. It never waits for the disk or for a match.
	State() State
	// Changed delivers one signal for any number of changes to State, and is closed with the session.
	Changed() <-chan struct{}

	// Edit applies a move to the newest pattern.
	Edit(Edit) error
	// Undo takes back the newest step. If that is a colleague's it returns a *ColleagueError instead.
	Undo() error
	// UndoAnyway takes back the step that a ColleagueError named, if it is still the newest.
	UndoAnyway(*ColleagueError) error
	Redo() error
	// SetNotes replaces the notes, which undo leaves alone. It returns ErrNotesChanged if they no longer read as seen.
	SetNotes(seen, notes string) error
	// SetCursor tells the others where this viewer is.
	SetCursor(Cursor)

	// Keep changes the case, on disk first, and tells everyone the label, as in "kept the set suspects". If that
	// changes the graph, the pattern is checked and matched again. It may be slow. Undo leaves the case alone.
	Keep(ctx context.Context, label string, change casefile.Change) error
	// Reread takes up what other programs have done to the case.
	Reread(ctx context.Context) error
	// Ask runs the case's questions on the graph as it is, and keeps their answers.
	Ask(context.Context, runs.Asking) ([]runs.Result, error)
	// Reload has a server read its sources again, for all its rooms, if they have changed.
	Reload(ctx context.Context) error
	// UseCase gives a local session another graph or another folder, and keeps the pattern and its history.
	// A session that has not begun takes up where a case was left.
	UseCase(label string, c Case) error

	// Match waits for the match of a state's pattern, which is computed once for all viewers. Cancelling ctx
	// stops the work only if nobody else waits for it. A match that an edit overtakes gives context.Canceled.
	Match(ctx context.Context, state State) (engine.Answer, error)
	// Work runs any other use of the engine (pages, counts, trial matches, exports) within the server's limits
	// on runs, time and memory, and turns a panic into an error. Calls to Work and Match must not be nested in it.
	Work(ctx context.Context, work func(context.Context, engine.Options) error) error
	// Exported records in a server's log that results left the app, as in "copied a cell".
	Exported(what string) error

	// Recent lists interrupted sessions, saved patterns and past runs on this graph, newest first. It reads the disk.
	// In a room it lists the other rooms and this room's earlier patterns.
	Recent() []Entry
	// Interrupted lists the sessions on this graph that ended without Close, newest first.
	// Those on other data of the same name are only in Recent.
	Interrupted() []Entry
	// Load makes an entry the pattern, as a step that Undo takes back; an interrupted session also brings its history.
	// The entry may be the caller's own, such as an example. One without a Pattern starts a new, empty pattern.
	Load(Entry) error
	// Dismiss stops offering an interrupted session, and keeps its pattern among the past runs.
	Dismiss(Entry) error

	// Open loads a file, as a step that Undo takes back. It needs Viewer.Files.
	Open(path string) error
	// Save writes V1 JSON to path or, if that is empty, to State.Path. It needs Viewer.Files. Unless told to overwrite,
	// it returns an *OverwriteError rather than replace a file that this session did not last read or write.
	Save(path string, overwrite bool) error
	// Fork copies the pattern and notes to a new room and returns a session there. This one stays open.
	Fork(room string) (Session, error)

	// Close leaves the room, or ends a local session in good order. After a panic or a signal do not call it:
	// the session is then offered as interrupted.
	Close() error
}

// Viewer is who holds a session and what they may do.
type Viewer struct {
	ID       int // Presence.ID of this viewer
	Name     string
	Room     string // empty in a local session
	ReadOnly bool
	Files    bool // whether they may name a path on this machine: open, save, import, export to a file
}

// Revision counts the changes of a session's pattern. Undo and redo raise it too.
type Revision int64

// State is a session at one moment. Nothing in it is ever changed.
type State struct {
	Revision Revision
	Pattern  *ast.Pattern
	Report   *check.Report
	Progress *engineapi.Progress // of this pattern's match
	Notes    string

	Source    engine.Source // the graph, with what the case adds; another one comes with a new Revision
	Base      engine.Source // the graph as its sources have it
	Case      casefile.Files
	Verdicts  *notes.Index    // the case's notes on entities, links and matches; nil if there are none
	HasFolder bool            // the case can be opened by its folder
	Folder    casefile.Folder // never to be shown to a guest
	Stamp     sources.Stamp
	CaseFault error // why the case could not be read; nothing is matched until it can

	Done   []Step // what Undo takes back, oldest first
	Undone []Step // what Redo restores, next first
	Latest Step   // what made this revision, "undo …" and "redo …" included; zero at first

	Path    string // the file that Save writes; empty for a new pattern and in a room
	Unsaved bool   // whether the pattern or notes differ from that file; never in a room
	Warning string // why work is not being autosaved or logged; empty if it is

	People []Presence // in order of arrival, this viewer included
	News   []News     // the last few changes to the pattern, the case and who is here, oldest first
}

// Checked returns the report in its public form.
func (s State) Checked() pattern.Checked { return pattern.Checked(check.Seal(s.Report)) }

// Opened returns the case as it was at this moment.
func (s State) Opened() Case {
	graph := overlay.Graph{Base: s.Base, Source: s.Source, Files: s.Case, Notes: s.Verdicts}
	return Case{s.Folder, graph, s.Stamp, s.CaseFault}
}

// Blank reports whether the pattern has nothing but its start, and so nothing to match.
func (s State) Blank() bool { return s.Pattern.IsBlank() }

// Step is one entry of the history.
type Step struct {
	Label  string    `json:"label"`
	Author string    `json:"author,omitempty"`
	Time   time.Time `json:"time"`
	Focus  ast.ID    `json:"focus,omitempty"` // where the author's cursor was before the step
}

// Credit is the step with its author, as in "ann: owns → Horse".
func (s Step) Credit() string {
	if s.Author == "" {
		return s.Label
	}
	return s.Author + ": " + s.Label
}

// News is something that happened in a session. Several may come with one signal.
type News struct {
	Step
	Number int // rising from 1
	Viewer int // the ID of whoever did it; 0 for the server or another program
}

// Edit is a move, in a form that can be applied to a pattern that has changed since it was chosen.
type Edit struct {
	Label string   // as in "owns → Horse"
	Base  Revision // of the state in which the move was chosen
	// Elements are those that the move names, the one at the cursor first. If a colleague has removed or altered
	// one since Base, or the move would remove or alter what a colleague has done since, it is refused.
	Elements []ast.ID
	// Apply returns the changed pattern, or why the move is not legal on this one. It must not call the session.
	Apply func(newest *check.Report) (*ast.Pattern, error)
}

// Presence is one viewer as the others see them.
type Presence struct {
	ID       int // unique in the room, rising with arrival
	Name     string
	ReadOnly bool
	Cursor   Cursor
}

// Cursor is where a viewer is, in enough detail to follow them. All but Element are the app's to define.
type Cursor struct {
	Element     ast.ID
	Pane, View  int
	Row, Column int64
}

// Entry is a pattern that can be loaded.
type Entry struct {
	Kind    EntryKind
	Name    string
	Notes   string
	Pattern *ast.Pattern
	Time    time.Time
	Path    string // of a saved file

	Autosave string // of an interrupted session
	Warning  string // what to know before loading it, such as that part of it is lost; whole sentences
}

// EntryKind says where an entry comes from.
type EntryKind string

// The kinds of entry.
const (
	KindInterrupted EntryKind = "interrupted"
	KindSaved       EntryKind = "saved"
	KindRun         EntryKind = "run"
	KindRoom        EntryKind = "room"
	KindQuestion    EntryKind = "question"
)

type totalsKey struct{}

// ForTotals marks the context of Work that every viewer starts unasked and that may be long, such as a count.
// All such work gets half of a room's places, so that viewers who wait for a total can still turn pages.
func ForTotals(ctx context.Context) context.Context { return context.WithValue(ctx, totalsKey{}, true) }

// IsForTotals reports whether ctx was marked by ForTotals.
func IsForTotals(ctx context.Context) bool { return ctx.Value(totalsKey{}) != nil }
