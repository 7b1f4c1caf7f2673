package plan

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
)

// position is where an expression stands. A tag is lowered anew wherever it is read, with the reader's variables.
type position struct {
	at       ast.ID
	owner    name
	fan      string // names its fans, so that every reader finds the same variables
	defining bool
}

func (s position) argument(i int) position {
	s.fan = fmt.Sprint(s.fan, ".", i)
	return s
}

func (l *lowering) positionOf(facts *check.Facts, role string, defining bool) position {
	e := facts.Element
	s := position{at: e.ID, owner: entityOf(facts.LeftTag), fan: fmt.Sprint(role, "@", e.ID), defining: defining}
	if e.Kind != ast.EExpr && l.Elements[facts.Host].Element.Kind == ast.Rel {
		s.owner = linkOf(facts.Host)
	}
	return s
}

func (l *lowering) valuePosition(facts *check.Facts, defining bool) position {
	s := l.positionOf(facts, "expr", defining)
	if l.definesValue(facts.Element) {
		s.fan = fmt.Sprintf("{%d}", facts.Element.ValueTag)
	}
	return s
}

func (f *frame) variable(kind TermKind, n name) *Term {
	b, ok := f.names[n]
	if !ok {
		return &Term{}
	}
	return &Term{Kind: kind, Var: b.v}
}

func (f *frame) typeTerm(n name) *Term { return f.variable(TypeOf, n) }

func (f *frame) term(node *expr.Node, s position) *Term {
	if node == nil {
		return nil
	}
	switch node.Kind {
	case expr.Constant:
		return &Term{Value: node.Value, Type: node.Type}
	case expr.Property:
		term := f.variable(Property, s.owner)
		term.Property = PropertyRef{node.Property, node.Fields, node.Type}
		return term
	case expr.Tag:
		return f.tagTerm(node.Tag)
	case expr.EntityTypeTag, expr.RelTypeTag:
		return f.typeTerm(name{kind: tagKinds[node.Kind], number: node.Tag})
	case expr.Now:
		return &Term{Kind: Now}
	case expr.Fan:
		return f.fan(node, s)
	default:
		call := &Term{Kind: Call, Function: node.Function()}
		for i, arg := range node.Args {
			call.Args = append(call.Args, f.term(arg, s.argument(i)))
		}
		return call
	}
}

func (f *frame) fan(node *expr.Node, s position) *Term {
	n := name{kind: fanName, text: s.fan}
	if _, declared := f.names[n]; s.defining || !declared {
		arg := f.term(node.Args[0], s.argument(0))
		if v, fresh := f.declare(n, ValueVar, node.Name, s.at); fresh {
			f.add(&Fan{At{s.at}, v, node.Function(), arg})
		}
	}
	return f.variable(Identity, n)
}

// definition returns an element that defines a tag, if possible one whose owner these rows bind.
func (f *frame) definition(tag int) *check.Facts {
	ids := f.Values[tag].DefinedBy
	i := slices.IndexFunc(ids, func(id ast.ID) bool {
		_, bound := f.names[f.valuePosition(f.Elements[id], false).owner]
		return bound
	})
	return f.Elements[ids[max(i, 0)]]
}

// tagOwners lists what the value of {n} belongs to.
func (f *frame) tagOwners(tag int) []Owner {
	facts := f.definition(tag)
	if facts.Element.Kind.IsAggregator() {
		return f.key(facts, facts.Per)
	}
	return f.owners(facts.Expr, f.valuePosition(facts, false))
}

func (f *frame) owners(node *expr.Node, s position) (owners []Owner) {
	add := func(more ...Owner) {
		for _, owner := range more {
			if !slices.ContainsFunc(owners, owner.sameAs) {
				owners = append(owners, owner)
			}
		}
	}
	for i, arg := range node.Args {
		add(f.owners(arg, s.argument(i))...)
	}
	switch node.Kind {
	case expr.Property:
		add(f.owner(s.owner))
	case expr.Tag:
		add(f.tagOwners(node.Tag)...)
	case expr.EntityTypeTag, expr.RelTypeTag:
		add(f.owner(name{kind: tagKinds[node.Kind], number: node.Tag}))
	case expr.Fan:
		add(Owner{node.Name, f.variable(Identity, name{kind: fanName, text: s.fan}), node.Type})
	}
	return owners
}

func (f *frame) owner(n name) Owner {
	term := f.variable(Identity, n)
	return Owner{Label: f.plan.Vars[term.Var].Name, Term: term}
}

func (o Owner) sameAs(other Owner) bool {
	return o.Label == other.Label && o.Term.Kind == other.Term.Kind && slices.Equal(o.Term.Uses(), other.Term.Uses())
}

func termsOf(owners []Owner) (terms []*Term) {
	for _, owner := range owners {
		terms = append(terms, owner.Term)
	}
	return terms
}
