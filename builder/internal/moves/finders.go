package moves

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
)

// finder returns the element that a rule is about, or nil where the rule does not apply.
type finder func(*draft.Place) *ast.Element

var (
	constrainable = []ast.Kind{ast.EExpr, ast.RExpr, ast.A1, ast.A2, ast.A3}
	ranks         = []ast.Kind{ast.M1, ast.M2, ast.M3, ast.R1}
)

func onlyIf(applies bool, e *ast.Element) *ast.Element {
	if !applies {
		return nil
	}
	return e
}

func ofKind(e *ast.Element, kind ast.Kind) *ast.Element { return onlyIf(e != nil && e.Kind == kind, e) }

// at finds the cursor, if it is of one of the kinds.
func at(kinds ...ast.Kind) finder {
	return func(p *draft.Place) *ast.Element { return onlyIf(slices.Contains(kinds, p.Cursor.Kind), p.Cursor) }
}

// either finds what the first of the finders does that finds anything.
func either(finders ...finder) finder {
	return func(p *draft.Place) *ast.Element {
		for _, find := range finders {
			if e := find(p); e != nil {
				return e
			}
		}
		return nil
	}
}

func cursor(p *draft.Place) *ast.Element     { return p.Cursor }
func entity(p *draft.Place) *ast.Element     { return onlyIf(p.Cursor.Kind.IsEntity(), p.Cursor) }
func aggregator(p *draft.Place) *ast.Element { return onlyIf(p.Cursor.Kind.IsAggregator(), p.Cursor) }

// sound finds the cursor, unless it is on an error.
func sound(p *draft.Place) *ast.Element { return onlyIf(!p.IsFaulty(), p.Cursor) }

func soundBeyondStart(p *draft.Place) *ast.Element { return onlyIf(p.Cursor.ID != 0, sound(p)) }

// aggregable finds a cursor near which an aggregator can be put.
func aggregable(p *draft.Place) *ast.Element {
	return onlyIf(p.Cursor.Kind != ast.PathSeg && p.Cursor.Kind != ast.Comb, sound(p))
}

// link finds the link at the cursor, or the only one that leads to the entity there.
func link(p *draft.Place) *ast.Element {
	if p.Cursor.Kind.IsEntity() {
		return p.LinkInto(p.Cursor)
	}
	return onlyIf(p.Cursor.Kind.IsLink(), p.Cursor)
}

func relationship(p *draft.Place) *ast.Element { return ofKind(link(p), ast.Rel) }
func path(p *draft.Place) *ast.Element         { return ofKind(link(p), ast.Path) }

func incomingRelationship(p *draft.Place) *ast.Element {
	return onlyIf(p.Cursor.Kind.IsEntity(), relationship(p))
}

func untypedRelationship(p *draft.Place) *ast.Element {
	return onlyIf(p.Cursor.Kind == ast.Rel && p.Cursor.Type == nil, p.Cursor)
}

// branch finds the element that starts the cursor's branch.
func branch(p *draft.Place) *ast.Element { return either(link, at(ast.EExpr, ast.Quant))(p) }

// firstEntity finds an entity that begins the pattern or a part of it.
func firstEntity(p *draft.Place) *ast.Element {
	parent := p.Tree.Parent(p.Cursor.ID).Kind
	return onlyIf(parent == ast.Quant || parent == ast.Start, entity(p))
}

// combiner finds the one at the cursor, or right before the entity there, if it joins several branches.
func combiner(p *draft.Place) *ast.Element {
	comb := p.Cursor
	if comb.Kind.IsEntity() && p.LinkInto(comb) == nil {
		comb = p.Tree.Parent(comb.ID)
	}
	return onlyIf(comb.Kind == ast.Comb && len(p.Tree.Parents(comb.ID)) > 1, comb)
}

// nearestQuantifier finds the quantifier that "these" means at the cursor.
func nearestQuantifier(p *draft.Place) *ast.Element {
	e := p.Cursor
	if e.Kind.IsEntity() && len(e.Next) == 1 && p.Tree.At(e.Next[0]).Kind == ast.Quant {
		return p.Tree.At(e.Next[0])
	}
	for _, above := range p.Tree.Lineage(e.ID) {
		if above.Kind == ast.Quant || above.Kind == ast.HQuant {
			return above
		}
		if above != e && above.Kind.IsEntity() {
			break
		}
	}
	return nil
}

// setTest finds a box at the cursor that tests a set, which the source may lack.
func setTest(p *draft.Place) *ast.Element {
	_, _, isTest := p.Report.Elements[p.Cursor.ID].SetTest()
	isMissing := p.Cursor.Kind == ast.EExpr && p.IsFaulty() &&
		strings.HasPrefix(p.Cursor.Expr, "`"+datatype.SetProperty(""))
	return onlyIf(isTest || isMissing, p.Cursor)
}

func unlessOfSet(find finder) finder {
	return func(p *draft.Place) *ast.Element { return onlyIf(setTest(p) == nil, find(p)) }
}

func hasProperties(owner ast.Kind) bool { return owner.IsEntity() || owner == ast.Rel }
func isStart(owner ast.Kind) bool       { return owner == ast.Start }
func anyOwner(ast.Kind) bool            { return true }
