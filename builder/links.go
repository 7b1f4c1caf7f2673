package builder

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/schema"
)

// wording is a link with its wrapper, as it is offered, whatever it leads to. A schema has many, so they are kept.
type wording struct {
	step
	wrapping
	alone   *candidate   // its words and keys, without a target
	targets []linkChoice // those of the schema
	// plain is the link without the wrapper. Words that fit it never fit this one better: "fire" must not find "does not fire" first.
	plain *wording
}

type linkChoice struct {
	target
	model *candidate // without a change
}

// wordings lists every link from entities of those types.
func (b *Builder) wordings(from []int) []*wording {
	key := fmt.Sprint(from)
	if kept, ok := b.linkWordings.Load(key); ok {
		return kept.([]*wording)
	}
	var all []*wording
	for _, st := range b.steps(from) {
		var plain *wording
		for _, wrap := range wrappings {
			w := b.word(st, wrap)
			plain = cmp.Or(plain, w)
			w.plain = plain
			for _, t := range b.targetsOf(st) {
				model := w.leadingTo(t)
				model.quiet = model.weight-model.unaskedLoss < weightEdit-(weightLink-weightBackLink) || st.link.Type == nil && t.entity.Type != nil
				w.targets = append(w.targets, linkChoice{t, model})
			}
			all = append(all, w)
		}
	}
	b.linkWordings.Store(key, all)
	return all
}

func (b *Builder) word(st step, wrap wrapping) *wording {
	st.link.Wrapper = wrap.wrapper
	alone := &candidate{
		words: b.linkWords(&st.link), symbol: cmp.Or(string(wrap.wrapper), arrows[st.link.Dir]), help: wrap.help,
		keys: st.keys + " " + wrap.keys, weight: st.weight - wrap.loss,
	}
	if t := st.link.Type; t != nil && st.link.Dir == ast.Either && b.schema.Relationship(t.Number).Directional {
		alone.detail = "either way"
	}
	return &wording{step: st, wrapping: wrap, alone: alone}
}

func (w *wording) leadingTo(t target) *candidate {
	c := &candidate{words: w.alone.words + " " + t.words, symbol: w.alone.symbol, help: w.help, detail: t.detail, keys: w.alone.keys, weight: w.alone.weight}
	if t.words == anything && w.wrapper.Absent() {
		c.words, c.keys = w.alone.words+" entity", c.keys+" "+anything // after "every" or "some"
	}
	if w.alone.detail != "" {
		c.words += ", " + w.alone.detail
	}
	if t.entity.Kind == ast.Untyped || t.entity.Type.Number == schema.NullEntity {
		c.weight, c.unaskedLoss = c.weight-weightName, 4
	}
	return c
}

// at is the move that puts the link and a target at a site.
func (w *wording) at(s site, t target) *candidate {
	c := w.leadingTo(t)
	c.change = adding(func(d *draft) { d.putLink(s, w.link, t) })
	return c
}

// offerLinks offers each link from an entity together with the entity that it leads to.
func (p *place) offerLinks(m *Menu, s site) {
	wordings := p.wordings(p.typesOf(s.owner))
	var made sync.Map // candidates by their models, so that each is checked once
	m.read(func(q *query) {
		for _, w := range wordings {
			for i, choice := range w.targets {
				if fit, ok := q.fits(choice.model); ok {
					if plain, ok := q.fits(w.plain.targets[i].model); ok && plain > phrase.Inside {
						fit = min(fit, plain)
					}
					c := w.at(s, choice.target)
					c.place = p
					kept, _ := made.LoadOrStore(choice.model, c)
					q.offer(kept.(*candidate), fit)
				}
			}
		}
		if !q.words.IsEmpty() {
			p.explainMissingLinks(q, s, wordings)
			p.readLinkToTag(q, s, wordings)
			p.readLinkToName(q, s, wordings)
		}
		p.readLinkWithCount(q, s, wordings)
	})
	m.fallBack(func(q *query) {
		if q.lead == "" || q.lead == orLead {
			q.eachDescribed(reach(linksNamed("", wordings)), q.linking(s, linksNamed("", wordings), lossLinkAway))
		}
	})
}

func (b *Builder) targetsOf(st step) []target {
	var targets []target
	for _, eType := range st.to {
		targets = append(targets, b.typed(eType))
	}
	return append(targets, untyped)
}

// explainMissingLinks proposes the links and types that the schema does not have here, for the checker to say so.
func (p *place) explainMissingLinks(q *query, s site, wordings []*wording) {
	propose := func(link ast.Element, eType int) {
		q.match(p.word(step{link: link, weight: weightRare}, wrappings[0]).at(s, p.typed(eType)))
	}
	for _, rel := range p.schema.RelationshipTypes {
		if len(rel.Pairs) > 0 && !slices.ContainsFunc(wordings, func(w *wording) bool { return w.link.Type != nil && w.link.Type.Number == rel.Number }) {
			propose(linkOf(rel, ast.Out), rel.Pairs[0].To)
		}
	}
	for _, eType := range p.entityTypes() {
		if !slices.ContainsFunc(wordings, func(w *wording) bool { return slices.Contains(w.to, eType) }) {
			propose(ast.Element{Kind: ast.Rel, Dir: ast.Either}, eType)
		}
	}
}

// offerBefore offers the links and entities that can be put in front of a first entity.
func (p *place) offerBefore(m *Menu, first *ast.Element) {
	for _, st := range p.steps(p.typesOf(first)) {
		link, plain := st.link, p.word(st, wrappings[0])
		link.Dir = opposite[link.Dir]
		for _, t := range p.targetsOf(st) {
			m.add(&candidate{
				words: "start with " + t.words + " " + p.linkWords(&link) + " " + p.describe(first), symbol: "start", keys: st.keys,
				help: "Put this in front, so that the pattern starts from it.", weight: plain.leadingTo(t).weight,
				change: adding(func(d *draft) {
					d.spellOutArrows(0)
					d.Precede(first.ID, d.put(t), d.Add(link.Clone()))
				}),
			})
		}
	}
}

var opposite = map[ast.Direction]ast.Direction{ast.Out: ast.In, ast.In: ast.Out, ast.Either: ast.Either}
