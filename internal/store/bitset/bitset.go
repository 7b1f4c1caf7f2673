// Package bitset is a set of small numbers as bare words, so that hot loops and mapped files can share it.
package bitset

import (
	"iter"
	"math/bits"
)

// Set holds number i in bit i%64 of word i/64.
type Set []uint64

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether i, which must be within the set's room, is in it.
func (s Set) Has(i uint32) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Admits is Has for a set that may be nil to stand for every number.
func (s Set) Admits(i uint32) bool { return s == nil || s.Has(i) }

// Bit is 1 if i is in the set and else 0, for loops that must not branch.
func (s Set) Bit(i uint32) uint64 { return s[i>>6] >> (i & 63) & 1 }

// Add puts i in the set.
func (s Set) Add(i uint32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i uint32) { s[i>>6] &^= 1 << (i & 63) }

// AddRange adds the numbers from lo up to but not including hi.
func (s Set) AddRange(lo, hi uint32) {
	for lo < hi {
		n := min(hi-lo, 64-lo&63)
		s[lo>>6] |= ^uint64(0) >> (64 - n) << (lo & 63)
		lo += n
	}
}

// Count returns how many numbers the set holds.
func (s Set) Count() int {
	n := 0
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// CountRange returns how many numbers from lo up to but not including hi the set holds.
func (s Set) CountRange(lo, hi uint32) int {
	if lo >= hi {
		return 0
	}
	first, last := lo>>6, (hi-1)>>6
	below, above := s[first]&^(^uint64(0)<<(lo&63)), s[last]&^(^uint64(0)>>(63-(hi-1)&63))
	return s[first:last+1].Count() - bits.OnesCount64(below) - bits.OnesCount64(above)
}

// And keeps only what other holds too.
func (s Set) And(other Set) {
	for i := range s {
		s[i] &= other[i]
	}
}

// AndNot removes what other holds.
func (s Set) AndNot(other Set) {
	for i := range s {
		s[i] &^= other[i]
	}
}

// Or adds what other holds.
func (s Set) Or(other Set) {
	for i := range s {
		s[i] |= other[i]
	}
}

// Next returns the least member from lo up to but not including hi, or hi if there is none.
func (s Set) Next(lo, hi uint32) uint32 {
	for lo < hi {
		if w := s[lo>>6] >> (lo & 63); w != 0 {
			return min(lo+uint32(bits.TrailingZeros64(w)), hi)
		}
		lo = lo&^63 + 64
		for i := int(lo >> 6); lo < hi && i+4 <= len(s) && s[i]|s[i+1]|s[i+2]|s[i+3] == 0; i += 4 {
			lo += min(4*64, hi-lo)
		}
	}
	return hi
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(uint32(i<<6 + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// Fill writes the members from lo up to but not including hi to out, until that is full. It returns how many it
// wrote, and where to go on. A nil set holds every number.
func (s Set) Fill(out []uint32, lo, hi uint32) (n int, next uint32) {
	if s == nil {
		out = out[:min(len(out), int(hi-lo))]
		rest, next := out, lo
		for ; len(rest) >= 4; rest, next = rest[4:], next+4 {
			rest[0], rest[1], rest[2], rest[3] = next, next+1, next+2, next+3
		}
		for i := range rest {
			rest[i] = next + uint32(i)
		}
		return len(out), lo + uint32(len(out))
	}
	for ; lo < hi; lo = min(lo|63, hi-1) + 1 {
		word := s[lo>>6] >> (lo & 63)
		if hi-lo < 64 {
			word &= 1<<((hi-lo)&63) - 1
		}
		if len(out)-n >= 64 {
			n += Spread((*[64]uint32)(out[n:]), word, lo)
			continue
		}
		for ; word != 0; word &= word - 1 {
			member := lo + uint32(bits.TrailingZeros64(word))
			if n == len(out) {
				return n, member
			}
			out[n] = member
			n++
		}
	}
	return n, hi
}

// Spread writes first+i for each bit i of a word, and returns how many those are. It may write more, four at a time,
// since a branch for each could not be predicted.
func Spread(out *[64]uint32, word uint64, first uint32) int {
	n := bits.OnesCount64(word)
	for i := 0; ; i += 4 {
		second := word & (word - 1)
		third := second & (second - 1)
		fourth := third & (third - 1)
		out[i&60], out[i&60+1] = first+lowest(word), first+lowest(second)
		out[i&60+2], out[i&60+3] = first+lowest(third), first+lowest(fourth)
		word = fourth & (fourth - 1)
		if i+4 >= n {
			return n
		}
	}
}

// lowest returns the lowest bit of a word that is not zero. The top bit saves the compiler a test for that.
func lowest(word uint64) uint32 { return uint32(bits.TrailingZeros64(word | 1<<63)) }
