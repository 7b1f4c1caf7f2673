package keys

import "striate/internal/store/bitset"

// Marks is a set of small numbers that empties in the time it took to fill.
type Marks struct {
	bitset.Set
	touched []uint32 // the words that are not zero
}

// NewMarks returns an empty set with room for the numbers below n.
func NewMarks(n int) *Marks { return &Marks{Set: bitset.New(n)} }

// Mark adds i and reports whether it is new.
func (m *Marks) Mark(i uint32) bool {
	word, bit := m.Set[i>>6], uint64(1)<<(i&63)
	if word == 0 {
		m.touched = append(m.touched, i>>6)
	}
	m.Set[i>>6] = word | bit
	return word&bit == 0
}

// Reset empties the set.
func (m *Marks) Reset() {
	for _, i := range m.touched {
		m.Set[i] = 0
	}
	m.touched = m.touched[:0]
}
