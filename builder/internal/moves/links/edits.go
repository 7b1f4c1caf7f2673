package links

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

// Wrappers offers to negate a link, to make it optional, and so on.
func Wrappers(m *menu.Menu, link *ast.Element) {
	for _, w := range wrappings {
		if w.wrapper != link.Wrapper {
			m.Add(rewrapped(m.Place, link, w))
		}
	}
}

// rewrapped is the move that gives a link another wrapper, or none.
func rewrapped(p *draft.Place, link *ast.Element, w wrapping) *menu.Candidate {
	changed := *link
	changed.Wrapper = w.wrapper
	c := instead(p, &changed)
	c.Symbol, c.Synonyms, c.Help = string(w.wrapper), w.synonyms, w.help
	c.Change = draft.Editing(func(d *draft.Draft) { d.At(link.ID).Wrapper = w.wrapper })
	if w.wrapper == "" {
		c.Symbol, c.Synonyms = "→", "unwrap required plain remove"
	}
	if p.Cursor == link {
		c.Weight = menu.WeightLink - w.penalty()/2
	} else if w.wrapper.Absent() {
		c.Weight, c.BlankPenalty, c.SearchOnly = menu.WeightLast, 0, true
	}
	return c
}

// instead words a link as it would be. From the entity beyond it, only the synonyms find it:
// its words also name types, which are typed there to add a link.
func instead(p *draft.Place, changed *ast.Element) *menu.Candidate {
	c := &menu.Candidate{Words: p.Describe(changed) + " instead", Weight: menu.WeightProperty}
	if p.Cursor.ID != changed.ID {
		c.SynonymsOnly, c.Weight, c.BlankPenalty = true, menu.WeightLink, menu.WeightLink-menu.WeightEdit
	}
	return c
}

// Directions offers to turn a relationship's arrow, or to drop it.
func Directions(m *menu.Menu, link *ast.Element) {
	p := m.Place
	if types := p.TypesOf(link); link.Type != nil && len(types) == 1 && !p.Schema.Relationship(types[0]).Directional {
		m.Add(menu.Unavailable("reverse the link", "flip direction", p.LinkName(link)+" has no direction"))
		return
	}
	for _, dir := range []ast.Direction{ast.Out, ast.In, ast.Either} {
		if dir == link.Dir {
			continue
		}
		changed := *link
		changed.Dir = dir
		c := instead(p, &changed)
		c.Symbol, c.Synonyms, c.Help = draft.Arrows[dir], "reverse flip direction", "Turn the arrow this way."
		c.Change = draft.Editing(func(d *draft.Draft) { d.At(link.ID).Dir = dir })
		if dir == ast.Either {
			c.Words, c.Synonyms = p.Describe(&changed)+", either way, instead", "either way both directions"
			c.Help, c.SearchOnly = "Accept the link in either direction.", p.Cursor != link
		}
		m.Add(c)
	}
}

// Replace offers another link in the place of one.
func Replace(m *menu.Menu, link *ast.Element) {
	p := m.Place
	if p.Tree.Left(link.ID) == nil || p.Tree.Right(link.ID) == nil {
		return
	}
	m.AddQuestion(&menu.Candidate{
		Words: "change the link…", Symbol: "→", Weight: menu.WeightEdit, Repairs: true,
		Help: "Make it another type of link, an untyped one or a path.",
		Ask:  func() *menu.Menu { return askLink(p, link) },
	}, "change")
}

// askLink offers each link that could stand in the place of one, with another type beyond it where that is needed.
func askLink(p *draft.Place, link *ast.Element) *menu.Menu {
	m := menu.New(p, "Change "+p.Describe(link)+" to what?", "a link")
	add := func(to ast.Element, beyond *draft.Target, weight int, synonyms string) {
		c := replaced(p, link, to, beyond)
		c.Weight, c.Synonyms = c.Weight+weight, synonyms
		m.Add(c)
	}
	right := p.Tree.Right(link.ID)
	for _, st := range p.Steps(p.PossibleTypes(p.Tree.Left(link.ID))) {
		weight, synonyms := rankOf(p.Graph, st)
		if !sameType(st.Link.Type, link.Type) || st.Link.Dir != link.Dir || link.Kind != ast.Rel {
			add(st.Link, nil, weight, synonyms)
		}
		for _, eType := range st.To {
			if t := p.Typed(eType); st.Rel != nil && !sameType(right.Type, t.Entity.Type) {
				add(st.Link, &t, weight-menu.WeightEdit, synonyms)
			}
		}
	}
	if link.Kind != ast.Path {
		add(draft.Within(draft.UsualSteps), nil, menu.WeightRare, "path")
	}
	return m
}

func sameType(a, b *ast.TypeRef) bool { return a == b || a != nil && b != nil && *a == *b }

// replaced is the move that puts another link, and perhaps another entity beyond it, in the place of one.
// Its weight is only what it gains by mending a misspelt name.
func replaced(p *draft.Place, link *ast.Element, to ast.Element, beyond *draft.Target) *menu.Candidate {
	right := p.Tree.Right(link.ID)
	to.Wrapper = link.Wrapper
	c := &menu.Candidate{
		Words: "change to " + p.LinkWords(&to) + " " + p.Describe(right), Symbol: draft.Arrows[to.Dir],
		Help: "What still fits stays.",
		Change: draft.Editing(func(d *draft.Draft) {
			old, next := d.At(link.ID), to.Clone()
			next.ID, next.Next, next.Chained, next.Unknown = old.ID, old.Next, old.Chained, old.Unknown
			clearPathTable(d, old)
			*old = next
			if beyond != nil {
				d.Retype(right, *beyond)
			}
		}),
	}
	if link.Type != nil && to.Type != nil && phrase.IsSlipFor(link.Type.Name, p.LinkName(&to)) {
		c.Weight += menu.WeightEdit
	}
	if beyond != nil {
		c.Words = "change to " + p.LinkWords(&to) + " " + right.Tag + " " + beyond.Words
		if right.Type != nil && phrase.IsSlipFor(right.Type.Name, beyond.Words) {
			c.Weight += menu.WeightEdit
		}
	}
	return c
}

func clearPathTable(d *draft.Draft, path *ast.Element) {
	for _, row := range path.Clone().Segments {
		for _, seg := range row.Patterns {
			d.Remove(seg)
		}
	}
}
