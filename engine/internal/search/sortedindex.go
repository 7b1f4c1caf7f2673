package search

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"striate/engine/internal/budget"
	"striate/internal/store/graph"
	"striate/schema"
)

type candidate struct {
	value          schema.Value
	near, rel, far uint32
}

// sortedIndex holds a move's candidates by value.
type sortedIndex struct {
	items  []candidate
	order  []uint64 // places in items, by value
	wholes []int64  // beside order, if the values are all of one whole kind
	kind   schema.Kind

	account  budget.Account
	contents budget.Gauge // what the values point at
}

func (s *sortedIndex) at(i int) *candidate { return &s.items[s.order[i]] }

func (s *sortedIndex) sort() {
	s.order = budget.Grow(s.account, s.order[:0], len(s.items))
	s.wholes = budget.Grow(s.account, s.wholes[:0], len(s.items))
	if len(s.items) == 0 || s.sortWholes() {
		return
	}
	for i := range s.items {
		s.order = append(s.order, uint64(i))
	}
	slices.SortFunc(s.order, func(a, b uint64) int { return compare(s.items[a].value, s.items[b].value) })
}

// sortWholes sorts words that hold a value above its place, if they fit: that needs no function to compare them.
func (s *sortedIndex) sortWholes() bool {
	s.kind = s.items[0].value.Kind()
	least, most := s.items[0].value.Whole(), s.items[0].value.Whole()
	for i := range s.items {
		value := &s.items[i].value
		least, most = min(least, value.Whole()), max(most, value.Whole())
		if value.Kind() != s.kind {
			return false
		}
	}
	shift := bits.Len(uint(len(s.items)))
	if !isWhole(s.kind) || bits.Len64(uint64(most-least))+shift > 64 {
		return false
	}
	for i := range s.items {
		s.order = append(s.order, uint64(s.items[i].value.Whole()-least)<<shift|uint64(i))
	}
	slices.Sort(s.order)
	for i, word := range s.order {
		s.order[i], s.wholes = word&(1<<shift-1), append(s.wholes, least+int64(word>>shift))
	}
	return true
}

func compare(a, b schema.Value) int {
	if a.Kind() == b.Kind() && isWhole(a.Kind()) {
		return cmp.Compare(a.Whole(), b.Whole())
	}
	return schema.Compare(a, b)
}

// passing is what kind of values can pass a range join.
type passing uint8

const (
	nothing passing = iota
	oneRange
	anything
)

// lookup returns the places outside which no candidate can pass, and whether all within them do.
func (s *sortedIndex) lookup(r graph.Range, what passing) (lo, hi int, exact bool) {
	kind, hi := max(r.Low.Kind(), r.High.Kind()), len(s.items)
	switch {
	case what == nothing || hi == 0:
		return 0, 0, true
	case len(s.wholes) > 0 && kind == s.kind && what == oneRange:
	case what == anything || kind >= schema.Composite,
		s.at(0).value.Kind() != kind || s.at(hi-1).value.Kind() != kind:
		return 0, hi, false
	}
	if !r.Low.IsNull() {
		lo = s.firstBeyond(0, r.Low, r.Open&schema.OpenLow == 0)
	}
	if !r.High.IsNull() {
		hi = s.firstBeyond(lo, r.High, r.Open&schema.OpenHigh != 0)
	}
	return lo, hi, kind != schema.Float // NaN sorts first and passes nothing
}

// firstBeyond returns the first place, from one on, whose value is greater than another, or equal if orEqual is set.
func (s *sortedIndex) firstBeyond(from int, value schema.Value, orEqual bool) int {
	if len(s.wholes) == 0 || value.Kind() != s.kind {
		return from + sort.Search(len(s.items)-from, func(i int) bool {
			order := compare(s.at(from+i).value, value)
			return order > 0 || order == 0 && orEqual
		})
	}
	const sign = 1 << 63
	threshold, slack := uint64(value.Whole())^sign, uint64(1)
	if orEqual {
		slack = 0
	}
	for n := len(s.wholes) - from; n > 0; n /= 2 {
		// A branch here could not be predicted.
		_, below := bits.Sub64(uint64(s.wholes[from+n/2])^sign, threshold, slack)
		from += (n - n/2) & -int(below)
	}
	return from
}
