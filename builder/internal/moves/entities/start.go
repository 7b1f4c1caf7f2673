package entities

import (
	"strconv"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/schema"
)

// Start offers the entities that a pattern, or a further part of it, may begin with.
func Start(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	Targets(m, func(q *menu.Query, t draft.Target) *menu.Candidate {
		c := &menu.Candidate{Words: t.Words, Change: draft.Adding(func(d *draft.Draft) { slot.Attach(d, d.Put(t).ID) })}
		switch {
		case t.Entity.Tag != "":
			c.Help = "Go on from that entity in a part of its own."
		case t.Condition != nil:
			c.Help = "Start from all that fit."
		case t.Entity.Kind == ast.Typed:
			c.Help = "Start from any " + t.Words + "."
			c.Detail = strconv.FormatInt(p.Source.Catalog().Entities[t.Type()], 10)
		case t.Entity.Kind == ast.Concrete:
			c.Help = "Start from this one entity, which has " + linkCount(q, t) + "."
		default:
			c.Help, c.Synonyms = "Start from an entity of any type.", "untyped entity"
		}
		return c
	})
	for _, rel := range p.Schema.RelationshipTypes {
		for _, pair := range rel.Pairs {
			if pair.From != schema.NullEntity {
				m.Add(StartWithLink(p.Graph, slot, rel, pair))
			}
		}
	}
}

// StartWithLink is the move that begins with a link and its two ends.
func StartWithLink(g *draft.Graph, slot draft.Slot, rel *schema.RelationshipType, ends schema.Pair) *menu.Candidate {
	from, to, link := g.Typed(ends.From), g.Typed(ends.To), g.UsualLink(rel)
	return &menu.Candidate{
		Words: from.Words + " " + g.LinkWords(&link) + " " + to.Words, Symbol: draft.Arrows[link.Dir],
		Help: "Start from every such link and its two ends.", Weight: menu.WeightRare,
		Change: draft.Adding(func(d *draft.Draft) {
			first := d.Put(from)
			d.PutLink(d.Base.Beside(first), link, to)
			slot.Attach(d, first.ID)
		}),
	}
}

// linkCount says how many links an entity has, which tells the one that matters from its namesakes.
// On a cluster that would be a pass over the links for each name on offer.
func linkCount(q *menu.Query, t draft.Target) string {
	if q.Place.Source.Catalog().Remote {
		return ""
	}
	degrees, err := q.Place.Source.Degrees(q.Context, []engine.Ref{{Type: t.Type(), ID: t.Entity.EntityID}})
	if q.Failed(err) {
		return ""
	}
	var links int64
	for _, degree := range degrees[0] {
		links += degree.Count
	}
	if links == 1 {
		return "1 link"
	}
	return words.Figure(links) + " links"
}

// Also offers a further part of the pattern, not linked to the rest.
func Also(m *menu.Menu, _ *ast.Element) {
	p := m.Place
	m.AddQuestion(&menu.Candidate{
		Words: "also, not linked to the rest…", Symbol: "&", Synonyms: "separate unconnected second",
		Help: "Begin a further part of the pattern, to compare with this one.", Weight: menu.WeightRare,
		Ask: func() *menu.Menu {
			m := menu.New(p, "Also what?", "a type or a name")
			Start(m, p.Beside(p.Tree.At(0)))
			return m
		},
	}, "also")
}
