package datatype

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"striate/schema"
)

var placeholder = regexp.MustCompile(`%(\d+)`)

// NameProperties returns the places, among a type's properties, of those that make up an entity's name: those in the
// first line of the display format, or else those that look like a name. With none, an entity goes by its id.
func NameProperties(t *schema.EntityType) []int {
	var format []int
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
