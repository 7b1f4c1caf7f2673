package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// cond compiles which rows meet a condition. The caller may change the mask.
func (b *batch) cond(at ast.ID, c plan.Cond, varying plan.Vars) (test func() vector.Mask) {
	switch c := c.(type) {
	case *plan.Compare:
		test = b.compare(at, c)
	case *plan.Pair:
		test = b.pair(c)
	case *plan.Kept:
		test = b.kept(c)
	case *plan.Quantified:
		test = b.quantified(at, c, varying)
	case *plan.Exists:
		test = b.exists(b.w.nestedStep(c), varying)
	}
	if test == nil {
		return b.testEachRow(c.Uses(), b.w.cond(at, c, varying))
	}
	return test
}

func (b *batch) pair(c *plan.Pair) func() vector.Mask {
	if c.Op == plan.Agree || c.Op == plan.Identical {
		return nil
	}
	var buffer vector.Mask
	left, right := b.column(c.A), b.column(c.B)
	equalPasses, greaterPasses := vector.Bit(c.Op == plan.NotAfter), vector.Bit(c.Op == plan.Differ)
	return func() vector.Mask {
		mask, others := vector.Room(&buffer, b.rows), right()
		for row, id := range left() {
			other := others[row]
			mask[row] = vector.Bit(id < other) | vector.Bit(id == other)&equalPasses |
				vector.Bit(id > other)&greaterPasses | vector.Bit(id == Unbound)
		}
		return mask
	}
}

// quantified tries each branch on the rows whose outcome is still open.
func (b *batch) quantified(at ast.ID, c *plan.Quantified, varying plan.Vars) func() vector.Mask {
	passes, same := outcomes(c)
	if len(c.Branches) == 1 && passes[0] && !passes[1] {
		test := b.cond(at, c.Branches[0], varying)
		return func() vector.Mask {
			mask := test()
			vector.Negate(mask)
			return mask
		}
	}
	open := b.below(nil)
	var branches []func() vector.Mask
	for _, branch := range c.Branches {
		branches = append(branches, open.cond(at, branch, varying))
	}
	var buffer vector.Mask
	var counts, rows []uint32
	return func() vector.Mask {
		held, mask := vector.Filled(&counts, b.rows, 0), vector.Room(&buffer, b.rows)
		for i, branch := range branches {
			for row, n := range held {
				mask[row] = vector.Bit(same[n] < len(branches)-i)
			}
			open.show(at, vector.Places(&rows, mask, 1))
			if open.rows == 0 {
				break
			}
			for row, holds := range branch() {
				held[open.from[row]] += uint32(holds)
			}
		}
		for row, n := range held {
			mask[row] = vector.Bit(passes[n])
		}
		return mask
	}
}

func (b *batch) compare(at ast.ID, c *plan.Compare) func() vector.Mask {
	w := b.w
	if !w.may(TypedComparison) || proximityOf(c) != nil {
		return nil
	}
	if coding := w.codingOf(at, c.Left); coding != nil && len(c.To.Uses()) == 0 && coding.isTabulated() {
		return b.compareCodes(at, c, coding)
	}
	if kind := w.kindOf(c.Left); vector.Holds(kind) {
		return b.comparison(at, &c.Bound, kind, func() func() vector.Vector { return b.numbers(at, c.Left) })
	}
	// Texts of one column are ordered as their codes are.
	if c.Left.Kind != plan.Property || c.To == nil || c.To.Kind != plan.Property || !vector.Compares(c.Op) {
		return nil
	}
	left, right := w.codingOf(at, c.Left), w.codingOf(at, c.To)
	if left == nil || right == nil || left.column.Column == nil || left.column.Column != right.column.Column {
		return nil
	}
	return b.compareVectors(c.Comparison, schema.Int, b.codes(at, left), b.codes(at, right))
}

// compareCodes makes a comparison with a constant once for each value that the left side takes.
func (b *batch) compareCodes(at ast.ID, c *plan.Compare, coding *coding) func() vector.Mask {
	const unknown = 2
	codes, right, holds := b.codes(at, coding), b.w.value(at, c.To), c.Test()
	var outcomes, buffer vector.Mask
	return func() vector.Mask {
		if outcomes == nil {
			vector.Filled(&outcomes, int(coding.size), unknown)
		}
		mask, left := vector.Room(&buffer, b.rows), codes()
		for row, code := range left.Words {
			if outcomes[code] == unknown {
				outcomes[code] = vector.Bit(holds(coding.value(code), right()))
			}
			mask[row] = outcomes[code]
		}
		if left.Nulls != nil {
			vector.SetWhere(mask, left.Nulls, vector.Bit(holds(schema.Value{}, right())))
		}
		return mask
	}
}

// intervalEnds returns the ends of an interval that is written out, or nil.
func intervalEnds(t *plan.Term) (ends []*plan.Term, open schema.Openness) {
	if t.Kind == plan.Constant && t.Value.Kind() == schema.Interval {
		items := t.Value.Items()
		return []*plan.Term{{Value: items[0]}, {Value: items[1]}}, t.Value.Openness()
	}
	if open, isWritten := t.Function.Brackets(); isWritten {
		return t.Args, open
	}
	return nil, 0
}

// comparison compiles a constraint on numbers of a kind, which are compiled on demand, or returns nil.
func (b *batch) comparison(
	at ast.ID, c *plan.Bound, kind schema.Kind, compile func() func() vector.Vector,
) func() vector.Mask {
	sides, open := []*plan.Term{c.To}, schema.Closed
	switch {
	case c.To == nil:
		return nil
	case c.Op == operator.In || c.Op == operator.NotIn:
		sides, open = intervalEnds(c.To)
	case !vector.Compares(c.Op):
		return nil
	}
	if len(sides) == 0 {
		return nil
	}
	common := b.w.kindOf(sides[0])
	otherKind := func(t *plan.Term) bool { return b.w.kindOf(t) != common }
	if common != kind && (kind != schema.Int || common != schema.Float) || slices.ContainsFunc(sides, otherKind) {
		return nil
	}
	left := compile()
	if common != kind {
		left = asFloats(left)
	}
	if len(sides) == 1 {
		return b.compareVectors(c.Comparison, common, left, b.numbers(at, c.To))
	}
	var buffer vector.Mask
	low, high := b.numbers(at, sides[0]), b.numbers(at, sides[1])
	return func() vector.Mask {
		mask, all := vector.Room(&buffer, b.rows), [...]vector.Vector{left(), low(), high()}
		vector.Within(mask, common, all[0].Words, all[1].Words, all[2].Words, open)
		if c.Op == operator.NotIn {
			vector.Negate(mask)
		}
		for _, side := range all {
			vector.SetWhere(mask, side.Nulls, vector.Bit(c.Red))
		}
		return mask
	}
}

func (b *batch) compareVectors(
	c expr.Comparison, kind schema.Kind, left, right func() vector.Vector,
) func() vector.Mask {
	var buffer vector.Mask
	return func() vector.Mask {
		mask, x, y := vector.Room(&buffer, b.rows), left(), right()
		vector.Compare(mask, c.Op, kind, x.Words, y.Words)
		vector.SetWhere(mask, x.Nulls, vector.Bit(c.Red))
		vector.SetWhere(mask, y.Nulls, vector.Bit(c.Red))
		return mask
	}
}

func asFloats(ints func() vector.Vector) func() vector.Vector {
	var buffer vector.Buffer
	return func() vector.Vector {
		v := ints()
		words := buffer.Words(len(v.Words))
		vector.ToFloats(words, v.Words)
		return vector.Vector{Words: words, Nulls: v.Nulls}
	}
}
