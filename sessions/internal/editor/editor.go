// Package editor holds one pattern and its history for the people who work on it: one in a local session,
// and several in a room.
package editor

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"striate/engine"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/history"
	"striate/sessions/internal/slots"
)

// Config is what an editor works with.
type Config struct {
	Slots   *slots.Pool
	Storage Storage
	Room    string // empty in a local session
}

// Storage is what differs between a local session and a room: where changes go.
type Storage interface {
	// Store keeps a change before anyone sees it, and fills in what next says about storage.
	// An error refuses the change.
	Store(by sessionapi.Person, c history.Change, h history.History, next *sessionapi.State) error
	// Ran notes that the match of a pattern has ended.
	Ran(by sessionapi.Person, file pattern.File, err error)
	// Kept notes the change to the case that next shows, and fills in what it says about storage.
	Kept(by sessionapi.Person, label string, h history.History, next *sessionapi.State)
}

// Editor applies its members' changes one at a time, and shows each to all of them.
type Editor struct {
	Config

	// keeping makes changes to the case happen one at a time. It is taken before writing.
	keeping sync.Mutex
	kept    sessionapi.Case

	// writing makes changes happen one at a time, and is held while they go to disk.
	writing sync.Mutex
	history history.History
	changes changeLog
	swapped lastChange // of the graph

	// showing guards what members read, and is never held for long.
	showing    sync.Mutex
	state      sessionapi.State
	match      *match
	members    []*Member
	lastNumber int
	lastNews   int
}

// New returns an editor without members.
func New(config Config, c sessionapi.Case, h history.History) *Editor {
	e := &Editor{Config: config, history: h, kept: c, changes: newChangeLog()}
	e.match = &match{pattern: h.Version().Stored()}
	e.state = describe(h, withCase(sessionapi.State{}, c), checkOn(c.Graph.Source, h.Version().Pattern))
	return e
}

// Blank returns the pattern that has nothing but its start.
func Blank(source engine.Source) *ast.Pattern {
	return ast.Blank(source.Catalog().Schema.Name)
}

func (e *Editor) check(p *ast.Pattern) *check.Report { return checkOn(e.State().Source, p) }

// checkOn does not let a cluster hold up an edit. An entity that it has not yet named is warned of.
func checkOn(source engine.Source, p *ast.Pattern) *check.Report {
	ctx := context.Background()
	if source.Catalog().Remote {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Second, errors.New("the cluster has not yet answered"))
		defer cancel()
	}
	return check.Of(engine.Check(ctx, source, pattern.Pattern(ast.Seal(p))))
}

// describe returns the state of h, which follows on from s. The report is nil if the pattern is the same.
func describe(h history.History, s sessionapi.State, report *check.Report) sessionapi.State {
	s.Notes, s.Done, s.Undone = h.Document().Notes, h.Steps[:h.At:h.At], h.Steps[h.At:]
	if report != nil {
		s.Revision++
		s.Pattern, s.Report, s.Progress = report.Pattern, report, new(engineapi.Progress)
	}
	return s
}

// State returns the newest state.
func (e *Editor) State() sessionapi.State {
	e.showing.Lock()
	defer e.showing.Unlock()
	return e.state
}

// History returns the history once any change that is under way has been made.
func (e *Editor) History() history.History {
	e.writing.Lock()
	defer e.writing.Unlock()
	return e.history
}

// show makes a change to what members see and signals them all, waiting for none.
func (e *Editor) show(update func()) {
	e.showing.Lock()
	defer e.showing.Unlock()
	update()
	for _, m := range e.members {
		m.signal()
	}
}

// mostNews is how many of the newest changes a state tells of.
const mostNews = 20

// announce adds to the news. The caller is showing.
func (e *Editor) announce(viewer int, step sessionapi.Step) {
	e.lastNews++
	e.state.News = slices.Clip(e.state.News[max(len(e.state.News)+1-mostNews, 0):])
	e.state.News = append(e.state.News, sessionapi.News{Step: step, Number: e.lastNews, Viewer: viewer})
}

// Join adds a member.
func (e *Editor) Join(person sessionapi.Person) *Member {
	m := &Member{editor: e, person: person, changed: make(chan struct{}, 1)}
	e.show(func() {
		e.lastNumber++
		m.number = e.lastNumber
		e.members = append(e.members, m)
		presence := sessionapi.Presence{ID: m.number, Name: person.Name, ReadOnly: person.ReadOnly}
		m.announce("joined")
		e.state.People = append(slices.Clip(e.state.People), presence)
	})
	return m
}
