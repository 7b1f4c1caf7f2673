// Package choices finds the places where a pattern could as well have been meant in another way that changes its
// answer, and the change to that other reading.
//
// To add a kind of choice, write a function that lists them and give it a line in finders.
package choices

import (
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/internal/lang/ast"
)

// Choice is one such place.
type Choice struct {
	At         ast.ID
	Now, Other string // each a whole statement, since Other also stands alone in the palette and in the history
	Change     draft.Change
}

// finders lists the kinds of choice, those that mislead most often first.
var finders = []func(*draft.Base) []Choice{
	disagreements,
	mutualLinks,
	pathArrows,
	pathEnds,
	sameOrDifferent,
	pairOrder,
	countsOfNone,
	entitiesOrLinks,
	unknownValues,
	letterCase,
}

// Of lists the choices of a valid pattern. The checker may yet refuse some of their changes.
func Of(b *draft.Base) []Choice {
	if len(b.Faults) > 0 {
		return nil
	}
	var all []Choice
	for _, find := range finders {
		all = append(all, find(b)...)
	}
	return all
}

// Switches lets the other reading of each choice be searched for in the palette.
func Switches(m *menu.Menu, _ *ast.Element) {
	candidates := sync.OnceValue(func() []*menu.Candidate {
		var all []*menu.Candidate
		for _, c := range Of(m.Place.Base) {
			all = append(all, &menu.Candidate{
				Words: c.Other, Help: "As it is: " + c.Now + ".", Synonyms: "switch instead",
				Weight: menu.WeightLast, Change: c.Change, Place: m.Place,
			})
		}
		return all
	})
	m.Read(func(q *menu.Query) {
		if q.Words.IsEmpty() || q.Prefix != "" {
			return
		}
		for _, c := range candidates() {
			q.Match(c)
		}
	})
}
