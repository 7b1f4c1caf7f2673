package search

import (
	"cmp"
	"math"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/operator"
	"striate/schema"
)

// band narrows an expansion whose relationships must have a number near one of the row's to a range of codes.
// A short run is tested where it lies. A hub that is met often is sorted, and searched from then on.
type band struct {
	column    column
	low, high func() vector.Vector // nil where there is no bound
	hubs      map[hubKey]*hub
	account   budget.Account

	codes []int64
	rels  []uint32
}

type hubKey struct {
	list  int
	start uint32
}

type hub struct {
	visits int
	sorted []codeAt
}

type codeAt struct {
	code  uint64
	place uint32
}

// bandColumn returns the column of numbers that a move's range join compares, if it is one of its relationships.
func (w *Worker) bandColumn(m *move) *column {
	r := m.rangeJoin
	if r == nil || r.own.Kind != plan.Property || r.own.Var != m.edges[0].link.Rel || !w.may(Bands) {
		return nil
	}
	columns, known := w.columns(r.own), []*plan.Term{r.known}
	if r.op == operator.In {
		known, _ = intervalEnds(r.known)
	}
	otherKind := func(t *plan.Term) bool { return w.kindOf(t) != r.own.Property.Type.Kind }
	if len(columns) != 1 || !w.alwaysIn(r.own.Var, columns[0]) || !vector.Holds(r.own.Property.Type.Kind) ||
		len(known) == 0 || slices.ContainsFunc(known, otherKind) {
		return nil
	}
	return &columns[0]
}

func (b *batch) band(m *move) *band {
	column := b.w.bandColumn(m)
	if column == nil {
		return nil
	}
	r := m.rangeJoin
	at := r.item.factor.Origin()
	d := &band{column: *column, hubs: map[hubKey]*hub{}, account: b.w.Account(at)}
	switch r.op {
	case operator.In:
		ends, _ := intervalEnds(r.known)
		d.low, d.high = b.numbers(at, ends[0]), b.numbers(at, ends[1])
	case operator.Less, operator.AtMost:
		d.high = b.numbers(at, r.known)
	case operator.More, operator.AtLeast:
		d.low = b.numbers(at, r.known)
	default:
		d.low = b.numbers(at, r.known)
		d.high = d.low
	}
	return d
}

// takeRuns gives an expander the positions of each row's run that may be in the row's band.
func (d *band) takeRuns(x *expander) {
	var lows, highs vector.Vector
	if d.low != nil {
		lows = d.low()
	}
	if d.high != nil {
		highs = d.high()
	}
	kind, least, greatest := d.column.Type.Kind, int64(math.MinInt64), int64(math.MaxInt64)
	if kind == schema.Float {
		least, greatest = int64(math.Float64bits(math.Inf(-1))), int64(math.Float64bits(math.Inf(1)))
	}
	d.warm(x)
	for row, lo := range x.los {
		if lo >= x.his[row] || lows.IsNull(row) || highs.IsNull(row) {
			continue
		}
		low, high := least, greatest
		if d.low != nil {
			low = lows.Words[row]
		}
		if d.high != nil {
			high = highs.Words[row]
		}
		if vector.Order(kind, high) < vector.Order(kind, low) {
			low, high = high, low
		}
		first, last := d.column.CodesAround(low, high)
		d.take(x, uint32(row), first, last)
	}
}

// warm loads the start of each run together, as batch.warm does.
func (d *band) warm(x *expander) {
	if x.list.Along {
		rels := vector.Room(&d.rels, len(x.los))
		for row, lo := range x.los {
			rels[row] = min(x.list.Rel(lo), x.list.Table.Rels.Hi-1)
		}
		d.column.GatherCodes(vector.Room(&d.codes, len(rels)), rels, d.column.rows.Lo)
	}
}

func (d *band) take(x *expander, row uint32, first, last uint64) {
	lo, hi := x.los[row], x.his[row]
	if sorted := d.sorted(x, lo, hi); sorted != nil {
		i, _ := slices.BinarySearchFunc(sorted, first, func(c codeAt, code uint64) int {
			return cmp.Compare(c.code, code)
		})
		for ; i < len(sorted) && sorted[i].code <= last; i++ {
			x.take(row, sorted[i].place, sorted[i].place+1)
		}
		return
	}
	if !x.list.Along { // its codes lie apart, and are best read together by the test that follows
		x.take(row, lo, hi)
		return
	}
	x.meter.spend(int(hi - lo))
	for shift := x.list.Table.Rels.Lo - d.column.rows.Lo; lo < hi; {
		if x.pending == len(x.places) {
			x.flush()
		}
		places, end := x.places[x.pending:], min(hi, lo+uint32(len(x.places)-x.pending))
		n := d.column.RowsBetween(places, shift+lo, shift+end, first, last)
		for i := range n {
			places[i], x.from[x.pending+i] = places[i]-shift, row
		}
		x.pending, lo = x.pending+n, end
	}
}

// sorted returns a run by code, once to test it all again and again has cost about as much as to sort it.
func (d *band) sorted(x *expander, lo, hi uint32) []codeAt {
	longRun, often := x.in.w.batchRows/16, x.in.w.batchRows/32
	if !x.list.Along {
		longRun, often = longRun/4, often/4
	}
	if int(hi-lo) <= longRun {
		return nil
	}
	key := hubKey{len(x.earlier), lo}
	h := d.hubs[key]
	if h == nil {
		const hubBytes = 80
		d.account(hubBytes)
		h = &hub{}
		d.hubs[key] = h
	}
	h.visits++
	if h.sorted == nil && h.visits > often {
		x.meter.spend(int(hi - lo))
		h.sorted = budget.Grow(d.account, h.sorted, int(hi-lo))
		for place := lo; place < hi; place++ {
			h.sorted = append(h.sorted, codeAt{d.column.Code(x.list.Rel(place) - d.column.rows.Lo), place})
		}
		slices.SortFunc(h.sorted, func(a, b codeAt) int { return cmp.Compare(a.code, b.code) })
	}
	return h.sorted
}
