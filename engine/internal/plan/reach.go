package plan

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
)

// follow says whether a traversal goes on from one element to another.
type follow func(l *lowering, from, to *ast.Element) bool

func everything(*lowering, *ast.Element, *ast.Element) bool { return true }

// positive stays out of the parts whose tags no row around them binds.
func positive(l *lowering, from, to *ast.Element) bool {
	underNone := from.Kind == ast.Quant && from.Quantifier.Kind == ast.None &&
		slices.Contains(l.Elements[from.ID].Branches, to.ID)
	return !to.Wrapper.Negates() && to.Kind != ast.PathSeg && !underNone
}

// filters lists the stages of a chain above end and above its aggregators.
func (l *lowering) filters(ids []ast.ID, end ast.ID) []*check.Facts {
	stops := func(id ast.ID) bool { return id == end || l.Elements[id].Element.Kind.IsAggregator() }
	goesOn := func(_ *lowering, _, to *ast.Element) bool { return !stops(to.ID) }
	return l.reach(slices.DeleteFunc(slices.Clone(ids), stops), goesOn)
}

// reach lists some elements and what lies right of and below them, each once, left to right.
func (l *lowering) reach(ids []ast.ID, follows follow) (found []*check.Facts) {
	seen := map[ast.ID]bool{}
	var visit func(id ast.ID)
	visit = func(id ast.ID) {
		if seen[id] {
			return
		}
		seen[id] = true
		facts := l.Elements[id]
		found = append(found, facts)
		for _, next := range slices.Concat(facts.Element.Chained, patterns(facts.Element), facts.Element.Next) {
			if follows(l, facts.Element, l.Elements[next].Element) {
				visit(next)
			}
		}
	}
	for _, id := range ids {
		visit(id)
	}
	return found
}

func patterns(e *ast.Element) (ids []ast.ID) {
	for _, row := range e.Segments {
		ids = append(ids, row.Patterns...)
	}
	return ids
}

func idsOf(heads []head) (ids []ast.ID) {
	for _, h := range heads {
		ids = append(ids, h.id)
	}
	return ids
}

func typeTagOf(e *ast.Element, n int) name {
	if e.Kind.IsEntity() {
		return name{kind: entityTypeName, number: n}
	}
	return name{kind: relTypeName, number: n}
}

func (l *lowering) definesValue(e *ast.Element) bool {
	value := l.Values[e.ValueTag]
	return value != nil && slices.Contains(value.DefinedBy, e.ID)
}

func (l *lowering) definedBy(elements ...*check.Facts) (names []name) {
	for _, facts := range elements {
		e := facts.Element
		switch {
		case e.Kind.IsEntity():
			names = append(names, entityOf(e.Tag))
		case e.Kind.IsLink():
			names = append(names, linkOf(e.ID))
		case l.definesValue(e):
			names = append(names, valueOf(e.ValueTag))
		}
		if e.TypeTag != 0 {
			names = append(names, typeTagOf(e, e.TypeTag))
		}
	}
	return names
}

func (l *lowering) readBy(facts *check.Facts) (names []name) {
	nodes := slices.Concat([]*expr.Node{facts.Expr}, facts.Per.Exprs, facts.Els.Exprs)
	constraints := append([]*expr.Constraint{facts.Con}, facts.Segments...)
	for _, item := range slices.Concat(facts.PathRels, facts.PathEntities) {
		constraints = append(constraints, item.Con)
	}
	for _, con := range constraints {
		if con != nil {
			nodes = append(nodes, con.Right)
		}
	}
	for len(nodes) > 0 {
		if node := nodes[0]; node != nil {
			if kind, isTag := tagKinds[node.Kind]; isTag {
				names = append(names, name{kind: kind, number: node.Tag})
			}
			nodes = append(nodes, node.Args...)
		}
		nodes = nodes[1:]
	}
	for _, tag := range slices.Concat(facts.Per.Tags, facts.Els.Tags, slices.Concat(facts.Counted...)) {
		names = append(names, entityOf(tag))
	}
	for _, n := range facts.Element.TypeTags {
		names = append(names, typeTagOf(facts.Element, n))
	}
	return names
}

var tagKinds = map[expr.NodeKind]nameKind{
	expr.Tag: valueName, expr.EntityTypeTag: entityTypeName, expr.RelTypeTag: relTypeName,
}

// readWithin lists what some elements read and do not define themselves.
func (l *lowering) readWithin(elements []*check.Facts) (names []name) {
	defined := l.definedBy(elements...)
	for _, facts := range elements {
		names = append(names, l.readBy(facts)...)
	}
	names = slices.DeleteFunc(names, func(n name) bool { return slices.Contains(defined, n) })
	for _, facts := range elements {
		for _, tag := range facts.Borrows {
			lends := func(other *check.Facts) bool {
				return other.Element.Tag == tag && !slices.Contains(other.Borrows, tag)
			}
			if !slices.ContainsFunc(elements, lends) {
				names = append(names, entityOf(tag))
			}
		}
	}
	return names
}

// parts lists a link with its path patterns.
func (l *lowering) parts(link *check.Facts) []*check.Facts {
	return append(l.reach(patterns(link.Element), everything), link)
}
