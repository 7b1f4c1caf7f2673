package draft

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// Counted returns the entity whose matches tell most of what the move does, or nil if no count would say anything.
// That is what it ranks, or the entity at the cursor, or the nearest on its left, or else the first that is reported.
func (m *Move) Counted() *check.Facts {
	report := m.Outcome().Report
	if m.change.uncounted || !report.Valid() {
		return nil
	}
	after := edit.Open(report.Pattern)
	nearCursor := m.Place.Tree.Lineage(m.Place.Cursor.ID)
	for _, e := range slices.Concat(m.newlyRanked(after, report), nearCursor, after.Entities()) {
		if facts := report.Elements[e.ID]; e.Kind.IsEntity() && facts != nil && !facts.Hidden && facts.Segment == 0 {
			return facts
		}
	}
	return nil
}

func (m *Move) newlyRanked(after *edit.Tree, report *check.Report) []*ast.Element {
	for _, e := range after.Elements() {
		if facts := report.Elements[e.ID]; e.Kind.IsRank() && facts != nil && !m.Place.Tree.Has(e.ID) {
			return slices.DeleteFunc(after.Entities(), func(entity *ast.Element) bool {
				return !slices.Contains(facts.Els.Tags, entity.Tag)
			})
		}
	}
	return nil
}
