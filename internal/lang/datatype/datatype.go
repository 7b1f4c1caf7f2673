// Package datatype holds what the language needs of types and values, beyond what package schema promises.
package datatype

import (
	"slices"
	"time"

	"striate/internal/slice"
	"striate/schema"
)

// The types that only the language and the importer name.
var (
	Null          = &schema.Type{Kind: schema.Null} // of null, and of the elements of an empty literal
	DateFrame     = builtIn("dateframe")
	DateTimeFrame = builtIn("datetimeframe")
)

func builtIn(spelling string) *schema.Type {
	t, err := new(schema.Schema).ParseType(spelling)
	if err != nil {
		panic(err)
	}
	return t
}

// Same reports whether two types hold the same values.
func Same(a, b *schema.Type) bool {
	if a == b {
		return true
	}
	if a == nil || b == nil || a.Kind != b.Kind || a.Name != b.Name {
		return false
	}
	sameField := func(p, q schema.Property) bool { return p.Name == q.Name && Same(p.Type, q.Type) }
	return Same(a.Elem, b.Elem) && slices.Equal(a.Categories, b.Categories) &&
		slices.EqualFunc(a.Fields, b.Fields, sameField)
}

// IsFrame reports whether a type is a composite of since and till, both dates or both datetimes.
func IsFrame(t *schema.Type) bool {
	if len(t.Fields) != 2 || t.Fields[0].Name != "since" || t.Fields[1].Name != "till" {
		return false
	}
	end := t.Fields[0].Type.Kind
	return (end == schema.Date || end == schema.DateTime) && t.Fields[1].Type.Kind == end
}

// CategoryNames lists the names of a categorical type's values.
func CategoryNames(t *schema.Type) []string {
	return slice.Map(t.Categories, func(c schema.Category) string { return c.Display })
}

// PropertyNames lists the stored names of properties.
func PropertyNames(properties []schema.Property) []string {
	return slice.Map(properties, func(p schema.Property) string { return p.Name })
}

// PropertyNumbered returns the index of the property with that pType, or -1.
func PropertyNumbered(properties []schema.Property, number int) int {
	return slices.IndexFunc(properties, func(p schema.Property) bool { return p.Number == number })
}

// Micros returns a date or datetime as microseconds since 1970, or a duration's length.
func Micros(v schema.Value) int64 {
	if v.Kind() == schema.Date {
		return v.Whole() * 24 * time.Hour.Microseconds()
	}
	return v.Whole()
}
