package layout

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/schema"
)

// typedHeading is name:type(group)[]{options}, which Neo4j and Neptune share.
var typedHeading = regexp.MustCompile(`^(.*?)\s*:\s*([A-Za-z_]+)\s*(\[\])?\s*(?:\(([^()]*)\))?\s*(\[\])?\s*(\{.*\})?$`)

// HeadingParts is a typed heading taken apart.
type HeadingParts struct {
	Name, Kind, Group, Options string
	Array                      bool
}

// SplitHeading reads a typed heading. Any other is all name.
func SplitHeading(cell string) HeadingParts {
	if !strings.Contains(cell, ":") {
		return HeadingParts{Name: cell}
	}
	m := typedHeading.FindStringSubmatch(cell)
	if m == nil || strings.HasSuffix(m[1], `\`) {
		return HeadingParts{Name: strings.ReplaceAll(cell, `\:`, ":")}
	}
	return HeadingParts{
		Name: strings.ReplaceAll(m[1], `\:`, ":"), Kind: strings.ToLower(m[2]), Group: m[4], Options: m[6],
		Array: m[3]+m[5] != "",
	}
}

// DeclaredTypes are the type names of Java and Cypher, which most graph tools use.
var DeclaredTypes = map[string]*schema.Type{
	"byte": schema.IntType, "short": schema.IntType, "int": schema.IntType, "integer": schema.IntType,
	"long":  schema.IntType,
	"float": schema.FloatType, "double": schema.FloatType, "bool": infer.Boolean, "boolean": infer.Boolean,
	"string": schema.StringType, "char": schema.StringType, "time": schema.StringType, "localtime": schema.StringType,
	"duration": schema.StringType,
	"date":     schema.DateType, "datetime": schema.DateTimeType, "localdatetime": schema.DateTimeType,
	"point": nil, // a location, unless it is Cartesian
}

// Typed takes the types that the header declares.
func Typed(t *table.Table, format string) *Layout {
	l := New(t, format)
	for i, cell := range t.Header {
		parts, c := SplitHeading(cell), &l.Columns[i]
		declared, known := DeclaredTypes[parts.Kind]
		switch {
		case parts.Kind == "ignore":
			l.Assign(i, RoleIgnore)
		case known && parts.Array:
			c.Name, c.Declared = cmp.Or(parts.Name, c.Name), schema.Of(schema.List, declared)
		case known || parts.Kind == "":
			c.Name, c.Declared = cmp.Or(parts.Name, c.Name), cmp.Or(declared, c.Declared)
		}
	}
	return l
}

// SystemColumn finds a column by its name before any colon.
func SystemColumn(header []string, name string) int {
	return slices.IndexFunc(header, func(cell string) bool {
		before, _, _ := strings.Cut(cell, ":")
		return strings.EqualFold(strings.TrimSpace(before), name)
	})
}
