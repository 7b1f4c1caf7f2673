package sessionapi

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"striate/engine"
	"striate/internal/cases/sources"
	"striate/internal/text/lazy"
	"striate/pattern"
)

// Rooms is the rooms of one server.
type Rooms interface {
	GraphName() string
	// List returns the rooms by name, and a channel that is closed when someone next enters or leaves one.
	List() ([]RoomInfo, <-chan struct{})
	// Join enters a room, creating it if the person may. The caller closes the session and its forks.
	Join(name string, person Person) (Session, error)
	// Read returns a room's stored pattern and notes without entering it.
	Read(name string) (pattern.File, error)
	// Case returns a room's case without entering it. It may be slow.
	Case(ctx context.Context, room string) (Case, error)
	// Source returns the newest graph, without any room's case.
	Source() engine.Source
	// SetSources says where the graph was read from, so that Session.Reload can read it again.
	// It hides the paths in the graph's origins and notes, and so comes before anyone joins.
	SetSources(sources.Sources, sources.Stamp)
	// Work is Session.Work for a person who is in no room.
	Work(ctx context.Context, person Person, work func(context.Context, engine.Options) error) error
	// Log appends an event to the server's log.
	Log(Event) error
	// Close frees the folder for another server.
	Close() error
}

// Person is someone whom a server has let in. In a local session it is empty.
type Person struct {
	Name     string
	Key      string // the fingerprint, for the log
	ReadOnly bool
}

// RoomInfo is a room as the lobby lists it.
type RoomInfo struct {
	Name   string
	People []Presence
	Edited time.Time
}

// Event is one line of a server's log.
type Event struct {
	Who     Person
	Action  string // as in "joined", "edited", "ran", "exported"
	Room    string
	Detail  string
	Pattern pattern.Pattern // what was run or exported, if anything
}

var roomName = lazy.Regexp(`^[a-z0-9][a-z0-9_-]{0,39}$`)

// reservedNames are the server's first commands, which `ssh HOST ROOM` could not tell from a room.
var reservedNames = []string{"list", "pattern", "export", "run", "help"}

// CheckRoomName says why a name cannot be a room's. A name that passes is a plain file name on this system.
func CheckRoomName(name string) error {
	const rule = "a room's name is 1 to 40 lower-case letters, digits, - and _, and starts with a letter or digit"
	switch {
	case !roomName().MatchString(name):
		return errors.New(rule)
	case slices.Contains(reservedNames, name) || !filepath.IsLocal(name):
		return fmt.Errorf("%q is reserved and cannot be a room's name", name)
	}
	return nil
}
