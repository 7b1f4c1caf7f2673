package sessions

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gofrs/flock"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
	"striate/pattern"
)

const (
	historySuffix = ".history"
	maxRooms      = 1000
)

// roomSet is the rooms of one server, stored in one folder. A room is in memory only while someone is in it.
type roomSet struct {
	graph  *graph.Graph
	dir    string
	lock   *flock.Flock
	runner *runner
	log    auditLog

	mu       sync.Mutex
	occupied map[string]*room
	runners  map[string]*runner // by person, for runs outside a room
	changed  chan struct{}
}

type missingRoomError struct{ name string }

func (e *missingRoomError) Error() string { return "there is no room " + e.name }

// origin is what a new room starts with.
type origin struct {
	report *check.Report
	notes  string
	room   string // that it is forked from
}

// OpenRooms takes charge of a folder, making it if need be. Only one server can use a folder at a time.
func OpenRooms(g *graph.Graph, dir string, limits Limits) (Rooms, error) {
	rooms, err := newRooms(g, dir, limits)
	return Rooms(sessionapi.SealRooms(rooms)), err
}

func newRooms(g *graph.Graph, dir string, limits Limits) (*roomSet, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, "server.lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("another server is using %s", dir)
	}
	return &roomSet{
		graph: g, dir: dir, lock: lock, runner: newRunner(limits), log: auditLog{path: filepath.Join(dir, "audit.log")},
		occupied: map[string]*room{}, runners: map[string]*runner{}, changed: make(chan struct{}),
	}, nil
}

// Close frees the folder for another server.
func (rs *roomSet) Close() error {
	rs.log.close()
	return rs.lock.Close()
}

// Log appends an event to the server's log.
func (rs *roomSet) Log(event sessionapi.Event) error { return rs.log.write(event) }

func (rs *roomSet) path(name, suffix string) string { return filepath.Join(rs.dir, name+suffix) }

func (s shelved) roomName() string {
	return strings.TrimSuffix(filepath.Base(s.path), sessionapi.PatternSuffix)
}

func (rs *roomSet) stored() []shelved {
	return slices.DeleteFunc(listFolder(rs.dir, sessionapi.PatternSuffix), func(s shelved) bool { return sessionapi.CheckRoomName(s.roomName()) != nil })
}

// List returns the rooms by name, and a channel that is closed when someone next enters or leaves one.
func (rs *roomSet) List() ([]sessionapi.RoomInfo, <-chan struct{}) {
	rs.mu.Lock()
	changed, people := rs.changed, map[string][]sessionapi.Presence{}
	for name, r := range rs.occupied {
		people[name] = r.desk.current().People
	}
	rs.mu.Unlock()
	var list []sessionapi.RoomInfo
	for _, item := range rs.stored() {
		list = append(list, sessionapi.RoomInfo{Name: item.roomName(), People: people[item.roomName()], Edited: item.time})
	}
	slices.SortFunc(list, func(a, b sessionapi.RoomInfo) int { return strings.Compare(a.Name, b.Name) })
	return list, changed
}

// Join seats a person in a room, creating it if they may. The seat and its forks are given up when ctx ends.
func (rs *roomSet) Join(ctx context.Context, name string, person sessionapi.Person) (sessionapi.Session, error) {
	return rs.enter(ctx, name, person, nil)
}

// Read returns a room's stored pattern and notes without entering it.
func (rs *roomSet) Read(name string) (pattern.File, error) {
	if err := sessionapi.CheckRoomName(name); err != nil {
		return pattern.File{}, err
	}
	file, err := pattern.ReadFile(rs.path(name, sessionapi.PatternSuffix))
	switch {
	case errors.Is(err, os.ErrNotExist):
		return pattern.File{}, &missingRoomError{name}
	case err != nil:
		return pattern.File{}, fmt.Errorf("room %s cannot be opened: %w", name, errors.Unwrap(err))
	}
	return file, nil
}

// Work is Session.Work for a person who is in no room.
func (rs *roomSet) Work(ctx context.Context, person sessionapi.Person, work func(context.Context, engine.Options) error) error {
	rs.mu.Lock()
	if rs.runners[person.Name] == nil {
		rs.runners[person.Name] = rs.runner.share()
	}
	r := rs.runners[person.Name]
	rs.mu.Unlock()
	return r.run(ctx, work)
}

func (rs *roomSet) enter(ctx context.Context, name string, person sessionapi.Person, fork *origin) (sessionapi.Session, error) {
	if err := sessionapi.CheckRoomName(name); err != nil {
		return nil, err
	}
	rs.mu.Lock()
	defer rs.mu.Unlock()
	r, err := rs.find(name)
	if _, missing := errors.AsType[*missingRoomError](err); missing {
		r, err = rs.create(name, person, fork)
	} else if fork != nil {
		err = fmt.Errorf("there is already a room %s", name)
	}
	if err != nil {
		return nil, err
	}
	if err := rs.Log(sessionapi.Event{Who: person, Action: "joined", Room: name}); err != nil {
		return nil, err
	}
	g := &guest{seat: r.desk.sit(person), room: r, stay: ctx}
	g.forget = context.AfterFunc(ctx, func() { _ = g.leave() })
	rs.occupied[name] = r
	r.guests++
	rs.announce()
	return g, nil
}

func (rs *roomSet) find(name string) (*room, error) {
	if r := rs.occupied[name]; r != nil {
		return r, nil
	}
	return rs.loadRoom(name)
}

func (rs *roomSet) create(name string, person sessionapi.Person, from *origin) (*room, error) {
	if person.ReadOnly {
		return nil, fmt.Errorf("cannot create room %s: %w", name, sessionapi.ErrReadOnly)
	}
	if len(rs.stored()) >= maxRooms {
		return nil, fmt.Errorf("cannot create room %s: the server has its limit of %d rooms", name, maxRooms)
	}
	event := sessionapi.Event{Who: person, Action: "created", Room: name}
	if from == nil {
		from = &origin{report: check.Check(ast.Blank(rs.graph.Schema.Name), rs.graph.Schema)}
	} else {
		event.Detail = "forked from " + from.room
	}
	os.Remove(rs.path(name, historySuffix)) // left by a deleted room of this name
	if err := storeRoom(rs.path(name, sessionapi.PatternSuffix), encodeChecked(from.report, from.notes, rs.graph.Name)); err != nil {
		return nil, err
	}
	if err := rs.Log(event); err != nil {
		return nil, err
	}
	return rs.loadRoom(name)
}

func (rs *roomSet) release(r *room) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if r.guests--; r.guests == 0 {
		r.journal.close()
		delete(rs.occupied, r.name)
	}
	rs.announce()
}

func (rs *roomSet) announce() {
	close(rs.changed)
	rs.changed = make(chan struct{})
}

func (rs *roomSet) GraphName() string { return rs.graph.Name }
