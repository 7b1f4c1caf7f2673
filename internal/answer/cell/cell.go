// Package cell writes the values in a table's cell as text. Nothing that it returns is escaped.
package cell

import (
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/schema"
)

// How a null and an empty text are shown, so that neither is taken for the other or for a blank.
const (
	Null  = "(null)"
	Empty = `""`
)

// Separator stands between the values of a cell that has several.
const Separator = "; "

// Show is valuetext.Show with nulls, empty text and text that looks like either told apart.
func Show(t *schema.Type, v schema.Value) string {
	text := valuetext.Show(t, v)
	switch {
	case v.IsNull():
		return Null
	case strings.TrimSpace(text) == "" || text == Null || text == Empty:
		return `"` + text + `"`
	}
	return text
}

// Grouped is Show with the thousands of a long number apart.
func Grouped(t *schema.Type, v schema.Value) string {
	if v.Kind().IsNumber() {
		return words.Amount(Show(t, v))
	}
	return Show(t, v)
}

// Join writes each of a cell's values.
func Join(t *schema.Type, values []schema.Value, write func(*schema.Type, schema.Value) string) string {
	if len(values) == 1 {
		return write(t, values[0])
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = write(t, v)
	}
	return strings.Join(texts, Separator)
}

// EntityName is what people call an entity. One that has only a number to its name gets its type too.
func EntityName(s *schema.Schema, eType int, id, name string) string {
	if name == id && strings.Trim(name, "0123456789") == "" {
		return s.Entity(eType).Label() + " " + name
	}
	return name
}

// Arrow puts a link's label into its arrow, as a path crosses it from left to right: "-owns->", "<-owns-", "-knows-".
func Arrow(label string, directional, backward bool) string {
	switch {
	case !directional:
		return "-" + label + "-"
	case backward:
		return "<-" + label + "-"
	}
	return "-" + label + "->"
}

// ArrowDrawer returns what redraws each Arrow in a cell of paths for a screen with Unicode: "─owns→".
func ArrowDrawer(s *schema.Schema) func(steps string) string {
	var pairs []string
	for _, t := range s.RelationshipTypes {
		label := t.Label()
		for plain, drawn := range map[string]string{
			Arrow(label, false, false): "─" + label + "─",
			Arrow(label, true, false):  "─" + label + "→",
			Arrow(label, true, true):   "←" + label + "─",
		} {
			// An arrow stands alone, unlike a dash in a name.
			pairs = append(pairs, " "+plain+" ", " "+drawn+" ", " "+plain+";", " "+drawn+";")
		}
	}
	arrows := strings.NewReplacer(pairs...)
	return func(steps string) string { return strings.Trim(arrows.Replace(" "+steps+" "), " ") }
}
