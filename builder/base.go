package builder

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/schema"
)

// base is a pattern that moves start from.
type base struct {
	*Builder
	given  *ast.Pattern
	report *check.Report
	faults []check.Problem
	// named has names in its expressions, so that color stays color, or becomes an error, when its owner's type changes.
	// Its types are numbers wherever the schema has them.
	named *ast.Pattern
	tree  *edit.Tree // of named, and only read
}

func (b *Builder) open(p *ast.Pattern) *base {
	opened := &base{Builder: b, given: p, report: check.Check(p, b.schema), named: p.Clone()}
	opened.faults = faultsOf(opened.report)
	if opened.named.Element(0) == nil {
		opened.named.Elements = slices.Insert(opened.named.Elements, 0, ast.Element{Kind: ast.Start})
	}
	for i := range opened.named.Elements {
		opened.nameExpressions(&opened.named.Elements[i])
		opened.numberType(&opened.named.Elements[i])
	}
	opened.tree = edit.Open(opened.named)
	return opened
}

func faultsOf(r *check.Report) []check.Problem {
	if IsBlank(r.Pattern) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.Problems), func(p check.Problem) bool { return p.Warning })
}

func faultsAt(faults []check.Problem, id ast.ID) int {
	count := 0
	for _, fault := range faults {
		if fault.Element == id {
			count++
		}
	}
	return count
}

func (b *base) nameExpressions(e *ast.Element) {
	if e.Expr == "" && e.Con == nil && len(e.Per.Exprs)+len(e.Els.Exprs) == 0 {
		return
	}
	scope := b.report.Scope(e.ID)
	if e.Expr != "" {
		e.Expr = expr.Named(e.Expr, nil, scope)
	}
	if e.Con != nil && e.Con.Expr != "" {
		t, _ := valueType(b.report, e)
		e.Con.Expr = expr.Named(e.Con.Expr, t, scope)
	}
	for _, exprs := range [][]string{e.Per.Exprs, e.Els.Exprs} {
		for i := range exprs {
			exprs[i] = expr.Named(exprs[i], nil, scope)
		}
	}
}

func (b *base) numberType(e *ast.Element) {
	if e.Type == nil || e.Type.Name == "" {
		return
	}
	if t := b.schema.RelationshipNamed(e.Type.Name); t != nil && e.Kind == ast.Rel {
		e.Type = &ast.TypeRef{Number: t.Number}
	} else if t := b.schema.EntityNamed(e.Type.Name); t != nil && e.Kind.IsEntity() {
		e.Type = &ast.TypeRef{Number: t.Number}
	}
}

// valueType returns the type and units of what an element's constraint tests, or nil if the checker found none.
func valueType(r *check.Report, e *ast.Element) (*schema.Type, string) {
	facts := r.Elements[e.ID]
	switch {
	case e.Kind == ast.A1 || e.Kind == ast.A2 || e.Kind == ast.Path:
		return schema.IntType, ""
	case facts == nil:
		return nil, ""
	case facts.Aggregation != nil:
		return facts.Aggregation.Type, facts.Aggregation.Units
	case facts.Expr != nil && e.Kind != ast.A3:
		return facts.Expr.Type, facts.Expr.Units
	}
	return nil, ""
}

// typesOf lists the entity or relationship types that an element may take.
func (b *base) typesOf(e *ast.Element) []int {
	if facts := b.report.Elements[e.ID]; facts != nil && len(facts.Types) > 0 {
		return facts.Types
	}
	if e.Type != nil && e.Type.Name == "" &&
		(e.Kind == ast.Rel && b.schema.Relationship(e.Type.Number) != nil || e.Kind.IsEntity() && b.schema.Entity(e.Type.Number) != nil) {
		return []int{e.Type.Number}
	}
	return nil
}

// place is a cursor in a base.
type place struct {
	*base
	cursor *ast.Element
}

func (b *base) at(cursor ast.ID) *place {
	if !b.tree.Has(cursor) {
		cursor = 0
	}
	return &place{b, b.tree.At(cursor)}
}

// isFaulty reports whether the checker has an error at the cursor. Only what mends it is offered there.
func (p *place) isFaulty() bool { return faultsAt(p.faults, p.cursor.ID) > 0 }

// entity returns the entity at the cursor or else the nearest on its left, or nil.
func (p *place) entity() *ast.Element {
	if p.cursor.Kind.IsEntity() {
		return p.cursor
	}
	return p.tree.Left(p.cursor.ID)
}

// linkInto returns the only link that leads to an entity, or nil.
func (b *base) linkInto(entity *ast.Element) *ast.Element {
	if links := b.tree.LinksInto(entity.ID); len(links) == 1 {
		return links[0]
	}
	return nil
}

// tagged returns the first entity with a tag, or nil.
func (b *base) tagged(tag string) *ast.Element {
	if found := b.tree.Tagged(tag); len(found) > 0 {
		return found[0]
	}
	return nil
}
