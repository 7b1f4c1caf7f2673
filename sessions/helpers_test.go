package sessions_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/sessions"
)

// town has people who call each other.
var town = sync.OnceValue(func() engine.Source {
	g, err := engine.Open(context.Background(), "testdata/town")
	if err != nil {
		panic(err)
	}
	return g
})

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got the error %v, want one with %q", err, part)
		}
	}
}

func wantIs(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got the error %v, want %v", err, want)
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

// localSession knows where it keeps its state, so that it can crash.
type localSession struct {
	sessionapi.Session
	t        *testing.T
	stateDir string
}

func startOn(t *testing.T, source engine.Source, stateDir string) localSession {
	s := sessionapi.Of(sessions.Start(source, stateDir, sessions.Limits{}))
	t.Cleanup(func() { s.Close() })
	return localSession{s, t, stateDir}
}

func startLocal(t *testing.T, stateDir string) localSession { return startOn(t, town(), stateDir) }

// crash leaves a session's files as a killed process would: as they are, and unlocked.
func crash(s localSession) {
	before := s.t.TempDir()
	must(s.t, os.CopyFS(before, os.DirFS(s.stateDir)))
	must(s.t, errors.Join(s.Close(), os.RemoveAll(s.stateDir), os.CopyFS(s.stateDir, os.DirFS(before))))
}

func newRooms(source engine.Source, dir string) (sessionapi.Rooms, error) {
	rooms, err := sessions.OpenRooms(source, dir, sessions.Limits{})
	return sessionapi.RoomsOf(rooms), err
}

func openRooms(t *testing.T, dir string) sessionapi.Rooms {
	t.Helper()
	rooms, err := newRooms(town(), dir)
	must(t, err)
	t.Cleanup(func() { rooms.Close() })
	return rooms
}

func join(t *testing.T, rooms sessionapi.Rooms, room, name string) sessionapi.Session {
	t.Helper()
	s, err := rooms.Join(room, sessionapi.Person{Name: name})
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

// editOf makes an edit on a session's present state from a change to a copy of the newest pattern.
func editOf(s sessionapi.Session, label string, change func(*ast.Pattern), elements ...ast.ID) sessionapi.Edit {
	apply := func(newest *check.Report) (*ast.Pattern, error) {
		p := newest.Pattern.Clone()
		change(p)
		return p, nil
	}
	return sessionapi.Edit{Label: label, Base: s.State().Revision, Elements: elements, Apply: apply}
}

// extend adds a person with that tag to the end of a chain of calls.
func extend(s sessionapi.Session, tag string) sessionapi.Edit {
	return editOf(s, "add "+tag, func(p *ast.Pattern) {
		add := func(e ast.Element) {
			e.ID = ast.ID(len(p.Elements))
			p.Elements[e.ID-1].Next = []ast.ID{e.ID}
			p.Elements = append(p.Elements, e)
		}
		if len(p.Elements) > 1 {
			add(ast.Element{Kind: ast.Rel, Type: &ast.TypeRef{Name: "calls"}, Dir: ast.Out})
		}
		add(ast.Element{Kind: ast.Typed, Tag: tag, Type: &ast.TypeRef{Name: "Person"}})
	})
}

// shorten removes the last person of a chain, and the call that leads there.
func shorten(s sessionapi.Session) sessionapi.Edit {
	return editOf(s, "delete", func(p *ast.Pattern) {
		p.Elements = p.Elements[:len(p.Elements)-2]
		p.Elements[len(p.Elements)-1].Next = nil
	})
}

func rename(s sessionapi.Session, name string) sessionapi.Edit {
	return editOf(s, "name it "+name, func(p *ast.Pattern) { p.Name = name })
}

func build(t *testing.T, s sessionapi.Session, tags ...string) {
	t.Helper()
	for _, tag := range tags {
		must(t, s.Edit(extend(s, tag)))
	}
}

func wantTags(t *testing.T, p *ast.Pattern, want ...string) {
	t.Helper()
	var got []string
	for _, e := range p.Elements {
		if e.Tag != "" {
			got = append(got, e.Tag)
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the pattern has the tags %v, want %v", got, want)
	}
}
