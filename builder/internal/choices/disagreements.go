package choices

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/engine"
	"striate/internal/engineapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
)

// disagreements finds the properties for which the rows of the data gave one entity several values. The entity has
// kept one of them, and each of its links the value of its own row.
func disagreements(b *draft.Base) []Choice {
	var all []Choice
	for _, known := range engineapi.Disagreements(b.Source) {
		for _, box := range b.Tree.Elements() {
			if box.Kind != ast.EExpr || !reads(b, box, known.Property) {
				continue
			}
			for _, j := range draft.Joints(b.Tree) {
				if own, ok := ownValue(b, j, b.BoxOwner(box), known); ok {
					all = append(all, fromLink(b, box, j.Link, own))
				}
			}
		}
	}
	return all
}

func reads(b *draft.Base, box *ast.Element, column engineapi.Property) bool {
	prop, ok := b.PropertyOf(box)
	return ok && slices.ContainsFunc(prop.Columns, func(c engine.Property) bool {
		return c.Type == column.Type && slices.Equal(c.Path, []string{column.Name})
	})
}

// ownValue returns the property in which a link keeps the value for an entity at one of its ends.
func ownValue(b *draft.Base, j draft.Joint, entity *ast.Element, known engineapi.Disagreement) (string, bool) {
	atAnEnd := entity == j.Left || entity == j.Right
	if !atAnEnd || j.Link.Kind != ast.Rel || j.Link.Dir == ast.Either || j.Link.Wrapper != "" {
		return "", false
	}
	kept := known.AtTo
	if (entity == j.Left) == (j.Link.Dir == ast.Out) {
		kept = known.AtFrom
	}
	for _, own := range kept {
		if slices.Equal(b.TypesOf(j.Link), []int{own.Type}) {
			return own.Name, true
		}
	}
	return "", false
}

// fromLink moves a box from an entity to a link. It keeps its {n}, so whatever groups by it follows.
func fromLink(b *draft.Base, box, link *ast.Element, property string) Choice {
	text := expr.Name(property)
	if _, ignoresCase := draft.Unfolded(box.Expr); ignoresCase {
		text = "fold(" + text + ")"
	}
	return Choice{
		At:    box.ID,
		Now:   b.OwnedValueWords(box) + " is one of several that its rows gave",
		Other: "use each row's own value, " + property + " of " + b.OwnerWords(link),
		Change: draft.Adding(func(d *draft.Draft) {
			if b.HolderOf(box) != b.BoxOwner(box) {
				d.Refuse("the condition is one of several alternatives")
			}
			moved := d.Add(ast.Element{Kind: ast.RExpr, Expr: text, ValueTag: box.ValueTag, Con: d.At(box.ID).Con})
			d.ChainFilter(link.ID, moved.ID)
			d.Delete(box.ID)
		}),
	}
}
