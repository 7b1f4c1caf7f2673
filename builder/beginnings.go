package builder

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/store/graph"
	"striate/schema"
)

// offerBeginnings offers the entities that a pattern, or a further part of it, may begin with.
func (p *place) offerBeginnings(m *Menu, s site) {
	p.offerTargets(m, func(t target) *candidate {
		c := &candidate{words: t.words, change: adding(func(d *draft) { s.attach(d, d.put(t).ID) })}
		switch {
		case t.entity.Tag != "":
			c.help = "Go on from that entity in a part of its own."
		case t.entity.Kind == ast.Typed:
			c.help, c.detail = fmt.Sprintf("Start from any %s.", t.words), p.population(t.entity.Type.Number)
		case t.entity.Kind == ast.Concrete:
			c.help = "Start from this one entity, which has " + p.linksOf(t.one) + "."
		default:
			c.help, c.keys = "Start from an entity of any type.", "untyped entity"
		}
		return c
	})
	for _, rel := range p.schema.RelationshipTypes {
		for _, pair := range slices.DeleteFunc(slices.Clone(rel.Pairs), func(pair schema.Pair) bool { return pair.From == schema.NullEntity }) {
			m.add(p.beginningWithLink(s, rel, pair))
		}
	}
}

func (p *place) beginningWithLink(s site, rel *schema.RelationshipType, pair schema.Pair) *candidate {
	from, to, link := p.typed(pair.From), p.typed(pair.To), linkOf(rel, ast.Out)
	return &candidate{
		words: from.words + " " + p.linkWords(&link) + " " + to.words, symbol: arrows[link.Dir], weight: weightRare,
		help: "Start from every such link and its two ends.",
		change: adding(func(d *draft) {
			first := d.put(from)
			d.putLink(site{first, func(d *draft, id ast.ID) { d.Attach(first.ID, id) }}, link, to)
			s.attach(d, first.ID)
		}),
	}
}

// linksOf says how many links an entity has, which tells the one that matters from its namesakes.
func (b *Builder) linksOf(e graph.Entity) string {
	links := 0
	for _, table := range b.graph.Tables {
		for _, list := range []*graph.Adjacency{&table.Out, &table.In} {
			lo, hi := list.Run(e)
			links += int(hi - lo)
		}
	}
	if links == 1 {
		return "1 link"
	}
	return words.Figure(links) + " links"
}
