package builder

import (
	"striate/internal/lang/ast"
)

// offerLinkEdits offers what can be changed in a link, from the link itself or from the entity that it leads to.
func (p *place) offerLinkEdits(m *Menu, link *ast.Element) {
	for _, w := range wrappings {
		if w.wrapper != link.Wrapper {
			m.add(p.rewrapped(link, w))
		}
	}
	if link.Kind == ast.Path {
		p.offerPathEdits(m, link)
	} else {
		p.offerDirections(m, link)
	}
	if link.Kind == ast.Rel && link.Type == nil && p.cursor == link {
		p.offerTypeLimits(m, link)
	}
	if left := p.tree.Left(link.ID); left != nil && p.tree.Right(link.ID) != nil {
		m.branch(&candidate{
			words: "change the link…", symbol: "→", help: "Make it another type of link, an untyped one or a path.", weight: weightEdit, repairs: true,
			ask: func() *Menu { return p.askLink(link, left) },
		}, "change")
	}
}

// rewrapped is the move that gives a link another wrapper, or none.
func (p *place) rewrapped(link *ast.Element, w wrapping) *candidate {
	changed := *link
	changed.Wrapper = w.wrapper
	c := p.relinked(&changed)
	c.symbol, c.keys, c.help, c.quiet = string(w.wrapper), w.keys, w.help, w.wrapper.Absent() && p.cursor != link
	c.change = editing(func(d *draft) { d.At(link.ID).Wrapper = w.wrapper })
	if w.wrapper == "" {
		c.symbol, c.keys = "→", "unwrap required plain remove"
	}
	if p.cursor == link {
		c.weight = weightLink - w.loss/2
	} else if w.wrapper.Absent() {
		c.weight, c.unaskedLoss = weightLast, 0
	}
	return c
}

// relinked words a link as it would be. From the entity beyond it, only the keys find it:
// its words also name types, which are typed there to add a link.
func (p *place) relinked(changed *ast.Element) *candidate {
	c := &candidate{words: p.describe(changed) + " instead", weight: weightProperty}
	if c.keysOnly = p.cursor.ID != changed.ID; c.keysOnly {
		c.weight, c.unaskedLoss = weightLink, weightLink-weightEdit
	}
	return c
}

func (p *place) offerDirections(m *Menu, link *ast.Element) {
	if types := p.typesOf(link); link.Type != nil && len(types) == 1 && !p.schema.Relationship(types[0]).Directional {
		m.add(unavailable("reverse the link", "flip direction", p.linkName(link)+" has no direction"))
		return
	}
	for _, dir := range []ast.Direction{ast.Out, ast.In, ast.Either} {
		if dir == link.Dir {
			continue
		}
		changed := *link
		changed.Dir = dir
		c := p.relinked(&changed)
		c.symbol, c.keys, c.help = arrows[dir], "reverse flip direction", "Turn the arrow this way."
		c.change = editing(func(d *draft) { d.At(link.ID).Dir = dir })
		if dir == ast.Either {
			c.words, c.keys, c.help = p.describe(&changed)+", either way, instead", "either way both directions", "Accept the link in either direction."
			c.quiet = p.cursor != link
		}
		m.add(c)
	}
}

// askLink offers each link that could stand in the place of one, with another type beyond it where that is needed.
func (p *place) askLink(link, left *ast.Element) *Menu {
	m := p.menu("Change "+p.describe(link)+" to what?", "a link")
	right := p.tree.Right(link.ID)
	add := func(to ast.Element, t *target, weight int, keys string) {
		to.Wrapper = link.Wrapper
		c := &candidate{words: "change to " + p.linkWords(&to) + " " + p.describe(right), symbol: arrows[to.Dir], keys: keys, weight: weight, help: "What still fits stays."}
		c.change = editing(func(d *draft) {
			old := d.At(link.ID)
			next := to.Clone()
			next.ID, next.Next, next.Chained, next.Unknown = old.ID, old.Next, old.Chained, old.Unknown
			d.clearPathTable(old)
			*old = next
			if t != nil {
				becomes(right, *t).do(d)
			}
		})
		if t != nil {
			c.words = "change to " + p.linkWords(&to) + " " + right.Tag + " " + t.words
		}
		if link.Type != nil && to.Type != nil && resembles(link.Type.Name, p.relTypeWords(*to.Type)) {
			c.weight += weightEdit
		}
		if t != nil && right.Type != nil && resembles(right.Type.Name, t.words) {
			c.weight += weightEdit
		}
		m.add(c)
	}
	for _, st := range p.steps(p.namedTypes(left)) {
		sameType := st.link.Type == nil && link.Type == nil || st.link.Type != nil && link.Type != nil && *st.link.Type == *link.Type
		if !sameType || st.link.Dir != link.Dir || link.Kind != ast.Rel {
			add(st.link, nil, st.weight, st.keys)
		}
		for _, eType := range st.to {
			if t := p.typed(eType); st.link.Type != nil && (right.Type == nil || *right.Type != *t.entity.Type) {
				add(st.link, &t, st.weight-weightEdit, st.keys)
			}
		}
	}
	if link.Kind != ast.Path {
		add(within(usualSteps), nil, weightRare, "path")
	}
	return m
}

// clearPathTable removes the patterns of a path's table.
func (d *draft) clearPathTable(path *ast.Element) {
	for _, row := range path.Clone().Segments {
		for _, seg := range row.Patterns {
			d.Remove(seg)
		}
	}
}
