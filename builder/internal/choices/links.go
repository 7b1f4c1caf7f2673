package choices

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
)

// switched returns a choice between two readings, of which the first holds now unless isSecond.
func switched(at ast.ID, isSecond bool, first, second reading) Choice {
	if isSecond {
		first, second = second, first
	}
	return Choice{At: at, Now: first.words, Other: second.words, Change: draft.Adding(second.change)}
}

// reading is one side of a choice, and the change to it from the other.
type reading struct {
	words  string
	change func(*draft.Draft)
}

// mutualLinks finds the links that are stored with an arrow, yet are meant both ways.
func mutualLinks(b *draft.Base) []Choice {
	var all []Choice
	for _, j := range draft.Joints(b.Tree) {
		if j.Link.Kind != ast.Rel || j.Link.Type == nil {
			continue
		}
		rel := j.Link.Type.RelationshipIn(b.Schema)
		if !rel.Directional || b.IsOneWay(rel) {
			continue
		}
		from, to, arrow := j.Left.Tag, j.Right.Tag, ast.Out
		if j.Link.Dir == ast.In {
			from, to, arrow = to, from, ast.In
		}
		pointing := func(dir ast.Direction) func(*draft.Draft) {
			return func(d *draft.Draft) { d.At(j.Link.ID).Dir = dir }
		}
		name := "\"" + words.LinkName(rel) + "\""
		all = append(all, switched(j.Link.ID, j.Link.Dir != ast.Either,
			reading{name + " either way between " + j.Left.Tag + " and " + j.Right.Tag, pointing(ast.Either)},
			reading{name + " only as recorded, from " + from + " to " + to, pointing(arrow)}))
	}
	return all
}

func paths(b *draft.Base) []draft.Joint {
	return slices.DeleteFunc(draft.Joints(b.Tree), func(j draft.Joint) bool { return j.Link.Kind != ast.Path })
}

func pathWords(j draft.Joint) string { return "the path from " + j.Left.Tag + " to " + j.Right.Tag }

func pathArrows(b *draft.Base) []Choice {
	var all []Choice
	for _, j := range paths(b) {
		id := j.Link.ID
		// Whoever asked for a link backwards, or for a bound in one direction, has chosen already.
		chosen := slices.ContainsFunc(j.Link.PathRels, func(item ast.PathItem) bool {
			return item.Dir == ast.In || item.Dir == ast.Out && !draft.FollowsArrows(j.Link)
		})
		if !chosen {
			all = append(all, switched(id, draft.FollowsArrows(j.Link),
				reading{pathWords(j) + " ignores arrows", func(d *draft.Draft) { d.IgnoreArrows(id) }},
				reading{pathWords(j) + " follows arrows", func(d *draft.Draft) { d.FollowArrows(id) }}))
		}
	}
	return all
}

var negativeOperators = []operator.Comparison{
	operator.NotEqual, operator.NotIn, operator.HasNot, operator.NotContains,
	operator.NotStartsWith, operator.NotEndsWith, operator.NotMatches,
}

func rulesOut(box *ast.Element) bool {
	return box.Kind.IsExpression() && box.Con != nil && slices.Contains(negativeOperators, box.Con.Op)
}

// pathEnds finds what is ruled out at the end of a path, and may have been meant for the whole way there.
func pathEnds(b *draft.Base) []Choice {
	var all []Choice
	for _, j := range paths(b) {
		passable, _ := b.Passable(j.Link)
		if j.Right.Kind != ast.Typed || !slices.Contains(passable, j.Right.Type.Number) {
			continue
		}
		for _, box := range b.Tree.Branches(j.Right.ID) {
			if !rulesOut(box) || b.HolderOf(box) != j.Right || isInTable(b, j.Link, box) {
				continue
			}
			onTheWay := b.Typed(j.Right.Type.Number)
			onTheWay.Condition = &ast.Element{Kind: ast.EExpr, Expr: box.Expr, Con: box.Con}
			all = append(all, Choice{
				At:     box.ID,
				Now:    b.Describe(box) + " holds for " + j.Right.Tag + " alone",
				Other:  b.Describe(box) + " holds all along the path too",
				Change: draft.Adding(func(d *draft.Draft) { d.OnlyThrough(j.Link.ID, onTheWay) }),
			})
		}
	}
	return all
}

// isInTable reports whether a path's table tests the same expression as a box.
func isInTable(b *draft.Base, path, box *ast.Element) bool {
	return slices.ContainsFunc(b.Tree.Below(path.ID), func(e *ast.Element) bool {
		facts := b.Report.Elements[e.ID]
		return facts != nil && facts.Segment != 0 && e.Kind == box.Kind && e.Expr == box.Expr
	})
}
