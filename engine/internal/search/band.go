package search

import (
	"cmp"
	"math"
	"slices"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// band narrows an expansion whose relationships must have a number near one of the row's to a range of codes.
// A short run is tested where it lies. A hub that is met often is sorted, and searched from then on.
type band struct {
	column    column
	inbound   *graph.Column        // the same by the positions of an In list, if there is such a copy
	low, high func() vector.Vector // nil where there is no bound
	hubs      map[hubKey]*hub
	account   budget.Account

	codes []int64
	rows  []uint32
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
func (j *Job) bandColumn(m *move) *column {
	r := m.rangeJoin
	if r == nil || r.own.Kind != plan.Property || r.own.Var != m.edges[0].link.Rel || !j.may(Bands) ||
		r.op != operator.In && !vector.Compares(r.op) {
		return nil
	}
	columns, known := j.columns(r.own), []*plan.Term{r.known}
	if r.op == operator.In {
		known, _ = intervalEnds(r.known)
	}
	otherKind := func(t *plan.Term) bool { return j.kindOf(t) != r.own.Property.Type.Kind }
	if len(columns) != 1 || !j.alwaysIn(r.own.Var, columns[0]) || !vector.Holds(r.own.Property.Type.Kind) ||
		len(known) == 0 || slices.ContainsFunc(known, otherKind) {
		return nil
	}
	return &columns[0]
}

func (b *batch) band(x *expander) *band {
	column := b.w.bandColumn(x.move)
	if column == nil {
		return nil
	}
	r := x.rangeJoin
	at := r.item.factor.Origin()
	d := &band{column: *column, hubs: map[hubKey]*hub{}, account: b.w.Account(at)}
	if x.out.inbound != nil {
		if copied, ok := x.inboundCopy(*column); ok {
			d.inbound = copied.Column
		}
	}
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

// inPlace returns a column that has the codes of the expander's list in a row, and where they start. It may be nil.
func (d *band) inPlace(x *expander) (_ *graph.Column, shift uint32) {
	if x.list.Along {
		return d.column.Column, x.list.Table.Rels.Lo - d.column.rows.Lo
	}
	return d.inbound, 0
}

// warm loads the start of each run together, as batch.warm does.
func (d *band) warm(x *expander) {
	if column, shift := d.inPlace(x); column != nil {
		rows := vector.Room(&d.rows, len(x.los))
		for i, lo := range x.los {
			rows[i] = shift + min(lo, uint32(len(x.list.Neighbours)-1))
		}
		column.GatherCodes(vector.Room(&d.codes, len(rows)), rows, 0)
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
	column, shift := d.inPlace(x)
	if column == nil { // its codes lie apart, and are best read together by the test that follows
		x.take(row, lo, hi)
		return
	}
	x.meter.spend(int(hi - lo))
	for lo < hi {
		if x.pending == len(x.places) {
			x.flush()
		}
		places, end := x.places[x.pending:], min(hi, lo+uint32(len(x.places)-x.pending))
		n := column.RowsBetween(places, shift+lo, shift+end, first, last)
		for i := range n {
			places[i], x.from[x.pending+i] = places[i]-shift, row
		}
		x.pending, lo = x.pending+n, end
	}
}

// sorted returns a run by code, once to test it all again and again has cost about as much as to sort it.
func (d *band) sorted(x *expander, lo, hi uint32) []codeAt {
	longRun, often := x.in.w.batchRows/16, x.in.w.batchRows/32
	column, shift := d.inPlace(x)
	if column == nil {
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
			switch rel := x.list.Rel(place); {
			case !x.edge.rels.set.Admits(rel):
			case column != nil:
				h.sorted = append(h.sorted, codeAt{column.Code(shift + place), place})
			default:
				h.sorted = append(h.sorted, codeAt{d.column.Code(rel - d.column.rows.Lo), place})
			}
		}
		slices.SortFunc(h.sorted, func(a, b codeAt) int { return cmp.Compare(a.code, b.code) })
	}
	return h.sorted
}
