package entities

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Hide offers to leave an entity out of the results, or to show it again.
func Hide(m *menu.Menu, e *ast.Element) {
	c := &menu.Candidate{
		Words: "hide " + e.Tag + " from results", Symbol: "latent", Synonyms: "latent", Weight: menu.WeightEdit + 1,
		Help:   "It must still match, but it and its links are not shown.",
		Change: draft.Adding(func(d *draft.Draft) { d.At(e.ID).Latent = !e.Latent }).WithoutCount(),
	}
	if e.Latent {
		c.Words, c.Synonyms, c.Help = "show "+e.Tag+" in results", "unhide reveal latent", "Report this entity again."
	} else if facts := m.Place.Report.Elements[e.ID]; facts != nil && facts.Hidden {
		c = menu.Unavailable(c.Words, c.Synonyms, "nothing behind a \"not\" is shown anyway")
	}
	m.Add(c)
}

// ChangeType offers to make an entity another type.
func ChangeType(m *menu.Menu, e *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "change type…", Synonyms: "retype untyped unpin", Weight: menu.WeightEdit, Repairs: true,
		Help: "Make " + e.Tag + " another type, or any type.",
		Ask:  func() *menu.Menu { return askType(m.Place, e) },
	}, "change")
}

func askType(p *draft.Place, e *ast.Element) *menu.Menu {
	m := menu.New(p, "Change "+p.Describe(e)+" to what?", "a type")
	var targets []draft.Target
	for _, eType := range append(p.EntityTypes(), schema.NullEntity) {
		targets = append(targets, p.Typed(eType))
	}
	for _, t := range append(targets, draft.Untyped) {
		if t.Entity.Kind == e.Kind && (e.Type == nil || *e.Type == *t.Entity.Type) {
			continue
		}
		c := &menu.Candidate{
			Words: "change " + e.Tag + " to " + t.Words, Help: "What still fits stays.", Weight: menu.WeightProperty,
			Change: draft.Editing(func(d *draft.Draft) { d.Retype(e, t) }),
		}
		if e.Type != nil && phrase.IsSlipFor(e.Type.Name, t.Words) {
			c.Weight = menu.WeightInPlace
		}
		m.Add(c)
	}
	return m
}

// Pin offers to make an entity one entity of the graph. Its name alone is enough.
func Pin(m *menu.Menu, e *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "pin to one entity…", Synonyms: "concrete specific name", Weight: menu.WeightEdit,
		Help: "Make " + e.Tag + " one entity of the graph, found by name.",
		Ask:  func() *menu.Menu { return askEntity(m.Place, e, "Which one?", Pinned) },
	}, "pin", "is")
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			alone := c.Op == "" && c.Subject == "" && !q.Words.IsEmpty()
			asName := c.Subject == "name" && c.Op == operator.Equal
			if !alone && !asName {
				continue
			}
			for _, found := range Named(q, c.Value, q.Place.PossibleTypes(e)) {
				if asName && found.Fit > phrase.Prefix {
					found.Fit = phrase.Exact + menu.WeightEdit // before a part of a name that is not in the data
				}
				if found.Fit >= phrase.Inside {
					q.Offer(Pinned(e, found.Target), found.Fit)
				}
			}
		}
	})
}

// Exclude offers to keep one entity of the graph from matching.
func Exclude(m *menu.Menu, e *ast.Element) {
	m.AddQuestion(&menu.Candidate{
		Words: "exclude one entity…", Symbol: "≠", Synonyms: "except without",
		Weight: menu.WeightRare, SearchOnly: m.Place.IsFaulty(),
		Help: "Keep one entity of the graph, found by name, from being " + e.Tag + ".",
		Ask:  func() *menu.Menu { return askEntity(m.Place, e, "Exclude which one?", Excluded) },
	}, "exclude", "except")
}

func askEntity(
	p *draft.Place, e *ast.Element, title string, move func(*ast.Element, draft.Target) *menu.Candidate,
) *menu.Menu {
	m := menu.Question(p, title, "a name or an id")
	m.Read(func(q *menu.Query) {
		for _, found := range Named(q, q.Text, p.PossibleTypes(e)) {
			q.Offer(move(e, found.Target), found.Fit+menu.WeightEdit)
		}
	})
	return m
}

// Pinned is the move that makes an entity a concrete one.
func Pinned(e *ast.Element, t draft.Target) *menu.Candidate {
	return &menu.Candidate{
		Words: e.Tag + " is " + t.Words, Detail: t.Detail, Weight: menu.WeightName + 1,
		Help:   "Pin " + e.Tag + " to this one entity.",
		Change: draft.Editing(func(d *draft.Draft) { d.Retype(e, t) }),
	}
}

// Excluded says it as V1 does: with a hidden concrete entity that the tag must differ from.
func Excluded(e *ast.Element, t draft.Target) *menu.Candidate {
	return &menu.Candidate{
		Words: e.Tag + " is not " + t.Words, Symbol: "≠", Detail: t.Detail, Weight: menu.WeightName,
		Help: "Leave this one entity out of " + e.Tag + ".",
		Change: draft.Adding(func(d *draft.Draft) {
			other := d.Put(t)
			other.Latent, d.Cursor = true, e.ID
			d.Base.Beside(d.Base.Tree.At(0)).Attach(d, other.ID)
			d.Nonidentical = append(d.Nonidentical, ast.TagPair{A: d.At(e.ID).Tag, B: other.Tag})
		}),
	}
}
