package sessions

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/load/folder"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
)

// town has people who call each other.
var town = sync.OnceValue(func() *graph.Graph {
	g, err := folder.Read("testdata/town")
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

func startLocal(t *testing.T, stateDir string) sessionapi.Session {
	s := start(town(), stateDir, Limits{})
	t.Cleanup(func() { s.Close() })
	return s
}

// crash leaves a local session's files as a killed process would.
func crash(s sessionapi.Session) {
	l := s.(*local)
	l.desk.leave(l.seat)
	l.autosave.release()
}

func openRooms(t *testing.T, dir string) *roomSet {
	t.Helper()
	rooms, err := newRooms(town(), dir, Limits{})
	must(t, err)
	t.Cleanup(func() { rooms.Close() })
	return rooms
}

func join(t *testing.T, rooms *roomSet, room, name string) sessionapi.Session {
	t.Helper()
	s, err := rooms.Join(context.Background(), room, sessionapi.Person{Name: name})
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

// editOf makes an edit on a session's present state from a change to a copy of the newest pattern.
func editOf(s sessionapi.Session, label string, change func(*ast.Pattern), elements ...ast.ID) sessionapi.Edit {
	return sessionapi.Edit{Label: label, Base: s.State().Revision, Elements: elements, Apply: func(newest *check.Report) (*ast.Pattern, error) {
		p := newest.Pattern.Clone()
		change(p)
		return p, nil
	}}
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
		got = append(got, tagsOf(e)...)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the pattern has the tags %v, want %v", got, want)
	}
}
