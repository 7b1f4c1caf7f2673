package rooms

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"striate/internal/files/atomicfile"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
	"striate/sessions/internal/journal"
)

// room is an editor that several people share. Its V1 JSON file is the authority, and its journal adds the history.
type room struct {
	name    string
	folder  *folder
	holders int // guarded by folder.mu

	opening sync.Mutex
	editor  atomic.Pointer[editor.Editor] // nil until the room is open

	journal journal.Journal
	onDisk  string // checksum of the file as last read or written
}

func newRoom(f *folder, name string) *room {
	return &room{name: name, folder: f, journal: journal.Journal{Path: f.path(name, journal.Suffix)}}
}

func (r *room) path() string { return r.folder.path(r.name, sessionapi.PatternSuffix) }

func (r *room) Store(by sessionapi.Person, c history.Change, h history.History, next *sessionapi.State) error {
	if !disk.Holds(r.path(), r.onDisk) {
		return errors.New("not applied: the room's file was changed on the server; " +
			"it is read again once everyone has left")
	}
	if err := r.write(next.Checked(), next.Notes); err != nil {
		return fmt.Errorf("not applied: %w", err)
	}
	next.Warning = ""
	if r.journal.Record(c, h) != nil {
		next.Warning = "the server cannot store the room's history"
	}
	event := sessionapi.Event{Who: by, Action: "edited", Room: r.name, Detail: next.Latest.Label}
	if c.Step == nil && c.Move == 0 {
		event.Detail = "the notes"
	}
	if err := r.folder.Log(event); err != nil {
		next.Warning = err.Error()
	}
	return nil
}

// write replaces the room's file. Its error is for guests, and so names no path.
func (r *room) write(checked pattern.Checked, notes string) error {
	data := checked.Encode(notes, r.folder.GraphName())
	if len(data) > ast.MaxBytes {
		return errors.New("the pattern is too large to store")
	}
	if err := atomicfile.WriteBytes(r.path(), 0o600, data); err != nil {
		return fmt.Errorf("the server cannot store the room: %w", errors.Unwrap(err))
	}
	r.onDisk = disk.Checksum(data)
	return nil
}

func (r *room) Ran(by sessionapi.Person, file pattern.File, err error) {
	event := sessionapi.Event{Who: by, Action: "ran", Room: r.name, Pattern: file.Pattern}
	if err != nil {
		event.Detail = err.Error()
	}
	_ = r.folder.Log(event) // Store reports a log that fails
}

func (r *room) Kept(by sessionapi.Person, label string, _ history.History, next *sessionapi.State) {
	event := sessionapi.Event{Who: by, Action: "kept", Room: r.name, Detail: label}
	if err := r.folder.Log(event); err != nil {
		next.Warning = err.Error()
	}
}
