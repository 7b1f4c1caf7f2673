package shape

// Sets is a union-find over the numbers below its length. Each set is known by its least member.
type Sets []uint32

// NewSets puts each number in a set of its own.
func NewSets(n int) Sets {
	sets := make(Sets, n)
	for i := range sets {
		sets[i] = uint32(i)
	}
	return sets
}

// Find returns the set that has a number.
func (s Sets) Find(n uint32) uint32 {
	for s[n] != n {
		s[n] = s[s[n]]
		n = s[n]
	}
	return n
}

// Unite makes one set of those of two numbers.
func (s Sets) Unite(a, b uint32) {
	if s[a] != s[b] {
		a, b = s.Find(a), s.Find(b)
		s[max(a, b)] = min(a, b)
	}
}
