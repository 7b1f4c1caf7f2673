package graph

import "striate/internal/text/unitext"

// Grader returns a function that grades a name for a query, as SearchNames does: one of the scores, or 0.
func Grader(text string) func(name string) int {
	q := newQuery(text)
	var folded []byte
	return func(name string) int {
		folded = unitext.AppendFolded(folded[:0], name)
		return q.score(view(folded), 0) / ScoreScattered * ScoreScattered
	}
}
