package rooms

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
	"striate/sessions/internal/journal"
)

const maxRooms = 1000

// origin is what a fork starts with.
type origin struct {
	state sessionapi.State
	room  string
}

// open reads the room, or creates it, unless someone has. Only those who enter this room wait for that.
func (r *room) open(person sessionapi.Person, fork *origin) error {
	r.opening.Lock()
	defer r.opening.Unlock()
	_, err := os.Stat(r.path())
	isOpen := r.editor.Load() != nil
	switch {
	case !isOpen && errors.Is(err, fs.ErrNotExist):
		if err := r.create(person, fork); err != nil {
			return err
		}
	case fork != nil:
		return fmt.Errorf("there is already a room %s", r.name)
	case isOpen:
		return nil
	}
	c := r.folder.openCase(context.Background(), r.name)
	h, err := r.read(c.Graph.Source)
	if err != nil {
		return fmt.Errorf("room %s cannot be opened: %w", r.name, disk.Cause(err))
	}
	config := editor.Config{Slots: r.folder.slots, Storage: r, Room: r.name}
	r.editor.Store(editor.New(config, c, h))
	return nil
}

func (r *room) create(person sessionapi.Person, fork *origin) error {
	if person.ReadOnly {
		return fmt.Errorf("cannot create room %s: %w", r.name, sessionapi.ErrReadOnly)
	}
	r.folder.creating.Lock()
	defer r.folder.creating.Unlock()
	if len(r.folder.stored()) >= maxRooms {
		return fmt.Errorf("cannot create room %s: the server has its limit of %d rooms", r.name, maxRooms)
	}
	event := sessionapi.Event{Who: person, Action: "created", Room: r.name}
	checked, notes := checkOn(r.folder.Source(), editor.Blank(r.folder.Source())), ""
	if fork != nil {
		checked, notes, event.Detail = fork.state.Checked(), fork.state.Notes, "forked from "+fork.room
		if err := fork.state.Folder.CopyTo(context.Background(), r.folder.caseFolder(r.name)); err != nil {
			return fmt.Errorf("cannot create room %s: %w", r.name, err)
		}
	}
	os.Remove(r.journal.Path) // left by a deleted room of this name
	if err := r.write(checked, notes); err != nil {
		return err
	}
	return r.folder.Log(event)
}

func checkOn(source engine.Source, p *ast.Pattern) pattern.Checked {
	return pattern.Check(pattern.Pattern(ast.Seal(p)), source.Catalog().Schema)
}

// read returns the room's history, ending in what its file holds even if the journal is behind or lost.
func (r *room) read(source engine.Source) (history.History, error) {
	data, err := disk.Read(r.path())
	if err != nil {
		return history.History{}, err
	}
	file, err := pattern.Decode(data)
	if err != nil {
		return history.History{}, err
	}
	contents, err := journal.Read(r.journal.Path)
	if errors.Is(err, journal.ErrNewer) {
		return history.History{}, err
	}
	r.onDisk = disk.Checksum(data)
	stored := checkOn(source, ast.Of(file.Pattern))
	version := history.Version{Pattern: ast.Of(file.Pattern), Named: ast.Of(stored.Named())}
	c := history.Change{Document: &history.Document{Notes: file.Notes}}
	if contents.Empty() {
		return history.New(version, *c.Document), nil
	}
	h := contents.History
	if !bytes.Equal(stored.Encode("", ""), checkOn(source, h.Version().Pattern).Encode("", "")) {
		c.Step, c.Version = &sessionapi.Step{Label: "read from the room's file", Author: "the server"}, version
	}
	return h.With(c), nil
}
