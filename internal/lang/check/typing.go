package check

import (
	"slices"

	"striate/internal/lang/ast"
)

// typing is the types that an entity tag may take in one part of the pattern. Links narrow the typing of their own
// part, so a link that need not match leaves the tag as it is outside. A negated link counts with the part around it.
type typing struct {
	*variable
	part     *scope
	types    []int
	outer    *typing // in the nearest part around, if the tag is used outside this one
	inner    []*typing
	bound    bool // a place in a scope around the part binds the tag
	ruledOut bool // the part needs types that the tag cannot have
}

// part returns the nearest scope that need not match, or else the whole pattern.
func (s *scope) part() *scope {
	for s.parent != nil && s.kind != optionalPart && s.kind != countedBranch && s.kind != pathPattern {
		s = s.parent
	}
	return s
}

// declareTypings starts a variable's typings from what the places in each part, and around it, declare.
func (c *checker) declareTypings(v *variable, all []int) {
	home := v.places[0].scope.part()
	for _, p := range v.places {
		for !home.encloses(p.scope) {
			home = home.parent.part()
		}
	}
	first := &typing{variable: v, part: home, types: all}
	if !slices.Contains(v.types, all[len(all)-1]) { // whether it may be Null is settled for the whole pattern
		first.types = all[:len(all)-1]
	}
	v.typings = []*typing{first}
	for _, p := range v.places {
		t := v.typingIn(p.scope)
		declared, _ := c.declaredTypes(p.node, all)
		if both := common(t.types, declared); len(both) > 0 {
			t.types = both
		}
	}
	for _, t := range v.typings[1:] {
		c.inherit(t)
	}
}

// typingIn returns the variable's typing in a scope's part, which starts as that of the part around it.
func (v *variable) typingIn(s *scope) *typing {
	part := s.part()
	for _, t := range slices.Backward(v.typings) {
		if t.part == part {
			return t
		}
	}
	outer := v.typingIn(part.parent)
	t := &typing{variable: v, part: part, types: outer.types, outer: outer}
	t.bound = slices.ContainsFunc(v.places, func(p *place) bool { return p.scope.encloses(part.parent) })
	v.typings, outer.inner = append(v.typings, t), append(outer.inner, t)
	return t
}

// narrowAcrossParts lets counted branches narrow the part around them, and each part those inside it.
func (c *checker) narrowAcrossParts(v *variable) (narrowed bool) {
	for _, t := range slices.Backward(v.typings) {
		narrowed = c.narrowByBranches(t) || narrowed
	}
	for _, t := range v.typings {
		narrowed = t.outer != nil && c.inherit(t) || narrowed
	}
	return narrowed
}

// narrowByBranches keeps the types that some branch of each counting quantifier allows.
func (c *checker) narrowByBranches(t *typing) (narrowed bool) {
	var quantifiers []*place
	allowed, branches := map[*place][]int{}, map[*place]int{}
	for _, inner := range t.inner {
		if q := inner.part.opener; inner.part.kind == countedBranch {
			quantifiers = appendNew(quantifiers, q)
			allowed[q], branches[q] = appendNew(allowed[q], inner.types...), branches[q]+1
		}
	}
	for _, q := range quantifiers {
		switch {
		case branches[q] < len(q.Branches): // one that does not use the tag allows any type
		case len(common(t.types, allowed[q])) == 0:
			c.failNoTypeLeft(t.places[0], q.id(), allowed[q])
		default:
			narrowed = keep(&t.types, allowed[q]) || narrowed
		}
	}
	return narrowed
}

// inherit keeps the types that the part around allows too. If there are none, the part keeps its own and never matches.
func (c *checker) inherit(t *typing) (narrowed bool) {
	t.ruledOut = len(common(t.types, t.outer.types)) == 0
	return !t.ruledOut && keep(&t.types, t.outer.types)
}

func (c *checker) reportRuledOut(t *typing) {
	switch at := t.part.first.id(); {
	case !t.ruledOut || t.outer.ruledOut:
	case t.bound:
		c.warn(at, "this can never match: it needs %s to be %s, which the rest of the pattern rules out",
			t.tag, c.typeLabels(t.types))
	default:
		c.failNoTypeLeft(t.places[0], at, t.types)
	}
}

// publishTypes gives each entity, and each expression of one, the types that it has on any way to it.
func (c *checker) publishTypes(all []int) {
	for _, p := range c.places {
		switch {
		case p.variable != nil && p.variable.unknown:
			p.Types = c.ownType(p.node)
		case p.variable != nil:
			p.Types = united(all, p.Types, p.variable.typingIn(p.scope).types)
		case p.kind() == ast.EExpr && p.left != nil && !p.left.variable.unknown:
			p.ownerTypes = united(all, p.ownerTypes, p.left.variable.typingIn(p.scope).types)
		}
	}
	for _, v := range c.variables {
		if slices.ContainsFunc(v.typings, func(t *typing) bool { return !slices.Equal(t.types, v.typings[0].types) }) {
			publishNarrowed(v, all)
		}
	}
}

func publishNarrowed(v *variable, all []int) {
	for _, t := range v.typings[1:] {
		first := t.part.first
		i := slices.IndexFunc(first.Narrowed, func(known TagTypes) bool { return known.Tag == v.tag })
		if i < 0 {
			first.Narrowed = append(first.Narrowed, TagTypes{v.tag, t.types, t.bound})
			continue
		}
		known := &first.Narrowed[i] // a combiner repeats the part
		known.Types, known.Outer = united(all, known.Types, t.types), known.Outer && t.bound
	}
}

// united returns the types of either list, in the order of all.
func united(all, a, b []int) []int {
	if len(a) == 0 {
		return b
	}
	return common(all, slices.Concat(a, b))
}
