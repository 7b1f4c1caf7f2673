package search

import (
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/schema"
)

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
	switch t.Kind {
	case plan.Constant:
		return func(schema.Value) (schema.Value, error) { return t.Value, nil }
	case plan.Property:
		return func(v schema.Value) (schema.Value, error) { return v, nil }
	}
	var readers []func(schema.Value) (schema.Value, error)
	for _, arg := range t.Args {
		readers = append(readers, ofProperty(arg))
	}
	args, apply := make([]schema.Value, len(readers)), t.Function.Evaluator()
	return func(v schema.Value) (_ schema.Value, err error) {
		for i, read := range readers {
			args[i], err = read(v)
			if err != nil {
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
