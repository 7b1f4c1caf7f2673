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

func (f *frame) aggregate(facts *check.Facts) {
	e := facts.Element
	per := termsOf(f.key(facts, facts.Per))
	a := &Aggregate{Element: e.ID, Per: len(per), Key: append(per, termsOf(f.key(facts, facts.Els))...)}
	if e.Kind == ast.R1 {
		a.Key = append(a.Key, f.owner(linkOf(facts.Host)).Term)
	}
	limit := f.bound(facts.Con, facts, "con")
	counts := facts.Expr == nil || facts.Aggregation != nil && facts.Aggregation.Op == operator.Distinct
	a.DropZero = counts && (e.Kind.IsRank() || limit != nil && !isLiteralZero(facts.Con))
	if e.Kind.IsRank() {
		a.Rank = &Rank{K: max(e.K, -e.K), Max: e.Op == operator.Max, AllBut: e.K < 0}
	}
	f.measure(a, facts)

	f.test(e.ID, &Kept{a, a.Key})
	value := &Term{Kind: Lookup, Aggregate: a, Args: a.Key}
	if len(limit.Uses()) == 0 {
		a.Limit = limit
	} else {
		f.test(e.ID, &Compare{value, *limit})
	}
	if f.definesValue(e) {
		if _, repeated := f.names[valueOf(e.ValueTag)]; repeated {
			own := tagValue{value, &Term{Value: schema.NewInt(1)}}
			f.test(e.ID, own.agrees(f.tagValue(e.ValueTag)))
		}
		f.names[valueOf(e.ValueTag)] = known
		f.names[name{kind: aggregateName, number: len(f.plan.Aggregates)}] = known
	}
	f.plan.Aggregates = append(f.plan.Aggregates, a)
}

func isLiteralZero(con *expr.Constraint) bool {
	if con.Op != operator.Equal || con.Right.Kind != expr.Constant {
		return false
	}
	value := con.Right.Value
	return (value.Kind() == schema.Int || value.Kind() == schema.Float) && value.Float() == 0
}

// measure fills in what an aggregator counts or folds, and the rows that it sees.
func (f *frame) measure(a *Aggregate, facts *check.Facts) {
	own := f.child()
	if facts.Expr == nil {
		a.Counted = f.products(facts)
	} else {
		s := f.positionOf(facts, "value", true)
		a.Function, a.Value, a.Type = facts.Element.Op, own.term(facts.Expr, s), facts.Expr.Type
		if facts.Aggregation != nil {
			a.Owners = termsOf(own.owners(facts.Expr, s))
		}
	}
	var fans []Factor
	if len(own.factors) > 0 {
		// A group whose sets are all empty is still a group.
		fans = []Factor{f.leftJoin(a.Element, f.newVar(FlagVar, "", a.Element), own.factors)}
	}
	reads := UsedBy(slices.Concat(a.Key, a.Owners, []*Term{a.Value})...).With(slices.Concat(a.Counted...)...)
	a.Input = withoutListing(append(f.rows(), fans...))
	if !UsedBy(a.Input...).With(reads...).Within(Declared(a.Input)) {
		a.Input = withoutListing(append(f.rowsWithPeers(), fans...))
	}
}

func (f *frame) products(facts *check.Facts) (products [][]Var) {
	add := func(names ...name) {
		var product []Var
		for _, n := range names {
			b, bound := f.names[n]
			if !bound {
				return
			}
			product = append(product, b.v)
		}
		if !slices.ContainsFunc(products, func(other []Var) bool { return slices.Equal(product, other) }) {
			products = append(products, product)
		}
	}
	for _, tags := range facts.Counted {
		var names []name
		for _, tag := range tags {
			names = append(names, entityOf(tag))
		}
		add(names...)
	}
	if kind := facts.Element.Kind; kind == ast.A2 || kind == ast.M2 {
		for _, id := range facts.Links {
			add(linkOf(id))
		}
	}
	return products
}

// key lowers a per or an els.
func (f *frame) key(facts *check.Facts, key check.Key) (owners []Owner) {
	for _, tag := range key.Tags {
		owners = append(owners, f.owner(entityOf(tag)))
	}
	for i, node := range key.Exprs {
		term := f.term(node, f.positionOf(facts, "key", false))
		owners = append(owners, Owner{f.keyLabel(facts, node, i), term, node.Type})
	}
	return owners
}

func (l *lowering) keyLabel(facts *check.Facts, node *expr.Node, i int) string {
	switch written := facts.Element.Per.Exprs; {
	case node.Kind == expr.Tag:
		return fmt.Sprintf("{%d}", node.Tag)
	case node.Kind == expr.EntityTypeTag:
		return fmt.Sprintf("⟨%d⟩", node.Tag)
	case node.Kind == expr.RelTypeTag:
		return fmt.Sprintf("⟪%d⟫", node.Tag)
	case i < len(written):
		return expr.Readable(written[i], nil, l.Scope(facts.Element.ID))
	default:
		return ""
	}
}
