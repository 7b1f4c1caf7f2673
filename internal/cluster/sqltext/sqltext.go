// Package sqltext writes names, types and values in Trino's SQL, so that whatever they hold stays data.
package sqltext

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"striate/schema"
)

// Name quotes the name of a catalog, a schema, a table or a column.
func Name(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// Text writes a string. Characters that do not print are escaped, so that the SQL is safe to show.
func Text(text string) string {
	text = strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), "'", "''")
	hidden := func(r rune) bool { return !unicode.IsPrint(r) }
	if !strings.ContainsFunc(text, hidden) {
		return "'" + text + "'"
	}
	var escaped strings.Builder
	for _, r := range text {
		if hidden(r) || r == '\\' {
			fmt.Fprintf(&escaped, `\+%06X`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return "U&'" + escaped.String() + "'"
}

// Type returns the SQL type that holds a type's values. A duration is its microseconds and a category its Val. A
// collection is an array: a set's or a bag's is sorted and holds no null. [Fields] says what is a row.
func Type(t *schema.Type) string {
	return TypeOver(t, func(scalar *schema.Type) string {
		switch scalar.Kind {
		case schema.Float:
			return "double"
		case schema.String:
			return "varchar"
		case schema.Date:
			return "date"
		case schema.DateTime:
			return "timestamp(6)"
		}
		return "bigint"
	})
}

// TypeOver is Type with other types for the scalars.
func TypeOver(t *schema.Type, scalar func(*schema.Type) string) string {
	if t.Kind.IsCollection() {
		return "array(" + TypeOver(t.Elem, scalar) + ")"
	}
	fields := Fields(t)
	if fields == nil {
		return scalar(t)
	}
	parts := make([]string, len(fields))
	for i, field := range fields {
		parts[i] = FieldName(i) + " " + TypeOver(field.Type, scalar)
	}
	return "row(" + strings.Join(parts, ", ") + ")"
}

// FieldName names the field of a row at a place, counted from 0. A schema's own names may differ only in case.
func FieldName(i int) string { return "f" + strconv.Itoa(i+1) }

// Literal writes a value as an expression of exactly the SQL type of t.
func Literal(t *schema.Type, v schema.Value) string {
	switch {
	case v.IsNull():
		return "CAST(NULL AS " + Type(t) + ")"
	case t.Kind == schema.String:
		return "VARCHAR " + Text(v.Text())
	case t.Kind < schema.Composite:
		keyword, _, _ := strings.Cut(strings.ToUpper(Type(t)), "(")
		return keyword + " '" + Spell(t, v) + "'"
	}
	parts, fields := Parts(t, v), Fields(t)
	items := make([]string, len(parts))
	for i, part := range parts {
		if fields == nil {
			items[i] = Literal(t.Elem, part)
		} else {
			items[i] = Literal(fields[i].Type, part)
		}
	}
	if fields == nil {
		return "CAST(ARRAY[" + strings.Join(items, ", ") + "] AS " + Type(t) + ")"
	}
	return "CAST(ROW(" + strings.Join(items, ", ") + ") AS " + Type(t) + ")"
}

// Spell writes a scalar that is not null as the text that a cast to its SQL type reads.
func Spell(t *schema.Type, v schema.Value) string {
	switch t.Kind {
	case schema.String:
		return v.Text()
	case schema.Date:
		return v.Time().Format(time.DateOnly)
	case schema.DateTime:
		return v.Time().Format(time.DateTime + ".000000")
	case schema.Float:
		text := strconv.FormatFloat(v.Float(), 'g', -1, 64)
		if math.IsInf(v.Float(), 0) {
			text += "inity"
		}
		return text
	}
	return strconv.FormatInt(v.Whole(), 10)
}
