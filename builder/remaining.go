package builder

import (
	"context"
	"errors"
	"slices"

	"striate/builder/internal/edit"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
)

// Remaining counts the matches that the move would leave to the entity at the cursor. It runs the matcher.
// A ranking counts what it ranks. Where that entity is gone or behind a negator, it counts the nearest on its left,
// or else the first. It fails for a move whose count would say nothing, such as one that deletes or hides.
func (m *Move) Remaining(ctx context.Context, options engine.Options) (int, error) {
	after := m.outcome()
	counted := m.countedEntity(after)
	if m.change.uncounted || counted == nil || !after.Report.Valid() {
		return 0, errors.New("the move has no count")
	}
	result, err := engine.Match(ctx, m.place.graph, after.Report, options)
	if err != nil {
		return 0, err
	}
	matches, err := result.Entities(ctx, counted.Element.Tag)
	if err != nil {
		return 0, err
	}
	return matches.Count(), nil
}

// Counted says what Remaining counts, in the plural or the singular: "horses B".
func (m *Move) Counted(n int) string {
	counted := m.countedEntity(m.outcome())
	if counted == nil {
		return ""
	}
	noun := "entity"
	if len(counted.Types) == 1 {
		noun = words.EntityNoun(m.place.schema.Entity(counted.Types[0]))
	}
	if n != 1 {
		noun = words.Plural(noun)
	}
	return noun + " " + counted.Element.Tag
}

func (m *Move) countedEntity(after Outcome) *check.Facts {
	tree := edit.Open(after.Pattern)
	for _, e := range slices.Concat(m.newlyRanked(tree, after.Report), m.place.tree.Lineage(m.place.cursor.ID), tree.Entities()) {
		inTable := slices.ContainsFunc(tree.Lineage(e.ID), func(e *ast.Element) bool { return e.Kind == ast.PathSeg })
		if facts := after.Report.Elements[e.ID]; e.Kind.IsEntity() && facts != nil && !facts.Hidden && !inTable {
			return facts
		}
	}
	return nil
}

func (m *Move) newlyRanked(after *edit.Tree, report *check.Report) []*ast.Element {
	for _, e := range after.Elements() {
		if facts := report.Elements[e.ID]; e.Kind.IsRank() && facts != nil && !m.place.tree.Has(e.ID) {
			return slices.DeleteFunc(after.Entities(), func(entity *ast.Element) bool { return !slices.Contains(facts.Els.Tags, entity.Tag) })
		}
	}
	return nil
}
