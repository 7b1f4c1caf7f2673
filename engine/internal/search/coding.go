package search

import (
	"math/bits"
	"slices"

	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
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
	return a.Equal(b) && (a.Kind != plan.Property || a.Property.Type.Same(b.Property.Type)) &&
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

// grains has the functions of a datetime that stay the same for a day or an hour.
var grains = map[string]int64{
	"date": calendar.Day, "year": calendar.Day, "month": calendar.Day, "day": calendar.Day, "hour": calendar.Hour,
}

// onlyProperty returns the one property that a term of calls and constants reads, and how coarsely if it is a time.
func onlyProperty(t *plan.Term) (property *plan.Term, grain int64, ok bool) {
	switch t.Kind {
	case plan.Constant:
		return nil, calendar.Day, true
	case plan.Property:
		return t, 0, true
	case plan.Call:
	default:
		return nil, 0, false
	}
	if own := grains[t.Function.Name]; own > 0 && len(t.Args) == 1 && t.Args[0].Kind == plan.Property &&
		t.Args[0].Property.Type.Kind == schema.DateTime {
		return t.Args[0], own, true
	}
	grain = calendar.Day
	for _, arg := range t.Args {
		other, own, ok := onlyProperty(arg)
		if !ok || property != nil && other != nil && !sameTerm(property, other) {
			return nil, 0, false
		} else if other != nil {
			property, grain = other, min(grain, own)
		}
	}
	return property, grain, true
}

// ofProperty compiles a term that onlyProperty accepts as a function of that property.
func ofProperty(t *plan.Term) func(schema.Value) (schema.Value, error) {
	if t.Kind == plan.Constant {
		return func(schema.Value) (schema.Value, error) { return t.Value, nil }
	} else if t.Kind == plan.Property {
		return func(v schema.Value) (schema.Value, error) { return v, nil }
	}
	var readers []func(schema.Value) (schema.Value, error)
	for _, arg := range t.Args {
		readers = append(readers, ofProperty(arg))
	}
	args, apply := make([]schema.Value, len(readers)), t.Function.Evaluator()
	return func(v schema.Value) (_ schema.Value, err error) {
		for i, read := range readers {
			if args[i], err = read(v); err != nil {
				return schema.Value{}, err
			}
		}
		return apply(args)
	}
}

// tabulate works a function of one column out once for each code, day or hour, if there are few. Else it returns nil.
func (j *Job) tabulate(at ast.ID, t *plan.Term) *coding {
	property, grain, ok := onlyProperty(t)
	if !ok || property == nil || t.Kind != plan.Call || j.kindOf(t) >= schema.Composite || !j.may(Tabulation) {
		return nil
	}
	source, ok := j.scalarColumn(property)
	if !ok {
		return nil
	}
	c := &coding{term: t, column: source, owner: property.Var, grain: grain}
	last, input := source.GreatestCode(), source.Decode
	if grain > 0 {
		c.least = source.Decode(0).Whole()
		c.least -= (c.least%grain + grain) % grain
		last = uint64((source.Decode(last).Whole() - c.least) / grain)
		input = func(i uint64) schema.Value { return schema.NewWhole(schema.DateTime, c.least+int64(i)*grain) }
	}
	const most, cheap = 1 << 16, 1 << 11
	if last >= uint64(min(most, max(source.Len(), cheap))) {
		return nil
	}
	const bytesPerEntry = 64
	j.Hold(at, bytesPerEntry*int64(last+2))
	apply, known := ofProperty(t), keys.NewTable(j.Account(at))
	var key []byte
	for i := range last + 2 {
		var from schema.Value
		if i <= last {
			from = input(i)
		}
		value, err := apply(from)
		if err != nil { // perhaps of a value that no row of the match has
			return nil
		} else if i%pollEvery == pollEvery-1 {
			j.poll(at)
		}
		code, isNew := -1, false
		if !value.IsNull() {
			key = value.AppendKey(key[:0])
			code, isNew = known.Add(key)
		}
		if isNew {
			j.Hold(at, int64(len(value.Text())))
			c.values = append(c.values, value)
		}
		c.entries = append(c.entries, int32(code))
	}
	c.size = uint64(len(c.values))
	if c.size == 0 {
		return nil
	}
	return c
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
		read = func(words []int64) (vector.Vector, uint64) {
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
			if nulls[row] = vector.Bit(outside || v.IsNull(row)); outside {
				words[row] = 0
			}
		}
		return vector.Vector{Words: words, Nulls: nulls}
	}
}

type grainKey struct {
	column column
	owner  plan.Var
	grain  int64
}

// entriesOf compiles each row's place in a coding's entries. Functions of one time share it.
func (b *batch) entriesOf(c *coding) func() vector.Vector {
	key := grainKey{c.column, c.owner, c.grain}
	if b.grains == nil {
		b.grains = map[grainKey]func() vector.Vector{}
	} else if b.grains[key] != nil {
		return b.grains[key]
	}
	codes, ofNull := b.columnCodes(c.column, c.owner), int64(len(c.entries)-1)
	b.grains[key] = perBatch(b, func() vector.Vector {
		v := codes()
		if c.grain > 0 {
			c.column.DecodeNumbers(v.Words)
		}
		switch least := c.least; c.grain { // to divide by a constant is to multiply
		case calendar.Day:
			for row, micros := range v.Words {
				v.Words[row] = int64(uint64(micros-least) / uint64(calendar.Day))
			}
		case calendar.Hour:
			for row, micros := range v.Words {
				v.Words[row] = int64(uint64(micros-least) / uint64(calendar.Hour))
			}
		}
		for row, null := range v.Nulls {
			if null != 0 {
				v.Words[row] = ofNull
			}
		}
		return v
	})
	return b.grains[key]
}

func (b *batch) tabulatedCodes(c *coding) func() vector.Vector {
	var buffer vector.Buffer
	read, entries := b.entriesOf(c), c.entries
	return func() vector.Vector {
		words, signs := buffer.Words(b.rows), int32(0)
		for row, entry := range read().Words[:len(words)] {
			words[row], signs = int64(entries[entry]), signs|entries[entry]
		}
		if signs >= 0 {
			return vector.Vector{Words: words}
		}
		nulls := buffer.Nulls(b.rows)
		for row, code := range words {
			words[row], nulls[row] = max(code, 0), vector.Bit(code < 0)
		}
		return vector.Vector{Words: words, Nulls: nulls}
	}
}
