package graph_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/calendar"
	"striate/internal/lang/geo"
	"striate/internal/lang/valuetext"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

func open(tb testing.TB, path string) *graph.Graph {
	g := must.Get(graph.Open(path))
	tb.Cleanup(func() { must.Do(g.Close()) })
	return g
}

func reopen(tb testing.TB, g *graph.Graph) *graph.Graph {
	path := filepath.Join(tb.TempDir(), "graph.striate")
	must.Do(g.Save(path))
	return open(tb, path)
}

// sample has a column of every layout, and with that many calls one that is ranked.
func sample(calls int) *graph.Graph {
	name := &schema.Type{
		Kind:   schema.Composite,
		Name:   "fullName",
		Fields: properties(schema.StringType, schema.StringType),
	}
	risk := &schema.Type{
		Kind:       schema.Categorical,
		Name:       "risk",
		Categories: []schema.Category{{Val: 1, Display: "low"}, {Val: 4, Display: "high"}},
	}
	columns := properties(
		name,
		risk,
		schema.DateType,
		schema.FloatType,
		schema.FloatType,
		schema.Of(schema.Set, schema.StringType),
		schema.LocationType,
		schema.Of(schema.Interval, schema.IntType),
	)
	b := graph.NewBuilder("sample", &schema.Schema{
		Name:      "Calls",
		DataTypes: []*schema.Type{risk, name},
		EntityTypes: []*schema.EntityType{
			{Number: 1, Name: "Person", Display: "Person", Properties: columns, DisplayFormat: []string{"%1"}},
		},
		RelationshipTypes: []*schema.RelationshipType{{
			Number: 1, Name: "calls", Display: "calls", Directional: true,
			Pairs: []schema.Pair{{From: 1, To: 1}, {From: 0, To: 1}}, Properties: properties(schema.DurationType),
		}},
	})
	zoe := must.Get(
		b.AddEntity(
			1,
			"007",
			schema.NewCollection(schema.Composite, texts("Zoë", "Hart")),
			schema.NewWhole(schema.Categorical, 4),
			calendar.NewDate(1969, 7, 20),
			schema.NewFloat(
				12.5,
			),
			schema.NewFloat(1.0/3),
			schema.NewCollection(schema.Set, texts("b", "a")),
			geo.NewPoint(10.5, -3),
			schema.NewInterval(schema.NewInt(1), schema.NewInt(5), schema.OpenHigh),
		),
	)
	blank := must.Get(b.AddEntity(1, "a long id", schema.NewCollection(schema.Composite, make([]schema.Value, 2))))
	must.Do(b.AddRel(1, "c1", graph.NullRef, zoe))
	for i := range calls {
		must.Do(b.AddRel(1, "", zoe, blank, schema.NewWhole(schema.Duration, int64(i*i%1009)*calendar.Second)))
	}
	g := must.Get(b.Build())
	g.Notes = []string{"Dates are day first."}
	return g
}

// describe writes all that can be read from a sample.
func describe(g *graph.Graph) string {
	var out strings.Builder
	fmt.Fprintln(&out, g.Name, g.Notes, g.Schema.Name)
	for e := range graph.Entity(g.EntityCount()) {
		found, _ := g.Find(g.EntityType(e), g.EntityID(e))
		fmt.Fprint(&out, g.EntityID(e), "|", g.EntityName(e), "|", found == e)
		for _, p := range g.Schema.Entity(g.EntityType(e)).Properties {
			fmt.Fprint(&out, "|", valuetext.Spell(p.Type, g.EntityColumn(1, p.Name).Value(e)))
		}
		fmt.Fprintln(&out)
	}
	for r := range graph.Rel(g.RelCount()) {
		from, to := g.Ends(r)
		fmt.Fprintln(&out, g.RelID(r), from, to, g.RelColumn(1, "a").Value(r).Whole())
	}
	for _, table := range g.Tables {
		fmt.Fprintln(&out, table.Type, table.FromType, table.ToType, table.Rels, table.Parallel, table.Loops)
		fmt.Fprintln(&out, table.Sources, table.Out.Neighbours, table.In.Neighbours, table.In.Rels)
		for e := range graph.Entity(g.EntityCount()) {
			for _, list := range []*graph.Adjacency{&table.Out, &table.In} {
				lo, hi := list.Run(e)
				fmt.Fprint(&out, hi-lo, " ")
			}
		}
	}
	long := bitset.New(g.RelCount())
	g.RelColumn(1, "a").Select(graph.Range{Low: schema.NewWhole(schema.Duration, 10*calendar.Minute)}, long, 0)
	fmt.Fprintln(&out, long)
	return out.String()
}

func TestEveryKindOfValueSurvivesASnapshot(t *testing.T) {
	got := strings.Split(describe(reopen(t, sample(1))), "\n")[:6]
	want := []string{
		"sample [Dates are day first.] Calls",
		`007|Zoë Hart|true|{"a": "Zoë", "b": "Hart"}|high|1969-07-20|12.5|0.3333333333333333|` +
			`["a", "b"]|POINT(10.5 -3)|[1 .. 5)`,
		"a long id|a long id|true||||||||",
		"null#1|unknown|false",
		"calls#1 0 1 0",
		"c1 2 0 0",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestASnapshotOfTheFirstVersionStillOpens(t *testing.T) {
	if describe(open(t, "testdata/version-1.striate")) != describe(sample(4200)) {
		t.Error("it no longer reads as it was written")
	}
}

// The file has the names Zoe with a combining diaeresis, Zoë as one letter, Zof, and none.
func TestTheTextsOfTheFirstVersionAreBroughtToNormalForm(t *testing.T) {
	g := open(t, "testdata/version-1-decomposed.striate")
	names, found := g.EntityColumn(1, "name"), bitset.New(g.EntityCount())
	zoe := schema.NewString("Zo\u00eb")
	names.Select(graph.Range{Low: zoe, High: zoe}, found, 0)
	distinct := len(names.Frequent("", 10))
	if got := slices.Collect(found.All()); !slices.Equal(got, []uint32{0, 1}) || distinct != 2 {
		t.Errorf("the rows %v have the name, of %d names", got, distinct)
	}
	if g.EntityName(0) != zoe.Text() || g.EntityName(2) != "Zof" || !names.IsNull(3) {
		t.Errorf("the names are %q, %q and %q", g.EntityName(0), g.EntityName(2), g.EntityName(3))
	}
}

func TestASnapshotOfTheSecondVersionStillOpens(t *testing.T) {
	got, want := open(t, "testdata/version-2.striate"), dealt(200, 120, 5)
	for r := range graph.Rel(want.RelCount()) {
		if a, b := describeRel(got, r), describeRel(want, r); a != b {
			t.Fatalf("relationship %d reads as %s, and was written as %s", r, a, b)
		}
	}
}

func describeRel(g *graph.Graph, r graph.Rel) string {
	from, to := g.Ends(r)
	outLo, outHi := g.TableOf(r).Out.Run(from)
	inLo, inHi := g.TableOf(r).In.Run(to)
	origin, _ := g.RelOrigin(r)
	return fmt.Sprintln(g.EntityID(from), g.EntityID(to), outLo, outHi, inLo, inHi, origin)
}

func TestTheChecksumFollowsTheDataAlone(t *testing.T) {
	renamed := sample(3)
	renamed.Name, renamed.Notes = "other", nil
	if got, want := reopen(t, renamed).Checksum(), sample(3).Checksum(); got != want || got == sample(4).Checksum() {
		t.Errorf("%s from a snapshot, %s as built, %s with another link", got, want, sample(4).Checksum())
	}
}

func snapshotBytes(g *graph.Graph) []byte {
	var data bytes.Buffer
	must.Do(g.WriteSnapshot(&data))
	return data.Bytes()
}

func refused(err error) bool {
	return errors.Is(err, graph.ErrDamaged) || errors.Is(err, graph.ErrNewer) || errors.Is(err, graph.ErrNotSnapshot)
}

func TestAChangeToAnyByteOrAnyCutIsRefused(t *testing.T) {
	data := snapshotBytes(sample(3))
	for i := range data {
		if _, err := graph.DecodeSnapshot(data[:i]); !refused(err) {
			t.Fatalf("cut to %d bytes: %v", i, err)
		}
		data[i] ^= 1 << (i % 8)
		if _, err := graph.DecodeSnapshot(data); !refused(err) {
			t.Fatalf("byte %d changed: %v", i, err)
		}
		data[i] ^= 1 << (i % 8)
	}
}

func TestARefusalNamesTheFileAndTheCause(t *testing.T) {
	data := snapshotBytes(sample(3))
	changed := func(at int) []byte { return slices.Replace(slices.Clone(data), at, at+1, data[at]+1) }
	for want, content := range map[string][]byte{
		"not a Striate snapshot":                                   nil,
		"the snapshot is damaged (it is cut short":                 data[:len(data)/2],
		"the snapshot is damaged (its checksum does not match)":    changed(len(data) / 2),
		"the snapshot was written by a newer Striate (format 3; t": changed(8),
	} {
		path := filepath.Join(t.TempDir(), "bank.striate")
		must.Do(os.WriteFile(path, content, 0o600))
		if _, err := graph.Open(path); err == nil || !strings.HasPrefix(err.Error(), path+": "+want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFailedSaveLeavesTheOldSnapshot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graph.striate")
	must.Do(sample(3).Save(path))
	unreadable := &schema.Schema{
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Twin"}, {Number: 1, Name: "Twin"}},
	}
	if err := must.Get(
		graph.NewBuilder("g", unreadable).Build(),
	).Save(
		path,
	); err == nil ||
		!strings.Contains(err.Error(), "would not open") {
		t.Errorf("saving a schema that cannot be read gives %v", err)
	}
	if describe(open(t, path)) != describe(sample(3)) {
		t.Error("the old snapshot has changed")
	}
}

func FuzzSnapshot(f *testing.F) {
	data := snapshotBytes(sample(3))
	want := describe(sample(3))
	f.Add(uint(0), uint(0), []byte{})
	f.Add(uint(16), uint(8), bytes.Repeat([]byte{0xff}, 8))
	f.Add(uint(len(data)-24), uint(1), []byte{3})
	f.Fuzz(func(t *testing.T, at, length uint, patch []byte) {
		at %= uint(len(data) + 1)
		g, err := graph.DecodeSnapshot(slices.Concat(data[:at], patch, data[at+min(length, uint(len(data))-at):]))
		if err == nil && describe(g) != want || err != nil && !refused(err) {
			t.Fatalf("neither refused nor read rightly: %v", err)
		}
	})
}

// FuzzSealedSnapshot mends the checksums after each change, so that it reaches the table of contents.
func FuzzSealedSnapshot(f *testing.F) {
	content := graph.Content(snapshotBytes(sample(3)))
	numbers := bytes.Index(content, []byte(`"numbers":[`))
	for at := numbers; at < numbers+bytes.IndexByte(content[numbers:], ']'); at += 17 {
		f.Add(uint(at), []byte("9"))
	}
	f.Fuzz(func(t *testing.T, at uint, patch []byte) {
		changed := bytes.Clone(content)
		copy(changed[at%uint(len(changed)):], patch)
		if _, err := graph.DecodeSnapshot(graph.Sealed(changed)); err != nil && !refused(err) {
			t.Fatal(err)
		}
	})
}
