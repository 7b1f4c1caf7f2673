package graph

import (
	"strings"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

// EntityName returns what people call an entity: its name if its type has one, or else its id.
func (g *Graph) EntityName(e Entity) string {
	s := g.entitiesWith(e)
	if s.number == schema.NullEntity {
		return "unknown"
	}
	return strings.Clone(s.nameOf(e - s.span.Lo))
}

// nameOf may return a view of a snapshot.
func (s *entityStore) nameOf(row uint32) string {
	name := ""
	for _, i := range s.name {
		name = withWords(name, s.columns[i].Type, s.columns[i].View(row))
	}
	if name == "" {
		return s.ids.view(row)
	}
	return name
}

// withWords appends a value to a name: all the fields of a composite, but only the first of several names.
func withWords(name string, t *schema.Type, v schema.Value) string {
	words := v.Text()
	switch v.Kind() {
	case schema.Null, schema.String:
	case schema.Composite:
		for i, field := range v.Items() {
			name = withWords(name, t.Fields[i].Type, field)
		}
	case schema.Set, schema.Bag, schema.List:
		if items := v.Items(); len(items) > 0 {
			return withWords(name, t.Elem, items[0])
		}
	default:
		words = valuetext.Show(t, v)
	}
	if name != "" && words != "" {
		return name + " " + words
	}
	return name + words
}
