package trinosql

import (
	"fmt"
	"strings"

	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/expr"
	"striate/schema"
)

// orderBy sorts values as schema.Compare does, but with nulls last either way.
func orderBy(o expr.Operand, descending bool) string {
	way := either(descending, " DESC", "")
	keys := sortKeys(o)
	for i := range keys {
		keys[i] += way
	}
	return strings.Join(keys, ", ")
}

// sortKeys lists what Trino can sort a value by. The first is null where the value is.
func sortKeys(o expr.Operand) []string {
	fields := sqltext.Fields(o.Type)
	switch {
	case o.Type.Kind == schema.Float:
		return []string{"NOT is_nan(" + o.SQL + ")", o.SQL}
	case fields != nil:
		keys := []string{"IF(" + sqlform.Known(o.SQL) + ", true)"}
		for i, field := range fields {
			part := expr.Operand{SQL: sqlform.Field(o.SQL, i), Type: field.Type}
			keys = append(append(keys, "("+sqlform.Known(part.SQL)+")"), sortKeys(part)...)
		}
		return keys
	case o.Type.Kind.IsCollection() && (o.Type.Kind == schema.List || o.Type.Elem.Kind >= schema.Composite):
		return firstElements(o)
	}
	return []string{o.SQL}
}

// firstElements sorts an array that may hold nulls, which Trino cannot compare, by its first few elements.
func firstElements(o expr.Operand) []string {
	const few = 4
	keys := []string{"IF(" + sqlform.Known(o.SQL) + ", true)"}
	for i := 1; i <= few; i++ {
		element := expr.Operand{SQL: fmt.Sprintf("element_at(%s, %d)", o.SQL, i), Type: o.Type.Elem}
		keys = append(keys, fmt.Sprintf("(cardinality(%s) >= %d)", o.SQL, i), "("+sqlform.Known(element.SQL)+")")
		keys = append(keys, sortKeys(element)...)
	}
	return append(keys, hashable(o))
}
