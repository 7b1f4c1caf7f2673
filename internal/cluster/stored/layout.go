package stored

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/tables"
	"striate/schema"
)

// The columns that come before a table's properties. A key is the number that the entity or the relationship has in
// the embedded store, so both sources list rows in one order. An origin is its text, a space, and its line.
var (
	entityColumns = []schema.Property{
		{Name: "key", Type: schema.IntType}, {Name: "id", Type: schema.StringType},
		{Name: "origin", Type: schema.StringType}, {Name: "origin_line", Type: schema.IntType},
		{Name: "caption", Type: schema.StringType},
	}
	linkColumns = append(slices.Clone(entityColumns[:4]),
		schema.Property{Name: "from_key", Type: schema.IntType}, schema.Property{Name: "to_key", Type: schema.IntType})
)

// Table is one table of a generation.
type Table struct {
	Name    string
	Columns []schema.Property // the fixed ones, and then the type's properties
	Count   int64
	Entity  int   // its type, unless it holds links
	Kind    *Kind // nil unless it holds links
}

// Tables lists the tables of the manifest's generation: one for each entity type, and one for each kind of link.
func (m *Manifest) Tables(s *schema.Schema) (all []Table) {
	taken := names{}
	name := func(words string) string { return fmt.Sprintf("striate_g%d_%s", m.Generation, taken.add(words)) }
	for _, t := range append(slices.Clone(s.EntityTypes), s.Entity(schema.NullEntity)) {
		all = append(all,
			Table{name(t.Name), columns(entityColumns, t.Properties), m.Entities[t.Number], t.Number, nil})
	}
	for _, k := range m.Links {
		t := s.Relationship(k.Type)
		words := s.Entity(k.From).Name + " " + t.Name + " " + s.Entity(k.To).Name
		all = append(all,
			Table{Name: name(words), Columns: columns(linkColumns, t.Properties), Count: k.Count, Kind: &k})
	}
	return all
}

func columns(fixed, properties []schema.Property) []schema.Property {
	all, taken := slices.Concat(fixed, properties), names{}
	for i := range all {
		all[i].Name = taken.add(all[i].Name)
	}
	return all
}

// names makes names that any catalog takes and keeps apart: short, and of small letters, digits and underscores.
type names map[string]bool

func (taken names) add(words string) string {
	const longest = 40
	other := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	plain := strings.Join(strings.FieldsFunc(strings.ToLower(words), other), "_")
	if plain == "" || plain[0] <= '9' {
		plain = "n" + plain
	}
	plain = plain[:min(len(plain), longest)]
	name := plain
	for n := 2; taken[name]; n++ {
		name = fmt.Sprint(plain, "_", n)
	}
	taken[name] = true
	return name
}

func (m *Manifest) describe(t Table, g *tables.Graph, from string) {
	rows := tables.Rows{
		From: from, Key: "key", ID: "id", Origin: "origin || ' ' || CAST(origin_line AS varchar)", Count: t.Count,
	}
	fixed := len(entityColumns)
	if t.Kind != nil {
		fixed = len(linkColumns)
	}
	for _, c := range t.Columns[fixed:] {
		rows.Properties = append(rows.Properties, sqltext.Name(c.Name))
	}
	if t.Kind == nil {
		rows.Shapes = m.Shapes[t.Entity]
		g.Entities[t.Entity] = tables.Entities{Rows: rows, Name: "caption"}
		return
	}
	k := t.Kind
	rows.Shapes = k.Shapes
	rows.ID = fmt.Sprintf("coalesce(id, %s || CAST(key - %d + 1 AS varchar))",
		sqltext.Text(g.Schema.Relationship(k.Type).Name+"#"), k.First)
	g.Links = append(g.Links, tables.Links{
		Rows: rows, Type: k.Type, FromType: k.From, ToType: k.To, Source: "from_key", Target: "to_key",
		MostOut: k.MostOut, MostIn: k.MostIn,
	})
}
