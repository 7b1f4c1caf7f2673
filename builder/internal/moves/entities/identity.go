package entities

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/edit"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

var identitySigns = []operator.Comparison{
	operator.Equal, operator.NotEqual, operator.Less, operator.More, operator.AtMost, operator.AtLeast,
}

// Identities offers "same as B", "different from B" and an order between two entities.
func Identities(m *menu.Menu, e *ast.Element) {
	type signed struct {
		sign operator.Comparison
		tag  string
	}
	p := m.Place
	bySign := map[signed]*menu.Candidate{}
	for _, other := range slices.Backward(p.Tree.Entities()) {
		if other.Tag == e.Tag {
			continue
		}
		related := slices.ContainsFunc(p.TypesOf(e), func(t int) bool { return slices.Contains(p.TypesOf(other), t) })
		for _, sign := range identitySigns {
			c := compared(p, e, other, sign)
			c.SearchOnly = c.SearchOnly || !related
			if other == p.Tree.Left(e.ID) {
				c.Weight -= 2 // few links join an entity to itself
			}
			bySign[signed{sign, other.Tag}] = c
			m.Add(c)
		}
		m.Add(sameButApart(p, e, other))
	}
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			if move := bySign[signed{c.Op, c.Value}]; move != nil && (c.Subject == "" || c.Subject == e.Tag) {
				q.Offer(move, phrase.Exact+menu.WeightInPlace)
			}
		}
	})
}

func compared(p *draft.Place, e, other *ast.Element, sign operator.Comparison) *menu.Candidate {
	switch sign {
	case operator.Equal:
		return same(p, e, other)
	case operator.NotEqual:
		return different(p, e, other)
	default:
		return ordered(p, e, other, sign)
	}
}

func same(p *draft.Place, e, other *ast.Element) *menu.Candidate {
	return &menu.Candidate{
		Words: "same as " + p.Describe(other), Symbol: "=", Synonyms: "identical", Weight: menu.WeightValue,
		Help: "Both are one entity. Where two branches end in it, a combiner joins them.",
		Change: draft.Editing(func(d *draft.Draft) {
			shareTag(d, e, other)
			d.Merge(d.At(e.ID), other.ID)
		}),
	}
}

func sameButApart(p *draft.Place, e, other *ast.Element) *menu.Candidate {
	c := same(p, e, other)
	c.Words, c.Weight, c.SearchOnly = c.Words+", drawn apart", menu.WeightLast, true
	c.Help = "Both are one entity, with the same tag and no combiner."
	c.Change = draft.Editing(func(d *draft.Draft) { shareTag(d, e, other) })
	return c
}

func shareTag(d *draft.Draft, e, other *ast.Element) {
	for _, same := range d.Tagged(e.Tag) {
		draft.CopyType(d.At(same.ID), *d.At(other.ID))
	}
	d.Unpair(func(pair ast.TagPair) bool { return edit.Joins(pair, e.Tag, other.Tag) })
	d.Retag(e.Tag, other.Tag)
}

const saidAlready = "the pattern says so already"

func different(p *draft.Place, e, other *ast.Element) *menu.Candidate {
	return &menu.Candidate{
		Words: "different from " + p.Describe(other), Symbol: "≠", Synonyms: "other another distinct nonidentical",
		Help: "They may not be one and the same entity.", Weight: menu.WeightValue,
		Change: draft.Adding(func(d *draft.Draft) {
			if slices.ContainsFunc(d.Nonidentical, func(pair ast.TagPair) bool { return edit.Joins(pair, e.Tag, other.Tag) }) {
				d.Refuse(saidAlready)
			}
			d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: e.Tag, B: other.Tag})
		}),
	}
}

var orderWords = map[operator.Comparison]string{
	operator.Less: "ordered before ", operator.AtMost: "ordered before or equal to ",
	operator.More: "ordered after ", operator.AtLeast: "ordered after or equal to ",
}

func ordered(p *draft.Place, e, other *ast.Element, sign operator.Comparison) *menu.Candidate {
	pair := ast.TagPair{A: e.Tag, B: other.Tag, OrEqual: sign == operator.AtMost || sign == operator.AtLeast}
	if sign == operator.More || sign == operator.AtLeast {
		pair.A, pair.B = pair.B, pair.A
	}
	return &menu.Candidate{
		Words: orderWords[sign] + p.Describe(other), Symbol: string(sign), Synonyms: "order",
		Weight: menu.WeightRare, SearchOnly: sign != operator.Less,
		Help: "Keep one of the two ways round, so that each pair is listed once.",
		Change: draft.Adding(func(d *draft.Draft) {
			if slices.Contains(d.Order, pair) {
				d.Refuse(saidAlready)
			}
			d.Order = append(d.Order, pair)
		}),
	}
}

// Unpair offers to take back a ≠, a < or a shared tag.
func Unpair(m *menu.Menu, e *ast.Element) {
	tree := m.Place.Tree
	for i, pair := range slices.Concat(tree.Nonidentical, tree.Order) {
		if pair.A != e.Tag && pair.B != e.Tag {
			continue
		}
		written := edit.WritePair(pair, i >= len(tree.Nonidentical))
		m.Add(&menu.Candidate{
			Words: "remove " + written, Symbol: "≠", Synonyms: "delete different order", Weight: menu.WeightRare,
			Help: "Let the two be any entities again.",
			Change: draft.Adding(func(d *draft.Draft) {
				d.Unpair(func(other ast.TagPair) bool { return other == pair })
				d.Unpaired = slices.DeleteFunc(d.Unpaired, func(lost string) bool { return lost == written })
			}),
		})
	}
	if len(tree.Tagged(e.Tag)) > 1 {
		m.Add(&menu.Candidate{
			Words: "no longer the same as the other " + e.Tag, Symbol: "=", Synonyms: "separate own tag",
			Help: "Give this entity a tag of its own.", Weight: menu.WeightRare,
			Change: draft.Editing(func(d *draft.Draft) { d.At(e.ID).Tag = d.NewTag() }),
		})
	}
}
