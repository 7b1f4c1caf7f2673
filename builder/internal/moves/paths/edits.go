package paths

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/internal/lang/ast"
)

// Length offers another bound on a path's length.
func Length(m *menu.Menu, path *ast.Element) {
	length := values.SubjectAt(m.Place, path)
	length.Words, length.Synonyms = "path length", "steps hops"
	if m.Place.Cursor != path {
		length.Weight, length.MustBeNamed, length.Chosen = menu.WeightEdit, true, false
	}
	values.Offer(m, length)
}

// Switches offers what can be turned on or off in a path.
func Switches(m *menu.Menu, path *ast.Element) {
	add := func(applies bool, words, help string, do func(*ast.Element)) {
		if applies {
			m.Add(&menu.Candidate{
				Words: words, Symbol: "path", Help: help, Weight: menu.WeightEdit + 1,
				Change: draft.Editing(func(d *draft.Draft) { do(d.At(path.ID)) }),
			})
		}
	}
	add(path.Shortest, "not only the shortest paths", "Keep every path that fits. It needs a bound on its length.",
		func(e *ast.Element) { e.Shortest = false })
	add(!path.Shortest, "only the shortest paths", "For each pair of ends, keep the shortest of the paths that fit.",
		func(e *ast.Element) { e.Shortest = true })
	listsLinks := len(path.PathRels) > 0
	add(listsLinks, "through any links again", "Clear the path's list of link types, and their directions.",
		func(e *ast.Element) { e.PathRels = nil })
	add(len(path.PathEntities) > 0, "through any entities again", "Clear the path's list of entity types.",
		func(e *ast.Element) { e.PathEntities = nil })
	hasTable := len(path.Segments) > 0
	add(hasTable && path.Other, "nothing but its path patterns", "The table's patterns must cover the whole path.",
		func(e *ast.Element) { e.Other = false })
	add(hasTable && !path.Other, "other steps too", "The path may hold steps that none of the table's patterns match.",
		func(e *ast.Element) { e.Other = true })
}
