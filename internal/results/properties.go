package results

import (
	"cmp"
	"strings"

	"striate/internal/lang/expr"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// things is a graph's entities or its relationships, which have types and properties in the same way.
type things struct {
	g    *graph.Graph
	rels bool
}

func entitiesOf(g *graph.Graph) things { return things{g: g} }

func relsOf(g *graph.Graph) things { return things{g: g, rels: true} }

func (t things) typeOf(thing uint32) int {
	if t.rels {
		return t.g.RelType(thing)
	}
	return t.g.EntityType(thing)
}

func (t things) span(typeNumber int) graph.Span {
	if t.rels {
		return t.g.Rels(typeNumber)
	}
	return t.g.Entities(typeNumber)
}

func (t things) properties(typeNumber int) []schema.Property {
	if t.rels {
		return t.g.Schema.Relationship(typeNumber).Properties
	}
	return t.g.Schema.Entity(typeNumber).Properties
}

func (t things) column(typeNumber int, name string) *graph.Column {
	if t.rels {
		return t.g.RelColumn(typeNumber, name)
	}
	return t.g.EntityColumn(typeNumber, name)
}

// typesIn lists the types that have a member in any of the sets, in schema order.
func (t things) typesIn(sets []bitset.Set) []int {
	all := bitset.New(max(t.g.EntityCount(), t.g.RelCount()))
	for _, set := range sets {
		all[:len(set)].Or(set)
	}
	var types []int
	for end, thing := uint32(64*len(all)), uint32(0); ; thing = t.span(types[len(types)-1]).Hi {
		if thing = all.Next(thing, end); thing == end {
			return types
		}
		types = append(types, t.typeOf(thing))
	}
}

// eachProperty visits all the properties of one entity or relationship, null or not.
func (t things) eachProperty(thing uint32, visit func(schema.Property, schema.Value)) {
	number := t.typeOf(thing)
	for _, p := range t.properties(number) {
		visit(p, t.column(number, p.Name).Value(thing-t.span(number).Lo))
	}
}

// leaf is a property or sub-property that is not a composite.
type leaf struct {
	title, expression, units string
	column                   *graph.Column
}

func leaves(p schema.Property, column *graph.Column) []leaf {
	if p.Type.Kind != schema.Composite {
		return []leaf{{p.Label(), expr.Name(p.Name), p.Units, column}}
	}
	var all []leaf
	for i, field := range p.Type.Fields {
		for _, l := range leaves(field, column.Fields[i]) {
			all = append(all, leaf{p.Label() + "." + l.title, expr.Name(p.Name) + "." + l.expression, cmp.Or(l.units, p.Units), l.column})
		}
	}
	return all
}

// propertyColumns makes a column for each leaf of any of the types. Leaves that are alike share one.
func (t things) propertyColumns(key string, types []int, of func(*Row) []uint32) []*Column {
	var columns []*Column
	byKey := map[string]map[int]*graph.Column{}
	named := map[string]int{} // for how many types a column is part of the name
	for _, number := range types {
		for _, p := range t.properties(number) {
			for _, l := range leaves(p, t.column(number, p.Name)) {
				key := strings.TrimSpace(strings.Join([]string{key, l.expression, l.column.Type.String(), l.units}, " "))
				if byKey[key] == nil {
					byKey[key] = map[int]*graph.Column{}
					columns = append(columns, &Column{
						Key: key, Title: l.title, Units: l.units, Type: l.column.Type, Expression: l.expression, Minor: true,
						read: t.reader(byKey[key], of),
					})
				}
				if byKey[key][number] = l.column; !t.rels && isInNames(t.g, number, l) {
					named[key]++
				}
			}
		}
	}
	for _, c := range columns {
		c.repeatsName = named[c.Key] == len(byKey[c.Key])
	}
	return columns
}

// isInNames reports whether a leaf is, by its own name or by the first entities of a type, a part of what they are called.
func isInNames(g *graph.Graph, eType int, l leaf) bool {
	const sample = 16
	if property, _, _ := strings.Cut(l.expression, "."); strings.EqualFold(property, "name") {
		return true
	}
	span, found := g.Entities(eType), false
	for i := range uint32(min(span.Len(), sample)) {
		v := l.column.Value(i)
		if v.IsNull() {
			continue
		}
		if found = v.Kind() == schema.String && strings.Contains(" "+g.EntityName(span.Lo+i)+" ", " "+v.Text()+" "); !found {
			break
		}
	}
	return found
}

func (t things) reader(byType map[int]*graph.Column, of func(*Row) []uint32) func(*Row) []schema.Value {
	return func(row *Row) (values []schema.Value) {
		for _, thing := range of(row) {
			if number := t.typeOf(thing); byType[number] != nil {
				values = append(values, byType[number].Value(thing-t.span(number).Lo))
			}
		}
		return values
	}
}
