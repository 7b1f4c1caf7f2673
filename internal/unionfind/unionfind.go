// Package unionfind keeps disjoint sets of numbers.
package unionfind

// Sets holds the numbers below its length. Each points at a lesser member of its set, or at itself if it is the least.
type Sets []uint32

// New puts each number in a set of its own.
func New(n int) Sets {
	sets := make(Sets, n)
	for i := range sets {
		sets[i] = uint32(i)
	}
	return sets
}

// Find returns the least member of the set that has a number.
func (s Sets) Find(n uint32) uint32 {
	for s[n] != n {
		s[n] = s[s[n]]
		n = s[n]
	}
	return n
}

// Unite makes one set of those of two numbers. It is Rem's algorithm, which climbs from both at once and splices the
// two paths.
func (s Sets) Unite(a, b uint32) {
	for s[a] != s[b] {
		if s[a] < s[b] {
			a, b = b, a
		}
		parent := s[a]
		s[a] = s[b]
		if parent == a {
			return
		}
		a = parent
	}
}

// Labels points each number at the least member of its set.
func (s Sets) Labels() []uint32 {
	for i, parent := range s {
		s[i] = s[parent]
	}
	return s
}
