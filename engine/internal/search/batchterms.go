package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/schema"
)

// kindOf returns the kind of a term's values, or Null if it has none or that is not known.
func (r *Run) kindOf(t *plan.Term) (kind schema.Kind) {
	switch t.Kind {
	case plan.Constant:
		return t.Value.Kind()
	case plan.Property:
		return t.Property.Type.Kind
	case plan.Call:
		return t.Function.Result.Kind
	case plan.Lookup:
		if coded := r.tables[t.Aggregate].coded; coded != nil {
			return coded.kind
		}
	case plan.Choice:
		for _, arg := range slices.DeleteFunc(slices.Clone(t.Args), isNull) {
			if kind != schema.Null && r.kindOf(arg) != kind || r.kindOf(arg) == schema.Null {
				return schema.Null
			}
			kind = r.kindOf(arg)
		}
	case plan.Now:
		return schema.DateTime
	case plan.TypeOf:
		return schema.Int
	}
	return kind
}

func isNull(t *plan.Term) bool { return t.Kind == plan.Constant && t.Value.IsNull() }

// hoisted compiles a term in the batch above, if that has all it reads and fewer rows. Else it returns nil.
func (b *batch) hoisted(t *plan.Term, compile func(*batch) func() vector.Vector) func() vector.Vector {
	if uses := t.Uses(); !b.fansOut || uses.Meets(b.binds) || len(uses) == 0 {
		return nil
	}
	var buffer vector.Buffer
	above := perBatch(b.up, compile(b.up))
	return func() vector.Vector { return buffer.Gather(above(), b.from) }
}

// numbers compiles a term that is null or of a kind that vectors hold. What it returns must not be changed.
func (b *batch) numbers(at ast.ID, t *plan.Term) (read func() vector.Vector) {
	if len(t.Uses()) == 0 {
		return b.constant(b.w.value(at, t))
	}
	if hoisted := b.hoisted(t, func(up *batch) func() vector.Vector { return up.numbers(at, t) }); hoisted != nil {
		return hoisted
	}
	switch t.Kind {
	case plan.Property:
		read = b.property(t)
	case plan.Call:
		read = b.call(at, t)
	case plan.Lookup:
		read = b.lookup(t)
	case plan.Choice:
		read = b.choice(at, t)
	}
	if read != nil {
		return read
	}
	var buffer vector.Buffer
	var v vector.Vector
	value, each := b.w.value(at, t), b.eachRow(t.Uses())
	visit := func(row int) {
		own := value()
		v.Words[row], v.Nulls[row] = own.Whole(), vector.Bit(own.IsNull())
	}
	return func() vector.Vector {
		v = vector.Vector{Words: buffer.Words(b.rows), Nulls: buffer.Nulls(b.rows)}
		each(visit)
		return v
	}
}

func (b *batch) constant(value func() schema.Value) func() vector.Vector {
	var words []int64
	var nulls vector.Mask
	return func() vector.Vector {
		if len(words) < b.rows {
			words = vector.Filled(&words, b.rows, value().Whole())
			if value().IsNull() {
				nulls = vector.Filled(&nulls, b.rows, 1)
			}
		}
		if nulls != nil {
			return vector.Vector{Words: words[:b.rows], Nulls: nulls[:b.rows]}
		}
		return vector.Vector{Words: words[:b.rows]}
	}
}

// alwaysIn reports whether every row binds a variable to a row of a column.
func (r *Run) alwaysIn(v plan.Var, c column) bool {
	return r.plan.Vars[v].Types != nil && r.domainOf(v).whole == c.rows.Len()
}

// columnCodes compiles the codes of a column. The caller may change them.
func (b *batch) columnCodes(c column, v plan.Var) func() vector.Vector {
	if x := b.inbound; x != nil && v == x.edge.link.Rel {
		if copied, ok := x.inboundCopy(c); ok {
			return b.codesAt(copied, func() []uint32 { return b.held[0] }, true)
		}
	}
	return b.codesAt(c, b.column(v), b.w.alwaysIn(v, c) && !b.w.plan.Vars[v].Nullable)
}

// codesAt compiles the codes of some rows. Unless they are sure to be the column's, others give null.
func (b *batch) codesAt(c column, column func() []uint32, sure bool) func() vector.Vector {
	var buffer vector.Buffer
	var inside []uint32
	present := c.Present()
	return func() vector.Vector {
		ids, codes := column(), vector.Vector{Words: buffer.Words(b.rows)}
		if !sure && slices.ContainsFunc(ids, func(id uint32) bool { return !c.rows.Has(id) }) {
			codes.Nulls, inside = buffer.Nulls(b.rows), append(inside[:0], ids...)
			ids = inside
			for row, id := range ids {
				codes.Nulls[row] = vector.Bit(!c.rows.Has(id))
				if !c.rows.Has(id) {
					ids[row] = c.rows.Lo
				}
			}
		}
		c.GatherCodes(codes.Words, ids, c.rows.Lo)
		if present != nil && codes.Nulls == nil {
			codes.Nulls = buffer.Nulls(b.rows)
			clear(codes.Nulls)
		}
		for row := 0; present != nil && row < len(ids); row++ {
			codes.Nulls[row] |= uint8(present.Bit(ids[row]-c.rows.Lo)) ^ 1
		}
		return codes
	}
}

func (b *batch) property(t *plan.Term) func() vector.Vector {
	columns := b.w.columns(t)
	if len(columns) != 1 {
		return nil
	}
	codes := b.columnCodes(columns[0], t.Var)
	return func() vector.Vector {
		v := codes()
		columns[0].DecodeNumbers(v.Words)
		return v
	}
}

func (b *batch) call(at ast.ID, t *plan.Term) func() vector.Vector {
	kernel := vector.KernelOf(t.Function)
	if !b.w.may(Kernels) {
		kernel = nil
	}
	if kernel == nil {
		if coding := b.w.codingOf(at, t); coding != nil && coding.isTabulated() {
			return b.tabulatedNumbers(at, coding)
		}
	}
	if slices.ContainsFunc(t.Args, func(arg *plan.Term) bool { return !vector.Holds(b.w.kindOf(arg)) }) {
		return nil
	}
	var readers []func() vector.Vector
	var kinds []schema.Kind
	for _, arg := range t.Args {
		readers, kinds = append(readers, b.numbers(at, arg)), append(kinds, b.w.kindOf(arg))
	}
	var buffer vector.Buffer
	args, values, apply := make([]vector.Vector, len(kinds)), make([]schema.Value, len(kinds)), t.Function.Evaluator()
	return func() vector.Vector {
		words, left := buffer.Words(b.rows), buffer.Nulls(b.rows) // rows that are left to the definition, then nulls
		for i, read := range readers {
			args[i] = read()
		}
		if kernel == nil {
			vector.Filled(&left, b.rows, 1)
		} else {
			kernel(words, left, args)
		}
		for _, arg := range args {
			vector.SetWhere(left, arg.Nulls, 1)
		}
		if !vector.Any(left) {
			return vector.Vector{Words: words}
		}
		for row, isLeft := range left {
			if isLeft == 0 {
				continue
			}
			for i, arg := range args {
				values[i] = arg.Value(kinds[i], row)
			}
			value, err := apply(values)
			if err != nil {
				exceed(at, err.Error())
			}
			words[row], left[row] = value.Whole(), vector.Bit(value.IsNull())
		}
		return vector.Vector{Words: words, Nulls: left}
	}
}

func (b *batch) tabulatedNumbers(at ast.ID, coding *coding) func() vector.Vector {
	var buffer vector.Buffer
	read := b.codes(at, coding)
	return func() vector.Vector {
		codes, words := read(), buffer.Words(b.rows)
		for row, code := range codes.Words {
			words[row] = coding.values[code].Whole()
		}
		return vector.Vector{Words: words, Nulls: codes.Nulls}
	}
}

func (b *batch) choice(at ast.ID, t *plan.Term) func() vector.Vector {
	var guards []func() []uint32
	var readers []func() vector.Vector
	for i, guard := range t.Guards {
		guards, readers = append(guards, b.column(guard)), append(readers, b.numbers(at, t.Args[i]))
	}
	var words []int64
	var nulls vector.Mask
	return func() vector.Vector {
		v := vector.Vector{Words: vector.Room(&words, b.rows), Nulls: vector.Filled(&nulls, b.rows, 1)}
		for i, read := range slices.Backward(readers) { // so that the first has the last word
			own := read()
			for row, id := range guards[i]() {
				word, null := v.Words[row], v.Nulls[row]
				if ownWord, ownNull := own.Words[row], vector.Bit(own.IsNull(row)); id != Unbound {
					word, null = ownWord, ownNull
				}
				v.Words[row], v.Nulls[row] = word, null
			}
		}
		return v.Tidied()
	}
}
