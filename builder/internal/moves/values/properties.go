package values

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Properties offers conditions on each property of a slot's owner.
func Properties(m *menu.Menu, slot draft.Slot) { offerProperties(m, slot, menu.WeightProperty) }

// IncomingProperties offers conditions on the link that leads to the cursor, after those on the entity itself.
func IncomingProperties(m *menu.Menu, slot draft.Slot) {
	offerProperties(m, slot, menu.WeightProperty-2)
}

func offerProperties(m *menu.Menu, slot draft.Slot, weight int) {
	p := m.Place
	var subjects []Subject
	for _, prop := range p.Properties(slot.Owner) {
		s := Boxed(slot, prop.Expr, prop.Subject)
		s.Words, s.Synonyms, s.Columns, s.Weight = prop.Words, prop.Synonyms, prop.Columns, weight
		if slot.Owner.Kind == ast.Rel && p.Cursor.Kind.IsEntity() {
			s.Words = p.LinkName(slot.Owner) + " " + s.Words
		}
		if prop.Type.Kind == schema.Composite {
			s.Weight, s.MustBeNamed = menu.WeightRare, true
		}
		subjects = append(subjects, s)
	}
	Offer(m, subjects...)
}

// SameValues reads "same color as A" and "different color from A".
func SameValues(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		if rest, ok := q.After("same", "different", "other", "another"); !ok || rest == "" {
			return
		}
		own := p.Properties(slot.Owner)
		for _, other := range slices.Backward(p.Tree.Entities()) {
			for _, prop := range p.Properties(other) {
				shared := slices.ContainsFunc(own, func(o draft.Property) bool { return o.Expr == prop.Expr })
				if other.Tag == slot.Owner.Tag || !shared {
					continue
				}
				offer := func(op operator.Comparison, words string) {
					con := ast.Constraint{Op: op, Expr: prop.On(other)}
					c := Boxed(slot, prop.Expr, prop.Subject).Constrained(phrase.Reading{Constraint: con})
					c.Words, c.Weight = words+p.Describe(other), menu.WeightRare
					if op == operator.NotEqual {
						c.Synonyms = "other another"
					}
					q.Match(c)
				}
				offer(operator.Equal, "same "+prop.Words+" as ")
				offer(operator.NotEqual, "different "+prop.Words+" from ")
			}
		}
	})
}

// MissingProperties proposes the properties of other types, for the checker to say that this one lacks them.
func MissingProperties(m *menu.Menu, slot draft.Slot) {
	seen := map[string]bool{}
	for _, prop := range m.Place.Properties(slot.Owner) {
		seen[prop.Words] = true
	}
	for _, t := range m.Place.Schema.EntityTypes {
		for _, prop := range t.Properties {
			if _, isSet := datatype.SetOf(prop); isSet || seen[prop.Label()] {
				continue
			}
			seen[prop.Label()] = true
			m.Add(&menu.Candidate{
				Words: prop.Label(), SearchOnly: true,
				Change: draft.Adding(func(d *draft.Draft) { slot.Box(d, expr.Name(prop.Name)) }),
			})
		}
	}
}
