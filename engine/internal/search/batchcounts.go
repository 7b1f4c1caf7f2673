package search

import (
	"slices"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
)

// count compiles the number of a step's bindings for each row. The caller may change the counts.
func (b *batch) count(s *step, varying plan.Vars) func() []int64 {
	w, m := b.w, s.bare()
	if b.byRows(s, varying) {
		return b.countByRows(s, w.count(s, varying))
	}
	return remembered(b, s, counting, varying, func(in *batch, varying plan.Vars) func() []int64 {
		switch {
		case s.difference != nil:
			return in.subtract(s.difference, varying)
		case m != nil && m.method == expansion && m.byDegree() && w.may(Degrees):
			return in.degrees(m)
		case m != nil && m.bindRel && m.method == expansion && m.domain.set == nil && m.edges[0].isAlong() &&
			len(m.edges[0].lists) <= manyTables && m.edges[0].rels.set != nil && m.edges[0].rels.share() > 1.0/8 &&
			!slices.ContainsFunc(m.edges[0].tables, skipsLoops) && w.may(Degrees):
			return in.degreesAmong(m)
		case m != nil && m.alone:
			return atLeastOne(in.count(m.inner, varying))
		}
		if leaf := w.countLeaf(s, varying); leaf != nil {
			return in.countByRows(s, leaf)
		} else if byClass := w.countByClass(s, varying); byClass != nil {
			return in.countByRows(s, byClass)
		} else if s.atHubs != nil {
			return in.byHub(s, varying)
		}
		return in.sum(s, varying)
	})
}

func (b *batch) countByRows(s *step, count func() int64) func() []int64 {
	var buffer, counts []int64
	warm, each, visit := b.warm(s.moves[0].edges), b.eachRow(s.inputs), func(row int) { counts[row] = count() }
	return func() []int64 {
		counts = vector.Room(&buffer, b.rows)
		warm()
		each(visit)
		return counts
	}
}

// degreesAmong compiles how many candidates each row has along lists whose relationships lie together.
func (b *batch) degreesAmong(m *move) func() []int64 {
	var buffer []int64
	e, meter := m.edges[0], b.w.meter(m)
	nears := b.column(e.near)
	return func() []int64 {
		counts := vector.Filled(&buffer, b.rows, 0)
		for i := range e.tables {
			list := &e.tables[i]
			for row, near := range nears() {
				lo, hi := list.Run(near)
				counts[row] += int64(e.rels.set.CountRange(list.Rel(lo), list.Rel(hi)))
			}
			meter.spend(b.rows)
		}
		return counts
	}
}

func skipsLoops(l adjlist.List) bool { return l.SkipLoops }

func atLeastOne(count func() []int64) func() []int64 {
	return func() []int64 {
		counts := count()
		for row, n := range counts {
			counts[row] = max(n, 1)
		}
		return counts
	}
}

func (b *batch) subtract(d *difference, varying plan.Vars) func() []int64 {
	some := b.below(nil)
	all, excluded := b.count(d.all, varying), some.count(d.excluded, varying)
	var rows []uint32
	return func() []int64 {
		counts := all()
		rows = rows[:0]
		for row, n := range counts {
			if n != 0 && n != tooMany {
				rows = append(rows, uint32(row))
			}
		}
		if len(rows) > 0 {
			some.show(d.all.origin(), rows)
			for i, n := range excluded() {
				counts[rows[i]] -= n
			}
		}
		return counts
	}
}

// byHub counts a step by subtraction at hubs, and as it stands elsewhere.
func (b *batch) byHub(s *step, varying plan.Vars) func() []int64 {
	degrees, sides := b.degrees(s.moves[0]), [2]*batch{b.below(nil), b.below(nil)}
	ways := [2]func() []int64{sides[0].sum(s, varying), sides[1].subtract(s.atHubs, varying)}
	var buffer vector.Mask
	var rows []uint32
	return func() []int64 {
		counts, isHub := degrees(), vector.Room(&buffer, b.rows)
		for row, degree := range counts {
			isHub[row] = vector.Bit(degree > hubDegree)
		}
		for i, side := range sides {
			if rows := vector.Places(&rows, isHub, uint8(i)); len(rows) > 0 {
				side.show(s.origin(), rows)
				for at, n := range ways[i]() {
					counts[rows[at]] = n
				}
			}
		}
		return counts
	}
}

// sum compiles the sum, over the bindings of a step's moves, of the product of its parts.
func (b *batch) sum(s *step, varying plan.Vars) func() []int64 {
	if m := s.moves[0]; m.method == noLoop && len(m.tests)+len(m.checks) == 0 && len(s.parts) == 1 {
		return b.count(s.parts[0], varying)
	}
	var buffer, totals []int64
	search := b.through(s, varying, func(out *batch) func() {
		origins, product := out.origins(b), out.product(s.parts, b.w.varyingAfter(s.moves, varying))
		return func() {
			switch products := product(); {
			case len(s.parts) > 0:
				for row, origin := range origins() {
					totals[origin] = plus(totals[origin], products[row])
				}
			case len(totals) == 1:
				totals[0] += int64(out.rows)
			default:
				for _, origin := range origins() {
					totals[origin]++
				}
			}
		}
	})
	return func() []int64 {
		totals = vector.Filled(&buffer, b.rows, 0)
		search()
		return totals
	}
}

// product compiles the product of the counts of some parts. It may drop rows where that is zero.
func (b *batch) product(parts []*step, varying plan.Vars) func() []int64 {
	var counts []func() []int64
	for _, part := range slices.SortedStableFunc(slices.Values(parts), cheapestFirst) {
		counts = append(counts, b.count(part, varying))
	}
	var buffer []int64
	var rows []uint32
	return func() (products []int64) {
		for i, count := range counts {
			if i == 0 {
				products = count()
				continue
			}
			rows, n := vector.Room(&rows, b.rows), 0
			for row, product := range products {
				rows[n] = uint32(row)
				n += int(vector.Bit(product != 0))
			}
			products = vector.Gather(&buffer, products, rows[:n])
			if !b.keepOnly(rows[:n]) {
				break
			}
			for row, n := range count() {
				products[row] = times(products[row], n)
			}
		}
		return products
	}
}
