package summary

import (
	"math"
	"slices"
	"strconv"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/datatype"
	"striate/internal/store/graph"
	"striate/schema"
)

// mostBins is about how many buckets a histogram has at most.
const mostBins = 12

// histogram counts values between round edges. A bin holds its lower edge; the last holds the greatest value too.
type histogram struct {
	edges  []schema.Value
	counts []int64
	odd    int64 // infinite or NaN
	closed bool  // the last edge is the greatest value, since no round one lies past it
}

func isFinite(v schema.Value) bool {
	return v.Kind() != schema.Float || !math.IsInf(v.Float(), 0) && !math.IsNaN(v.Float())
}

func newHistogram(least, most schema.Value) *histogram {
	edge := edgesFor(least, most)
	h := &histogram{edges: []schema.Value{edge(0)}}
	if first := h.edges[0]; first.IsNull() || !isFinite(first) || schema.Compare(first, least) > 0 {
		h.edges[0] = least
	}
	for i := 1; !h.closed && schema.Compare(h.edges[i-1], most) <= 0; i++ {
		next := edge(i)
		if !isFinite(next) || schema.Compare(next, h.edges[i-1]) <= 0 {
			next, h.closed = most, true
		}
		h.edges = append(h.edges, next)
	}
	h.counts = make([]int64, len(h.edges)-1)
	return h
}

func (h *histogram) add(v schema.Value, _ graph.Entity) error {
	if !isFinite(v) {
		h.odd++
	} else if !v.IsNull() {
		bin, onEdge := slices.BinarySearchFunc(h.edges, v, schema.Compare)
		if !onEdge {
			bin--
		}
		h.counts[min(bin, len(h.counts)-1)]++
	}
	return nil
}

func (h *histogram) buckets() []Bucket {
	var buckets []Bucket
	for i, count := range h.counts {
		b := Bucket{Low: h.edges[i], High: h.edges[i+1], Open: schema.OpenHigh, Entity: graph.NoEntity, Count: count}
		if h.closed && i == len(h.counts)-1 {
			b.Open = schema.Closed
		}
		buckets = append(buckets, b)
	}
	return buckets
}

// roundStep returns the least of 1, 2, 5, 10, 20... or 0.1, 0.2... that cuts a span into few enough bins.
func roundStep(span float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/mostBins)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power*mostBins >= span {
			return factor * power
		}
	}
	return 10 * power
}

var clockSteps = []int64{
	calendar.Second, 5 * calendar.Second, 15 * calendar.Second,
	calendar.Minute, 5 * calendar.Minute, 10 * calendar.Minute, 30 * calendar.Minute,
	calendar.Hour, 3 * calendar.Hour, 6 * calendar.Hour, 12 * calendar.Hour,
}

// timeStep is roundStep for microseconds.
func timeStep(span float64) int64 {
	for _, step := range clockSteps {
		if float64(step)*mostBins >= span {
			return step
		}
	}
	if span > 4*float64(calendar.Year) {
		return int64(max(roundStep(span/float64(calendar.Year)), 1)) * calendar.Year
	}
	return int64(max(roundStep(span/float64(calendar.Day)), 1)) * calendar.Day
}

func floorTo(n, step int64) int64 { return n - (n%step+step)%step }

// edgesFor returns the round edges from the least value on. Past the range of the type they are null or wrap around.
func edgesFor(least, most schema.Value) func(i int) schema.Value {
	kind := least.Kind()
	if kind == schema.Float {
		step := roundStep(most.Float() - least.Float())
		return func(i int) schema.Value {
			edge := (math.Floor(least.Float()/step) + float64(i)) * step
			edge, _ = strconv.ParseFloat(strconv.FormatFloat(edge, 'g', 15, 64), 64) // 0.3, not 0.30000000000000004
			return schema.NewFloat(edge)
		}
	}
	span := float64(datatype.Micros(most)) - float64(datatype.Micros(least))
	step := timeStep(span)
	switch {
	case kind == schema.Int:
		step = int64(max(roundStep(span), 1))
	case kind != schema.Duration && span > 4*float64(calendar.Month):
		return calendarEdges(least, span/float64(calendar.Month))
	}
	return func(i int) schema.Value {
		edge := floorTo(datatype.Micros(least), step) + int64(i)*step
		if kind == schema.Date || kind == schema.DateTime {
			return calendar.NewMoment(kind, edge)
		}
		return schema.NewWhole(kind, edge)
	}
}

// calendarEdges starts each bin on the first of a month.
func calendarEdges(least schema.Value, months float64) func(i int) schema.Value {
	step := 12 * int64(max(roundStep(months/12), 1))
	for _, shorter := range []int64{6, 3, 1} {
		if float64(shorter)*mostBins >= months {
			step = shorter
		}
	}
	first := floorTo(int64(least.Time().Year()*12+int(least.Time().Month())-1), step)
	return func(i int) schema.Value {
		start := time.Date(0, time.Month(first+int64(i)*step+1), 1, 0, 0, 0, 0, time.UTC)
		return calendar.NewMoment(least.Kind(), start.UnixMicro())
	}
}
