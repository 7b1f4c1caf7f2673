package graph_test

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/schema"
)

// openSchema has entity types that are not in order of number, and relationship types that join nothing yet.
func openSchema() *schema.Schema {
	return &schema.Schema{
		Name:        "open",
		EntityTypes: []*schema.EntityType{{Number: 5, Name: "E5"}, {Number: 2, Name: "E2"}, {Number: 9, Name: "E9"}},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 3, Name: "r3", Directional: true, Properties: properties(schema.IntType)},
			{Number: 1, Name: "r1", Properties: properties(schema.IntType)},
		},
	}
}

// A loaded is a relationship as it was given. Its id is its place in load order, as is its value if even.
type loaded struct {
	rType    int
	from, to graph.Ref
}

func valueAt(place int) (v schema.Value) {
	if place%2 == 0 {
		v = schema.NewInt(int64(place))
	}
	return v
}

func build(types []int, rels []loaded) *graph.Graph {
	b := graph.NewBuilder("g", openSchema())
	b.InferPairs = true
	for i, eType := range types {
		must.Get(b.AddEntity(eType, strconv.Itoa(i)))
	}
	for i, r := range rels {
		must.Do(b.AddRel(r.rType, strconv.Itoa(i), r.from, r.to, valueAt(i)))
	}
	return must.Get(b.Build())
}

func TestAnyGraphKeepsItsRowsInTheStatedOrder(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		types := rapid.SliceOfN(rapid.SampledFrom([]int{5, 2, 9}), 0, 12).Draw(t, "types")
		end := rapid.Map(rapid.IntRange(-1, len(types)-1), func(i int) graph.Ref { return graph.Ref(i) })
		rels := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) loaded {
			return loaded{rapid.SampledFrom([]int{3, 1}).Draw(t, "type"), end.Draw(t, "from"), end.Draw(t, "to")}
		}), 0, 60).Draw(t, "rels")
		if err := checkGraph(build(types, rels), types, rels); err != nil {
			t.Fatal(err)
		}
	})
}

func TestALargeSkewedGraphKeepsItsRowsThroughASnapshot(t *testing.T) {
	r := seeded()
	types := append(slices.Repeat([]int{2}, 3000), 5, 5, 9)
	rels := make([]loaded, 300_000)
	for i := range rels {
		rels[i] = loaded{3, r.Uint32N(r.Uint32N(3000) + 1), r.Uint32N(3000 + uint32(i/280_000*3))}
	}
	if err := checkGraph(reopen(t, build(types, rels)), types, rels); err != nil {
		t.Fatal(err)
	}
}

func checkGraph(g *graph.Graph, types []int, rels []loaded) error {
	entities, next := make([]graph.Entity, len(types)), graph.Entity(0)
	for _, eType := range []int{5, 2, 9} {
		for ref := range types {
			e, found := g.Find(eType, strconv.Itoa(ref))
			if found != (types[ref] == eType) ||
				found && (e != next || g.EntityType(e) != eType || g.EntityID(e) != strconv.Itoa(ref)) {
				return fmt.Errorf("Find(%d, %d) = %d, %v; the next entity is %d", eType, ref, e, found, next)
			}
			if found {
				entities[ref], next = e, next+1
			}
		}
	}
	if g.RelCount() != len(rels) {
		return fmt.Errorf("%d relationships, want %d", g.RelCount(), len(rels))
	}
	seen, nulls := make([]bool, len(rels)), map[graph.Entity]bool{}
	isEnd := func(e graph.Entity, ref graph.Ref) bool {
		if ref != graph.NullRef {
			return e == entities[ref]
		}
		defer func() { nulls[e] = true }()
		return !nulls[e] && g.EntityType(e) == schema.NullEntity
	}
	for r := range graph.Rel(len(rels)) {
		place, rType := must.Get(strconv.Atoi(g.RelID(r))), g.RelType(r)
		from, to := g.Ends(r)
		if want := rels[place]; seen[place] || rType != want.rType || !isEnd(from, want.from) || !isEnd(to, want.to) ||
			!schema.Equal(g.RelColumn(rType, "a").Value(r-g.Rels(rType).Lo), valueAt(place)) {
			return fmt.Errorf("relationship %d is not %+v, the one loaded at %d", r, want, place)
		}
		seen[place] = true
	}
	if g.EntityCount() != len(types)+len(nulls) {
		return fmt.Errorf("%d entities, want %d and %d Null", g.EntityCount(), len(types), len(nulls))
	}
	for _, table := range g.Tables {
		if err := checkTable(g, table); err != nil {
			return fmt.Errorf("table %d from %d to %d: %w", table.Type, table.FromType, table.ToType, err)
		}
	}
	return nil
}

func checkTable(g *graph.Graph, t *graph.Table) error {
	var want, out, in [][3]uint32 // source, target, relationship
	parallel, loops := false, false
	for r := t.Rels.Lo; r < t.Rels.Hi; r++ {
		from, to := g.Ends(r)
		if n := len(want); n > 0 && want[n-1][0] == from && want[n-1][1] == to {
			parallel = true
			if must.Get(strconv.Atoi(g.RelID(r))) < must.Get(strconv.Atoi(g.RelID(r-1))) {
				return fmt.Errorf("parallel relationship %d is out of load order", r)
			}
		}
		want, loops = append(want, [3]uint32{from, to, r}), loops || from == to
	}
	for e := range graph.Entity(g.EntityCount()) {
		for at, end := t.Out.Run(e); at < end; at++ {
			out = append(out, [3]uint32{e, t.Out.Neighbours[at], t.Rels.Lo + at})
		}
		for at, end := t.In.Run(e); at < end; at++ {
			in = append(in, [3]uint32{t.In.Neighbours[at], e, t.In.Rels[at]})
		}
	}
	if !slices.Equal(out, want) ||
		!slices.IsSortedFunc(out, func(a, b [3]uint32) int { return slices.Compare(a[:], b[:]) }) {
		return fmt.Errorf("the outgoing lists are wrong")
	}
	slices.SortStableFunc(want, func(a, b [3]uint32) int { return cmp.Compare(a[1], b[1]) })
	if !slices.Equal(in, want) {
		return fmt.Errorf("the incoming lists are wrong")
	}
	if t.Parallel != parallel || t.Loops != loops || !graph.Joins(g.Schema.Relationship(t.Type), t.FromType, t.ToType) {
		return fmt.Errorf(
			"parallel %v and loops %v, want %v and %v, with its pair in the schema",
			t.Parallel,
			t.Loops,
			parallel,
			loops,
		)
	}
	return nil
}

func idsOf(ids ...string) *graph.Texts {
	all := &graph.Texts{}
	for _, id := range ids {
		all.Append(id)
	}
	return all
}

func TestParallelLinksAreKeptAndBatchesMixWithRows(t *testing.T) {
	b := graph.NewBuilder("g", openSchema())
	b.InferPairs = true
	first := must.Get(b.AddEntities(2, idsOf("x", "y"), nil))
	must.Do(b.AddRels(3, nil, []graph.Ref{first, first}, []graph.Ref{first + 1, first + 1},
		[]*graph.ColumnBuilder{graph.NumberColumn(schema.IntType, []int64{10, 99}, []uint64{2})}))
	must.Do(b.AddRel(3, "named", first, first+1, schema.NewInt(30)))
	must.Do(b.AddRels(3, idsOf("bare"), []graph.Ref{first}, []graph.Ref{first + 1}, nil))
	g := must.Get(b.Build())
	var got []string
	for r := range graph.Rel(g.RelCount()) {
		got = append(got, g.RelID(r)+"="+valuetext.Spell(schema.IntType, g.RelColumn(3, "a").Value(r)))
	}
	if want := []string{"r3#1=10", "r3#2=", "named=30", "bare="}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheBuilderRefusesWhatTheSchemaDoesNotAllow(t *testing.T) {
	errorOf := func(_ graph.Ref, err error) error { return err }
	for want, misuse := range map[string]func(b *graph.Builder) error{
		`two entities of type E2 have the id "x"`: func(b *graph.Builder) error {
			return errorOf(b.AddEntity(2, "x"))
		},
		`two entities of type E5 have the id "y"`: func(b *graph.Builder) error {
			return errorOf(b.AddEntities(5, idsOf("y", "z", "y"), nil))
		},
		"no entity type 4": func(b *graph.Builder) error {
			return errorOf(b.AddEntity(4, "x"))
		},
		"a Null entity is made by": func(b *graph.Builder) error {
			return errorOf(b.AddEntity(0, "x"))
		},
		"1 values for 0 properties": func(b *graph.Builder) error {
			return errorOf(b.AddEntity(2, "y", schema.NewInt(1)))
		},
		"no relationship type 2": func(b *graph.Builder) error {
			return b.AddRel(2, "", 0, 0)
		},
		"the value of a is not of type int": func(b *graph.Builder) error {
			return b.AddRel(3, "", 0, 0, schema.NewString("1"))
		},
		"never added": func(b *graph.Builder) error {
			return b.AddRel(3, "", 0, 1)
		},
		"does not let r3 join E2 to Null": func(b *graph.Builder) error {
			return b.AddRel(3, "", 0, graph.NullRef)
		},
		"differ in number": func(b *graph.Builder) error {
			return b.AddRels(3, nil, []graph.Ref{0}, nil, nil)
		},
		"column a has 0 rows, not 1": func(b *graph.Builder) error {
			empty := graph.NewColumnBuilder(schema.IntType, 0)
			return b.AddRels(3, nil, []graph.Ref{0}, []graph.Ref{0}, []*graph.ColumnBuilder{empty})
		},
	} {
		b := graph.NewBuilder("g", openSchema())
		must.Get(b.AddEntity(2, "x"))
		err := misuse(b)
		if err == nil {
			_, err = b.Build()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAnIndexAgreesWithAMap(t *testing.T) {
	text := rapid.StringOfN(rapid.RuneFrom([]rune("a\x00é")), 0, 9, -1)
	testkit.Property(t, func(t *rapid.T) {
		var index graph.Index
		numbers := map[string]uint32{}
		added := rapid.SliceOfN(text, 0, 200).Draw(t, "added")
		for _, s := range added {
			want, known := numbers[s]
			if !known {
				want = uint32(len(numbers))
			}
			if n, isNew := index.Add(s); n != want || isNew == known {
				t.Fatalf("Add(%q) = %d, %v", s, n, isNew)
			}
			numbers[s] = want
		}
		keys := append(rapid.SliceOf(text).Draw(t, "others"), added...)
		all := make([]uint32, len(keys))
		index.FindAll(keys, all)
		for i, s := range keys {
			want, known := numbers[s]
			if !known {
				want = graph.NotFound
			}
			if n, found := index.Find(s); n != want || found != known || all[i] != want {
				t.Fatalf("%q: Find gives %d and FindAll %d, want %d", s, n, all[i], want)
			}
		}
	})
}
