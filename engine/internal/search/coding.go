package search

import (
	"math/bits"
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// coding numbers the values of a term from zero, so that rows can be grouped and told apart without their values.
// It is one of three: a whole number or an identity less the least, a column's own codes, or a table that has
// the term's value for each code of the one column that it reads.
type coding struct {
	term *plan.Term
	size uint64

	kind  schema.Kind
	least int64

	column column
	owner  plan.Var // of the column

	grain   int64   // in microseconds, if the table goes by spans of time and not by codes
	entries []int32 // the code for each of those, and last for a null; -1 for a null value
	values  []schema.Value
}

func (c *coding) isTabulated() bool { return c.entries != nil }

// bits returns how many a code takes.
func (c *coding) bits() int { return bits.Len64(c.size - 1) }

// bitsWithNull is bits with one more code, which is size.
func (c *coding) bitsWithNull() int { return bits.Len64(c.size) }

// value returns the value of a code that some row has. That of an entity or relationship is its number.
func (c *coding) value(code int64) schema.Value {
	switch {
	case c.isTabulated():
		return c.values[code]
	case c.column.Column != nil:
		return c.column.Decode(uint64(code))
	default:
		return schema.NewWhole(c.kind, c.least+code)
	}
}

// sameTerm is stricter than Term.Equal: properties of one name may differ in type.
func sameTerm(a, b *plan.Term) bool {
	return a.Equal(b) && (a.Kind != plan.Property || datatype.Same(a.Property.Type, b.Property.Type)) &&
		slices.EqualFunc(a.Args, b.Args, sameTerm)
}

// codingOf returns a coding for a term, or nil. The same term has the same codes each time.
func (j *Job) codingOf(at ast.ID, t *plan.Term) *coding {
	c, known := j.codings[t]
	if !known {
		c = j.newCoding(at, t)
		j.codings[t] = c
	}
	return c
}

func (j *Job) newCoding(at ast.ID, t *plan.Term) *coding {
	if t.Kind == plan.Identity && j.isEntityOrRel(t.Var) {
		lo, hi := Unbound, uint32(0)
		for _, span := range j.domainOf(t.Var).spans {
			lo, hi = min(lo, span.Lo), max(hi, span.Hi)
		}
		return &coding{term: t, kind: schema.Int, least: int64(min(lo, hi)), size: uint64(max(hi-min(lo, hi), 1))}
	}
	if c, ok := j.scalarColumn(t); ok && c.GreatestCode() < 1<<62 {
		return &coding{term: t, column: c, owner: t.Var, size: c.GreatestCode() + 1}
	}
	if c := j.tabulate(at, t); c != nil {
		return c
	}
	if kind := j.kindOf(t); isWhole(kind) {
		if low, high, ok := j.bounds(at, t); ok && uint64(high.Whole()-low.Whole()) < 1<<62 {
			return &coding{term: t, kind: kind, least: low.Whole(), size: uint64(high.Whole()-low.Whole()) + 1}
		}
	}
	return nil
}

// scalarColumn returns the one column of a property of single values, if it holds any.
func (r *Run) scalarColumn(t *plan.Term) (_ column, ok bool) {
	if t.Kind != plan.Property || t.Property.Type.Kind >= schema.Composite {
		return column{}, false
	}
	columns := r.columns(t)
	if len(columns) != 1 {
		return column{}, false
	}
	c := columns[0]
	return c, c.Present() == nil || c.Present().Next(0, uint32(c.Len())) < uint32(c.Len())
}

// codes compiles a term's codes. That of a null is some other's. They must not be changed.
func (b *batch) codes(at ast.ID, c *coding) func() vector.Vector {
	if read := b.hoisted(c.term, func(up *batch) func() vector.Vector { return up.codes(at, c) }); read != nil {
		return read
	}
	switch {
	case c.isTabulated():
		return b.tabulatedCodes(c)
	case c.column.Column != nil:
		return b.columnCodes(c.column, c.owner)
	}
	var buffer vector.Buffer
	var read func(words []int64) (v vector.Vector, greatest uint64)
	if c.term.Kind == plan.Identity {
		column := b.column(c.term.Var)
		read = func(words []int64) (vector.Vector, uint64) { //nolint:unparam // no identity is null
			return vector.Vector{}, vector.Lessen(words, column(), c.least)
		}
	} else {
		numbers := b.numbers(at, c.term)
		read = func(words []int64) (vector.Vector, uint64) {
			v := numbers()
			return v, vector.Lessen(words, v.Words, c.least)
		}
	}
	return func() vector.Vector {
		words := buffer.Words(b.rows)
		v, greatest := read(words)
		if greatest < c.size {
			return vector.Vector{Words: words, Nulls: v.Nulls}
		}
		nulls := buffer.Nulls(b.rows)
		for row, word := range words {
			outside := uint64(word) >= c.size
			b.w.strayed = b.w.strayed || outside && !v.IsNull(row) && c.term.Kind != plan.Identity
			nulls[row] = vector.Bit(outside || v.IsNull(row))
			if outside {
				words[row] = 0
			}
		}
		return vector.Vector{Words: words, Nulls: nulls}
	}
}
