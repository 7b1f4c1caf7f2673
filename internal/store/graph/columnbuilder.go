package graph

import (
	"fmt"
	"math"
	"slices"

	"striate/internal/lang/valuetext"
	"striate/internal/store/bitset"
	"striate/internal/text/unitext"
	"striate/schema"
)

// ColumnBuilder collects the values of one property for one batch of rows.
type ColumnBuilder struct {
	dataType *schema.Type
	rows     int
	nulls    bitset.Set // only as long as the last null needs
	numbers  []int64    // whole numbers, the bits of floats, or places in texts
	texts    Index
	fields   []*ColumnBuilder
}

// NewColumnBuilder starts a column with room for that many rows.
func NewColumnBuilder(t *schema.Type, capacity int) *ColumnBuilder {
	c := &ColumnBuilder{dataType: t}
	for _, field := range t.Fields {
		c.fields = append(c.fields, NewColumnBuilder(field.Type, capacity))
	}
	if t.Kind != schema.Composite {
		c.numbers = make([]int64, 0, capacity)
	}
	return c
}

// NumberColumn takes over whole numbers, or the math.Float64bits of floats. Nulls may be nil or short.
func NumberColumn(t *schema.Type, numbers []int64, nulls bitset.Set) *ColumnBuilder {
	return &ColumnBuilder{dataType: t, rows: len(numbers), numbers: numbers, nulls: nulls}
}

// Len returns the number of rows so far.
func (c *ColumnBuilder) Len() int { return c.rows }

// AppendNull adds a row with no value.
func (c *ColumnBuilder) AppendNull() {
	if c.dataType.Kind == schema.Composite {
		for _, field := range c.fields {
			field.AppendNull()
		}
		c.rows++
		return
	}
	for len(c.nulls) <= c.rows/64 {
		c.nulls = append(c.nulls, 0)
	}
	c.nulls.Add(uint32(c.rows))
	c.AppendWhole(0)
}

// AppendWhole adds a row to an int, date, datetime, duration or categorical column.
func (c *ColumnBuilder) AppendWhole(n int64) {
	c.numbers = append(c.numbers, n)
	c.rows++
}

// AppendFloat adds a row to a float column.
func (c *ColumnBuilder) AppendFloat(f float64) { c.AppendWhole(int64(math.Float64bits(f))) }

// AppendText adds a copy of s, in its normal form, to a string column.
func (c *ColumnBuilder) AppendText(s string) {
	place, _ := c.texts.Add(unitext.Normal(s))
	c.AppendWhole(int64(place))
}

// Append adds a value of the column's type, or null. A float column also takes an int.
func (c *ColumnBuilder) Append(v schema.Value) {
	if v.IsNull() {
		c.AppendNull()
		return
	}
	switch layoutOf(c.dataType) {
	case asWhole:
		c.AppendWhole(v.Whole())
	case asFloat:
		c.AppendFloat(v.Float())
	case asText:
		c.AppendText(v.Text())
	case asSpelling:
		c.AppendText(valuetext.Spell(c.dataType, v))
	case asFields:
		for i, field := range v.Items() {
			c.fields[i].Append(field)
		}
		c.rows++
	}
}

func (c *ColumnBuilder) isNull(row int) bool {
	return row>>6 < len(c.nulls) && c.nulls.Has(uint32(row))
}

func nullColumn(t *schema.Type, rows int) *ColumnBuilder {
	c := NewColumnBuilder(t, rows)
	for range rows {
		c.AppendNull()
	}
	return c
}

// fits reports whether Append can take v for a column of type t.
func fits(t *schema.Type, v schema.Value) bool {
	switch {
	case v.IsNull(), t.Kind == schema.Float && v.Kind() == schema.Int:
		return true
	case v.Kind() != t.Kind:
		return false
	case t.Kind == schema.Composite:
		fieldFits := func(p schema.Property, field schema.Value) bool { return fits(p.Type, field) }
		return slices.EqualFunc(t.Fields, v.Items(), fieldFits)
	case t.Elem != nil:
		return !slices.ContainsFunc(v.Items(), func(item schema.Value) bool { return !fits(t.Elem, item) })
	default:
		return true
	}
}

func checkValues(properties []schema.Property, values []schema.Value) error {
	if len(values) > len(properties) {
		return fmt.Errorf("%d values for %d properties", len(values), len(properties))
	}
	for i, v := range values {
		if p := properties[i]; !fits(p.Type, v) {
			return fmt.Errorf("the value of %s is not of type %s", p.Name, p.Type)
		}
	}
	return nil
}

func checkColumns(properties []schema.Property, columns []*ColumnBuilder, rows int) error {
	if len(columns) > len(properties) {
		return fmt.Errorf("%d columns for %d properties", len(columns), len(properties))
	}
	for i, c := range columns {
		switch p := properties[i]; {
		case c == nil:
		case c.rows != rows:
			return fmt.Errorf("column %s has %d rows, not %d", p.Name, c.rows, rows)
		case c.dataType.Kind != p.Type.Kind || len(c.fields) != len(p.Type.Fields):
			return fmt.Errorf("column %s is not of type %s", p.Name, p.Type)
		}
	}
	return nil
}
