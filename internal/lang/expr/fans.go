package expr

import (
	"iter"
	"math"
	"slices"

	"striate/internal/lang/calendar"
	"striate/schema"
)

func elements(collection value) iter.Seq[value] {
	return func(yield func(value) bool) {
		for items := collection.Items(); len(items) > 0 && yield(items[0]); {
			items = items[run(items, items[0]):]
		}
	}
}

// parts yields the subsets of a set or the distinct subbags of a bag, each built only when it is asked for.
func parts(collection value) iter.Seq[value] {
	return func(yield func(value) bool) {
		items := collection.Items()
		if len(items) == 0 {
			return
		}
		var places []int // of the items in the part; of equal items, always the first ones
		for next := 0; ; {
			part := make([]value, len(places))
			for i, place := range places {
				part[i] = items[place]
			}
			if !yield(schema.NewCollection(collection.Kind(), part)) {
				return
			}
			for next == len(items) {
				if len(places) == 0 {
					return
				}
				last := places[len(places)-1]
				places, next = places[:len(places)-1], last+run(items[last:], items[last])
			}
			places, next = append(places, next), next+1
		}
	}
}

// steps is the values of a discrete type in an interval.
type steps struct {
	kind                schema.Kind
	first, last, stride int64
	only                []int64 // a categorical type's values, which may have gaps
}

func stepsOf(t *schema.Type, interval value) steps {
	s := steps{kind: t.Kind, first: 1, stride: 1}
	if t.Kind == schema.DateTime {
		s.stride = calendar.Second
	}
	ends := interval.Items()
	if len(ends) == 0 || interval.Openness() != schema.Closed && schema.Equal(ends[0], ends[1]) {
		return s
	}
	s.first, s.last = ends[0].Whole(), ends[1].Whole()
	if interval.Openness()&schema.OpenLow != 0 {
		s.first += s.stride
	}
	if interval.Openness()&schema.OpenHigh != 0 {
		s.last--
	}
	if t.Kind == schema.Categorical {
		s.only = slices.DeleteFunc(categoryOrder(t), func(n int64) bool { return n < s.first || n > s.last })
	}
	return s
}

func (s steps) exceeds(limit uint64) bool {
	return s.kind != schema.Categorical && s.first <= s.last && uint64(s.last-s.first)/uint64(s.stride) >= limit
}

func (s steps) all(yield func(value) bool) {
	if s.kind == schema.Categorical {
		for _, n := range s.only {
			if !yield(schema.NewWhole(s.kind, n)) {
				return
			}
		}
		return
	}
	for n := s.first; n <= s.last && yield(schema.NewWhole(s.kind, n)) && n < math.MaxInt64; {
		n += s.stride
	}
}

func stepping(b binding) func(value) iter.Seq[value] {
	return func(interval value) iter.Seq[value] { return stepsOf(b.result, interval).all }
}
