package sheet

import (
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/text/safetext"
	"striate/schema"
)

// Column is one column of a sheet. Its texts may hold the graph's data, unescaped.
type Column struct {
	engine.Column
	Key      string // the same for the same column after the pattern is edited
	Tag      string // "A" or "{1}"; empty if the column belongs to no one tag
	ValueTag int
	Title    string
	Units    string
	Optional bool // shown only when it is chosen
	Minor    bool // it gives way to the columns that tell rows apart

	// Element is what the column belongs to. It is 0 where that is each row's own Elements.
	Element ast.ID
	// Expression reads a property column at its element.
	Expression string

	read        func([]schema.Value, *engine.Row) []schema.Value
	isTotal     bool
	computed    bool
	attached    bool // it holds a property that is not part of the data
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

// Append appends a cell's values to out. There are none where the column does not apply to the row.
func (c *Column) Append(out []schema.Value, row *engine.Row) []schema.Value { return c.read(out, row) }

// Text is a cell as people read it, unescaped. It is blank where the column does not apply to the row.
func (c *Column) Text(row *engine.Row) string { return cell.Join(c.Type, c.read(nil, row), cell.Show) }

// Grouped is Text with the thousands of long amounts apart, for the screen. A whole number that is no total
// and has no units is left alone, since it may be a code.
func (c *Column) Grouped(row *engine.Row) string {
	if c.Type.Kind == schema.Int && !c.isTotal && c.Units == "" {
		return c.Text(row)
	}
	return cell.Join(c.Type, c.read(nil, row), cell.Grouped)
}

// Data is a cell in full precision, as it is copied. Null is empty.
func (c *Column) Data(row *engine.Row) string {
	return cell.Join(c.Type, c.read(nil, row), valuetext.Spell)
}

// Align pads a cell or heading to a width: a number's on the left, and any other on the right.
func (c *Column) Align(text string, width int) string {
	if c.Type.Kind.IsNumber() {
		return safetext.PadLeft(text, width)
	}
	return safetext.Pad(text, width)
}

// part is the entity or the link at one place in the rows. It makes the columns that read it.
type part struct {
	link  bool
	index int
}

func (p part) column(field engine.Field, key, title string) *Column {
	c := &Column{Key: key, Title: title, Optional: field == engine.FieldID || field == engine.FieldOrigin}
	c.Column = engine.Column{Field: field, Link: p.link, Index: p.index, Type: schema.StringType}
	if field == engine.FieldMatches || field == engine.FieldLength {
		c.Type = schema.IntType
	}
	return c
}

func (p part) origin(key string) *Column {
	c := p.column(engine.FieldOrigin, key+" origin", "read from")
	c.Minor = true
	return c
}
