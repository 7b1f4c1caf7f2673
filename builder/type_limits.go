package builder

import (
	"slices"
	"strings"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/schema"
)

// typeChoice is a type that an untyped entity or link may be limited to, or kept from.
type typeChoice struct {
	words  string
	number int
}

func (p *place) typeChoices(e *ast.Element) []typeChoice {
	var all []typeChoice
	if e.Kind == ast.Rel {
		for _, t := range p.schema.RelationshipTypes {
			all = append(all, typeChoice{t.Label(), t.Number})
		}
		return all
	}
	for _, eType := range append(p.entityTypes(), schema.NullEntity) {
		all = append(all, typeChoice{p.schema.Entity(eType).Label(), eType})
	}
	return all
}

// offerTypeLimits offers the type constraints and type tags of an untyped entity or link.
func (p *place) offerTypeLimits(m *Menu, e *ast.Element) {
	it := e.Tag
	if e.Kind == ast.Rel {
		it = "the link"
	}
	m.branch(&candidate{
		words: "limit " + it + " to types…", symbol: "∈", help: "List the types that it may have.", weight: weightValue, repairs: true,
		ask: func() *Menu { return p.askTypes(e, it+" is ", false) },
	}, "types", "limit")
	m.branch(&candidate{
		words: "keep " + it + " from types…", symbol: "∉", help: "List the types that it may not have.", weight: weightValue, repairs: true,
		ask: func() *Menu { return p.askTypes(e, it+" is not ", true) },
	}, "except", "keep")
	add := func(words, symbol, help string, do func(*draft)) {
		m.add(&candidate{words: words, symbol: symbol, help: help, weight: weightEdit, change: editing(do)})
	}
	if len(e.Types)+len(e.TypeTags) > 0 {
		add(it+" may have any type again", "∈", "Clear its list of types.", func(d *draft) {
			own := d.At(e.ID)
			own.Types, own.TypeTags, own.Exclude = nil, nil, false
		})
	}
	if e.TypeTag == 0 {
		add("tag the type of "+it, "⟨n⟩", "Put its type in the results, to group by or count.", func(d *draft) { d.TypeTag(e.ID) })
	} else {
		add("untag the type of "+it, "⟨n⟩", "Remove its type tag.", func(d *draft) { d.At(e.ID).TypeTag = 0 })
	}
	for _, other := range p.tree.Elements() {
		if other == e || other.Kind != e.Kind || other.Type != nil {
			continue
		}
		for i, words := range []string{it + " has the same type as ", it + " has a different type from "} {
			add(words+p.describe(other), "⟨n⟩", "Compare the two types in each match.", func(d *draft) {
				own := d.limit(e.ID, i == 1)
				own.TypeTags = union(own.TypeTags, d.TypeTag(other.ID))
			})
		}
	}
}

// limit readies an element for a further allowed or excluded type. One element cannot have both sorts.
func (d *draft) limit(id ast.ID, exclude bool) *ast.Element {
	e := d.At(id)
	if e.Exclude != exclude && len(e.Types)+len(e.TypeTags) > 0 {
		d.notes = append(d.notes, "the types that it is now limited to or kept from")
		e.Types, e.TypeTags = nil, nil
	}
	e.Exclude = exclude
	return e
}

func (p *place) askTypes(e *ast.Element, lead string, exclude bool) *Menu {
	m := p.question(sentence(lead)+"what?", "types, with commas between")
	move := func(chosen ...typeChoice) *candidate {
		var names []string
		var refs []ast.TypeRef
		for _, c := range chosen {
			names, refs = append(names, c.words), append(refs, ast.TypeRef{Number: c.number})
		}
		return &candidate{
			words: lead + strings.Join(names, " or "), symbol: "∈", help: "List several with commas.", weight: weightProperty,
			change: editing(func(d *draft) { d.limit(e.ID, exclude).Types = slices.Clone(refs) }),
		}
	}
	choices := p.typeChoices(e)
	for _, choice := range choices {
		m.add(move(choice))
	}
	m.read(func(q *query) {
		var chosen []typeChoice
		for _, item := range phrase.Items(q.text) {
			best := slices.MaxFunc(choices, func(a, b typeChoice) int { return fit(item, a.words, "") - fit(item, b.words, "") })
			if fit(item, best.words, "") <= phrase.Inside {
				return
			}
			chosen = append(chosen, best)
		}
		if len(chosen) > 1 {
			q.offer(move(chosen...), phrase.Exact)
		}
	})
	return m
}
