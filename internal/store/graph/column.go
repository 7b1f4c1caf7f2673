package graph

import (
	"math"
	"sync"
	"sync/atomic"

	"striate/internal/lang/valuetext"
	"striate/internal/store/bitset"
	"striate/schema"
)

// Column holds one property of one type, by row: an entity's or relationship's number less its type's first.
//
// Every row is a code. A number is base + code*step; text and anything larger is a place in a sorted dictionary.
type Column struct {
	Type   *schema.Type
	Fields []*Column // of a composite, which is null where all its fields are

	rows     int
	present  bitset.Set // nil if no row is null
	codes    packed     // zero where null
	greatest uint64     // of the codes

	base, step int64
	divisor    int64 // a float is its number over this; if zero, its number is floatKey of it
	dictionary Texts // strings, or the spellings of collections, intervals and locations
	ranks      ranks

	parsedOnce sync.Once
	parsed     []atomic.Pointer[schema.Value] // beside dictionary, filled on demand
	tallyOnce  sync.Once
	tally      []codeCount
}

func newColumns(properties []schema.Property) []*Column {
	var columns []*Column
	for _, p := range properties {
		columns = append(columns, &Column{Type: p.Type, Fields: newColumns(p.Type.Fields)})
	}
	return columns
}

// A layout is a way to store a kind of value.
type layout uint8

const (
	asWhole layout = iota
	asFloat
	asText
	asSpelling
	asFields
)

func layoutOf(t *schema.Type) layout {
	switch t.Kind {
	case schema.Int, schema.Date, schema.DateTime, schema.Duration, schema.Categorical:
		return asWhole
	case schema.Float:
		return asFloat
	case schema.String:
		return asText
	case schema.Composite:
		return asFields
	default:
		return asSpelling
	}
}

// Len returns the number of rows.
func (c *Column) Len() int { return c.rows }

// IsNull reports whether a row has no value.
func (c *Column) IsNull(row uint32) bool { return c.present != nil && !c.present.Has(row) }

// Code returns a number that stands for a row's value in any column but a composite; a null gives zero.
// Rows with one code have one value, and the codes of a scalar column are ordered as its values are, NaN last.
func (c *Column) Code(row uint32) uint64 { return c.codes.at(row) }

// GreatestCode returns a bound on the column's codes.
func (c *Column) GreatestCode() uint64 { return c.greatest }

// Whole returns a row of an int, date, datetime, duration or categorical column, and whether it is not null.
func (c *Column) Whole(row uint32) (int64, bool) {
	return c.base + int64(c.codes.at(row))*c.step, c.present == nil || c.present.Has(row)
}

// Float returns a row of a float column, and whether it is not null.
func (c *Column) Float(row uint32) (float64, bool) { return c.float(c.codes.at(row)), !c.IsNull(row) }

// View is Value without a copy of a snapshot's text. Such a text must not be read outside Graph.Guard.
func (c *Column) View(row uint32) schema.Value {
	if c.Type.Kind == schema.String && !c.IsNull(row) {
		return c.viewOf(c.codes.at(row))
	}
	return c.Value(row)
}

// viewOf is Decode without a copy.
func (c *Column) viewOf(code uint64) schema.Value {
	if c.Type.Kind == schema.String {
		return schema.NewString(c.dictionary.view(uint32(code)))
	}
	return c.Decode(code)
}

// Value returns the value in a row.
func (c *Column) Value(row uint32) schema.Value {
	if c.IsNull(row) {
		return schema.Value{}
	}
	if c.Type.Kind != schema.Composite {
		return c.Decode(c.codes.at(row))
	}
	fields := make([]schema.Value, len(c.Fields))
	for i, field := range c.Fields {
		fields[i] = field.Value(row)
	}
	return schema.NewCollection(schema.Composite, fields)
}

// Decode returns the value that the Code of a row that is not null stands for.
func (c *Column) Decode(code uint64) schema.Value {
	switch layoutOf(c.Type) {
	case asWhole:
		return schema.NewWhole(c.Type.Kind, c.base+int64(code)*c.step)
	case asFloat:
		return schema.NewFloat(c.float(code))
	case asText:
		return schema.NewString(c.dictionary.At(uint32(code)))
	default:
		v, _ := c.parse(uint32(code)) // Build has seen every spelling parse
		return v
	}
}

func (c *Column) parse(code uint32) (schema.Value, error) {
	c.parsedOnce.Do(func() { c.parsed = make([]atomic.Pointer[schema.Value], c.dictionary.Len()) })
	if v := c.parsed[code].Load(); v != nil {
		return *v, nil
	}
	v, err := valuetext.Parse(c.Type, c.dictionary.At(code))
	c.parsed[code].Store(&v)
	return v, err
}

func (c *Column) float(code uint64) float64 {
	n := c.base + int64(code)*c.step
	if c.divisor != 0 {
		return float64(n) / float64(c.divisor)
	}
	return math.Float64frombits(uint64(flipNegative(n)))
}

// floatKey orders floats as whole numbers, with one zero and one NaN, which comes last.
func floatKey(f float64) int64 {
	switch {
	case f == 0:
		return 0
	case math.IsNaN(f):
		f = math.NaN()
	}
	return flipNegative(int64(math.Float64bits(f)))
}

func flipNegative(n int64) int64 { return n ^ n>>63&math.MaxInt64 }
