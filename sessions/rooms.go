package sessions

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"striate/builder"
	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
)

const (
	historySuffix = ".history"
	maxRooms      = 1000
)

var roomName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,39}$`) })

// reservedNames are the server's commands, which `ssh HOST ROOM` could not tell from a room.
var reservedNames = []string{"list", "pattern", "export", "run", "help"}

// CheckRoomName says why a name cannot be a room's. A name that passes is a plain file name on this system.
func CheckRoomName(name string) error {
	switch {
	case !roomName().MatchString(name):
		return errors.New("a room's name is 1 to 40 lower-case letters, digits, - and _, and starts with a letter or digit")
	case slices.Contains(reservedNames, name) || !filepath.IsLocal(name):
		return fmt.Errorf("%q is reserved and cannot be a room's name", name)
	}
	return nil
}

// Rooms is the rooms of one server, stored in one folder. A room is in memory only while someone is in it.
type Rooms struct {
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

// RoomInfo is a room as the lobby lists it.
type RoomInfo struct {
	Name   string
	People []Presence
	Edited time.Time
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
func OpenRooms(g *graph.Graph, dir string, limits Limits) (*Rooms, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, "server.lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !locked {
		return nil, fmt.Errorf("another server is using %s", dir)
	}
	return &Rooms{
		graph: g, dir: dir, lock: lock, runner: newRunner(limits), log: auditLog{path: filepath.Join(dir, "audit.log")},
		occupied: map[string]*room{}, runners: map[string]*runner{}, changed: make(chan struct{}),
	}, nil
}

// Close frees the folder for another server.
func (rs *Rooms) Close() error {
	rs.log.close()
	return rs.lock.Close()
}

// Graph returns the graph that every room questions.
func (rs *Rooms) Graph() *graph.Graph { return rs.graph }

// Log appends an event to the server's log.
func (rs *Rooms) Log(event Event) error { return rs.log.write(event) }

func (rs *Rooms) path(name, suffix string) string { return filepath.Join(rs.dir, name+suffix) }

func (s shelved) roomName() string { return strings.TrimSuffix(filepath.Base(s.path), PatternSuffix) }

func (rs *Rooms) stored() []shelved {
	return slices.DeleteFunc(listFolder(rs.dir, PatternSuffix), func(s shelved) bool { return CheckRoomName(s.roomName()) != nil })
}

// List returns the rooms by name, and a channel that is closed when someone next enters or leaves one.
func (rs *Rooms) List() ([]RoomInfo, <-chan struct{}) {
	rs.mu.Lock()
	changed, people := rs.changed, map[string][]Presence{}
	for name, r := range rs.occupied {
		people[name] = r.desk.current().People
	}
	rs.mu.Unlock()
	var list []RoomInfo
	for _, item := range rs.stored() {
		list = append(list, RoomInfo{item.roomName(), people[item.roomName()], item.time})
	}
	slices.SortFunc(list, func(a, b RoomInfo) int { return strings.Compare(a.Name, b.Name) })
	return list, changed
}

// Join seats a person in a room, creating it if they may. The seat and its forks are given up when ctx ends.
func (rs *Rooms) Join(ctx context.Context, name string, person Person) (Session, error) {
	return rs.enter(ctx, name, person, nil)
}

// Read returns a room's stored pattern and notes without entering it.
func (rs *Rooms) Read(name string) (File, error) {
	if err := CheckRoomName(name); err != nil {
		return File{}, err
	}
	file, err := ReadFile(rs.path(name, PatternSuffix))
	switch {
	case errors.Is(err, os.ErrNotExist):
		return File{}, &missingRoomError{name}
	case err != nil:
		return File{}, fmt.Errorf("room %s cannot be opened: %w", name, errors.Unwrap(err))
	}
	return file, nil
}

// Work is Session.Work for a person who is in no room.
func (rs *Rooms) Work(ctx context.Context, person Person, work func(context.Context, engine.Options) error) error {
	rs.mu.Lock()
	if rs.runners[person.Name] == nil {
		rs.runners[person.Name] = rs.runner.share()
	}
	r := rs.runners[person.Name]
	rs.mu.Unlock()
	return r.run(ctx, work)
}

func (rs *Rooms) enter(ctx context.Context, name string, person Person, fork *origin) (Session, error) {
	if err := CheckRoomName(name); err != nil {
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
	if err := rs.Log(Event{Who: person, Action: "joined", Room: name}); err != nil {
		return nil, err
	}
	g := &guest{seat: r.desk.sit(person), room: r, stay: ctx}
	g.forget = context.AfterFunc(ctx, func() { _ = g.leave() })
	rs.occupied[name] = r
	r.guests++
	rs.announce()
	return g, nil
}

func (rs *Rooms) find(name string) (*room, error) {
	if r := rs.occupied[name]; r != nil {
		return r, nil
	}
	return rs.loadRoom(name)
}

func (rs *Rooms) create(name string, person Person, from *origin) (*room, error) {
	if person.ReadOnly {
		return nil, fmt.Errorf("cannot create room %s: %w", name, ErrReadOnly)
	}
	if len(rs.stored()) >= maxRooms {
		return nil, fmt.Errorf("cannot create room %s: the server has its limit of %d rooms", name, maxRooms)
	}
	event := Event{Who: person, Action: "created", Room: name}
	if from == nil {
		from = &origin{report: check.Check(builder.New(rs.graph).Blank(), rs.graph.Schema)}
	} else {
		event.Detail = "forked from " + from.room
	}
	os.Remove(rs.path(name, historySuffix)) // left by a deleted room of this name
	if err := storeRoom(rs.path(name, PatternSuffix), EncodeChecked(from.report, from.notes, rs.graph.Name)); err != nil {
		return nil, err
	}
	if err := rs.Log(event); err != nil {
		return nil, err
	}
	return rs.loadRoom(name)
}

func (rs *Rooms) release(r *room) {
	rs.mu.Lock()
	defer rs.mu.Unlock()
	if r.guests--; r.guests == 0 {
		r.journal.close()
		delete(rs.occupied, r.name)
	}
	rs.announce()
}

func (rs *Rooms) announce() {
	close(rs.changed)
	rs.changed = make(chan struct{})
}
