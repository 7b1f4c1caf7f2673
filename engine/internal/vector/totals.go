package vector

import (
	"math"
	"slices"
	"unsafe"

	"striate/engine/internal/budget"
	"striate/internal/lang/operator"
	"striate/internal/store/graph"
	"striate/schema"
)

// Fold says how a group's rows become its value.
type Fold struct {
	Function operator.Aggregate // Sum, Avg, Min or Max; none counts
	Kind     schema.Kind        // of the values; Float for Avg
	Scale    Scale              // of a sum of floats
}

// SlotBytes returns the memory that Totals needs for each group.
func (f Fold) SlotBytes() int64 {
	switch f.Function {
	case operator.Sum:
		return 1 + 16
	case operator.Avg:
		return 1 + 16 + 8
	default:
		return 1 + 8
	}
}

// Totals folds rows into groups, each of which has a slot. The result does not depend on the order of the rows.
type Totals struct {
	Fold
	Account budget.Account

	states  []uint8
	words   []int64 // counts, or the best values in their Order
	sums    []wide
	added   int64
	settled bool // whether the last batch opened no group, as with few groups most do not

	places, slots []uint32
	values        []int64
}

// The states of a slot that is not empty.
const (
	open   = 1
	valued = 2 | open
)

// Grow makes room for so many slots.
func (t *Totals) Grow(slots int) {
	if slots <= len(t.states) {
		return
	}
	slots = max(slots, 2*len(t.states))
	t.states = Grown(t.Account, t.states, slots)
	if t.Function != operator.Sum {
		t.words = Grown(t.Account, t.words, slots)
	}
	if t.Function == operator.Sum || t.Function == operator.Avg {
		t.sums = Grown(t.Account, t.sums, slots)
	}
}

// Grown returns a longer copy of an array without pointers, paid for.
func Grown[T any](account budget.Account, items []T, n int) []T {
	size := int64(unsafe.Sizeof(*new(T)))
	account(size * int64(n))
	defer account(-size * int64(len(items)))
	grown := graph.Allocate[T](n)
	copy(grown, items)
	return grown
}

// Open notes that some groups have a row, and returns the places of those rows that are the first of their group.
func (t *Totals) Open(slots []uint32) (firsts []uint32) {
	firsts, n, states := Room(&t.places, len(slots)), 0, t.states
	if t.settled && !slices.ContainsFunc(slots, func(slot uint32) bool { return states[slot] == 0 }) {
		return nil
	}
	for i, slot := range slots {
		state := states[slot]
		firsts[n], states[slot] = uint32(i), state|open
		n += int(^state & open)
	}
	t.settled = n == 0
	return firsts[:n]
}

// Add folds in the rows that are not null. Where it counts, the words are weights, and nil means one each.
// If a value is beyond it, it returns false and the totals are spoilt.
func (t *Totals) Add(slots []uint32, v Vector) (ok bool) {
	if v.Nulls != nil {
		t.Open(slots)
		places := Places(&t.places, v.Nulls, 0)
		slots = Gather(&t.slots, slots, places)
		if v.Words != nil {
			v.Words = Gather(&t.values, v.Words, places)
		}
	}
	t.added += int64(len(slots))
	switch t.Function {
	case "":
		return t.count(slots, v.Words)
	case operator.Min, operator.Max:
		return t.keepBest(slots, v.Words)
	case operator.Avg:
		t.count(slots, nil)
	default:
		states := t.states
		for _, slot := range slots {
			states[slot] = valued
		}
	}
	if t.Kind == schema.Float {
		return addFloats(t.sums, slots, v.Words, t.Scale) && t.added < MostSummed
	}
	addWholes(t.sums, slots, v.Words)
	return true
}

func (t *Totals) count(slots []uint32, weights []int64) (ok bool) {
	states, counts, signs := t.states, t.words, int64(0)
	if weights == nil {
		for _, slot := range slots {
			states[slot] = valued
			counts[slot]++
		}
		return true
	}
	for i, slot := range slots {
		states[slot] = valued
		counts[slot] += weights[i]
		signs |= counts[slot] | (weights[i] + 1)
	}
	return signs >= 0
}

// Order turns the bits of a float into a word that is ordered as floats are, and back. A whole number is its own.
func Order(kind schema.Kind, word int64) int64 {
	if kind == schema.Float {
		return word ^ word>>63&math.MaxInt64
	}
	return word
}

// best is a word that is greater the better a value is, and back.
func (t *Totals) best(word int64) int64 {
	if t.Function == operator.Min {
		return ^word
	}
	return word
}

func (t *Totals) keepBest(slots []uint32, words []int64) (ok bool) {
	const infinity = 0x7ff << fractionBits
	for i, slot := range slots {
		word := words[i]
		if t.Kind == schema.Float && word&math.MaxInt64 > infinity {
			return false
		} else if t.Kind == schema.Float && word == math.MinInt64 {
			word = 0 // the two zeros tie
		}
		// An empty slot holds zero, so the scores are kept without a sign.
		score := uint64(t.best(Order(t.Kind, word))) ^ 1<<63
		t.states[slot], t.words[slot] = valued, int64(max(uint64(t.words[slot]), score))
	}
	return true
}

// Merge folds some slots of other totals into some of these. It returns false as Add does.
// Several goroutines may merge into different slots at once.
func (t *Totals) Merge(slots []uint32, other *Totals, from []uint32) (ok bool) {
	signs := int64(0)
	for i, slot := range slots {
		t.states[slot] |= other.states[from[i]]
		switch t.Function {
		case operator.Min, operator.Max:
			t.words[slot] = int64(max(uint64(t.words[slot]), uint64(other.words[from[i]])))
		case "", operator.Avg:
			t.words[slot] += other.words[from[i]]
			signs |= t.words[slot]
		}
		if t.sums != nil {
			t.sums[slot].add(other.sums[from[i]])
		}
	}
	return signs >= 0
}

// Added returns how many values have been folded in.
func (t *Totals) Added() int64 { return t.added }

// Used returns the slots from lo up to hi that have a row.
func (t *Totals) Used(buffer *[]uint32, lo, hi int) []uint32 {
	states := t.states[min(lo, len(t.states)):min(hi, len(t.states))]
	return placesFrom(Room(buffer, len(states)), states, open, uint32(lo))
}

// Take returns the values of some slots, and empties them. Several goroutines may take different slots at once.
func (t *Totals) Take(buffer *Buffer, slots []uint32) Vector {
	words, nulls := buffer.Words(len(slots)), buffer.Nulls(len(slots))
	states := t.states
	for i, slot := range slots {
		nulls[i], states[slot] = Bit(states[slot] != valued), 0
	}
	switch {
	case t.Function == "":
		clear(nulls)
		for i, slot := range slots {
			words[i], t.words[slot] = t.words[slot], 0
		}
	case t.sums == nil:
		for i, slot := range slots {
			words[i], t.words[slot] = Order(t.Kind, t.best(t.words[slot]^math.MinInt64)), 0
		}
	case t.Kind != schema.Float:
		for i, slot := range slots {
			sum := t.sums[slot]
			words[i], t.sums[slot] = int64(sum.low), wide{}
			nulls[i] |= Bit(int64(sum.high) != words[i]>>63)
		}
	default:
		out, sums, unit := floats(words), t.sums, math.Ldexp(1, int(t.Scale))
		for i, slot := range slots {
			out[i], sums[slot] = sums[slot].float()*unit, wide{}
		}
		for i := 0; t.Function == operator.Avg && i < len(slots); i++ {
			out[i], t.words[slots[i]] = out[i]/float64(t.words[slots[i]]), 0
		}
	}
	return Vector{words, nulls}.Tidied()
}
