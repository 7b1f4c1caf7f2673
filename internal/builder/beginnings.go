package builder

import (
	"fmt"
	"slices"

	"striate/internal/builder/internal/phrase"
	"striate/internal/pattern"
	"striate/internal/schema"
)

// offerBeginnings offers the entities that a pattern, or a further part of it, may begin with.
func (p *place) offerBeginnings(m *Menu, s site) {
	p.offerTargets(m, func(t target) *candidate {
		c := &candidate{words: t.words, symbol: "entity", change: adding(func(d *draft) { s.attach(d, d.put(t).ID) })}
		switch {
		case t.entity.Tag != "":
			c.help = "Go on from that entity in a part of its own."
		case t.entity.Kind == pattern.Typed:
			c.help, c.detail = fmt.Sprintf("Start from any %s.", t.words), p.population(t.entity.Type.Number)
		case t.entity.Kind == pattern.Concrete:
			c.help = "Start from this one entity."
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
	m.read(func(q *query) { p.readBeginningWithValue(q, s) })
}

// readBeginningWithValue reads a value that names no type and no entity, such as an airport's city.
func (p *place) readBeginningWithValue(q *query, s site) {
	if q.words.IsEmpty() || slices.ContainsFunc(q.found, func(f found) bool { return f.fit() > phrase.Inside }) {
		return
	}
	for _, eType := range p.entityTypes() {
		t := p.typed(eType)
		for _, prop := range p.propertiesOf(eType, false) {
			if kind := prop.Element().Type.Kind; kind != schema.String && kind != schema.Categorical {
				continue
			}
			q.suggest(subject{
				Subject: prop.Subject, words: t.words + " with " + prop.words, symbol: "entity", columns: prop.columns, weight: weightName,
				help: "Start from every entity that has this value.",
				apply: func(d *draft, con *pattern.Constraint) {
					entity := d.put(t)
					d.Attach(entity.ID, d.Add(pattern.Element{Kind: pattern.EExpr, Expr: prop.expr, ValueTag: d.NewValueTag(), Con: con}).ID)
					s.attach(d, entity.ID)
				},
			}, phrase.Comparison{Value: q.text}, -lossNoOperator)
		}
	}
}

func (p *place) beginningWithLink(s site, rel *schema.RelationshipType, pair schema.Pair) *candidate {
	from, to, link := p.typed(pair.From), p.typed(pair.To), linkOf(rel, pattern.Out)
	return &candidate{
		words: from.words + " " + p.linkWords(&link) + " " + to.words, symbol: arrows[link.Dir], weight: weightRare,
		help: "Start from every such link and its two ends.",
		change: adding(func(d *draft) {
			first := d.put(from)
			d.putLink(site{first, func(d *draft, id pattern.ID) { d.Attach(first.ID, id) }}, link, to)
			s.attach(d, first.ID)
		}),
	}
}
