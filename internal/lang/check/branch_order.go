package check

import "slices"

// warnOfBranchOrder finds the one case in which the order of branches matters: two optional parts, or two
// counting quantifiers, that are tied by an entity which nothing around them binds. The earlier one chooses.
func (c *checker) warnOfBranchOrder() {
	if !c.Valid() {
		return
	}
	for _, v := range c.variables {
		for _, namesake := range c.tagged(v.tag) {
			c.warnOfRivals(v, namesake)
		}
	}
	for _, pair := range slices.Concat(c.Pattern.Nonidentical, c.Pattern.Order) {
		for _, a := range c.tagged(pair.A) {
			for _, b := range c.tagged(pair.B) {
				c.warnOfRivals(a, b)
			}
		}
	}
}

func (c *checker) warnOfRivals(a, b *variable) {
	for _, p := range a.places {
		for _, q := range b.places {
			first, second := partApart(p, q), partApart(q, p)
			if first != nil && second != nil && first.kind == second.kind && first.element != second.element &&
				(p.outlives(first) || q.outlives(second)) {
				const format = "the answer depends on the order of the branches: " +
					"the parts at elements %d and %d are tied by %s, and the earlier one chooses first"
				tags := listed(appendNew(nil, a.tag, b.tag), "and")
				c.warn(q.id(), format, min(first.element, second.element), max(first.element, second.element), tags)
				return
			}
		}
	}
}

// partApart returns the outermost scope that holds an entity's place but not the other place,
// if the entity gets its value in there.
func partApart(entity, other *place) (part *scope) {
	for s := entity.scope; !s.encloses(other.scope); s = s.parent {
		part = s
	}
	around := func(p *place) bool { return p.scope.encloses(part.parent) }
	if part == nil || slices.ContainsFunc(entity.variable.places, around) {
		return nil
	}
	return part
}

// outlives reports whether an entity keeps its value outside a scope around it.
func (p *place) outlives(part *scope) bool {
	for s := p.scope; s != part.parent; s = s.parent {
		if s.kind != optionalPart && s.kind != countedBranch {
			return false
		}
	}
	return true
}
