package builder_test

import (
	"strings"
	"sync"

	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

func properties(named map[string]*schema.Type, order ...string) []schema.Property {
	var all []schema.Property
	for i, name := range order {
		all = append(all, schema.Property{Number: i + 1, Name: name, Type: named[name]})
	}
	return all
}

func caseSchema() *schema.Schema {
	types := map[string]*schema.Type{
		"name": schema.StringType, "country": schema.StringType, "from_country": schema.StringType,
		"km": schema.IntType, "day": schema.DateType,
	}
	s := &schema.Schema{Name: "case"}
	for i, fields := range []string{
		"Person name", "Address name", "Port name country", "Sea name", "Bank name country",
	} {
		names := strings.Fields(fields)
		s.EntityTypes = append(s.EntityTypes, &schema.EntityType{
			Number: i + 1, Name: names[0], Properties: properties(types, names[1:]...), DisplayFormat: []string{"%1"},
		})
	}
	for i, fields := range []string{
		"knows Person Person", "lives Person Address", "route Port Port km", "contains Sea Port",
		"transfer Bank Bank day from_country",
	} {
		names := strings.Fields(fields)
		s.RelationshipTypes = append(s.RelationshipTypes, &schema.RelationshipType{
			Number: i + 1, Name: names[0], Directional: true, Properties: properties(types, names[3:]...),
			Pairs: []schema.Pair{{From: s.EntityNamed(names[1]).Number, To: s.EntityNamed(names[2]).Number}},
		})
	}
	return s
}

// caseRows gives an entity as its type, id and values, and a link as its type, its ends' ids and its values.
// From Oslo to Riga one can sail by Kiel, by Hull, or by Visby and Turku. Against an arrow there is a way by Aalborg.
const caseRows = `
	Person p1 Ann; Person p2 Bob; Person p3 Renée; Person p4 RENEE; Person p5 Eve
	Address a1 Quay; Address a2 Hill
	knows p1 p2; knows p3 p2; lives p1 a1; lives p2 a1; lives p3 a2
	Port osl Oslo NO; Port kie Kiel DE; Port hul Hull UK; Port vis Visby SE; Port tur Turku -; Port rig Riga LV
	Port aal Aalborg DK; Port bre Bremen DE; Sea s1 Baltic
	route osl kie 600; route kie rig 900; route osl hul 800; route hul rig 1900
	route osl vis 700; route vis tur 300; route tur rig 400; route osl aal 300; route rig aal 950
	route kie bre 200; route kie aal 300; contains s1 osl; contains s1 rig
	Bank b1 Alfa RU; Bank b2 Beta UK; Bank b3 Gamma CY; Bank b4 Delta CY
	transfer b1 b2 2020-01-05 RU; transfer b1 b2 2020-01-07 LV; transfer b2 b1 2020-01-06 UK
	transfer b2 b3 2020-01-01 UK; transfer b3 b4 2020-02-01 CY`

// caseGraph has a mutual link, shared neighbours, routes, timed transfers, and a bank whose rows disagree.
var caseGraph = sync.OnceValue(func() *graph.Graph {
	s := caseSchema()
	b, ids := graph.NewBuilder("case", s), map[string]graph.Ref{}
	values := func(declared []schema.Property, texts []string) []schema.Value {
		all := make([]schema.Value, len(texts))
		for i, text := range texts {
			if text != "-" {
				all[i] = must.Get(valuetext.Parse(declared[i].Type, text))
			}
		}
		return all
	}
	for row := range strings.FieldsFuncSeq(caseRows, func(r rune) bool { return r == ';' || r == '\n' }) {
		cells := strings.Fields(row)
		if t := s.EntityNamed(cells[0]); t != nil {
			ids[cells[1]] = must.Get(b.AddEntity(t.Number, cells[1], values(t.Properties, cells[2:])...))
			continue
		}
		t := s.RelationshipNamed(cells[0])
		must.Do(b.AddRel(t.Number, "", ids[cells[1]], ids[cells[2]], values(t.Properties, cells[3:])...))
	}
	g := must.Get(b.Build())
	g.Disagreements = []graph.Disagreement{{
		EntityType: s.EntityNamed("Bank").Number, Property: "country", Entities: 1,
		Links: []graph.LinkValue{{RelType: s.RelationshipNamed("transfer").Number, Property: "from_country"}},
	}}
	return g
})
