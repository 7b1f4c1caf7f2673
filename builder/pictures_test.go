package builder_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/notation"
	"striate/schema"
)

func (u *user) network() *network.Network {
	u.Helper()
	n, err := network.Read(u.Context(), ask.Source(u, builtin.FromGraph(u.graph), u.pattern), 0)
	if err != nil {
		u.Fatal(err)
	}
	return n
}

func year(n int) network.Span {
	first := time.Date(n, 1, 1, 0, 0, 0, 0, time.UTC)
	return network.Span{From: first, To: first.AddDate(1, 0, 0).Add(-time.Microsecond)}
}

func TestASpanKeepsExactlyWhatTheTimelineHasInIt(t *testing.T) {
	for _, c := range []struct {
		pattern, clock string
		year           int
		want           string
	}{
		{"(A:Dragon) -fires-> (B:Dragon)", "time of fires at", 1010, "time ∈ [1010-01-01 00:00 .. 1011-01-01 00:00)"},
		{"(A:Person)", "birthDate of Person", 980, "birthDate ∈ [0980-01-01 .. 0980-12-31]"},
		{"(A:Person) -owns-> (B:Horse)", "df of owns", 1000, "df.till ?≥ 1000-01-01"},
		{"(A:Dragon) path(= 1; rels fires) (B:Dragon)", "time of fires at", 1010, "none({1: time ∈"},
	} {
		u, span := opening(t, c.pattern, 0), year(c.year)
		all := u.network()
		clock := all.Clocks()[slices.IndexFunc(all.Clocks(), func(k network.Clock) bool { return k.Label == c.clock })]
		count := func(n *network.Network) (within, total int) {
			var owners [][]schema.Value
			for _, link := range n.Links {
				owners = append(owners, link.Properties)
			}
			for _, e := range n.Entities {
				if !clock.Link {
					owners = append(owners, e.Properties)
				}
			}
			for _, properties := range owners {
				at, known := clock.Read(properties)
				if known && !at.From.After(span.To) && (at.To.IsZero() || !at.To.Before(span.From)) {
					within++
				}
			}
			return within, len(owners)
		}
		move, err := u.builder.During(sealed(u.pattern), []engine.Property{clock.Property}, span.From, span.To)
		if err != nil {
			t.Fatal(err)
		}
		u.apply(move)
		want, before := count(all)
		if got, total := count(u.network()); got != want || total != want || want == 0 || want == before {
			t.Errorf("%s kept %d, %d of them in the span, of which there are %d among %d", u, total, got, want, before)
		}
		if !strings.Contains(u.String(), c.want) {
			t.Errorf("built %s, want %s in it", u, c.want)
		}
	}
}

func TestASpanIsRefusedWhereItCannotHoldForEveryLink(t *testing.T) {
	u, span := opening(t, "(A:Dragon) --> (B:Dragon)", 0), year(1010)
	fires := engine.Property{Link: true, Type: u.graph.Schema.RelationshipNamed("fires").Number, Path: []string{"time"}}
	_, err := u.builder.During(sealed(u.pattern), []engine.Property{fires}, span.From, span.To)
	if err == nil || !strings.Contains(err.Error(), "give it one type") {
		t.Error(err)
	}
}

func TestAnExampleBecomesItsShape(t *testing.T) {
	u := opening(t, "", 0)
	s := u.graph.Schema
	for links, want := range map[string]string{
		"p owns h, p owns h":             "(A:Person) -owns-> (B:Horse)",
		"p owns h, p owns h2, p owns h3": "(A:Person) -owns->[A1{1} per left of right ≥ 3] (B:Horse)",
		"d fires d2, d2 fires d":         "(A:Dragon) -fires-> (B:Dragon) -fires-> (A:Dragon) where B≠A",
		"d fires d":                      "(A:Dragon) -fires-> (A:Dragon)",
		"d fires d2, d2 fires d3, d3 fires d": "(A:Dragon) -fires-> (B:Dragon) -fires-> (C:Dragon) " +
			"-fires-> (A:Dragon) where B≠A, C≠A, C≠B",
		"p owns h, d fires d2": "not all linked together",
	} {
		var entities []engine.Entity
		var among []engine.Link
		entity := func(id string) engine.Entity {
			name := map[byte]string{'p': "Person", 'h': "Horse", 'd': "Dragon"}[id[0]]
			entities = append(entities, engine.Entity{Ref: engine.Ref{Type: s.EntityNamed(name).Number, ID: id}})
			return entities[len(entities)-1]
		}
		for link := range strings.SplitSeq(links, ", ") {
			parts := strings.Fields(link)
			from, to := entity(parts[0]), entity(parts[2])
			among = append(among, engine.Link{Type: s.RelationshipNamed(parts[1]).Number, From: from, To: to})
		}
		outcome, err := u.builder.StartFromExample(entities, among)
		if err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", links, err)
		} else if err == nil {
			u.pattern = ast.Of(outcome.Pattern)
			u.has(want)
		}
	}
}

func TestAnExampleIsAmongThoseLikeIt(t *testing.T) {
	u := newUser(t, harbour.Graph())
	u.pattern = notation.Must("(A) -- (B)")
	all := u.network()
	isKnown := func(e network.Entity) bool { return e.Type != schema.NullEntity }
	testkit.Property(t, func(t *rapid.T) {
		entities := []engine.Entity{rapid.SampledFrom(all.Entities).Filter(isKnown).Draw(t, "first").Entity}
		isIn := func(e engine.Entity) bool {
			return slices.ContainsFunc(entities, func(other engine.Entity) bool { return other.Ref == e.Ref })
		}
		var links []engine.Link
		for range rapid.IntRange(1, 6).Draw(t, "size") {
			var around []engine.Entity
			for _, link := range all.Links {
				if isIn(link.From) || isIn(link.To) {
					around = append(around, link.From, link.To)
				}
			}
			entities = append(entities, around[rapid.IntRange(0, len(around)-1).Draw(t, "next")])
		}
		for _, link := range all.Links {
			links = append(links, link.Link)
		}
		outcome, err := u.builder.StartFromExample(entities, links)
		if err != nil {
			t.Fatal(err)
		}
		u.pattern = ast.Of(outcome.Pattern)
		pin, err := u.builder.Pin(outcome.Pattern, "A", entities[0])
		if err != nil {
			t.Fatal(err)
		}
		u.apply(pin)
		found := u.network()
		for _, e := range entities {
			if found.Index(e.Ref) < 0 {
				t.Fatalf("%s does not find %s", u, e.Name)
			}
		}
	})
}
