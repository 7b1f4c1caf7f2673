package lookups

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"striate/internal/cluster/sqltext"
	"striate/internal/text/unitext"
)

const (
	mostFound     = 1000 // by one search, of one type or column
	tablesInQuery = 30   // a query may have only 150 stages
	mostSearches  = 32   // that are kept, of one type or column
)

// search is the best of what holds each of some words.
type search[T any] struct {
	words []string
	found []T
	whole bool // nothing else holds them
}

// covers reports whether the search has all that one for other words would find.
func (s search[T]) covers(words []string) bool {
	lacked := func(own string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, own) })
	}
	return slices.Equal(s.words, words) || s.whole && !slices.ContainsFunc(s.words, lacked)
}

// searches are the latest of one type or column. As a user types on, an earlier one mostly covers the next.
type searches[T any] struct {
	mutex sync.Mutex
	kept  []search[T] // the one last used comes last
}

func (s *searches[T]) find(words []string) (search[T], bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, earlier := range slices.Backward(s.kept) {
		if earlier.covers(words) {
			s.kept = append(slices.Delete(s.kept, i, i+1), earlier)
			return earlier, true
		}
	}
	return search[T]{}, false
}

func (s *searches[T]) add(done search[T]) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.kept = append(slices.Delete(s.kept, 0, max(0, len(s.kept)+1-mostSearches)), done)
}

// wordsOf returns nil for a text with no words.
func wordsOf(text string) []string { return slices.Collect(strings.FieldsSeq(unitext.Fold(text))) }

// holdsAll is true where a column has each of some words. The lambda lets it be folded only once.
func holdsAll(column string, words []string) string {
	tests := make([]string, len(words))
	for i, word := range words {
		tests[i] = "strpos(t, " + sqltext.Text(word) + ") > 0"
	}
	return fmt.Sprintf("any_match(ARRAY[%s], t -> %s)", unitext.FoldSQL(column), strings.Join(tests, " AND "))
}

// gradeOf orders the texts that hold the words roughly as graph.Grader will: one that can be no more than them, one
// that starts so, one with a word that does. Folding again would double the time that the query takes to plan.
func gradeOf(column string, words []string) string {
	return fmt.Sprintf("CASE WHEN length(%s) <= length(%s) THEN 3 WHEN starts_with(lower(%[1]s), %[2]s) THEN 2 "+
		"WHEN strpos(lower(%[1]s), ' ' || %[2]s) > 0 THEN 1 ELSE 0 END", column, sqltext.Text(strings.Join(words, " ")))
}
