package cluster_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cases/attach"
	"striate/internal/cluster/client"
	"striate/internal/cluster/upload"
	"striate/internal/lang/valuetext"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/oncluster"
	"striate/schema"
)

func open(t *testing.T, paths ...string) engine.Source {
	t.Helper()
	source := must(engine.Open(t.Context(), paths...))(t)
	t.Cleanup(func() { _ = source.Close() })
	return source
}

func run(t *testing.T, c *client.Client, statements ...string) {
	t.Helper()
	for _, statement := range statements {
		if err := c.Exec(t.Context(), statement); err != nil {
			t.Fatalf("%s: %v", statement, err)
		}
	}
}

// awkwardSchema has every type, and names that SQL would fold together or take for its own.
const awkwardSchema = `{"schema": "odd",
 "categoricalTypes": [{"cType": "size", "ordinal": true,
  "values": [{"val": 1, "display": "S"}, {"val": 5, "display": "L"}]}],
 "compositeTypes": [{"cType": "pair", "properties": [
  {"pType": 1, "DBpName": "Ab", "type": "string"}, {"pType": 2, "DBpName": "aB", "type": "list(date)"}]}],
 "entityTypes": [{"eType": 3, "DBeName": "Se\"lect; --", "properties": [
  {"pType": 1, "DBpName": "name", "type": "string"}, {"pType": 2, "DBpName": "key", "type": "int"},
  {"pType": 3, "DBpName": "KEY", "type": "float"}, {"pType": 4, "DBpName": "from", "type": "date"},
  {"pType": 5, "DBpName": "时间", "type": "datetime"}, {"pType": 6, "DBpName": "took", "type": "duration"},
  {"pType": 7, "DBpName": "size", "type": "size"}, {"pType": 8, "DBpName": "tags", "type": "set(string)"},
  {"pType": 9, "DBpName": "pairs", "type": "list(pair)"}, {"pType": 10, "DBpName": "pair", "type": "pair"},
  {"pType": 11, "DBpName": "span", "type": "interval(int)"}, {"pType": 12, "DBpName": "at", "type": "location"},
  {"pType": 13, "DBpName": "marks", "type": "bag(float)"}]}],
 "relationshipTypes": [{"rType": 2, "DBrName": "it's", "directional": false,
  "ePairs": [{"eTypeA": 3, "eTypeB": 3}, {"eTypeA": 0, "eTypeB": 3}],
  "properties": [{"pType": 1, "DBpName": "id", "type": "int"}]}]}`

var awkwardRows = [][]string{
	{
		"o'1", "Müßig Øst \\ '); DROP \x1b[2J 😀", "-9223372036854775808", "1e-300", "0001-01-01",
		"9999-12-31T23:59:59.999999",
		"PT1.5S", "L", `["b", "a'"]`, `[{"Ab": "x", "aB": ["1582-10-10", "1000-02-28"]}, {"Ab": "y", "aB": []}]`,
		`{"Ab": "z"}`, "[1 .. 5)", "POINT(-0.1 51.5)", "[0.1, 0.1]",
	},
	{"2", "Ann Lee", "7", "2.5", "1970-01-01", "1000-03-01T01:02:03", "", "S", "[]", "[]", "", "",
		"POLYGON((0 0,1 0,1 1,0 0))"},
	{"3", "Joanna", "7"},
	{"4"},
}

func awkwardGraph(t *testing.T, name string) *graph.Graph {
	t.Helper()
	s := must(schema.Read([]byte(awkwardSchema)))(t)
	b := graph.NewBuilder(name, s)
	for i, row := range awkwardRows {
		values := make([]schema.Value, len(s.EntityTypes[0].Properties))
		for p, cell := range row[1:] {
			values[p] = must(valuetext.Parse(s.EntityTypes[0].Properties[p].Type, cell))(t)
		}
		if i >= 2 {
			values[2] = schema.NewFloat([]float64{math.NaN(), math.Inf(-1)}[i-2])
		}
		must(b.AddEntity(3, row[0], values...))(t)
		b.EntityOrigins(3).Append(graph.Origin{File: "a, b.xlsx", Sheet: "s 1", Line: i + 2, Rows: true}, 1)
	}
	for i, ends := range [][2]graph.Ref{{0, 1}, {1, 0}, {1, 1}, {graph.NullRef, 1}, {2, 1}, {0, 1}} {
		if err := b.AddRel(2, []string{"", "r"}[i%2], ends[0], ends[1], schema.NewInt(int64(i))); err != nil {
			t.Fatal(err)
		}
	}
	return must(b.Build())(t)
}

func spell(s *schema.Schema, e engine.Entity) string {
	text := fmt.Sprint(e.Ref, e.Name, " from ", e.Origin)
	for i, v := range e.Properties {
		text += " | " + valuetext.Spell(s.Entity(e.Type).Properties[i].Type, v)
	}
	return text
}

// entities writes out some entities with all their links.
func entities(t *testing.T, source engine.Source, refs []engine.Ref) (lines []string) {
	t.Helper()
	ctx, s := t.Context(), source.Catalog().Schema
	degrees := must(source.Degrees(ctx, refs))(t)
	for i, e := range must(source.Describe(ctx, refs))(t) {
		lines = append(lines, spell(s, e))
		for _, d := range degrees[i] {
			for _, l := range must(source.Neighbours(ctx, refs[i], d, 0, 100))(t) {
				line := fmt.Sprint(d, l.ID, l.From.Ref, l.From.Name, l.To.Ref, l.To.Name)
				for p, v := range l.Properties {
					line += " | " + valuetext.Spell(s.Relationship(l.Type).Properties[p].Type, v)
				}
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// offers writes out what the builder would be told.
func offers(t *testing.T, source engine.Source) (lines []string) {
	t.Helper()
	ctx, entityType := t.Context(), source.Catalog().Schema.EntityTypes[0]
	for _, text := range []string{"", "ann", "MUSSIG ost", "o'1", "nobody"} {
		lines = append(lines, fmt.Sprint(text, must(source.Names(ctx, text, nil, 3))(t)))
	}
	for _, p := range entityType.Properties {
		of, held := engine.Property{Type: entityType.Number, Path: []string{p.Name}}, p.Type
		if p.Type.Kind.IsCollection() {
			held = p.Type.Elem
		}
		if held.Kind >= schema.Composite {
			continue
		}
		line := p.Name
		for _, text := range []string{"", "a"} {
			for _, f := range must(source.Values(ctx, of, text, 5))(t) {
				if spelt := valuetext.Spell(held, f.Value); spelt != "NaN" {
					line += fmt.Sprint(" ", spelt, "×", f.Count, f.Estimate)
				}
			}
		}
		least, greatest, err := source.Bounds(ctx, of)
		line += fmt.Sprint(valuetext.Spell(held, least), valuetext.Spell(held, greatest), err)
		lines = append(lines,
			fmt.Sprint(line, must(source.Holds(ctx, of, []schema.Value{least, schema.NewFloat(7)}))(t)))
	}
	return lines
}

func wantLines(t *testing.T, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAnImportedGraphReadsAsTheLocalOneDoes(t *testing.T) {
	t.Parallel()
	refs := []engine.Ref{{Type: 3, ID: "2"}, {Type: 3, ID: "o'1"}, {Type: 3, ID: "3"}, {Type: 3, ID: "4"},
		{Type: 3, ID: "none"}, {Type: 9, ID: "2"}, {Type: 0, ID: "null#1"}}
	folder, c := t.TempDir(), oncluster.Schema(t)
	var earlier engine.Source
	for _, options := range []upload.Options{{Folder: folder}, {}} {
		g := awkwardGraph(t, "odd")
		if warnings := must(upload.Graph(t.Context(), c, g, options))(t); warnings != nil {
			t.Error(warnings)
		}
		if earlier != nil {
			_, err := earlier.Describe(t.Context(), refs)
			wantError(t, err, "the cluster lacks a table")
		}
		local, remote := builtin.FromGraph(g), open(t, c.Address.String())
		earlier = open(t, c.Address.String())
		describe := func(s engine.Source) []string {
			catalog := s.Catalog()
			out, in, err := s.GreatestDegree(t.Context(), catalog.Links[0])
			facts := fmt.Sprint(catalog.Name, catalog.Entities, catalog.Links, catalog.Origins, out, in, err,
				must(s.Checksum(t.Context()))(t))
			set := attach.NewSet("few", "by hand", refs)
			score := &engine.Attachment{
				Name: "score", About: "by hand", Type: schema.IntType, Refs: refs[:1],
				Values: []schema.Value{schema.NewInt(9)},
			}
			s = must(s.With(t.Context(), []*engine.Attachment{set, score}))(t)
			return slices.Concat([]string{facts}, entities(t, s, refs), offers(t, s))
		}
		wantLines(t, describe(remote), describe(local))
	}
}

func TestAFailedImportChangesNothing(t *testing.T) {
	t.Parallel()
	folder, c := t.TempDir(), oncluster.Schema(t)
	fail := func() {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err := upload.Graph(ctx, c, awkwardGraph(t, "cut short"), upload.Options{
			Progress: func(string, int64, int64) { cancel() },
		})
		wantError(t, err, "canceled")
		_, err = upload.Graph(t.Context(), c, awkwardGraph(t, "unshared"), upload.Options{
			Folder: folder, Location: "file://" + t.TempDir(),
		})
		wantError(t, err, "sees file://")
	}
	fail()
	_, err := engine.Open(t.Context(), c.Address.String())
	wantError(t, err, "has no table")
	if left := must(os.ReadDir(folder))(t); len(left) > 0 {
		t.Errorf("%v is left", left)
	}

	must(upload.Graph(t.Context(), c, awkwardGraph(t, "first"), upload.Options{Folder: folder}))(t)
	before := must(c.Tables(t.Context()))(t)
	fail()
	source := open(t, c.Address.String())
	found := must(source.Names(t.Context(), "joanna", nil, 1))(t)
	if source.Catalog().Name != "first" || len(found) != 1 {
		t.Errorf("the graph is %q, with %v", source.Catalog().Name, found)
	}
	wantLines(t, must(c.Tables(t.Context()))(t), before)
}
