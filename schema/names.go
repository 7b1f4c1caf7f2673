package schema

import (
	"cmp"
	"slices"
	"strings"
)

// findNamed returns the index of the item that a person means by name, or -1:
// a stored name first, then a display name, then either in another case.
func findNamed[T any](items []T, name string, names func(T) (stored, display string)) int {
	best, bestRank := -1, 0
	for i, item := range items {
		stored, display := names(item)
		switch {
		case stored == name:
			return i
		case bestRank < 2 && display == name && name != "":
			best, bestRank = i, 2
		case bestRank < 1 && name != "" && (strings.EqualFold(stored, name) || strings.EqualFold(display, name)):
			best, bestRank = i, 1
		}
	}
	return best
}

func pick[T any](items []*T, i int) *T {
	if i < 0 {
		return nil
	}
	return items[i]
}

// EntityNamed returns the entity type with that stored or display name, Null included, or nil.
func (s *Schema) EntityNamed(name string) *EntityType {
	types := append(slices.Clip(s.EntityTypes), nullEntityType)
	return pick(types, findNamed(types, name, func(t *EntityType) (string, string) { return t.Name, t.Display }))
}

// RelationshipNamed returns the relationship type with that stored or display name, or nil.
func (s *Schema) RelationshipNamed(name string) *RelationshipType {
	names := func(t *RelationshipType) (string, string) { return t.Name, t.Display }
	return pick(s.RelationshipTypes, findNamed(s.RelationshipTypes, name, names))
}

// DataTypeNamed returns the categorical or composite type with that name, or nil.
func (s *Schema) DataTypeNamed(name string) *Type {
	return pick(s.DataTypes, findNamed(s.DataTypes, name, func(t *Type) (string, string) { return t.Name, "" }))
}

// PropertyNamed returns the index of the property with that stored or display name, or -1.
func PropertyNamed(properties []Property, name string) int {
	return findNamed(properties, name, func(p Property) (string, string) { return p.Name, p.Display })
}

// CategoryNamed returns the value of a categorical type that has that name.
func (t *Type) CategoryNamed(name string) (Value, bool) {
	i := findNamed(t.Categories, name, func(c Category) (string, string) { return c.Display, "" })
	if i < 0 {
		return Value{}, false
	}
	return NewWhole(Categorical, int64(t.Categories[i].Val)), true
}

// CategoryName returns the name of the categorical value with that Val.
func (t *Type) CategoryName(val int64) (string, bool) {
	for _, c := range t.Categories {
		if int64(c.Val) == val {
			return c.Display, true
		}
	}
	return "", false
}

// Label is what people call the property.
func (p Property) Label() string { return cmp.Or(p.Display, p.Name) }

// Label is what people call the entity type.
func (t *EntityType) Label() string { return cmp.Or(t.Display, t.Name) }

// Label is what people call the relationship type.
func (t *RelationshipType) Label() string { return cmp.Or(t.Display, t.Name) }
