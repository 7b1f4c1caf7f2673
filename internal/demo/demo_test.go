package demo_test

import (
	"os"
	"slices"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/calendar"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/schema"
)

func TestTheDemoIsTheSameEverywhere(t *testing.T) {
	g := demo.Graph()
	// Saved patterns and the docs name its entities. A change here changes their answers.
	if got, want := g.Checksum(), "5989296c5f518b6b"; got != want {
		t.Errorf("checksum %s, want %s (%d entities, %d relationships)", got, want, g.EntityCount(), g.RelCount())
	}
}

func TestScaleMultipliesTheLinks(t *testing.T) {
	if perScale := demo.Generate(3).RelCount() / 3; perScale < demo.LinksPerScale*95/100 ||
		perScale > demo.LinksPerScale*105/100 {
		t.Errorf("%d links for each unit of scale, want about %d", perScale, demo.LinksPerScale)
	}
}

func TestTheSchemaIsThatOfTheConformanceGraphs(t *testing.T) {
	data, err := os.ReadFile(testkit.Shared(t, "conformance", "graphs", "sparse-1", "schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	theirs, err := schema.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := theirs.MarshalJSON()
	if got, _ := demo.Graph().Schema.MarshalJSON(); string(got) != string(want) {
		t.Errorf("schema\n%s\nwant\n%s", got, want)
	}
}

type link struct {
	from, to graph.Entity
	row      uint32
}

func links(g *graph.Graph, rType int, keep func(link) bool) (all []link) {
	span := g.Rels(rType)
	for r := span.Lo; r < span.Hi; r++ {
		from, to := g.Ends(r)
		if l := (link{from, to, r - span.Lo}); keep == nil || keep(l) {
			all = append(all, l)
		}
	}
	return all
}

// busy names the sources that have at least so many distinct targets.
func busy(g *graph.Graph, links []link, least int) (names []string) {
	targets := map[graph.Entity]map[graph.Entity]bool{}
	for _, l := range links {
		if targets[l.from] == nil {
			targets[l.from] = map[graph.Entity]bool{}
		}
		targets[l.from][l.to] = true
	}
	for from, to := range targets {
		if len(to) >= least {
			names = append(names, g.EntityName(from))
		}
	}
	slices.Sort(names)
	return names
}

func TestEachStoryHasExactlyItsCast(t *testing.T) {
	g := demo.Graph()
	value := func(e graph.Entity, name string) schema.Value {
		return g.EntityColumn(g.EntityType(e), name).Value(e - g.Entities(g.EntityType(e)).Lo)
	}
	dayOf := func(rType int, l link) int64 {
		return (g.RelColumn(rType, "time").Value(l.row).Whole() - calendar.Day + 1) / calendar.Day
	}
	const white, gold = 2, 5
	whiteHorses := links(g, demo.Owns, func(l link) bool {
		return g.EntityType(l.from) == demo.Person && g.EntityType(l.to) == demo.Horse &&
			value(l.to, "color").Whole() == white
	})
	boughtBack := links(g, demo.Owns, func(l link) bool {
		from, to := g.Ends(g.Rels(demo.Owns).Lo + max(l.row, 1) - 1)
		return l.row > 0 && from == l.from && to == l.to
	})
	afterDeath := links(g, demo.Spotted, func(l link) bool {
		if g.EntityType(l.from) != demo.Person {
			return false
		}
		died := value(l.from, "deathDate")
		return !died.IsNull() && dayOf(demo.Spotted, l) > died.Whole()
	})
	feud := links(g, demo.Fires, func(l link) bool {
		return value(l.from, "color").Whole() == gold && value(l.to, "color").Whole() == gold &&
			dayOf(demo.Fires, l) == calendar.NewDate(1011, 10, 31).Whole()
	})
	seenBySomeone := links(g, demo.Spotted, func(l link) bool { return g.EntityType(l.from) == demo.Person })
	var seenByNobodyKnown []link
	for _, l := range links(g, demo.Spotted, func(l link) bool { return g.EntityType(l.from) == schema.NullEntity }) {
		if !slices.ContainsFunc(seenBySomeone, func(seen link) bool { return seen.to == l.to }) {
			seenByNobodyKnown = append(seenByNobodyKnown, link{from: l.to, to: l.from})
		}
	}
	for story, c := range map[string]struct{ got, want []string }{
		"white herds": {busy(g, whiteHorses, 5), []string{"Maren Holloway", "Osric Vane", "Tamsin Pell"}},
		"horse ring":  {busy(g, boughtBack, 1), []string{"Jasper Crake"}},
		"spy":         {busy(g, links(g, demo.Member, nil), 4), []string{"Corwin Quill"}},
		"ghost":       {busy(g, afterDeath, 1), []string{"Agnes Wray"}},
		"feud":        {busy(g, feud, 1), []string{"Gildrath", "Oriflame", "Solvarra"}},
		"tyrant":      {busy(g, links(g, demo.Freezes, nil), 50), []string{"Rimefang"}},
		"hermit":      {busy(g, seenByNobodyKnown, 5), []string{"Nightjar"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: %q, want %q", story, c.got, c.want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for b.Loop() {
		demo.Generate(1)
	}
}
