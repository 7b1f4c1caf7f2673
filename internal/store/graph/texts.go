package graph

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unsafe"
)

// Texts is a list of strings in two flat arrays. The zero value is empty.
type Texts struct {
	ends   []uint32
	bytes  []byte
	mapped bool // the bytes lie in a file, which may change or be closed while a string is still in use
}

var errTooMuchText = errors.New("more than 4 GiB of text in one column")

// Append adds a copy of s.
func (t *Texts) Append(s string) {
	t.bytes = append(t.bytes, s...)
	t.ends = append(t.ends, uint32(len(t.bytes)))
}

// Grow makes room for that many more strings and bytes.
func (t *Texts) Grow(count, bytes int) {
	t.ends, t.bytes = slices.Grow(t.ends, count), slices.Grow(t.bytes, bytes)
}

// Len returns the number of strings.
func (t *Texts) Len() int { return len(t.ends) }

// At returns string i.
func (t *Texts) At(i uint32) string {
	if t.mapped {
		return strings.Clone(t.view(i))
	}
	return t.view(i)
}

// view is At without a copy.
func (t *Texts) view(i uint32) string {
	var start uint32
	if i > 0 {
		start = t.ends[i-1]
	}
	b := t.bytes[start:t.ends[i]]
	return unsafe.String(unsafe.SliceData(b), len(b))
}

// joinTexts lays lists end to end. It may return its only part.
func joinTexts(parts []*Texts) (Texts, error) {
	count, size := 0, 0
	for _, part := range parts {
		count, size = count+part.Len(), size+len(part.bytes)
	}
	if uint64(size) > math.MaxUint32 {
		return Texts{}, errTooMuchText
	}
	if len(parts) == 1 {
		return *parts[0], nil
	}
	all := Texts{ends: make([]uint32, 0, count), bytes: make([]byte, 0, size)}
	for _, part := range parts {
		for _, end := range part.ends {
			all.ends = append(all.ends, uint32(len(all.bytes))+end)
		}
		all.bytes = append(all.bytes, part.bytes...)
	}
	return all, nil
}

// gather returns the strings at the given places.
func (t *Texts) gather(order []uint32) Texts {
	var out Texts
	out.Grow(len(order), len(t.bytes))
	for _, i := range order {
		out.Append(t.view(i))
	}
	return out
}

// dictionary returns the distinct strings in ascending order, and each string's place among them.
func (t *Texts) dictionary() (sorted Texts, ranks []uint32) {
	items := make([]sortItem, t.Len())
	for i := range items {
		items[i].place = uint32(i)
	}
	t.sortFrom(0, items, make([]sortItem, len(items)))
	ranks = make([]uint32, len(items))
	sorted.Grow(len(items), len(t.bytes))
	for i, item := range items {
		if s := t.view(item.place); i == 0 || s != sorted.view(uint32(sorted.Len()-1)) {
			sorted.Append(s)
		}
		ranks[item.place] = uint32(sorted.Len() - 1)
	}
	return sorted, ranks
}

type sortItem struct {
	key   uint64
	place uint32
}

// keyBytes is how much of a string fits in a word beside its length.
const keyBytes = 7

// prefixKey orders strings by their first keyBytes bytes. Its low byte is above keyBytes if the string goes on.
func prefixKey(s string) uint64 {
	key := uint64(min(len(s), keyBytes+1))
	for i := range min(len(s), keyBytes) {
		key |= uint64(s[i]) << (56 - 8*i)
	}
	return key
}

// sortFrom sorts strings that share their first depth bytes. On many names it beats a comparison sort.
func (t *Texts) sortFrom(depth int, items, spare []sortItem) {
	if len(items) < 64 {
		rest := func(item sortItem) string { return t.view(item.place)[depth:] }
		slices.SortFunc(items, func(a, b sortItem) int { return strings.Compare(rest(a), rest(b)) })
		return
	}
	for i := range items {
		items[i].key = prefixKey(t.view(items[i].place)[depth:])
	}
	radixSort(items, spare[:len(items)])
	for lo, hi := 0, 0; lo < len(items); lo = hi {
		for hi < len(items) && items[hi].key == items[lo].key {
			hi++
		}
		if hi-lo > 1 && byte(items[lo].key) > keyBytes {
			t.sortFrom(depth+keyBytes, items[lo:hi], spare)
		}
	}
}

func radixSort(items, spare []sortItem) {
	var differing uint64
	for _, item := range items {
		differing |= item.key ^ items[0].key
	}
	from, to := items, spare
	for shift := 0; shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var next [256]uint32
		for _, item := range from {
			next[byte(item.key>>shift)]++
		}
		countsToStarts(next[:], 0)
		for _, item := range from {
			to[next[byte(item.key>>shift)]] = item
			next[byte(item.key>>shift)]++
		}
		from, to = to, from
	}
	copy(items, from)
}

// countsToStarts replaces each count with the sum of first and the counts before it.
func countsToStarts(counts []uint32, first uint32) {
	for i, n := range counts {
		counts[i], first = first, first+n
	}
}
