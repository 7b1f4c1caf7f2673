// Package harbour is a small graph of firms and ships with awkward values, for the tests of answers.
package harbour

import (
	"fmt"

	"striate/internal/answer/cell"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

const schemaJSON = `{"schema": "Harbour",
"categoricalTypes": [{"cType": "hull", "values": [{"val": 1, "display": "steel"}, {"val": 2, "display": "oak"}]}],
"entityTypes": [
	{"eType": 1, "DBeName": "Firm", "properties": [
		{"pType": 1, "DBpName": "name", "type": "string"}, {"pType": 2, "DBpName": "note", "type": "string"}]},
	{"eType": 2, "DBeName": "Ship", "properties": [{"pType": 1, "DBpName": "name", "type": "string"},
		{"pType": 2, "DBpName": "cargo", "type": "int", "units": "t"}, {"pType": 3, "DBpName": "hull", "type": "hull"},
		{"pType": 4, "DBpName": "flags", "type": "set(string)"}]}],
"relationshipTypes": [
	{"rType": 1, "DBrName": "owns", "ePairs": [{"eTypeA": 1, "eTypeB": 2}, {"eTypeA": 0, "eTypeB": 2}],
		"properties": [{"pType": 1, "DBpName": "term", "type": "dateframe"}]},
	{"rType": 2, "DBrName": "trades", "directional": false, "ePairs": [{"eTypeA": 1, "eTypeB": 1}]}]}`

// The numbers of the types.
const (
	Firm = 1
	Ship = 2

	Owns   = 1
	Trades = 2
)

// rows adds entities and relationships from their cells, as a graph folder spells them.
type rows struct {
	*graph.Builder
	schema *schema.Schema
	refs   map[string]graph.Ref
}

func newRows() rows {
	s := must.Get(schema.Read([]byte(schemaJSON)))
	return rows{graph.NewBuilder("harbour", s), s, map[string]graph.Ref{"": graph.NullRef}}
}

func parseCells(properties []schema.Property, cells []string) (values []schema.Value) {
	for i, text := range cells {
		v := must.Get(valuetext.Parse(properties[i].Type, text))
		if text == cell.Empty {
			v = schema.NewString("")
		}
		values = append(values, v)
	}
	return values
}

func (r rows) entity(eType int, id string, cells ...string) {
	r.refs[id] = must.Get(r.AddEntity(eType, id, parseCells(r.schema.Entity(eType).Properties, cells)...))
}

func (r rows) rel(rType int, id, from, to string, cells ...string) {
	values := parseCells(r.schema.Relationship(rType).Properties, cells)
	must.Do(r.AddRel(rType, id, r.refs[from], r.refs[to], values...))
}

// Graph has parallel links, a loop, an unknown party and a ship with no name. The first firm's note may be given.
func Graph(notes ...string) *graph.Graph {
	notes = append(notes, cell.Empty)
	r := newRows()
	r.entity(Firm, "f1", "Astra", notes[0])
	r.entity(Firm, "f2", "borea")
	r.entity(Firm, "f3", "Cirrus", "(null)")
	r.entity(Ship, "s1", "Tern", "900", "steel", `["NO", "PA"]`)
	r.entity(Ship, "s2", "Skua", "-40", "oak")
	r.entity(Ship, "7001", "", "", "steel")
	r.rel(Owns, "o1", "f1", "s1", `{"since": "2001-01-01"}`)
	r.rel(Owns, "o2", "f1", "s2", `{"since": "2002-01-01", "till": "2003-01-01"}`)
	r.rel(Owns, "o3", "f1", "s2", `{"since": "2005-01-01"}`)
	r.rel(Owns, "o4", "f2", "7001")
	r.rel(Owns, "o5", "", "s1")
	r.rel(Trades, "t1", "f1", "f2")
	r.rel(Trades, "t2", "f3", "f2")
	r.rel(Trades, "t3", "f2", "f2")
	return must.Get(r.Build())
}

// Fleet has one firm that owns that many ships. Their cargoes run from 0 to 999 in no order, and every tenth is null.
func Fleet(ships int) *graph.Graph {
	r := newRows()
	r.entity(Firm, "f", "Astra")
	for i := range ships {
		id, cargo := fmt.Sprint("s", i), fmt.Sprint(i*7919%1000)
		if i%10 == 3 {
			cargo = ""
		}
		r.entity(Ship, id, fmt.Sprint("Ship ", i), cargo)
		r.rel(Owns, "", "f", id)
	}
	return must.Get(r.Build())
}

// Firms has that many firms of one name, and nothing else.
func Firms(count int, name string) *graph.Graph {
	r := newRows()
	for i := range count {
		r.entity(Firm, fmt.Sprint(i), name)
	}
	return must.Get(r.Build())
}

// Patterns that several tests ask.
const (
	OwnersAndCargo = "(A:Firm) -owns-> (B:Ship) {1: cargo}"
	// ShipPairs has as many matches as the square of a fleet's size.
	ShipPairs = "(A:Ship) <-owns- (B:Firm) -owns-> (C:Ship) {1: cargo}"
)
