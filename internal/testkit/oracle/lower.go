package oracle

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/slice"
)

// root is where a scope begins. unwrapped says that the scope is the one that the element's X or O opens.
type root struct {
	id        ast.ID
	unwrapped bool
}

// collector sorts what lies right of some roots into the steps of one scope.
type collector struct {
	*matcher
	scope
	seen        map[root]bool
	quantifiers []ast.ID
	optionals   []ast.ID
	negatives   []root
}

// newScope makes a scope. fixed is the entity tags that the scopes around it can have bound.
func (m *matcher) newScope(roots []root, fixed []name) *scope {
	c := &collector{matcher: m, scope: scope{fixed: fixed}, seen: map[root]bool{}}
	for _, r := range roots {
		c.collect(r)
	}
	fixed = slices.Concat(fixed, c.binds())
	for _, id := range c.quantifiers {
		branches := slice.Map(c.counted(id), func(branch ast.ID) *scope { return m.newPart(root{id: branch}, fixed) })
		c.add(id, m.countingStep(c.element(id).Quantifier, branches))
	}
	fixed = slices.Concat(fixed, c.binds())
	for _, id := range c.optionals {
		c.add(id, m.optionalStep(m.newPart(root{id, true}, fixed)))
	}
	fixed = slices.Concat(fixed, c.binds())
	for _, group := range c.groupNegatives(fixed) {
		st := m.negativeStep(m.newScope(group, fixed))
		st.elements, st.prefers = slice.Map(group, func(r root) ast.ID { return r.id }), c.mentions(group)
		c.steps = append(c.steps, st)
	}
	return &c.scope
}

// newPart makes the scope of a part that need not match. In it, an entity has only the types that its links allow.
func (m *matcher) newPart(at root, fixed []name) *scope {
	around, own := m.narrowed, m.Elements[at.id].Narrowed
	m.narrowed = slices.Concat(around, own)
	part := m.newScope([]root{at}, fixed)
	m.narrowed = around
	part.steps = append(part.steps, &step{phase: pinning, prepare: eachRow(func(r *row) []*row {
		return keepIf(!slices.ContainsFunc(own, func(tag check.TagTypes) bool {
			return tag.Outer && !slices.Contains(tag.Types, m.graph.EntityType(r.entity(tag.Tag)))
		}), r)
	})})
	return part
}

func (c *collector) add(id ast.ID, steps ...*step) {
	for _, st := range steps {
		st.elements = []ast.ID{id}
	}
	c.steps = append(c.steps, steps...)
}

func (c *collector) collect(at root) {
	e := c.element(at.id)
	if c.seen[at] { // through a combiner; the same tags again would add nothing
		return
	}
	c.seen[at] = true
	switch {
	case e.Wrapper.Optional() && !at.unwrapped:
		c.optionals = append(c.optionals, e.ID)
		return
	case e.Wrapper.Negates() && !at.unwrapped:
		c.negatives = append(c.negatives, root{e.ID, true})
		return
	case e.Kind.IsEntity():
		c.add(e.ID, c.entityStep(e))
		c.add(e.ID, c.typeTagSteps(e)...)
	case e.Kind.IsLink():
		c.collectLink(e)
	case e.Kind == ast.EExpr:
		c.add(e.ID, c.expressionSteps(e)...)
	}
	c.collectAggregators(e)
	counted := c.counted(e.ID)
	for _, next := range e.Next {
		switch {
		case !slices.Contains(counted, next) || e.Quantifier.Kind == ast.All:
			c.collect(root{id: next})
		case e.Quantifier.Kind == ast.None:
			c.negatives = append(c.negatives, root{id: next})
		}
	}
	if e.Kind == ast.Quant && e.Quantifier.Kind != ast.All && e.Quantifier.Kind != ast.None {
		c.quantifiers = append(c.quantifiers, e.ID)
	}
}

// counted lists the branches of a quantifier that are neither optional nor an expression with no constraint.
func (m *matcher) counted(id ast.ID) []ast.ID {
	if m.element(id).Kind != ast.Quant {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(m.element(id).Next), func(branch ast.ID) bool {
		e := m.element(branch)
		return e.Wrapper.Optional() || e.Kind == ast.EExpr && e.Con == nil
	})
}

func (c *collector) collectLink(e *ast.Element) {
	link := &collector{matcher: c.matcher}
	link.add(e.ID, c.linkStep(e))
	link.add(e.ID, c.typeTagSteps(e)...)
	link.collectStages(e.Chained, 0)
	if !e.Wrapper.Absent() {
		c.steps = append(c.steps, link.steps...)
		return
	}
	missing := c.negativeStep(&link.scope)
	missing.phase, missing.above = joining, []ast.ID{c.rightEntity(e).ID}
	c.add(e.ID, missing)
}

// collectStages takes a chain's expressions and horizontal quantifiers, down to a combiner or an aggregator.
func (c *collector) collectStages(chained []ast.ID, end ast.ID) {
	if len(chained) == 0 || chained[0] == end {
		return
	}
	switch e := c.element(chained[0]); e.Kind {
	case ast.RExpr:
		c.add(e.ID, c.expressionSteps(e)...)
		c.collectStages(e.Chained, end)
	case ast.HComb:
		c.collectStages(e.Chained, end)
	case ast.HQuant:
		facts := c.Elements[e.ID]
		c.add(e.ID, horizontalStep(e.Quantifier, slice.Map(facts.Branches, func(id ast.ID) *scope {
			branch := &collector{matcher: c.matcher}
			branch.collectStages([]ast.ID{id}, facts.Join)
			return &branch.scope
		})))
		for _, id := range e.Chained {
			if !slices.Contains(facts.Branches, id) {
				c.collectStages([]ast.ID{id}, facts.Join)
			}
		}
		if facts.Join != 0 {
			c.collectStages([]ast.ID{facts.Join}, end)
		}
	}
}

func (c *collector) collectAggregators(host *ast.Element) {
	chain := c.reachable(host.Chained)
	for _, id := range chain {
		if e := c.element(id); e.Kind.IsAggregator() {
			st, below := c.aggregatorStep(e), c.reachable([]ast.ID{id})
			st.above = slices.DeleteFunc(append(slices.Clone(chain), host.ID), func(stage ast.ID) bool {
				return slices.Contains(below, stage) || c.element(stage).Kind == ast.Quant
			})
			st.right = c.reachable(host.Next)
			if host.Kind == ast.Quant {
				st.right = append(st.right, host.ID)
			}
			c.add(id, st)
		}
	}
}

// reachable lists some elements and all that is right of them or below them, path patterns included.
func (m *matcher) reachable(from []ast.ID) []ast.ID {
	found := slices.Clone(from)
	for i := 0; i < len(found); i++ {
		e := m.element(found[i])
		segments := flatMap(e.Segments, func(s ast.Segment) []ast.ID { return s.Patterns })
		for _, id := range slices.Concat(e.Chained, e.Next, segments) {
			if !slices.Contains(found, id) {
				found = append(found, id)
			}
		}
	}
	return found
}

func (m *matcher) rightEntity(link *ast.Element) *ast.Element {
	for !link.Kind.IsEntity() {
		link = m.element(link.Next[0])
	}
	return link
}

// mentions lists the entity tags right of some roots, but for those that are local to a further path pattern.
func (m *matcher) mentions(roots []root) []name {
	return flatMap(roots, func(r root) []name {
		return flatMap(m.reachable([]ast.ID{r.id}), func(id ast.ID) []name {
			if e := m.element(id); e.Kind.IsEntity() && m.Elements[id].Segment == m.Elements[r.id].Segment {
				return []name{entityName(e.Tag)}
			}
			return nil
		})
	})
}

// groupNegatives puts together the negative parts that share a free tag. One under a further negation is not shared.
func (c *collector) groupNegatives(fixed []name) [][]root {
	free := map[root][]name{}
	var groups [][]root
	for _, part := range c.negatives {
		free[part] = slices.DeleteFunc(c.newScope([]root{part}, fixed).binds(), func(n name) bool {
			return n.kind != entityTag || slices.Contains(fixed, n)
		})
		group := []root{part}
		groups = slices.DeleteFunc(groups, func(other []root) bool {
			shares := slices.ContainsFunc(other, func(earlier root) bool { return overlap(free[part], free[earlier]) })
			if shares {
				group = slices.Concat(other, group)
			}
			return shares
		})
		groups = append(groups, group)
	}
	return groups
}
