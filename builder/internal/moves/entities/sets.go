package entities

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
)

// FoundSet is a set that a text names, and how well.
type FoundSet struct {
	draft.Set
	Fit   int
	Doubt string
}

var beforeSetName = lazy.Regexp(`(?i)^(?:(?:any(?:one|thing)|someone|a member) )?(?:(?:in|of) )?(?:the )?(?:set )?`)

// SetsNamed finds the sets whose name a text is, or else starts the words of.
func SetsNamed(q *menu.Query, text string) (found []FoundSet) {
	name := strings.TrimSpace(text[len(beforeSetName().FindString(text)):])
	for _, s := range q.Place.Sets() {
		if strings.EqualFold(s.Name, name) || strings.EqualFold(s.Name, text) {
			return []FoundSet{{s, phrase.Exact + menu.WeightEdit, ""}}
		}
		if fit := phrase.Fit(name, s.Name, ""); name != "" && fit >= phrase.Prefix {
			found = append(found, FoundSet{s, min(fit, phrase.Exact) - menu.WeightEdit, ""})
		}
	}
	for i := range found {
		if len(found) > 1 {
			found[i].Doubt = "that is part of the names of several sets"
		}
	}
	return found
}

// Members finds, for each set that a text names, any member of those types.
func Members(q *menu.Query, text string, types []int) (all []Found) {
	for _, s := range SetsNamed(q, text) {
		if t, ok := q.Place.Member(s.Set, types); ok {
			all = append(all, Found{Target: t, Fit: s.Fit, Doubt: s.Doubt})
		}
	}
	return all
}

var setTestForm = lazy.Regexp(`(?i)^(?:is )?(not |no |!|except |exclude |outside )?(in |∈ ?)?(.+)$`)

// offerSetTests lists "in" and "not in" for each set, and reads them as they may be typed.
func offerSetTests(m *menu.Menu, weight int, change func(test *ast.Element) draft.Change) {
	move := func(s draft.Set, in bool) *menu.Candidate {
		return &menu.Candidate{
			Words: words.InSet(s.Name, in), Symbol: values.Symbol, Help: phrase.Capital(s.About) + ".",
			Weight: weight, Change: change(s.Test(in)),
		}
	}
	for _, s := range m.Place.Sets() {
		for _, in := range []bool{true, false} {
			c := move(s, in)
			c.Synonyms, c.SynonymsOnly = "in set", true
			c.SearchOnly = !m.Place.IsFaulty() && (!in || !slices.ContainsFunc(s.Types, ownedBy(m.Place)))
			m.Add(c)
		}
	}
	m.Read(func(q *menu.Query) {
		if len(q.Text) > phrase.MaxSearch {
			return
		}
		parts := setTestForm().FindStringSubmatch(q.Text)
		if parts == nil {
			return
		}
		read := func(name string, in bool) {
			for _, s := range SetsNamed(q, name) {
				c := move(s.Set, in)
				c.Doubt = s.Doubt
				q.Offer(c, s.Fit)
			}
		}
		if parts[1] != "" {
			read(parts[3], false)
		}
		read(strings.TrimPrefix(q.Text, "is "), true) // a set's own name may start with "not"
	})
}

// ownedBy tells the types that the entity at the cursor may have.
func ownedBy(p *draft.Place) func(int) bool {
	return func(t int) bool { return slices.Contains(p.TypesOf(p.OwnerOf(p.Cursor)), t) }
}

// InSets offers to keep only the entities that are in a set, or only those that are not.
func InSets(m *menu.Menu, slot draft.Slot) {
	offerSetTests(m, menu.WeightProperty, func(test *ast.Element) draft.Change {
		return draft.Adding(func(d *draft.Draft) {
			box := slot.Box(d, test.Expr)
			box.Con, d.LastValue = new(*test.Con), box.ID
		})
	})
}

// OtherSet offers another test in place of that of a set, which may be one that is missing.
func OtherSet(m *menu.Menu, e *ast.Element) {
	offerSetTests(m, menu.WeightInPlace, func(test *ast.Element) draft.Change {
		return draft.Editing(func(d *draft.Draft) { d.At(e.ID).Expr, d.At(e.ID).Con = test.Expr, new(*test.Con) })
	})
}
