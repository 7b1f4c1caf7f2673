package network

import (
	"fmt"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
)

func spell(n *Network) string {
	var said []string
	added := map[bool]string{true: "+"}
	for _, e := range n.Entities {
		said = append(said, added[e.Added]+e.ID+strings.Join(e.Tags, ""))
	}
	for _, link := range n.Links {
		said = append(said, added[link.Added]+link.ID)
	}
	return fmt.Sprint(strings.Join(said, " "), " ", n.Unread, n.Hidden)
}

func TestAnAnswerIsReadOnceEachAndWithinItsLimit(t *testing.T) {
	for _, c := range []struct {
		pattern string
		limit   int64
		want    string
	}{
		{harbour.OwnersAndCargo, 0, "f1A f2A 7001B s1B s2B o1 o2 o3 o4 {0 0} {0 0}"},
		{harbour.OwnersAndCargo, 1, "f1A s1B o1 {3 3} {0 0}"},
		{`(A:Firm#f3 "Cirrus") path(≤ 3) (B:Ship#s1 "Tern")`, 0, "f1 f2 f3A s1B o1 t1 t2 {0 0} {0 0}"},
		{"(A:Firm) -trades- (~B:Firm)", 0, "f1A f2A f3A {0 0} {0 0}"},
	} {
		n, err := Read(t.Context(), ask.Graph(t, harbour.Graph(), c.pattern), c.limit)
		if err != nil || spell(n) != c.want {
			t.Fatalf("%s to %d: %v, %s, want %s", c.pattern, c.limit, err, spell(n), c.want)
		}
		for _, e := range n.Entities {
			if e.Properties == nil {
				t.Errorf("%s: %s has no properties", c.pattern, e.ID)
			}
		}
	}
}

func TestWhatIsAddedOrHiddenIsKeptApartFromTheAnswer(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo)
	n, err := ReadRows(t.Context(), answer, engine.View{}, 1)
	if want := "f1A s1B o1 {0 0} {0 0}"; err != nil || spell(n) != want {
		t.Fatalf("%v, %s, want %s", err, spell(n), want)
	}
	owned := engine.Degree{Type: harbour.Owns, Other: harbour.Ship}
	links, err := answer.Source().Neighbours(t.Context(), n.Entities[0].Ref, owned, 0, 10)
	grown := n.With(nil, links)
	if want := "f1A s1B +s2 o1 +o2 +o3 {0 0} {0 0}"; err != nil || spell(grown) != want {
		t.Errorf("%v, %s, want %s", err, spell(grown), want)
	}
	if got, want := spell(grown.Without(n.Entities[1].Ref)), "f1A +s2 +o2 +o3 {0 0} {1 1}"; got != want {
		t.Errorf("%s, want %s", got, want)
	}
	if got, want := spell(grown.Without(grown.Entities[2].Ref)), spell(n); got != want {
		t.Errorf("hiding what was added gives %s, want %s", got, want)
	}
}
