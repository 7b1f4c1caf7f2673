package sessions

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"striate/internal/files/atomicfile"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
)

// room is a desk that several people share. Its V1 JSON file is the authority, and its journal adds the history.
type room struct {
	name    string
	rooms   *roomSet
	desk    *desk
	journal journal
	onDisk  string // checksum of the file as last read or written
	guests  int    // guarded by roomSet.mu
}

func (rs *roomSet) loadRoom(name string) (*room, error) {
	r := &room{name: name, rooms: rs, journal: journal{path: rs.path(name, historySuffix)}}
	data, err := readBytes(r.path())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &missingRoomError{name}
	}
	var h history
	if err == nil {
		h, err = r.restore(data)
	}
	if err != nil {
		return nil, fmt.Errorf("room %s cannot be opened: %w", name, withoutPath(err))
	}
	r.onDisk = checksum(data)
	r.desk = newDesk(rs.graph, rs.runner.share(), r, h)
	return r, nil
}

// restore returns the room's history, ending in what its file holds even if the journal is behind or lost.
func (r *room) restore(data []byte) (history, error) {
	file, err := decode(data)
	if err != nil {
		return history{}, err
	}
	h, err := readJournal(r.journal.path)
	if _, newer := errors.AsType[*newerError](err); newer {
		return history{}, err
	}
	g := r.rooms.graph
	stored := check.Check(file.Pattern, g.Schema)
	if err != nil {
		h = newHistory(portable(stored), document{})
	}
	c := change{document: &document{Notes: file.Notes}}
	if !slices.Equal(encodeChecked(stored, "", ""), encodeChecked(check.Check(h.pattern(), g.Schema), "", "")) {
		c.step, c.version = &sessionapi.Step{Label: "read from the room's file", Author: "the server"}, version{pattern: portable(stored)}
	}
	return h.with(c), nil
}

func (r *room) path() string { return r.rooms.path(r.name, sessionapi.PatternSuffix) }

func (r *room) keep(by sessionapi.Person, c change, h history, next *sessionapi.State) error {
	if !holds(r.path(), r.onDisk) {
		return errors.New("not applied: the room's file was changed on the server; it is read again once everyone has left")
	}
	data := encodeChecked(next.Report, next.Notes, r.rooms.graph.Name)
	if err := storeRoom(r.path(), data); err != nil {
		return fmt.Errorf("not applied: %w", err)
	}
	r.onDisk, next.Warning = checksum(data), ""
	if r.journal.record(c, h) != nil {
		next.Warning = "the server cannot store the room's history"
	}
	event := sessionapi.Event{Who: by, Action: "edited", Room: r.name, Detail: next.Latest.Label}
	if c.step == nil && c.move == 0 {
		event.Detail = "the notes"
	}
	if err := r.rooms.Log(event); err != nil {
		next.Warning = err.Error()
	}
	return nil
}

// storeRoom writes a room's file. Its error is for guests, and so names no path.
func storeRoom(path string, data []byte) error {
	if len(data) > ast.MaxBytes {
		return errors.New("the pattern is too large to store")
	}
	if err := atomicfile.WriteBytes(path, 0o600, data); err != nil {
		return fmt.Errorf("the server cannot store the room: %w", errors.Unwrap(err))
	}
	return nil
}

func (r *room) ran(by sessionapi.Person, state sessionapi.State, err error) {
	event := sessionapi.Event{Who: by, Action: "ran", Room: r.name, Pattern: sealed(portable(state.Report))}
	if err != nil {
		event.Detail = err.Error()
	}
	_ = r.rooms.Log(event) // keep reports a log that fails
}

// guest is a seat in a room.
type guest struct {
	*seat
	room   *room
	stay   context.Context // the guest leaves when it ends
	forget func() bool     // stops watching stay
}

func (g *guest) Viewer() sessionapi.Viewer {
	return sessionapi.Viewer{Seat: g.number, Name: g.person.Name, Room: g.room.name, ReadOnly: g.person.ReadOnly}
}

func (g *guest) Open(string) error               { return sessionapi.ErrNoFiles }
func (g *guest) Save(string, bool) error         { return sessionapi.ErrNoFiles }
func (g *guest) Dismiss(sessionapi.Entry) error  { return sessionapi.ErrNoFiles }
func (g *guest) Interrupted() []sessionapi.Entry { return nil }

func (g *guest) Exported(what string) error {
	return g.room.rooms.Log(sessionapi.Event{Who: g.person, Action: "exported", Room: g.room.name, Detail: what, Pattern: sealed(portable(g.State().Report))})
}

// Load keeps the room's notes, which are everyone's.
func (g *guest) Load(entry sessionapi.Entry) error {
	return g.write(func(d *desk) error {
		p, label := g.loaded(entry)
		return g.replace(label, p, d.history.document())
	})
}

func (g *guest) Recent() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range g.room.rooms.stored() {
		if file, err := readStored(item.path); err == nil && item.path != g.room.path() {
			entry := file.entry(sessionapi.KindRoom, item.time, "")
			entry.Name = item.roomName()
			entries = append(entries, entry)
		}
	}
	g.desk.writing.Lock()
	h := g.desk.history
	g.desk.writing.Unlock()
	for i := len(h.steps) - 1; i >= max(0, len(h.steps)-maxShelved); i-- {
		if p := h.versions[i+1].pattern; !p.IsBlank() {
			entries = append(entries, sessionapi.Entry{Kind: sessionapi.KindRun, Name: h.steps[i].Credit(), Pattern: p, Time: h.steps[i].Time})
		}
	}
	return entries
}

func (g *guest) Fork(name string) (sessionapi.Session, error) {
	state := g.State()
	return g.room.rooms.enter(g.stay, strings.TrimSpace(name), g.person, &origin{state.Report, state.Notes, g.room.name})
}

func (g *guest) Close() error {
	g.forget()
	return g.leave()
}

func (g *guest) leave() error {
	if !g.desk.leave(g.seat) {
		return nil
	}
	g.room.rooms.release(g.room)
	return g.room.rooms.Log(sessionapi.Event{Who: g.person, Action: "left", Room: g.room.name})
}
