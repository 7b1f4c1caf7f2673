package draft

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Base is a pattern that moves start from. Nothing changes it.
type Base struct {
	*Graph
	Given  *ast.Pattern
	Report *check.Report
	Faults []check.Problem
	// Tree has names in its expressions, so that color stays color, or becomes an error, when its owner's type
	// changes. Its types are numbers wherever the schema has them.
	Tree *edit.Tree
}

// Open checks a pattern and readies it for moves.
func (g *Graph) Open(p *ast.Pattern) *Base {
	b := &Base{Graph: g, Given: p, Report: check.Check(p, g.Schema)}
	b.Faults = FaultsOf(b.Report)
	named := p.Clone()
	if named.Element(0) == nil {
		named.Elements = slices.Insert(named.Elements, 0, ast.Element{Kind: ast.Start})
	}
	for i := range named.Elements {
		b.nameExpressions(&named.Elements[i])
		b.numberType(&named.Elements[i])
	}
	b.Tree = edit.Open(named)
	return b
}

// FaultsOf lists a report's errors. A blank pattern has none.
func FaultsOf(r *check.Report) []check.Problem {
	if r.Pattern.IsBlank() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(r.Problems), func(p check.Problem) bool { return p.Warning })
}

// FaultsAt counts the faults of one element.
func FaultsAt(faults []check.Problem, id ast.ID) int {
	count := 0
	for _, fault := range faults {
		if fault.Element == id {
			count++
		}
	}
	return count
}

func (b *Base) nameExpressions(e *ast.Element) {
	if e.Expr == "" && e.Con == nil && len(e.Per.Exprs)+len(e.Els.Exprs) == 0 {
		return
	}
	scope := b.Report.Scope(e.ID)
	if e.Expr != "" {
		e.Expr = expr.Named(e.Expr, nil, scope)
	}
	if e.Con != nil && e.Con.Expr != "" {
		t, _ := ValueType(b.Report, e)
		e.Con.Expr = expr.Named(e.Con.Expr, t, scope)
	}
	for _, exprs := range [][]string{e.Per.Exprs, e.Els.Exprs} {
		for i := range exprs {
			exprs[i] = expr.Named(exprs[i], nil, scope)
		}
	}
}

func (b *Base) numberType(e *ast.Element) {
	if e.Type == nil || e.Type.Name == "" {
		return
	}
	if t := b.Schema.RelationshipNamed(e.Type.Name); t != nil && e.Kind == ast.Rel {
		e.Type = &ast.TypeRef{Number: t.Number}
	} else if t := b.Schema.EntityNamed(e.Type.Name); t != nil && e.Kind.IsEntity() {
		e.Type = &ast.TypeRef{Number: t.Number}
	}
}

// ValueType returns the type and units of what an element's constraint tests, or nil if the checker found none.
func ValueType(r *check.Report, e *ast.Element) (*schema.Type, string) {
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

// TypesOf lists the entity or relationship types that an element may take.
func (b *Base) TypesOf(e *ast.Element) []int {
	if facts := b.Report.Elements[e.ID]; facts != nil && len(facts.Types) > 0 {
		return facts.Types
	}
	if e.Type == nil || e.Type.Name != "" {
		return nil
	}
	isLink := e.Kind == ast.Rel && b.Schema.Relationship(e.Type.Number) != nil
	isEntity := e.Kind.IsEntity() && b.Schema.Entity(e.Type.Number) != nil
	if isLink || isEntity {
		return []int{e.Type.Number}
	}
	return nil
}

// PossibleTypes is TypesOf an entity, or every type where a fault leaves that unknown.
func (b *Base) PossibleTypes(e *ast.Element) []int {
	if types := b.TypesOf(e); len(types) > 0 {
		return types
	}
	return b.EntityTypes()
}

// LinkInto returns the only link that leads to an entity, or nil.
func (b *Base) LinkInto(entity *ast.Element) *ast.Element {
	if links := b.Tree.LinksInto(entity.ID); len(links) == 1 {
		return links[0]
	}
	return nil
}

// Tagged returns the first entity with a tag, or nil.
func (b *Base) Tagged(tag string) *ast.Element {
	if found := b.Tree.Tagged(tag); len(found) > 0 {
		return found[0]
	}
	return nil
}

// IsInOtherTable reports whether an element stands in the table of a path, in a pattern that another is not in.
func (b *Base) IsInOtherTable(e, than *ast.Element) bool {
	patternOf := func(e *ast.Element) ast.ID {
		if facts := b.Report.Elements[e.ID]; facts != nil {
			return facts.Segment
		}
		return 0
	}
	return patternOf(e) != 0 && patternOf(e) != patternOf(than)
}

// BoxOwner returns the entity or link whose expression a box holds, or nil.
func (b *Base) BoxOwner(box *ast.Element) *ast.Element {
	switch box.Kind {
	case ast.EExpr:
		return b.Tree.Left(box.ID)
	case ast.RExpr:
		return b.Tree.Host(box.ID)
	default:
		return nil
	}
}

// HolderOf returns the entity or quantifier that a branch was added to.
func (b *Base) HolderOf(branch *ast.Element) *ast.Element {
	parent := b.Tree.Parent(branch.ID)
	if b.IsImplicitAll(parent) {
		return b.Tree.Parent(parent.ID)
	}
	return parent
}

// IsImplicitAll reports whether a quantifier is the All that an entity gets for its second branch.
func (b *Base) IsImplicitAll(q *ast.Element) bool {
	return edit.IsPlainAll(q) && b.Tree.Parent(q.ID).Kind.IsEntity()
}
