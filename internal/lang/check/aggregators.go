package check

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/slice"
)

// maxProducts bounds a union of products once its arrows are written out.
const maxProducts = 1000

// resolveAggregators works out the entities and links that each aggregator names.
func (c *checker) resolveAggregators() {
	for _, n := range c.placed(aggregators...) {
		p, e := n.places[0], n.Element
		c.checkAggregatorPlace(p)
		n.Per.Tags, n.Els.Tags = c.resolveKey(p, e.Per.Tags), c.resolveKey(p, e.Els.Tags)
		if e.Kind.IsRank() && e.Kind != ast.R1 && e.Els.IsEmpty() {
			c.fail(e.ID, "%s needs something to rank (els)", e.Kind)
		}
		switch e.Kind {
		case ast.A1, ast.M1:
			c.resolveCounted(p)
		case ast.A2, ast.M2, ast.R1:
			c.resolveLinks(p)
		}
		counted := slices.Concat(n.Counted...)
		c.checkApart(e.ID, n.Per.Tags, "groups by", n.Els.Tags, "rank")
		c.checkApart(e.ID, n.Per.Tags, "groups by", counted, "count")
		c.checkApart(e.ID, n.Els.Tags, "ranks", counted, "count")
		for _, each := range n.places {
			c.readEntities(each, appendNew(nil, slices.Concat(n.Per.Tags, n.Els.Tags, counted)...))
		}
	}
}

func (c *checker) checkAggregatorPlace(p *place) {
	if p.host.Element.Wrapper.Negates() {
		c.fail(p.id(), "an aggregator cannot stand under a negated link, which has no matches to aggregate; "+
			"use O and count zero")
	}
	if slices.ContainsFunc(p.places, func(q *place) bool { return q.scope.kind == horizontalBranch }) {
		c.fail(p.id(), "an aggregator cannot stand in a branch of a horizontal quantifier: "+
			"put it under a combiner of all the branches")
	}
}

func (c *checker) checkApart(at ast.ID, first []string, does string, second []string, do string) {
	for _, tag := range first {
		if slices.Contains(second, tag) {
			c.fail(at, "it %s %s, so it cannot also %s %s", does, tag, do, tag)
		}
	}
}

func (c *checker) readEntities(p *place, tags []string) {
	for _, tag := range tags {
		v := c.variableAt(p, tag)
		if v == nil {
			c.failUnknownTag(p.id(), tag, "the aggregator")
			continue
		}
		v.aggregated = true
		sources := bindings(p, v)
		if len(sources) == 0 {
			c.fail(p.id(), "%s has no value here: it stands right of a negator or of none, or in another branch", tag)
		}
		for _, source := range sources {
			waitFor(p, &p.value, source, &source.value)
		}
	}
}

// openers lists the links or entities that a host is or that start its branches, without those behind X or None.
func openers(host *place) []*place {
	if host.kind() != ast.Quant && host.kind() != ast.Start {
		return []*place{host}
	}
	var found []*place
	for _, p := range host.right {
		underNone := host.Element.Quantifier.Kind == ast.None && slices.Contains(host.Branches, p.id())
		negated := p.Element.Wrapper.Negates() || underNone
		if !negated && p.kind() != ast.EExpr {
			found = append(found, openers(p)...)
		}
	}
	return found
}

func rightTags(host *place) []string {
	var tags []string
	for _, p := range openers(host) {
		if p.kind().IsLink() {
			p = p.rightEntity()
		}
		if p != nil {
			tags = appendNew(tags, p.Element.Tag)
		}
	}
	return tags
}

// expand gives the products that a tag or an arrow stands for.
func (c *checker) expand(p *place, tag string) [][]string {
	if !ast.IsArrow(tag) {
		return [][]string{{tag}}
	}
	var left []string
	if tag != ast.RightArrow {
		if p.left == nil {
			c.fail(p.id(), "← stands for the entity on the left, and there is none")
			return nil
		}
		left = []string{p.left.Element.Tag}
	}
	if tag == ast.LeftArrow {
		return [][]string{left}
	}
	right := rightTags(p.host)
	if len(right) == 0 && !c.broken {
		c.fail(p.id(), "→ stands for the entity on the right, and there is none that is not negated")
	}
	return slice.Map(right, func(tag string) []string { return append(slices.Clone(left), tag) })
}

func (c *checker) resolveKey(p *place, given []string) []string {
	var tags []string
	for _, tag := range given {
		switch products := c.expand(p, tag); {
		case len(products) > 1:
			c.fail(p.id(), "→ could be %s here: name one", alternatives(rightTags(p.host)))
		case len(products) == 1:
			tags = appendNew(tags, products[0]...)
		}
	}
	return tags
}

func (c *checker) resolveCounted(p *place) {
	given := p.Element.Counted
	if len(given) == 0 || slices.ContainsFunc(given, func(product []string) bool { return len(product) == 0 }) {
		c.fail(p.id(), "%s needs entities to count (eTags)", p.kind())
		return
	}
	for _, product := range given {
		products := [][]string{nil}
		for _, tag := range product {
			endings := c.expand(p, tag)
			if len(p.Counted)+len(products)*len(endings) > maxProducts {
				c.fail(p.id(), "it counts more than %d products, which is the limit", maxProducts)
				return
			}
			products = extended(products, endings)
		}
		p.Counted = append(p.Counted, products...)
	}
	if slices.ContainsFunc(p.Counted, func(product []string) bool { return len(product) != len(p.Counted[0]) }) {
		c.fail(p.id(), "the products that it counts must all have the same number of tags")
	}
}

func extended(products, endings [][]string) [][]string {
	var longer [][]string
	for _, product := range products {
		for _, ending := range endings {
			longer = append(longer, slices.Concat(product, ending))
		}
	}
	return longer
}

func (c *checker) resolveLinks(first *place) {
	for _, p := range first.places {
		for _, link := range openers(p.host) {
			if link.kind().IsLink() && !link.Element.Wrapper.Absent() {
				p.Links = appendNew(p.Links, link.id())
				waitFor(p, &p.value, link, &link.value)
			}
		}
	}
	switch host := first.host; {
	case first.kind() == ast.R1 && host.kind() != ast.Rel:
		c.fail(first.id(), "R1 ranks relationships, so it must stand under one")
	case host.Element.Wrapper.Absent():
		c.fail(first.id(), "%s cannot stand under a link that must be missing: "+
			"there is no relationship to count or rank",
			first.kind())
	case len(first.Links) == 0 && !c.broken:
		c.fail(first.id(), "%s counts relationships or paths, and none that is not negated starts here", first.kind())
	}
}
