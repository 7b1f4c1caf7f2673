package graph

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"striate/internal/parallel"
	"striate/internal/text/unitext"
)

// NameMatch is an entity that a search found.
type NameMatch struct {
	Entity Entity
	Score  int // higher is better; at least ScoreContains if the name holds the query's words as typed
}

// The grades of a match. Within a grade, a shorter name scores up to 99 more.
const (
	ScoreScattered = 100 // the query's letters come in order
	ScoreContains  = 200 // each word of the query is in the name
	ScoreWords     = 300 // each starts a word of the name
	ScorePrefix    = 400 // the name starts with the query
	ScoreExact     = 500 // the name or the id is the query
)

// nameSearch holds every name in folded form. It is made at the first search.
type nameSearch struct {
	once   sync.Once
	chunks []nameChunk
}

type nameChunk struct {
	store   *entityStore
	span    Span
	names   Texts
	letters []uint64
}

// PrepareSearch does the work that the first search would. Call it in the background to make that one quick.
func (g *Graph) PrepareSearch() {
	_ = g.Guard(func() error { // if the file has changed, the next guarded call says so
		g.foldNames()
		return nil
	})
}

func (g *Graph) foldNames() {
	g.search.once.Do(func() {
		var chunks []nameChunk
		for _, s := range g.entities[:len(g.entities)-1] {
			for lo := s.span.Lo; lo < s.span.Hi; lo += min(chunkRows, s.span.Hi-lo) {
				chunks = append(chunks, nameChunk{store: s, span: Span{lo, lo + min(chunkRows, s.span.Hi-lo)}})
			}
		}
		parallel.Each(len(chunks), func(i int) { chunks[i].fill() })
		g.search.chunks = chunks
	})
}

func (c *nameChunk) fill() {
	c.letters = make([]uint64, c.span.Len())
	c.names.Grow(c.span.Len(), 16*c.span.Len())
	var folded []byte
	for i := range c.letters {
		folded = unitext.AppendFolded(folded[:0], c.store.nameOf(c.span.Lo-c.store.span.Lo+uint32(i)))
		c.names.Append(view(folded))
		c.letters[i] = lettersOf(view(folded))
	}
}

func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// SearchNames returns the best entities for a query, best first, among those of the given types, or all if nil.
// It ignores case and accents, and finds an entity by its whole id too. An empty query gives the first entities.
func (g *Graph) SearchNames(text string, eTypes []int, limit int) []NameMatch {
	if limit <= 0 {
		return nil
	}
	g.foldNames()
	q, chunks := newQuery(text), g.search.chunks
	found := make([][]NameMatch, len(chunks))
	parallel.Each(len(chunks), func(i int) {
		if eTypes == nil || slices.Contains(eTypes, chunks[i].store.number) {
			found[i] = chunks[i].search(q, strings.TrimSpace(text), limit)
		}
	})
	return keepBest(slices.Concat(found...), limit)
}

func (c *nameChunk) search(q query, id string, limit int) []NameMatch {
	var best []NameMatch
	byID := NoEntity
	if row, ok := c.store.slots.find(&c.store.ids, id); ok && c.span.Has(c.store.span.Lo+row) {
		byID = c.store.span.Lo + row
		best = append(best, NameMatch{Entity: byID, Score: ScoreExact})
	}
	floor := 0
	for i, letters := range c.letters {
		if letters&q.letters != q.letters {
			continue
		}
		e := c.span.Lo + uint32(i)
		if score := q.score(c.names.view(uint32(i)), floor); score > floor && e != byID {
			best = append(best, NameMatch{Entity: e, Score: score})
			if len(best)/2 >= limit {
				best = keepBest(best, limit)
				floor = best[limit-1].Score
			}
		}
	}
	return keepBest(best, limit)
}

func keepBest(matches []NameMatch, limit int) []NameMatch {
	bestFirst := func(a, b NameMatch) int { return cmp.Or(b.Score-a.Score, cmp.Compare(a.Entity, b.Entity)) }
	slices.SortFunc(matches, bestFirst)
	return matches[:min(limit, len(matches))]
}

// A query is folded text to search for.
type query struct {
	text    string
	words   []string
	letters uint64
}

func newQuery(text string) query {
	words := strings.Fields(string(unitext.AppendFolded(nil, text)))
	return query{strings.Join(words, " "), words, lettersOf(strings.Join(words, ""))}
}

// score grades a folded name, or returns zero if it does not match. It may do so too if it cannot score above floor.
func (q *query) score(name string, floor int) int {
	if q.text == "" {
		return ScoreScattered
	}
	brevity := max(99-len(name), 0)
	switch {
	case name == q.text:
		return ScoreExact + brevity
	case strings.HasPrefix(name, q.text):
		return ScorePrefix + brevity
	case ScoreWords+brevity <= floor:
		return 0
	}
	grade := ScoreWords
	for _, word := range q.words {
		grade = min(grade, wordGrade(name, word))
		if grade == 0 {
			break
		}
	}
	if grade == 0 && (ScoreScattered+brevity <= floor || !q.scatteredIn(name)) {
		return 0
	}
	return max(grade, ScoreScattered) + brevity
}

func wordGrade(name, word string) (grade int) {
	for from := 0; ; from++ {
		at := strings.Index(name[from:], word)
		if at < 0 {
			return grade
		}
		from += at
		if from == 0 || name[from-1] < '0' || name[from-1] == '_' {
			return ScoreWords
		}
		grade = ScoreContains
	}
}

func (q *query) scatteredIn(name string) bool {
	for _, r := range q.text {
		if r == ' ' {
			continue
		}
		at := strings.IndexRune(name, r)
		if at < 0 {
			return false
		}
		name = name[at+1:]
	}
	return true
}

// lettersOf sets a bit for each byte of s. A name that lacks one of a query's bits cannot match it.
func lettersOf(s string) (letters uint64) {
	for i := range len(s) {
		letters |= 1 << ((s[i] ^ s[i]>>1&32) & 63)
	}
	return letters
}
