package check

import (
	"cmp"

	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Canonical returns a valid pattern in the V1 author's spelling: numbers for names, symbols for operators.
// In an invalid pattern, what could not be resolved stays as it is.
func (r *Report) Canonical() *ast.Pattern { return r.respell(false) }

// Named is Canonical with names for numbers, and with the types of the properties that it reads.
// It keeps its meaning on a schema that is numbered differently.
func (r *Report) Named() *ast.Pattern { return r.respell(true) }

func (r *Report) respell(named bool) *ast.Pattern {
	p := r.Pattern.Clone()
	p.Schema = cmp.Or(p.Schema, r.Schema.Name)
	for i := range p.Elements {
		if n := r.layout.byID[p.Elements[i].ID]; n.Element == &r.Pattern.Elements[i] {
			r.respellTypes(&p.Elements[i], named)
			r.respellExpressions(&p.Elements[i], n, named)
			p.Elements[i].Saved = nil
			if named {
				p.Elements[i].SetSaved(r.typesToSave(n))
			}
		}
	}
	return p
}

func (r *Report) respellTypes(e *ast.Element, named bool) {
	respell := func(ref *ast.TypeRef, ofRel bool) {
		switch number, found := typeNumber(r.Schema, *ref, ofRel); {
		case !found:
		case named && ofRel:
			*ref = ast.TypeRef{Name: r.Schema.Relationship(number).Name}
		case named && number != schema.NullEntity:
			*ref = ast.TypeRef{Name: r.Schema.Entity(number).Name}
		default:
			*ref = ast.TypeRef{Number: number}
		}
	}
	e.EachType(respell)
}

func (r *Report) respellExpressions(e *ast.Element, n *node, named bool) {
	scope, spell := r.Scope(e.ID), expr.Canonical
	if named {
		spell = expr.Named
	}
	respell := func(con *ast.Constraint, compiled *expr.Constraint, left *schema.Type) {
		if compiled == nil {
			return
		}
		con.Op = compiled.Op
		if compiled.Right != nil {
			con.Expr = spell(con.Expr, left, scope)
		}
	}
	if n.Expr != nil {
		e.Expr = spell(e.Expr, nil, scope)
	}
	left, _ := n.valueType()
	respell(e.Con, n.Con, cmp.Or(left, schema.IntType))
	for _, key := range []struct {
		sources  []string
		compiled Key
	}{{e.Per.Exprs, n.Per}, {e.Els.Exprs, n.Els}} {
		for i := range min(len(key.sources), len(key.compiled.Exprs)) {
			key.sources[i] = spell(key.sources[i], nil, scope)
		}
	}
	if len(e.PathRels) == len(n.PathRels) && len(e.PathEntities) == len(n.PathEntities) {
		for i, item := range n.PathRels {
			respell(e.PathRels[i].Con, item.Con, schema.IntType)
		}
		for i, item := range n.PathEntities {
			respell(e.PathEntities[i].Con, item.Con, schema.IntType)
		}
	}
	for i, con := range n.Segments {
		respell(e.Segments[i].Con, con, schema.IntType)
	}
}
