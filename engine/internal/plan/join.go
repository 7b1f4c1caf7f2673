package plan

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

func (f *frame) place(facts *check.Facts) {
	e := facts.Element
	v, fresh := f.declare(entityOf(e.Tag), EntityVar, e.Tag, e.ID)
	if types := f.typesOf(facts); fresh {
		f.plan.Vars[v].Types = types
		f.add(&Scan{At{e.ID}, v})
	} else if !slices.Equal(types, f.plan.Vars[v].Types) {
		f.test(e.ID, &OfType{v, types})
	}
	if e.Kind == ast.Concrete {
		f.test(e.ID, &IsEntity{v, facts.Types[0], e.EntityID})
	}
	if !e.Latent && !f.negated {
		f.names[name{kind: shownEntity, text: e.Tag}] = binding{v, true}
	}
	f.defineTypeTag(e, v)
}

func (f *frame) defineTypeTag(e *ast.Element, v Var) {
	if e.TypeTag != 0 {
		f.names[typeTagOf(e, e.TypeTag)] = binding{v, true}
	}
}

// rightEnd returns the entity right of a link, past any combiner.
func (l *lowering) rightEnd(link *ast.Element) *ast.Element {
	e := link
	for !e.Kind.IsEntity() {
		e = l.Elements[e.Next[0]].Element
	}
	return e
}

func (f *frame) link(facts *check.Facts, left *ast.Element) {
	e, right := facts.Element, f.rightEnd(facts.Element)
	kind, label := RelVar, fmt.Sprint("r", e.ID)
	if e.Kind == ast.Path {
		kind, label = PathVar, fmt.Sprint("p", e.ID)
	}
	from, to := f.names[entityOf(left.Tag)].v, f.names[entityOf(right.Tag)].v
	var walk *Path
	if kind == PathVar && !f.names[linkOf(e.ID)].sure {
		// This comes first, or an aggregator in its table would see tests on a path that is not there yet.
		walk = f.walk(facts, from, to)
	}
	v, fresh := f.declare(linkOf(e.ID), kind, label, e.ID)
	if fresh && kind == RelVar {
		f.plan.Vars[v].Types = facts.Types
		f.add(&Link{At{e.ID}, from, v, to, e.Dir})
	} else if fresh {
		walk.Path = v
		f.add(walk)
	}
	if !f.negated && !left.Latent && !right.Latent {
		f.names[name{kind: shownLink, number: int(e.ID)}] = binding{v, true}
	}
	f.defineTypeTag(e, v)
}

// absentLink lowers an N link: its ends are joined by no link that passes its filters.
func (f *frame) absentLink(facts *check.Facts, left *ast.Element) {
	missing := f.child()
	missing.negated = true
	missing.link(facts, left)
	missing.typeTest(facts)
	missing.runFilters(facts.Element.Chained, 0)
	f.test(facts.Element.ID, not(NewExists(missing.factors)))
}

// typeTest ties an untyped element's type to the type tags that it lists.
func (f *frame) typeTest(facts *check.Facts) {
	e := facts.Element
	if len(e.TypeTags) == 0 {
		return
	}
	owner := linkOf(e.ID)
	if e.Kind.IsEntity() {
		owner = entityOf(e.Tag)
	}
	own := &Term{Kind: TypeOf, Var: f.names[owner].v}
	var listed []Cond
	for _, n := range e.TypeTags {
		listed = append(listed, &SameValue{A: own, B: f.typeTerm(typeTagOf(e, n))})
	}
	if e.Exclude {
		f.test(e.ID, not(listed...))
		return
	}
	for _, number := range facts.Listed {
		listed = append(listed, &SameValue{A: own, B: &Term{Value: schema.NewInt(int64(number))}})
	}
	f.test(e.ID, atLeast(1, listed...))
}

func (f *frame) value(facts *check.Facts) *Term {
	value := f.term(facts.Expr, f.valuePosition(facts, true))
	if f.definesValue(facts.Element) {
		f.names[valueOf(facts.Element.ValueTag)] = known
	}
	return value
}

func (f *frame) expression(facts *check.Facts) {
	if facts.Con != nil {
		f.test(facts.Element.ID, &Compare{f.value(facts), *f.bound(facts.Con, facts, "con")})
	}
}

func (f *frame) bound(con *expr.Constraint, facts *check.Facts, role string) *Bound {
	if con == nil {
		return nil
	}
	b := &Bound{con.Comparison(), f.term(con.Right, f.positionOf(facts, role, true))}
	isMembership := b.Op == operator.In || b.Op == operator.NotIn
	if isMembership && b.To.Value.Kind() == schema.List { // order plays no part, and a set can be searched
		b.Right = schema.Of(schema.Set, b.Right.Elem)
		b.To = &Term{Type: b.Right, Value: schema.NewCollection(schema.Set, slices.Clone(b.To.Value.Items()))}
	}
	return b
}
