// Package rooms holds the patterns that the guests of one server share, stored in one folder.
package rooms

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/audit"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/slots"
)

// folder is the rooms of one server. A room is in memory only while someone is in it.
type folder struct {
	graph atomic.Pointer[loaded]
	dir   string
	lock  *flock.Flock
	slots *slots.Pool
	log   audit.Log

	reloading chan struct{} // full while the sources are read again
	creating  sync.Mutex    // held while a room is counted and made

	mu      sync.Mutex // never held while a file is read
	inUse   map[string]*room
	changed chan struct{}
}

// Open takes charge of a folder, making it if need be. Only one server can use a folder at a time.
func Open(source engine.Source, dir string, pool *slots.Pool) (sessionapi.Rooms, error) {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, "server.lock"))
	locked, err := lock.TryLock()
	if err != nil {
		return nil, err
	}
	if !locked {
		return nil, fmt.Errorf("another server is using %s", dir)
	}
	f := &folder{
		dir: dir, lock: lock, slots: pool, log: audit.Log{Path: filepath.Join(dir, "audit.log")},
		inUse: map[string]*room{}, changed: make(chan struct{}), reloading: make(chan struct{}, 1),
	}
	f.graph.Store(&loaded{source: source})
	return f, nil
}

func (f *folder) Close() error {
	f.log.Close()
	return f.lock.Close()
}

func (f *folder) GraphName() string { return f.Source().Catalog().Name }

func (f *folder) Log(event sessionapi.Event) error { return f.log.Write(event) }

func (f *folder) path(name, suffix string) string { return filepath.Join(f.dir, name+suffix) }

// stored lists the rooms' files, newest first.
func (f *folder) stored() []disk.File {
	isOther := func(file disk.File) bool { return sessionapi.CheckRoomName(file.Name) != nil }
	return slices.DeleteFunc(disk.List(f.dir, sessionapi.PatternSuffix), isOther)
}

func (f *folder) List() ([]sessionapi.RoomInfo, <-chan struct{}) {
	f.mu.Lock()
	changed, people := f.changed, map[string][]sessionapi.Presence{}
	for name, r := range f.inUse {
		if e := r.editor.Load(); e != nil {
			people[name] = e.State().People
		}
	}
	f.mu.Unlock()
	var list []sessionapi.RoomInfo
	for _, file := range f.stored() {
		list = append(list, sessionapi.RoomInfo{Name: file.Name, People: people[file.Name], Edited: file.Modified})
	}
	slices.SortFunc(list, func(a, b sessionapi.RoomInfo) int { return strings.Compare(a.Name, b.Name) })
	return list, changed
}

func (f *folder) Join(name string, person sessionapi.Person) (sessionapi.Session, error) {
	return f.enter(name, person, nil)
}

func (f *folder) Read(name string) (pattern.File, error) {
	if err := sessionapi.CheckRoomName(name); err != nil {
		return pattern.File{}, err
	}
	file, err := pattern.ReadFile(f.path(name, sessionapi.PatternSuffix))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return pattern.File{}, fmt.Errorf("there is no room %s", name)
	case err != nil:
		return pattern.File{}, fmt.Errorf("room %s cannot be opened: %w", name, errors.Unwrap(err))
	}
	return file, nil
}

func (f *folder) Work(ctx context.Context, by sessionapi.Person, do func(context.Context, engine.Options) error) error {
	return f.slots.Run(ctx, slots.Owner{Person: by.Name}, do)
}

func (f *folder) enter(name string, person sessionapi.Person, fork *origin) (sessionapi.Session, error) {
	if err := sessionapi.CheckRoomName(name); err != nil {
		return nil, err
	}
	r := f.hold(name)
	err := r.open(person, fork)
	if err == nil {
		err = f.Log(sessionapi.Event{Who: person, Action: "joined", Room: name})
	}
	if err != nil {
		f.release(r)
		return nil, err
	}
	g := &guest{Member: r.editor.Load().Join(person), person: person, room: r}
	f.announce()
	return g, nil
}

// hold returns the one room value for a name, which may not be open yet, and keeps it until release.
func (f *folder) hold(name string) *room {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.inUse[name] == nil {
		f.inUse[name] = newRoom(f, name)
	}
	f.inUse[name].holders++
	return f.inUse[name]
}

func (f *folder) release(r *room) {
	f.mu.Lock()
	defer f.mu.Unlock()
	r.holders--
	if r.holders == 0 {
		r.journal.Close()
		delete(f.inUse, r.name)
	}
}

func (f *folder) announce() {
	f.mu.Lock()
	defer f.mu.Unlock()
	close(f.changed)
	f.changed = make(chan struct{})
}
