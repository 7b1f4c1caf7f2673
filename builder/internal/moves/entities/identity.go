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
			c.SearchOnly = c.SearchOnly || !related || p.IsInOtherTable(other, e)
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
			move := bySign[signed{c.Op, c.Value}]
			isOrder := c.Op != operator.Equal && c.Op != operator.NotEqual
			// In words, as in "from A" or "after A", an order is not one of ids.
			if move != nil && (c.Symbolic || !isOrder) && (c.Subject == "" || c.Subject == e.Tag) {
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
	d.Unmark(e.Tag, other.Tag)
	d.Retag(e.Tag, other.Tag)
}

func different(p *draft.Place, e, other *ast.Element) *menu.Candidate {
	joins := func(pair ast.TagPair) bool { return edit.Joins(pair, e.Tag, other.Tag) }
	c := &menu.Candidate{
		Words: "different from " + p.Describe(other), Symbol: "≠", Synonyms: "other another distinct nonidentical",
		Help: "They may not be one and the same entity.", Weight: menu.WeightValue,
		Change: draft.Adding(func(d *draft.Draft) {
			if !slices.ContainsFunc(d.Nonidentical, joins) {
				d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: e.Tag, B: other.Tag})
			}
		}),
	}
	// It stays first for whoever asks for it, since the next best offer would change the answer.
	if slices.ContainsFunc(p.Tree.Nonidentical, joins) {
		c.Detail, c.SearchOnly = "already so", true
	}
	return c
}

func ordered(p *draft.Place, e, other *ast.Element, sign operator.Comparison) *menu.Candidate {
	pair := ast.TagPair{A: e.Tag, B: other.Tag, OrEqual: sign == operator.AtMost || sign == operator.AtLeast}
	if sign == operator.More || sign == operator.AtLeast {
		pair.A, pair.B = pair.B, pair.A
	}
	words := "each pair with " + p.Describe(other) + " once, " + pair.A + " first"
	if pair.OrEqual {
		words += ", or both the same"
	}
	return &menu.Candidate{
		Words: words, Symbol: string(sign), Synonyms: "order ordered",
		Weight: menu.WeightRare, SearchOnly: sign != operator.Less,
		Help: "Keep only the way round in which " + pair.A + " comes earlier in the data. It says nothing of time.",
		Change: draft.Adding(func(d *draft.Draft) {
			if slices.Contains(d.Order, pair) {
				d.Refuse("the pattern says so already")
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
		isOrder := i >= len(tree.Nonidentical)
		c := &menu.Candidate{
			Words: "let " + pair.A + " and " + pair.B + " be the same", Symbol: "≠",
			Synonyms: "remove delete different let allow",
			Help:     "Remove " + edit.WritePair(pair, isOrder) + ".", Weight: menu.WeightRare, SynonymsOnly: true,
			Change: draft.Adding(func(d *draft.Draft) { d.Unmark(pair.A, pair.B) }),
		}
		if isOrder {
			c.Words, c.Symbol = "let "+pair.A+" and "+pair.B+" come in any order", "<"
			c.Synonyms = "remove delete order let allow"
		}
		m.Add(c)
	}
	if len(tree.Tagged(e.Tag)) > 1 {
		m.Add(&menu.Candidate{
			Words: "no longer the same as the other " + e.Tag, Symbol: "=", Synonyms: "separate own tag",
			Help: "Give this entity a tag of its own.", Weight: menu.WeightRare,
			Change: draft.Editing(func(d *draft.Draft) { d.At(e.ID).Tag = d.NewTag() }),
		})
	}
}
