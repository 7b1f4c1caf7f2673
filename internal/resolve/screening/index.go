package screening

import (
	"bytes"
	"context"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"

	"striate/internal/parallel"
	"striate/internal/resolve/names"
	"striate/internal/resolve/romanise"
	"striate/internal/resolve/spelling"
)

// sought is one name of a query.
type sought struct {
	*names.Name
	query   int
	alias   string // empty for the query's own name
	telling uint64 // its words that count towards a candidate, as bits
}

// probe is a word of the list, or a run of its words.
type probe struct {
	names.Word
	uses  []use
	found int // how often the graph has a word like it
}

type use struct {
	sought int32
	words  uint64
}

// index finds the names on the list that a name in the graph is worth comparing with. The list is indexed and the
// graph read once, since that is the cheaper way round.
type index struct {
	corpus   *corpus
	sought   []sought
	probes   []probe
	keyed    map[uint64][]int32 // probes, by the hash of each of their keys
	sieve    [1 << 16]uint64    // a bit for each of those, since most look-ups find nothing
	seed     maphash.Seed
	starting map[string][]int32 // the probes of one word, by their first letters, since a word may be cut short

	// Beside the corpus's words:
	alike    [][]int32 // probes
	outlines []string
}

// rare is how seldom a word must occur to make candidates alone.
const rare = 8

const shortestStart = 3

func newIndex(ctx context.Context, c *corpus, all []sought) *index {
	x := &index{corpus: c, sought: all, keyed: map[uint64][]int32{}, seed: maphash.MakeSeed()}
	x.starting = map[string][]int32{}
	x.addProbes()
	x.alike, x.outlines = make([][]int32, len(c.words)), make([]string, len(c.words))
	parallel.Each(chunks(len(c.words)), func(chunk int) {
		tried := make([]int, len(x.probes))
		for n := chunk * chunkSize; n < min(len(c.words), (chunk+1)*chunkSize) && ctx.Err() == nil; n++ {
			w := &c.words[n]
			x.outlines[n] = string(w.AppendOutline(nil, false))
			x.eachKey(w, func(key uint64) {
				for _, p := range x.find(key) {
					if tried[p] != n+1 && x.probes[p].isLike(w) {
						x.alike[n] = append(x.alike[n], p)
					}
					tried[p] = n + 1
				}
			})
			for _, p := range x.starting[w.Text[:min(len(w.Text), shortestStart)]] {
				if other := x.probes[p].Text; strings.HasPrefix(other, w.Text) || strings.HasPrefix(w.Text, other) {
					x.alike[n] = append(x.alike[n], p)
				}
			}
			slices.Sort(x.alike[n])
			x.alike[n] = slices.Compact(x.alike[n])
		}
	})
	for n, probes := range x.alike {
		for _, p := range probes {
			x.probes[p].found += int(c.counts[n])
		}
	}
	return x
}

func (p *probe) isLike(w *names.Word) bool {
	return w.Meaning() != "" && w.Meaning() == p.Meaning() || spelling.Likeness(p.Word.Word, w.Word) > 0
}

func (x *index) addProbes() {
	type identity struct {
		spelling.Word
		isRun bool
	}
	numbers := map[identity]int32{}
	add := func(w names.Word, u use) {
		id := identity{w.Word, strings.Contains(w.Written, " ")}
		p, known := numbers[id]
		if !known {
			p = int32(len(x.probes))
			numbers[id], x.probes = p, append(x.probes, probe{Word: w})
			x.eachKey(&w, func(key uint64) { x.add(key, p) })
			if !id.isRun && len(w.Text) >= shortestStart {
				x.starting[w.Text[:shortestStart]] = append(x.starting[w.Text[:shortestStart]], p)
			}
		}
		x.probes[p].uses = append(x.probes[p].uses, u)
	}
	for i := range x.sought {
		s := &x.sought[i]
		words := s.Words()
		var acronym []byte
		for at := range words {
			if words[at].Telling() {
				s.telling |= 1 << at
			}
			acronym = words[at].AppendInitial(acronym)
		}
		if s.telling == 0 {
			s.telling = 1<<len(words) - 1
		}
		for lo := range words {
			for hi := lo + 1; hi <= len(words); hi++ {
				switch u := (use{int32(i), s.telling & (1<<hi - 1<<lo)}); {
				case u.words == 0:
				case hi-lo == 1:
					add(words[lo], u)
				case hi-lo <= names.LongestJoin || hi-lo == len(words):
					add(names.Joined(words[lo:hi]), u)
				}
			}
		}
		for n := max(len(acronym)-1, 3); n <= len(acronym); n++ { // with and without a legal form at the end
			x.add(x.hash(byLetters, acronym[:n]), int32(len(x.probes)))
			x.probes = append(x.probes, probe{Word: names.WordOf(string(acronym[:n])),
				uses: []use{{int32(i), s.telling}}})
		}
	}
}

func (x *index) add(key uint64, p int32) {
	x.sieve[uint16(key>>6)] |= 1 << (key & 63)
	x.keyed[key] = append(x.keyed[key], p)
}

func (x *index) find(key uint64) []int32 {
	if x.sieve[uint16(key>>6)]>>(key&63)&1 == 0 {
		return nil
	}
	return x.keyed[key]
}

// The kinds of key.
const (
	byLetters = iota
	byOutline
	byFirmOutline
	byMeaning
	bySlip
	byOutlineSlip
)

func (x *index) hash(kind uint64, key []byte) uint64 { return maphash.Bytes(x.seed, key) + kind }

// eachKey gives keys of which two words that may be one share at least one. Two texts are one slip apart only if they
// are the same with at most a letter taken from each.
func (x *index) eachKey(w *names.Word, yield func(uint64)) {
	const longest = 64
	var room, shorter [longest]byte
	slips := func(kind uint64, key []byte, least int) {
		if len(key) < least || len(key) > longest {
			return
		}
		yield(x.hash(kind, key))
		for i := 0; i < len(key) && len(key) > least; i++ {
			yield(x.hash(kind, append(append(shorter[:0], key[:i]...), key[i+1:]...)))
		}
	}
	text := append(room[:0], w.Text...)
	yield(x.hash(byLetters, text))
	if w.Meaning() != "" {
		yield(x.hash(byMeaning, []byte(w.Meaning())))
	}
	if len(text) < 2 || text[0] <= '9' {
		return
	}
	slips(bySlip, text, 3)
	if w.Sound != w.Text {
		slips(bySlip, append(room[:0], w.Sound...), 3)
	}
	outline := w.AppendOutline(room[:0], false)
	yield(x.hash(byOutline, outline))
	slips(byOutlineSlip, outline, 4)
	yield(x.hash(byFirmOutline, w.AppendOutline(room[:0], true)))
}

// search is one goroutine's use of the index.
type search struct {
	*index
	shared  []uint64 // beside sought: its words that the name in hand has
	touched []int32
	parts   []names.Word
}

// sure marks a sought name that shares a rare word.
const sure = 1 << 63

// candidates returns the sought names that share enough words with a name of the corpus, until it is next called.
func (s *search) candidates(name int) []int32 {
	tokens, telling := s.corpus.tokensOf(name), 0
	s.touched = s.touched[:0]
	var room [64]byte
	acronym := room[:0]
	for at, n := range tokens {
		w := &s.corpus.words[n]
		if w.Telling() {
			telling++
		}
		for _, p := range s.alike[n] {
			s.share(p)
		}
		s.shareJoins(tokens[at:], at == 0)
		if acronym = w.AppendInitial(acronym); len(acronym) >= 3 && at >= len(tokens)-2 {
			for _, p := range s.find(s.hash(byLetters, acronym)) {
				s.share(p)
			}
		}
	}
	return slices.DeleteFunc(s.touched, func(i int32) bool {
		shared, fewer := s.shared[i], min(telling, bits.OnesCount64(s.sought[i].telling))
		s.shared[i] = 0
		return shared&sure == 0 && 3*bits.OnesCount64(shared) < 2*fewer
	})
}

func (s *search) share(p int32) {
	var flag uint64
	if s.probes[p].found <= rare {
		flag = sure
	}
	for _, u := range s.probes[p].uses {
		if s.shared[u.sought] == 0 {
			s.touched = append(s.touched, u.sought)
		}
		s.shared[u.sought] |= u.words | flag
	}
}

// shareJoins looks for words of the list that are the first few of some words run together.
func (s *search) shareJoins(tokens []uint32, whole bool) {
	var room [2][64]byte
	// The second outline lacks an l before the last word, since that of an Arabic article takes the sound that follows.
	outlines, letters, vowelless := [2][]byte{room[0][:0], room[1][:0]}, 0, false
	for i, n := range tokens {
		w := &s.corpus.words[n]
		outlines[1] = append(outlines[1][:0], bytes.TrimSuffix(outlines[0], []byte("l"))...)
		for j, outline := range outlines {
			more := s.outlines[n]
			if len(outline) > 0 && more != "" && outline[len(outline)-1] == more[0] {
				more = more[1:]
			}
			outlines[j] = append(outline, more...)
		}
		letters += len(w.Text)
		vowelless = vowelless || w.Script == romanise.Vowelless
		if i == 0 || i >= names.LongestJoin && (!whole || i < len(tokens)-1) {
			continue
		}
		s.parts = s.parts[:0]
		probes := s.find(s.hash(byOutline, outlines[0]))
		if len(outlines[1]) < len(outlines[0]) {
			probes = append(slices.Clip(probes), s.find(s.hash(byOutline, outlines[1]))...)
		}
		for _, p := range probes {
			other := &s.probes[p]
			if gap := len(other.Text) - letters; gap*gap > 4 && !vowelless && other.Script != romanise.Vowelless {
				continue
			}
			if len(s.parts) == 0 {
				for _, n := range tokens[:i+1] {
					s.parts = append(s.parts, s.corpus.words[n])
				}
				s.parts[0] = names.Joined(s.parts)
			}
			if spelling.Likeness(s.parts[0].Word, other.Word.Word) > 0 {
				s.share(p)
			}
		}
	}
}
