package results

import (
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/internal/store/graph"
	"striate/schema"
)

// How a null and an empty text are shown, so that neither is taken for the other or for a blank.
const (
	NullText  = "(null)"
	EmptyText = `""`
)

// Column is one column of a sheet. Its texts may hold the graph's data, unescaped.
type Column struct {
	Key      string // the same for the same column after the pattern is edited
	Tag      string // "A" or "{1}"; empty if the column belongs to no one tag
	ValueTag int
	Title    string
	Units    string
	Type     *schema.Type
	Optional bool // shown only when it is chosen
	Minor    bool // it gives way to the columns that tell rows apart

	// Element is what the column belongs to. It is 0 where that is each row's own Places.
	Element ast.ID
	// Expression reads a property column at its element.
	Expression string

	// read gives no value where the column does not apply to the row.
	read        func(*Row) []schema.Value
	entity      func(*Row) graph.Entity // of a column of entities
	isID        bool
	isTotal     bool
	repeatsName bool // it holds a property that the entities' names show already
}

// Heading is the column's tag, title and units.
func (c *Column) Heading() string {
	heading := strings.TrimSpace(c.Tag + " " + c.Title)
	if c.Units != "" {
		heading += " (" + c.Units + ")"
	}
	return heading
}

// Entity returns the entity that a cell names, if it names one.
func (c *Column) Entity(row *Row) (graph.Entity, bool) {
	if c.entity == nil {
		return graph.NoEntity, false
	}
	e := c.entity(row)
	return e, e != graph.NoEntity
}

// Text is a cell as people read it, unescaped. It is blank where the column does not apply to the row.
func (c *Column) Text(row *Row) string {
	return joinValues(c.read(row), func(v schema.Value) string { return ShowValue(c.Type, v) })
}

// Grouped is Text with the thousands of long amounts apart, for the screen. A whole number that is no total
// and has no units is left alone, since it may be a code.
func (c *Column) Grouped(row *Row) string {
	return joinValues(c.read(row), func(v schema.Value) string {
		text := ShowValue(c.Type, v)
		if v.Kind() == schema.Float || v.Kind() == schema.Int && (c.isTotal || c.Units != "") {
			return words.Amount(text)
		}
		return text
	})
}

// Data is a cell in full precision, as it is copied. Null is empty.
func (c *Column) Data(row *Row) string {
	return joinValues(c.read(row), func(v schema.Value) string { return valuetext.Spell(c.Type, v) })
}

// ShowValue is valuetext.Show with nulls, empty text and text that looks like either told apart.
func ShowValue(t *schema.Type, v schema.Value) string {
	text := valuetext.Show(t, v)
	switch {
	case v.IsNull():
		return NullText
	case strings.TrimSpace(text) == "" || text == NullText || text == EmptyText:
		return `"` + text + `"`
	}
	return text
}

func joinValues(values []schema.Value, write func(schema.Value) string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = write(v)
	}
	return strings.Join(texts, "; ")
}

func oneText(text string) []schema.Value { return []schema.Value{schema.NewString(text)} }

func textColumn(key, title string, read func(*Row) []schema.Value) *Column {
	return &Column{Key: key, Title: title, Type: schema.StringType, read: read}
}

// EntityName is what people call an entity. One that has only a number to its name gets its type too.
func EntityName(g *graph.Graph, e graph.Entity) string {
	name := g.EntityName(e)
	if strings.Trim(name, "0123456789") == "" && name == g.EntityID(e) {
		return g.Schema.Entity(g.EntityType(e)).Label() + " " + name
	}
	return name
}

// ofEntity reads a text from the entity of a row, if it has one.
func ofEntity(entity func(*Row) graph.Entity, text func(graph.Entity) string) func(*Row) []schema.Value {
	return func(row *Row) []schema.Value {
		if e := entity(row); e != graph.NoEntity {
			return oneText(text(e))
		}
		return nil
	}
}

// entityColumns makes a column of entities by name, and one of their ids.
func entityColumns(g *graph.Graph, key, title string, entity func(*Row) graph.Entity) (name, id *Column) {
	name = textColumn(key, title, ofEntity(entity, func(e graph.Entity) string { return EntityName(g, e) }))
	id = textColumn(key+" id", "id", ofEntity(entity, g.EntityID))
	name.entity, id.Optional, id.isID = entity, true, true
	return name, id
}

func entityTypeColumn(g *graph.Graph, key string, entity func(*Row) graph.Entity) *Column {
	return textColumn(key, "type", ofEntity(entity, func(e graph.Entity) string { return g.Schema.Entity(g.EntityType(e)).Label() }))
}

func oneEntity(entity func(*Row) graph.Entity) func(*Row) []uint32 {
	return func(row *Row) []uint32 {
		if e := entity(row); e != graph.NoEntity {
			return []uint32{e}
		}
		return nil
	}
}

func relTypeLabel(g *graph.Graph, r graph.Rel) string {
	return g.Schema.Relationship(g.RelType(r)).Label()
}

// ofRels reads a text from each of the relationships of a row.
func ofRels(rels func(*Row) []graph.Rel, text func(graph.Rel) string) func(*Row) []schema.Value {
	return func(row *Row) (values []schema.Value) {
		for _, r := range rels(row) {
			values = append(values, schema.NewString(text(r)))
		}
		return values
	}
}

// walk follows a path from its left end. It returns the steps in words, without the two ends, and the right end.
func walk(g *graph.Graph, from graph.Entity, rels []graph.Rel) (steps string, to graph.Entity) {
	var words []string
	for i, r := range rels {
		if i > 0 {
			words = append(words, EntityName(g, from))
		}
		source, target := g.Ends(r)
		before, after := "-", "->"
		if source != from {
			before, after, target = "<-", "-", source
		}
		if !g.Schema.Relationship(g.RelType(r)).Directional {
			before, after = "-", "-"
		}
		words, from = append(words, before+relTypeLabel(g, r)+after), target
	}
	return strings.Join(words, " "), from
}
