package search

import (
	"math/bits"
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// closeness says that the relationships which one group counts have codes of a column close together:
// at most 1<<shift apart.
type closeness struct {
	column column
	shift  int
}

// windowOf finds a test that holds a link's number within a fixed distance of a part of a key, or returns nil.
func (p *problem) windowOf(link *plan.Link, key []*plan.Term) *closeness {
	for _, it := range p.items {
		c, ok := it.cond().(*plan.Compare)
		if !ok || !isOfProperty(c) || c.Left.Var != link.Rel || c.Op != operator.In {
			continue
		}
		ends, _ := intervalEnds(c.To)
		column, isScalar := p.scalarColumn(c.Left)
		if kind := c.Left.Property.Type.Kind; ends == nil || !isScalar || !p.alwaysIn(link.Rel, column) ||
			kind != schema.DateTime && kind != schema.Int || p.kindOf(ends[0]) != kind || p.kindOf(ends[1]) != kind {
			continue
		}
		from, before := p.offsetFrom(it.factor.Origin(), ends[0])
		to, after := p.offsetFrom(it.factor.Origin(), ends[1])
		least, inKey := column.Decode(0).Whole(), func(t *plan.Term) bool { return sameTerm(t, from) }
		if sameTerm(from, to) && slices.ContainsFunc(key, inKey) && least < mostOffset {
			_, width := column.CodesAround(least, least+max(after-before, before-after))
			return &closeness{column, bits.Len64(width)}
		}
	}
	return nil
}

// mostOffset keeps sums of offsets from overflowing.
const mostOffset = 1 << 60

// offsetFrom takes a constant off a term of whole numbers that adds or subtracts one.
func (j *Job) offsetFrom(at ast.ID, t *plan.Term) (base *plan.Term, offset int64) {
	sign := map[string]int64{"+": 1, "-": -1}[t.Function.Name]
	if sign == 0 || len(t.Args) != 2 || len(t.Args[1].Uses()) > 0 || j.kindOf(t.Args[0]) != j.kindOf(t) {
		return t, 0
	}
	by := j.NewWorker().value(at, t.Args[1])().Whole()
	if by < -mostOffset || by > mostOffset {
		return t, 0
	}
	return t.Args[0], sign * by
}

// crowded compiles which entities may have so many relationships along an edge in one window. It counts them by
// stretches of codes, of which a window touches two at most.
func (b *batch) crowded(e *edge, within *closeness, meter meter) func(fewest int64) vector.Mask {
	const stretches = 1 << 12 // others share these, which only lets more entities through
	var buffer vector.Mask
	var counts [stretches]uint32
	var rels []uint32
	var codes []int64
	nears := b.column(e.near)
	return func(fewest int64) vector.Mask {
		mask, shift := vector.Room(&buffer, b.rows), within.shift&63
		for row, near := range nears() {
			rels = rels[:0]
			for i := range e.lists {
				for lo, hi := e.lists[i].Run(near); lo < hi; lo++ {
					rels = append(rels, e.lists[i].Rel(lo))
				}
			}
			meter.spend(len(rels))
			codes, most := vector.Room(&codes, len(rels)), uint32(0)
			within.column.GatherCodes(codes, rels, within.column.rows.Lo)
			for _, code := range codes {
				own := uint64(code) >> shift
				counts[own%stretches]++
				most = max(most, counts[own%stretches]+max(counts[(own-1)%stretches], counts[(own+1)%stretches]))
			}
			for _, code := range codes {
				counts[uint64(code)>>shift%stretches] = 0
			}
			mask[row] = vector.Bit(int64(most) >= fewest)
		}
		return mask
	}
}
