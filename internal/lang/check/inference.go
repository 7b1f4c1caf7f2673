package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
	"striate/schema"
)

// joint is a link between two entity tags. One that cannot hold is reported and then narrows nothing.
type joint struct {
	link        *place
	left, right *typing
	failed      bool
	seen        [3]int // how many types its left end, itself and its right end had when it last narrowed them
}

// inferTypes narrows the types of entities and relationships until each has support in all the links of its part.
func (c *checker) inferTypes() {
	all, allRels := c.allEntityTypes(), c.allRelTypes()
	for _, v := range c.variables {
		c.declareVariable(v, all)
		c.applyNullRules(v)
		c.declareTypings(v, all)
	}
	joints := c.joints(allRels)
	for narrowed := true; narrowed; {
		c.narrowByLinks(joints)
		narrowed = c.narrowByTypeTags()
		for _, v := range c.variables {
			narrowed = !v.unknown && c.narrowAcrossParts(v) || narrowed
		}
	}
	for _, v := range c.variables {
		for _, t := range v.typings {
			c.reportRuledOut(t)
		}
	}
	c.publishTypes(all)
	for _, p := range c.places {
		if p.kind() == ast.Rel {
			p.Types = united(allRels, p.Types, p.relTypes)
		}
	}
	for _, n := range c.nodes {
		c.warnOfUnusedTypes(n)
	}
}

// narrowByLinks visits each link, and again whenever one of its ends has lost a type.
func (c *checker) narrowByLinks(joints []*joint) {
	for again := true; again; {
		again = false
		for _, j := range joints {
			sizes := [3]int{len(j.left.types), len(j.link.relTypes), len(j.right.types)}
			if !j.failed && sizes != j.seen {
				j.seen, again = sizes, true
				c.narrow(j)
			}
		}
	}
}

func (c *checker) ownType(n *node) []int {
	if n.Element.Type == nil {
		return nil
	}
	if number, found := typeNumber(c.Schema, *n.Element.Type, false); found {
		return []int{number}
	}
	return nil
}

func (c *checker) joints(allRels []int) (joints []*joint) {
	for _, p := range c.places {
		if !p.kind().IsLink() {
			continue
		}
		if p.kind() == ast.Rel {
			declared, ok := c.declaredTypes(p.node, allRels)
			if !ok {
				continue
			}
			p.relTypes = declared
		}
		if right := p.rightEntity(); right != nil && !p.left.variable.unknown && !right.variable.unknown {
			from, to := p.left.variable.typingIn(p.scope), right.variable.typingIn(right.scope)
			joints = append(joints, &joint{link: p, left: from, right: to})
		}
	}
	// Typed relationships go first, so that a fault is found where it was made.
	slices.SortStableFunc(joints, func(a, b *joint) int { return len(a.link.relTypes) - len(b.link.relTypes) })
	return joints
}

// support is the types that can stand together at a link.
type support struct{ left, rels, right []int }

// eachWay calls visit with the types on the left and right of each way that a relationship can be crossed.
func eachWay(t *schema.RelationshipType, dir ast.Direction, visit func(left, right int)) {
	for _, pair := range t.Pairs {
		if dir != ast.In || !t.Directional {
			visit(pair.From, pair.To)
		}
		if dir != ast.Out || !t.Directional {
			visit(pair.To, pair.From)
		}
	}
}

func (c *checker) relSupport(j *joint, dir ast.Direction, left, right []int) support {
	var s support
	for _, number := range j.link.relTypes {
		t := c.relationship(number)
		if j.link.Element.Type == nil && dir != ast.Either && !t.Directional {
			continue
		}
		fits := false
		eachWay(t, dir, func(l, r int) {
			if slices.Contains(left, l) && slices.Contains(right, r) && (j.left != j.right || l == r) {
				s.left, s.right, fits = appendNew(s.left, l), appendNew(s.right, r), true
			}
		})
		if fits {
			s.rels = append(s.rels, number)
		}
	}
	return s
}

func (c *checker) narrow(j *joint) {
	if j.link.kind() == ast.Path {
		s := c.pathSupport(j.link.node)
		c.narrowPathEnd(j, j.left, s.left)
		c.narrowPathEnd(j, j.right, s.right)
		return
	}
	s := c.relSupport(j, j.link.Element.Dir, j.left.types, j.right.types)
	if len(s.rels) == 0 {
		j.failed = true
		c.explainFailure(j)
		return
	}
	j.link.relTypes = s.rels
	keep(&j.left.types, s.left)
	keep(&j.right.types, s.right)
}

// keep narrows types to those allowed, and reports whether that dropped any.
func keep(types *[]int, allowed []int) bool {
	before := len(*types)
	*types = common(*types, allowed)
	return len(*types) < before
}

func (c *checker) explainFailure(j *joint) {
	e, all := j.link.Element, c.allEntityTypes()
	if allowed := c.relSupport(j, e.Dir, j.left.types, all).right; j.right.isUntyped() && len(allowed) > 0 {
		c.failNoTypeLeft(j.link.rightEntity(), e.ID, allowed)
		return
	}
	if allowed := c.relSupport(j, e.Dir, all, j.right.types).left; j.left.isUntyped() && len(allowed) > 0 {
		c.failNoTypeLeft(j.link.left, e.ID, allowed)
		return
	}
	from, to, hint := c.describe(j.left), c.describe(j.right), ""
	if e.Dir == ast.In {
		from, to = to, from
	}
	ends := "from " + from + " to " + to
	if e.Dir == ast.Either {
		ends = "between " + from + " and " + to
	}
	if e.Type == nil {
		c.fail(e.ID, "no type is left for this relationship: none that it allows runs %s", ends)
		return
	}
	if len(c.relSupport(j, ast.Either, j.left.types, j.right.types).rels) > 0 {
		hint = "; it runs the other way"
	}
	c.fail(e.ID, "the schema has no %q %s%s", c.typeLabel(j.link.relTypes[0], true), ends, hint)
}

func (c *checker) describe(v *typing) string {
	if len(v.types) > 1 && len(v.types) >= len(c.Schema.EntityTypes) {
		return "any entity"
	}
	return c.typeLabels(v.types)
}

func (c *checker) failNoTypeLeft(entity *place, link ast.ID, allowed []int) {
	const format = "no type is left for %s: element %d allows only %s here, which the rest of the pattern rules out"
	c.fail(entity.id(), format, entity.Element.Tag, link, c.typeLabels(allowed))
}

// pathSupport lists the types that a path's first and last relationships allow at its ends.
func (c *checker) pathSupport(path *node) support {
	items := path.PathRels
	if !slices.ContainsFunc(items, func(item PathItem) bool { return item.given == nil }) {
		items = slice.Map(c.allRelTypes(), func(t int) PathItem { return PathItem{Type: t, Dir: ast.Either} })
	}
	var s support
	for _, item := range items {
		eachWay(c.relationship(item.Type), item.Dir, func(l, r int) {
			s.left, s.right = appendNew(s.left, l), appendNew(s.right, r)
		})
	}
	return s
}

func (c *checker) narrowPathEnd(j *joint, v *typing, allowed []int) {
	if both := common(v.types, allowed); len(both) > 0 {
		v.types = both
		return
	}
	if v.isUntyped() || slices.Equal(v.types, []int{schema.NullEntity}) {
		j.failed = true
		c.fail(j.link.id(), "no type is left for %s: no relationship that this path allows can end at %s",
			v.tag, c.describe(v))
	} else {
		c.warn(j.link.id(), "this path can never match: no relationship that it allows can end at %s",
			c.describe(v))
	}
}

// narrowByTypeTags keeps, for an element that must have a listed or a tagged type, the types that those can be.
func (c *checker) narrowByTypeTags() (narrowed bool) {
	for _, p := range c.places {
		e := p.Element
		if e.Exclude || len(e.TypeTags) == 0 || e.Type != nil {
			continue
		}
		allowed := slices.Clone(p.Listed)
		for _, number := range e.TypeTags {
			for _, definer := range c.definers[typeTagOf(e, number)] {
				allowed = append(allowed, *definer.domain()...)
			}
		}
		if len(common(*p.domain(), allowed)) > 0 {
			narrowed = keep(p.domain(), allowed) || narrowed
		} else if len(allowed) > 0 {
			first := typeTagOf(e, e.TypeTags[0])
			c.fail(e.ID, "no type is left: it can have none of the types that %s can be", first)
		}
	}
	return narrowed
}

// domain is where the types of an entity or relationship are kept while they are inferred.
func (p *place) domain() *[]int {
	if p.variable != nil {
		return &p.variable.typingIn(p.scope).types
	}
	return &p.relTypes
}
