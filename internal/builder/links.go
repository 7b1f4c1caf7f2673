package builder

import (
	"slices"
	"strings"

	"striate/internal/builder/internal/phrase"
	"striate/internal/pattern"
	"striate/internal/schema"
)

// step is a link that the schema has from an entity, and the types that it may lead to.
type step struct {
	link   pattern.Element
	to     []int
	weight int
	keys   string
}

func linkOf(rel *schema.RelationshipType, dir pattern.Direction) pattern.Element {
	if !rel.Directional {
		dir = pattern.Either
	}
	return pattern.Element{Kind: pattern.Rel, Type: &pattern.TypeRef{Number: rel.Number}, Dir: dir}
}

// steps lists the links from entities of those types: typed ones in schema order, then untyped ones.
func (b *Builder) steps(from []int) []step {
	var steps []step
	var anyOut, anyIn []int
	for _, rel := range b.schema.RelationshipTypes {
		var out, in []int
		for _, pair := range rel.Pairs {
			if slices.Contains(from, pair.From) {
				out = union(out, pair.To)
			}
			if slices.Contains(from, pair.To) {
				in = union(in, pair.From)
			}
		}
		keys := rel.Label() + " " + rel.Name
		if rel.Directional {
			both := slices.DeleteFunc(slices.Clone(out), func(t int) bool { return !slices.Contains(in, t) })
			steps = append(steps,
				step{linkOf(rel, pattern.Out), out, weightLink, keys + " out"},
				step{linkOf(rel, pattern.In), in, weightBackLink, keys + " by back reverse incoming"},
				step{linkOf(rel, pattern.Either), both, weightValue, keys + " either way both directions"})
		} else {
			steps = append(steps, step{linkOf(rel, pattern.Either), union(out, in...), weightLink, keys})
		}
		anyOut, anyIn = union(anyOut, out...), union(anyIn, in...)
	}
	const keys = "any untyped relationship"
	steps = append(steps,
		step{pattern.Element{Kind: pattern.Rel, Dir: pattern.Either}, union(anyOut, anyIn...), weightEdit, keys + " either"},
		step{pattern.Element{Kind: pattern.Rel, Dir: pattern.Out}, anyOut, weightRare, keys + " out"},
		step{pattern.Element{Kind: pattern.Rel, Dir: pattern.In}, anyIn, weightRare, keys + " back reverse incoming"})
	return slices.DeleteFunc(steps, func(s step) bool { return len(s.to) == 0 })
}

func union(set []int, more ...int) []int {
	set = slices.Clone(set)
	for _, n := range more {
		if !slices.Contains(set, n) {
			set = append(set, n)
		}
	}
	return set
}

// wrapping is how a wrapper is offered.
type wrapping struct {
	wrapper    pattern.Wrapper
	loss       int // of weight, against the plain link
	keys, help string
}

var wrappings = []wrapping{
	{"", 0, "", "Follow this link, and keep only what has one."},
	{pattern.X, weightLink - weightWrapped, "no not never without negate", "Keep only what has no such link. What stands beyond it is not shown."},
	{pattern.O, weightLink - weightEdit, "optional maybe", "Show this link where there is one, and keep the match where there is none."},
	{pattern.N, weightLink - weightRare, "missing absent", "Find an entity to which this link is missing, and show it."},
	{pattern.XN, weightLink - weightRare, "all each", "Keep only what has this link to every such entity."},
	{pattern.ON, weightLink - weightLast, "optional missing absent", "Show each entity to which this link is missing, if there is any."},
}

func (p *place) linkTo(s site, st step, w wrapping, t target) *candidate {
	link := st.link
	link.Wrapper = w.wrapper
	c := &candidate{
		words: p.linkWords(&link) + " " + t.words, symbol: string(w.wrapper), help: w.help, detail: t.detail,
		keys: st.keys + " " + w.keys, weight: st.weight - w.loss,
		change: adding(func(d *draft) { d.putLink(s, link, t) }),
	}
	if w.wrapper == "" {
		c.symbol = arrows[link.Dir]
	}
	if link.Type != nil && link.Dir == pattern.Either && p.schema.Relationship(link.Type.Number).Directional {
		c.words += ", either way"
	}
	if t.entity.Kind == pattern.Untyped || t.entity.Type.Number == schema.NullEntity {
		c.weight -= weightLink - weightEdit
	}
	return c
}

// offerLinks offers each link from an entity together with the entity that it leads to.
func (p *place) offerLinks(m *Menu, s site) {
	steps := p.steps(p.typesOf(s.owner))
	for _, st := range steps {
		for _, w := range wrappings {
			for _, t := range p.targetsOf(st) {
				c := p.linkTo(s, st, w, t)
				c.quiet = c.weight < weightEdit-(weightLink-weightBackLink) || st.link.Type == nil && t.entity.Type != nil
				m.add(c)
			}
		}
	}
	p.explainMissingLinks(m, s, steps)
	m.read(func(q *query) {
		p.readLinkToTag(q, s, steps)
		p.readLinkToName(q, s, steps)
	})
}

func (p *place) targetsOf(st step) []target {
	var targets []target
	for _, eType := range st.to {
		targets = append(targets, p.typed(eType))
	}
	return append(targets, untyped)
}

// explainMissingLinks proposes the links and types that the schema does not have here, for the checker to say so.
func (p *place) explainMissingLinks(m *Menu, s site, steps []step) {
	propose := func(link pattern.Element, eType int) {
		c := p.linkTo(s, step{link: link}, wrappings[0], p.typed(eType))
		c.quiet, c.weight = true, weightRare
		m.add(c)
	}
	for _, rel := range p.schema.RelationshipTypes {
		if len(rel.Pairs) > 0 && !slices.ContainsFunc(steps, func(st step) bool { return st.link.Type != nil && st.link.Type.Number == rel.Number }) {
			propose(linkOf(rel, pattern.Out), rel.Pairs[0].To)
		}
	}
	for _, eType := range p.entityTypes() {
		if !slices.ContainsFunc(steps, func(st step) bool { return slices.Contains(st.to, eType) }) {
			propose(pattern.Element{Kind: pattern.Rel, Dir: pattern.Either}, eType)
		}
	}
}

// readLinkToTag reads "freezes B": a link to an entity that the pattern already has.
func (p *place) readLinkToTag(q *query, s site, steps []step) {
	cut := strings.LastIndex(q.text, " ") + 1
	entity := p.tagged(q.text[cut:])
	if entity == nil || q.words.IsEmpty() {
		return
	}
	for _, st := range steps {
		if slices.ContainsFunc(p.typesOf(entity), func(t int) bool { return slices.Contains(st.to, t) }) {
			p.offerLinksTo(q, q.text[:cut], s, st, p.again(entity), phrase.Exact)
		}
	}
}

// readLinkToName reads "masons" and "member masons": a link to an entity of the graph.
func (p *place) readLinkToName(q *query, s site, steps []step) {
	for _, c := range q.comparisons {
		if c.Op != "" || q.words.IsEmpty() {
			continue
		}
		var types []int
		for _, st := range steps {
			if slices.ContainsFunc(wrappings, func(w wrapping) bool { return p.linkFit(c.Subject, st, w) > phrase.Inside }) {
				types = union(types, st.to...)
			}
		}
		q.eachName(c.Value, types, func(t target, eType, nameFit int) {
			for _, st := range steps {
				if slices.Contains(st.to, eType) && (st.link.Type != nil || c.Subject != "") {
					p.offerLinksTo(q, c.Subject, s, st, t, nameFit-(weightLink-weightName))
				}
			}
		})
	}
}

func (p *place) linkFit(typed string, st step, w wrapping) int {
	link := st.link
	link.Wrapper = w.wrapper
	return fit(strings.TrimSpace(typed), p.linkWords(&link), st.keys+" "+w.keys)
}

func (p *place) offerLinksTo(q *query, typed string, s site, st step, t target, targetFit int) {
	for _, w := range wrappings {
		if linkFit := p.linkFit(typed, st, w); typed == "" && w.wrapper == "" {
			q.offer(p.linkTo(s, st, w, t), targetFit)
		} else if typed != "" && linkFit > phrase.Inside {
			q.offer(p.linkTo(s, st, w, t), targetFit+(linkFit-phrase.Prefix)/2)
		}
	}
}

// offerBefore offers the links and entities that can be put in front of a first entity.
func (p *place) offerBefore(m *Menu, first *pattern.Element) {
	for _, st := range p.steps(p.typesOf(first)) {
		link := st.link
		link.Dir = opposite[link.Dir]
		for _, t := range p.targetsOf(st) {
			m.add(&candidate{
				words: "start with " + t.words + " " + p.linkWords(&link) + " " + p.describe(first), symbol: "◆", keys: st.keys,
				help: "Put this in front, so that the pattern starts from it.", weight: p.linkTo(site{}, st, wrappings[0], t).weight,
				change: adding(func(d *draft) {
					d.spellOutArrows(0)
					d.Precede(first.ID, d.put(t), d.Add(link.Clone()))
				}),
			})
		}
	}
}

var opposite = map[pattern.Direction]pattern.Direction{pattern.Out: pattern.In, pattern.In: pattern.Out, pattern.Either: pattern.Either}
