package choices

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/moves/aggregates"
	"striate/internal/lang/ast"
)

// linkCount is an A1 or an A2 that counts, for each entity on the left of its link, what that link leads to.
type linkCount struct {
	draft.Joint
	count *ast.Element
}

func linkCounts(b *draft.Base) []linkCount {
	var all []linkCount
	for _, j := range draft.Joints(b.Tree) {
		for _, e := range b.Tree.Elements() {
			facts := b.Report.Elements[e.ID]
			if e.Kind != ast.A1 && e.Kind != ast.A2 || facts.Host != j.Link.ID || j.Link.Kind != ast.Rel {
				continue
			}
			countsRight := len(facts.Counted) == 1 && slices.Equal(facts.Counted[0], []string{j.Right.Tag})
			if slices.Equal(facts.Per.Tags, []string{j.Left.Tag}) && (e.Kind == ast.A2 || countsRight) {
				all = append(all, linkCount{j, e})
			}
		}
	}
	return all
}

// entitiesOrLinks finds the counts in which two links to one entity are either one or two.
func entitiesOrLinks(b *draft.Base) []Choice {
	var all []Choice
	for _, c := range linkCounts(b) {
		counting := func(kind ast.Kind, counted [][]string) func(*draft.Draft) {
			return func(d *draft.Draft) { d.At(c.count.ID).Kind, d.At(c.count.ID).Counted = kind, counted }
		}
		entities := "different " + b.Plural(c.Right) + " " + c.Right.Tag + " are counted"
		all = append(all, switched(c.count.ID, c.count.Kind == ast.A2,
			reading{entities, counting(ast.A1, [][]string{{ast.RightArrow}})},
			reading{b.LinksWords(c.Link) + " to " + c.Right.Tag + " are counted", counting(ast.A2, nil)}))
	}
	return all
}

// countsOfNone finds the upper bounds on a count, which in V1 leave out whatever has none.
func countsOfNone(b *draft.Base) []Choice {
	var all []Choice
	for _, c := range linkCounts(b) {
		box := onlyTestOf(b, c)
		bound := c.count.Con
		if box != nil {
			bound = box.Con
		}
		alone := len(c.count.Chained) == 0 && !b.Tree.Parent(c.count.ID).Kind.IsAggregator()
		isPlain := box != nil || c.Link.Wrapper == "" && b.HolderOf(c.Link) == c.Left
		if !alone || !isPlain || !allowsZero(bound) || len(c.count.Per.Exprs) > 0 {
			continue
		}
		none := b.Plural(c.Left) + " " + c.Left.Tag + " with no " + b.Plural(c.Right) + " " + c.Right.Tag
		all = append(all, switched(c.count.ID, box != nil,
			reading{none + " are left out", func(d *draft.Draft) {
				d.At(c.Link.ID).Wrapper, d.At(c.count.ID).Con = "", new(*bound)
				d.Delete(box.ID)
			}},
			reading{none + " are kept", func(d *draft.Draft) {
				aggregates.CountNoneAsZero(d, d.At(c.count.ID), *bound)
			}}))
	}
	return all
}

func allowsZero(con *ast.Constraint) bool {
	if con == nil {
		return false
	}
	n, err := strconv.Atoi(con.Expr)
	return err == nil && n > 0 && aggregates.SeemsToAllowNone(con.Op)
}

// onlyTestOf returns the box that tests the count of an optional link from beside it, or nil.
func onlyTestOf(b *draft.Base, c linkCount) *ast.Element {
	if c.Link.Wrapper != ast.O || c.count.Con != nil {
		return nil
	}
	for _, box := range b.Tree.Branches(c.Left.ID) {
		readsCount := "$"+strings.TrimPrefix(box.Expr, "$") == draft.ValueTag(c.count.ValueTag)
		if box.Kind == ast.EExpr && readsCount && b.HolderOf(box) == c.Left {
			return box
		}
	}
	return nil
}
