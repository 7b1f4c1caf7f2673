package results

import (
	"fmt"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/lang/check"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
	"striate/schema"
)

const harbourSchema = `{"schema": "Harbour",
"categoricalTypes": [{"cType": "hull", "values": [{"val": 1, "display": "steel"}, {"val": 2, "display": "oak"}]}],
"entityTypes": [
	{"eType": 1, "DBeName": "Firm", "properties": [{"pType": 1, "DBpName": "name", "type": "string"}, {"pType": 2, "DBpName": "note", "type": "string"}]},
	{"eType": 2, "DBeName": "Ship", "properties": [{"pType": 1, "DBpName": "name", "type": "string"},
		{"pType": 2, "DBpName": "cargo", "type": "int", "units": "t"}, {"pType": 3, "DBpName": "hull", "type": "hull"},
		{"pType": 4, "DBpName": "flags", "type": "set(string)"}]}],
"relationshipTypes": [
	{"rType": 1, "DBrName": "owns", "ePairs": [{"eTypeA": 1, "eTypeB": 2}, {"eTypeA": 0, "eTypeB": 2}], "properties": [{"pType": 1, "DBpName": "term", "type": "dateframe"}]},
	{"rType": 2, "DBrName": "trades", "directional": false, "ePairs": [{"eTypeA": 1, "eTypeB": 1}]}]}`

const (
	firm, ship   = 1, 2
	owns, trades = 1, 2
	// hostile would run as a formula, clear a terminal, reorder a line and open a script.
	hostile = "=cmd|'/c calc'!A1 \x1b[2J\u009b\u202e<script>&\"\n"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// rows adds entities and relationships from their cells, as a graph folder spells them.
type rows struct {
	*graph.Builder
	schema *schema.Schema
	refs   map[string]graph.Ref
}

func newRows() rows {
	s := must(schema.Read([]byte(harbourSchema)))
	return rows{graph.NewBuilder("harbour", s), s, map[string]graph.Ref{"": graph.NullRef}}
}

func parseCells(properties []schema.Property, cells []string) (values []schema.Value) {
	for i, cell := range cells {
		v := must(valuetext.Parse(properties[i].Type, cell))
		if cell == EmptyText {
			v = schema.NewString("")
		}
		values = append(values, v)
	}
	return values
}

func (r rows) entity(eType int, id string, cells ...string) {
	r.refs[id] = must(r.AddEntity(eType, id, parseCells(r.schema.Entity(eType).Properties, cells)...))
}

func (r rows) rel(rType int, id, from, to string, cells ...string) {
	must(0, r.AddRel(rType, id, r.refs[from], r.refs[to], parseCells(r.schema.Relationship(rType).Properties, cells)...))
}

func harbour(notes ...string) *graph.Graph {
	notes = append(notes, EmptyText)
	r := newRows()
	r.entity(firm, "f1", "Astra", notes[0])
	r.entity(firm, "f2", "borea")
	r.entity(firm, "f3", "Cirrus", "(null)")
	r.entity(ship, "s1", "Tern", "900", "steel", `["NO", "PA"]`)
	r.entity(ship, "s2", "Skua", "-40", "oak")
	r.entity(ship, "7001", "", "", "steel")
	r.rel(owns, "o1", "f1", "s1", `{"since": "2001-01-01"}`)
	r.rel(owns, "o2", "f1", "s2", `{"since": "2002-01-01", "till": "2003-01-01"}`)
	r.rel(owns, "o3", "f1", "s2", `{"since": "2005-01-01"}`)
	r.rel(owns, "o4", "f2", "7001")
	r.rel(owns, "o5", "", "s1")
	r.rel(trades, "t1", "f1", "f2")
	r.rel(trades, "t2", "f3", "f2")
	r.rel(trades, "t3", "f2", "f2")
	return must(r.Build())
}

// fleet has one firm that owns that many ships. Their cargoes run from 0 to 999 in no order, and every tenth is null.
func fleet(ships int) *graph.Graph {
	r := newRows()
	r.entity(firm, "f", "Astra")
	for i := range ships {
		id, cargo := fmt.Sprint("s", i), fmt.Sprint(i*7919%1000)
		if i%10 == 3 {
			cargo = ""
		}
		r.entity(ship, id, fmt.Sprint("Ship ", i), cargo)
		r.rel(owns, "", "f", id)
	}
	return must(r.Build())
}

const (
	ownersAndCargo = "(A:Firm) -owns-> (B:Ship) {1: cargo}"
	// shipPairs has as many matches as the square of a fleet's size.
	shipPairs = "(A:Ship) <-owns- (B:Firm) -owns-> (C:Ship) {1: cargo}"
)

func match(t testing.TB, g *graph.Graph, text string) *engine.Result {
	t.Helper()
	report := check.Check(notation.Must(text), g.Schema)
	if err := report.Err(); err != nil {
		t.Fatal(err)
	}
	return must(engine.Match(t.Context(), g, report, engine.Options{}))
}

func pagerOf(t testing.TB, result *engine.Result, view View, q Query) *Pager {
	t.Helper()
	p := must(must(Open(t.Context(), result, view)).Pager(q))
	t.Cleanup(p.Release)
	return p
}

func exported(t testing.TB, result *engine.Result, options Options) string {
	t.Helper()
	var out strings.Builder
	must(Export(t.Context(), &out, result, options))
	return out.String()
}

func sameText(t *testing.T, got, want string) {
	t.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
