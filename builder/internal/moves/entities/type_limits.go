package entities

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/schema"
)

func tagOrLink(e *ast.Element) string {
	if e.Kind == ast.Rel {
		return "the link"
	}
	return e.Tag
}

// TypeLimits offers to list the types that an untyped entity or link may have, or may not.
func TypeLimits(m *menu.Menu, e *ast.Element) {
	it := tagOrLink(e)
	m.AddQuestion(&menu.Candidate{
		Words: "limit " + it + " to types…", Symbol: "∈", Weight: menu.WeightValue, Repairs: true,
		Help: "List the types that it may have.",
		Ask:  func() *menu.Menu { return askTypes(m.Place, e, it+" is ", false) },
	}, "types", "limit")
	m.AddQuestion(&menu.Candidate{
		Words: "keep " + it + " from types…", Symbol: "∉", Weight: menu.WeightValue, Repairs: true,
		Help: "List the types that it may not have.",
		Ask:  func() *menu.Menu { return askTypes(m.Place, e, it+" is not ", true) },
	}, "except", "keep")
	if len(e.Types)+len(e.TypeTags) > 0 {
		m.Add(&menu.Candidate{
			Words: it + " may have any type again", Symbol: "∈", Weight: menu.WeightEdit,
			Help: "Clear its list of types.",
			Change: draft.Editing(func(d *draft.Draft) {
				own := d.At(e.ID)
				own.Types, own.TypeTags, own.Exclude = nil, nil, false
			}),
		})
	}
}

// TypeTags offers to show the type of an untyped entity or link, and to compare it with another's.
func TypeTags(m *menu.Menu, e *ast.Element) {
	it := tagOrLink(e)
	add := func(words, help string, do func(*draft.Draft)) {
		m.Add(&menu.Candidate{
			Words: words, Symbol: "⟨n⟩", Help: help, Weight: menu.WeightEdit, Change: draft.Editing(do),
		})
	}
	if e.TypeTag == 0 {
		const help = "Put its type in the results, to group by or count."
		add("tag the type of "+it, help, func(d *draft.Draft) { d.TypeTag(e.ID) })
	} else {
		add("untag the type of "+it, "Remove its type tag.", func(d *draft.Draft) { d.At(e.ID).TypeTag = 0 })
	}
	for _, other := range m.Place.Tree.Elements() {
		if other == e || other.Kind != e.Kind || other.Type != nil {
			continue
		}
		compare := func(words string, exclude bool) {
			add(it+words+m.Place.Describe(other), "Compare the two types in each match.", func(d *draft.Draft) {
				own := readyToLimit(d, e.ID, exclude)
				own.TypeTags = draft.Union(own.TypeTags, d.TypeTag(other.ID))
			})
		}
		compare(" has the same type as ", false)
		compare(" has a different type from ", true)
	}
}

// readyToLimit readies an element for a further allowed or excluded type. One element cannot have both sorts.
func readyToLimit(d *draft.Draft, id ast.ID, exclude bool) *ast.Element {
	e := d.At(id)
	if e.Exclude != exclude && len(e.Types)+len(e.TypeTags) > 0 {
		d.Note("the types that it is now limited to or kept from")
		e.Types, e.TypeTags = nil, nil
	}
	e.Exclude = exclude
	return e
}

type namedType struct {
	words  string
	number int
}

func typesFor(g *draft.Graph, e *ast.Element) []namedType {
	var all []namedType
	if e.Kind == ast.Rel {
		for _, t := range g.Schema.RelationshipTypes {
			all = append(all, namedType{t.Label(), t.Number})
		}
		return all
	}
	for _, eType := range append(g.EntityTypes(), schema.NullEntity) {
		all = append(all, namedType{g.Schema.Entity(eType).Label(), eType})
	}
	return all
}

func askTypes(p *draft.Place, e *ast.Element, prefix string, exclude bool) *menu.Menu {
	m := menu.Question(p, phrase.Capital(prefix)+"what?", "types, with commas between")
	move := func(chosen ...namedType) *menu.Candidate {
		var names []string
		var refs []ast.TypeRef
		for _, t := range chosen {
			names, refs = append(names, t.words), append(refs, ast.TypeRef{Number: t.number})
		}
		return &menu.Candidate{
			Words: prefix + strings.Join(names, " or "), Symbol: "∈", Weight: menu.WeightProperty,
			Help:   "List several with commas.",
			Change: draft.Editing(func(d *draft.Draft) { readyToLimit(d, e.ID, exclude).Types = slices.Clone(refs) }),
		}
	}
	types := typesFor(p.Graph, e)
	for _, t := range types {
		m.Add(move(t))
	}
	m.Read(func(q *menu.Query) {
		var chosen []namedType
		for _, item := range phrase.Items(q.Text) {
			fit := func(t namedType) int { return phrase.Fit(item, t.words, "") }
			best := slices.MaxFunc(types, func(a, b namedType) int { return fit(a) - fit(b) })
			if fit(best) <= phrase.Inside {
				return
			}
			chosen = append(chosen, best)
		}
		if len(chosen) > 1 {
			q.Offer(move(chosen...), phrase.Exact)
		}
	})
	return m
}

// Narrow reads "company" and "not company" as the type of an entity that a typed link has just left open.
func Narrow(m *menu.Menu, e *ast.Element) {
	p := m.Place
	if link := p.LinkInto(e); link == nil || link.Type == nil || len(e.Next) > 0 {
		return
	}
	m.Read(func(q *menu.Query) {
		name, negated := strings.CutPrefix(q.Text, "not ")
		for _, eType := range p.TypesOf(e) {
			t := p.Typed(eType)
			fit := phrase.Fit(name, t.Words, "")
			if q.Words.IsEmpty() || fit < phrase.Prefix {
				continue
			}
			c := &menu.Candidate{
				Words: "change " + e.Tag + " to " + t.Words, Help: "What still fits stays.", Weight: menu.WeightInPlace,
				Change: draft.Editing(func(d *draft.Draft) { d.Retype(e, t) }),
			}
			if negated {
				c.Words, c.Symbol = e.Tag+" is not "+t.Words, "∉"
				c.Change = draft.Editing(func(d *draft.Draft) {
					own := readyToLimit(d, e.ID, true)
					own.Types = append(slices.Clone(own.Types), ast.TypeRef{Number: eType})
				})
			}
			q.Offer(c, fit)
		}
	})
}
