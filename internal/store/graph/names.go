package graph

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/schema"
)

// A nameFormat lists the places, among a type's properties, of those that make up an entity's name.
type nameFormat []int

var placeholder = regexp.MustCompile(`%(\d+)`)

// nameFormatOf takes the properties in the first line of the display format, or else those that look like a name.
func nameFormatOf(t *schema.EntityType) nameFormat {
	var format nameFormat
	if len(t.DisplayFormat) > 0 {
		for _, match := range placeholder.FindAllStringSubmatch(t.DisplayFormat[0], -1) {
			numbered := func(p schema.Property) bool { return strconv.Itoa(p.Number) == match[1] }
			if i := slices.IndexFunc(t.Properties, numbered); i >= 0 {
				format = append(format, i)
			}
		}
	}
	if format != nil {
		return format
	}
	for _, names := range obviousNames(plainName(t.Name)) {
		format = nil
		for _, name := range names {
			named := func(p schema.Property) bool { return plainName(p.Name) == name }
			if i := slices.IndexFunc(t.Properties, named); i >= 0 {
				format = append(format, i)
			}
		}
		if len(format) == len(names) {
			return format
		}
	}
	return nil
}

// NameProperties returns the places, among a type's properties, of those that make up an entity's name.
func NameProperties(t *schema.EntityType) []int { return nameFormatOf(t) }

// obviousNames lists the properties that name an entity of a type, best first.
func obviousNames(typeName string) [][]string {
	return [][]string{
		{"fullname"}, {"displayname"}, {"firstname", "lastname"}, {"givenname", "familyname"}, {"forename", "surname"},
		{"name", "surname"}, {"name"}, {"label"}, {"title"}, {"caption"}, {typeName + "name"},
		{"code"}, {"username"}, {"full"}, {"address"},
		{typeName}, {typeName + "code"}, {typeName + "number"}, {typeName + "no"}, {typeName + "address"},
		{"registration"}, {"reg"},
	}
}

func plainName(s string) string {
	return strings.ToLower(strings.NewReplacer(" ", "", "_", "", "-", "").Replace(s))
}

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
