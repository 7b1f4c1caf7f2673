package builder

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// offerEntityEdits offers what can be changed in an entity, and what can be said of it and another.
func (p *place) offerEntityEdits(m *Menu, e *ast.Element) {
	p.offerIdentities(m, e)
	p.offerHiding(m, e)
	m.branch(&candidate{
		words: "change type…", keys: "retype untyped unpin", help: "Make " + e.Tag + " another type, or any type.",
		weight: weightEdit, repairs: true, ask: func() *Menu { return p.askType(e) },
	}, "change")
	m.branch(&candidate{
		words: "pin to one entity…", keys: "concrete specific name", help: "Make " + e.Tag + " one entity of the graph, found by name.",
		weight: weightEdit, ask: func() *Menu { return p.askEntity(e, "Which one?", p.pinned) },
	}, "pin", "is")
	m.branch(&candidate{
		words: "exclude one entity…", symbol: "≠", keys: "except without", help: "Keep one entity of the graph, found by name, from being " + e.Tag + ".",
		weight: weightRare, quiet: p.isFaulty(), ask: func() *Menu { return p.askEntity(e, "Exclude which one?", p.excluded) },
	}, "exclude", "except")
	m.read(func(q *query) {
		for _, c := range q.comparisons {
			if c.Op == "" && c.Subject == "" && !q.words.IsEmpty() || c.Subject == "name" && c.Op == operator.Equal {
				q.eachName(c.Value, p.namedTypes(e), func(t target, _, fit int) {
					if c.Op != "" && fit > phrase.Prefix {
						fit = phrase.Exact + weightEdit // before a part of a name that is not in the data
					}
					if fit >= phrase.Inside {
						q.offer(p.pinned(e, t), fit)
					}
				})
			}
		}
	})
	if e.Kind == ast.Untyped {
		p.offerTypeLimits(m, e)
	}
	if p.tree.Left(e.ID) == nil && len(p.tree.LinksInto(e.ID)) == 0 {
		m.branch(&candidate{
			words: "insert before " + e.Tag + "…", symbol: "start", keys: "first start", help: "Put an entity and a link in front of this one.", weight: weightEdit,
			ask: func() *Menu {
				m := p.menu("What comes before "+p.describe(e)+"?", "a type or a link")
				p.offerBefore(m, e)
				return m
			},
		}, "before", "insert")
	}
	p.offerTerminals(m, e)
}

// namedTypes lists the types among which an entity is looked for by name.
func (p *place) namedTypes(e *ast.Element) []int {
	if types := p.typesOf(e); len(types) > 0 {
		return types
	}
	return p.entityTypes()
}

// becomes is the change that makes every entity with a tag another sort of entity.
func becomes(e *ast.Element, t target) change {
	return editing(func(d *draft) {
		assume(d.At(e.ID), t.entity)
		for _, same := range d.Tagged(e.Tag) {
			assume(d.At(same.ID), t.entity)
		}
	})
}

func (p *place) askType(e *ast.Element) *Menu {
	m := p.menu("Change "+p.describe(e)+" to what?", "a type")
	targets := []target{}
	for _, eType := range append(p.entityTypes(), schema.NullEntity) {
		targets = append(targets, p.typed(eType))
	}
	for _, t := range append(targets, untyped) {
		if t.entity.Kind == e.Kind && (e.Type == nil || *e.Type == *t.entity.Type) {
			continue
		}
		c := &candidate{words: "change " + e.Tag + " to " + t.words, help: "What still fits stays.", weight: weightProperty, change: becomes(e, t)}
		if e.Type != nil && resembles(e.Type.Name, t.words) {
			c.weight = weightInPlace
		}
		m.add(c)
	}
	return m
}

// resembles reports whether a name from a file that the schema lacks is probably a slip for one that it has.
func resembles(name, known string) bool {
	_, near := nearmatch.Closest(name, []string{known})
	return name != "" && near
}

func (p *place) askEntity(e *ast.Element, title string, move func(*ast.Element, target) *candidate) *Menu {
	m := p.question(title, "a name or an id")
	m.read(func(q *query) {
		q.eachName(q.text, p.namedTypes(e), func(t target, _, fit int) { q.offer(move(e, t), fit+weightEdit) })
	})
	return m
}

func (p *place) pinned(e *ast.Element, t target) *candidate {
	return &candidate{
		words: e.Tag + " is " + t.words, detail: t.detail, help: "Pin " + e.Tag + " to this one entity.",
		weight: weightName + 1, change: becomes(e, t),
	}
}

// excluded says it as V1 does: with a hidden concrete entity that the tag must differ from.
func (p *place) excluded(e *ast.Element, t target) *candidate {
	return &candidate{
		words: e.Tag + " is not " + t.words, symbol: "≠", detail: t.detail, help: "Leave this one entity out of " + e.Tag + ".", weight: weightName,
		change: adding(func(d *draft) {
			other := d.put(t)
			other.Latent, d.cursor = true, e.ID
			p.beside(p.tree.At(0)).attach(d, other.ID)
			d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: d.At(e.ID).Tag, B: other.Tag})
		}),
	}
}

func (p *place) offerHiding(m *Menu, e *ast.Element) {
	c := &candidate{
		words: "hide " + e.Tag + " from results", symbol: "latent", keys: "latent", weight: weightEdit + 1,
		help: "It must still match, but it and its links are not shown.", change: adding(func(d *draft) { d.At(e.ID).Latent = !e.Latent }).withoutCount(),
	}
	if e.Latent {
		c.words, c.keys, c.help = "show "+e.Tag+" in results", "unhide reveal latent", "Report this entity again."
	} else if facts := p.report.Elements[e.ID]; facts != nil && facts.Hidden {
		c = unavailable(c.words, c.keys, "nothing behind a negator is shown anyway")
	}
	m.add(c)
}

// offerIdentities offers "same as B", "different from B" and an order between two entities.
func (p *place) offerIdentities(m *Menu, e *ast.Element) {
	bySign := map[[2]string]*candidate{}
	for _, other := range slices.Backward(p.tree.Entities()) {
		if other.Tag == e.Tag {
			continue
		}
		moves := map[operator.Comparison]*candidate{operator.Equal: p.sameAs(e, other, false)}
		for _, sign := range []operator.Comparison{operator.NotEqual, operator.Less, operator.More, operator.AtMost, operator.AtLeast} {
			moves[sign] = p.paired(e, other, sign)
		}
		related := slices.ContainsFunc(p.typesOf(e), func(t int) bool { return slices.Contains(p.typesOf(other), t) })
		for _, sign := range []operator.Comparison{operator.Equal, operator.NotEqual, operator.Less, operator.More, operator.AtMost, operator.AtLeast} {
			c := moves[sign]
			c.quiet = c.quiet || !related
			if other == p.tree.Left(e.ID) {
				c.weight -= 2 // few links join an entity to itself
			}
			bySign[[2]string{string(sign), other.Tag}] = c
			m.add(c)
		}
		m.add(p.sameAs(e, other, true))
	}
	m.read(func(q *query) {
		for _, c := range q.comparisons {
			if move := bySign[[2]string{string(c.Op), c.Value}]; move != nil && (c.Subject == "" || c.Subject == e.Tag) {
				q.offer(move, phrase.Exact+weightInPlace)
			}
		}
	})
	p.offerUnpairing(m, e)
}

func (p *place) sameAs(e, other *ast.Element, apart bool) *candidate {
	c := &candidate{
		words: "same as " + p.describe(other), symbol: "=", keys: "identical", weight: weightValue,
		help: "Both are one entity. Where two branches end in it, a combiner joins them.",
		change: editing(func(d *draft) {
			for _, same := range d.Tagged(e.Tag) {
				assume(d.At(same.ID), *d.At(other.ID))
			}
			d.Unpair(func(pair ast.TagPair) bool {
				return pair.A == e.Tag && pair.B == other.Tag || pair.A == other.Tag && pair.B == e.Tag
			})
			d.Retag(e.Tag, other.Tag)
			if !apart {
				d.fuse(d.At(e.ID), other.ID)
			}
		}),
	}
	if apart {
		c.words, c.help, c.weight, c.quiet = c.words+", drawn apart", "Both are one entity, with the same tag and no combiner.", weightLast, true
	}
	return c
}

var pairWords = map[operator.Comparison]string{operator.NotEqual: "different from ", operator.Less: "ordered before ", operator.More: "ordered after ", operator.AtMost: "ordered before or equal to ", operator.AtLeast: "ordered after or equal to "}

func (p *place) paired(e, other *ast.Element, sign operator.Comparison) *candidate {
	pair := ast.TagPair{A: e.Tag, B: other.Tag, OrEqual: sign == operator.AtMost || sign == operator.AtLeast}
	if sign == operator.More || sign == operator.AtLeast {
		pair.A, pair.B = pair.B, pair.A
	}
	c := &candidate{
		words: pairWords[sign] + p.describe(other), symbol: string(sign), keys: "order", weight: weightRare, quiet: sign != operator.Less,
		help: "Keep one of the two ways round, so that each pair is listed once.",
	}
	if sign == operator.NotEqual {
		c.keys, c.weight, c.quiet, c.help = "other another distinct nonidentical", weightValue, false, "They may not be one and the same entity."
	}
	c.change = adding(func(d *draft) {
		pairs := &d.Order
		if sign == operator.NotEqual {
			pairs = &d.Nonidentical
		}
		if slices.Contains(*pairs, pair) || sign == operator.NotEqual && slices.Contains(*pairs, ast.TagPair{A: pair.B, B: pair.A}) {
			d.refuse("the pattern says so already")
		}
		*pairs = append(*pairs, pair)
	})
	return c
}

// offerUnpairing offers to take back a ≠, a < or a shared tag.
func (p *place) offerUnpairing(m *Menu, e *ast.Element) {
	for i, pair := range slices.Concat(p.named.Nonidentical, p.named.Order) {
		if written := edit.WritePair(pair, i >= len(p.named.Nonidentical)); pair.A == e.Tag || pair.B == e.Tag {
			m.add(&candidate{
				words: "remove " + written, symbol: "≠", keys: "delete different order", help: "Let the two be any entities again.", weight: weightRare,
				change: adding(func(d *draft) {
					d.Unpair(func(other ast.TagPair) bool { return other == pair })
					d.Unpaired = slices.DeleteFunc(d.Unpaired, func(lost string) bool { return lost == written })
				}),
			})
		}
	}
	if len(p.tree.Tagged(e.Tag)) > 1 {
		m.add(&candidate{
			words: "no longer the same as the other " + e.Tag, symbol: "=", keys: "separate own tag", help: "Give this entity a tag of its own.", weight: weightRare,
			change: editing(func(d *draft) { d.At(e.ID).Tag = d.NewTag() }),
		})
	}
}
