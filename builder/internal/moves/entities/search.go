// Package entities holds the moves that add an entity or change one.
package entities

import (
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// Found is a target from the data, and how well the text fits it.
type Found struct {
	draft.Target
	Fit   int
	Exact bool // the text is its whole name or id
	Doubt string
}

const mostNames = 8

// Named finds the entities of those types that a text names.
func Named(q *menu.Query, text string, types []int) []Found {
	if len(types) == 0 || len(text) > phrase.MaxSearch || !q.MayRead() {
		return nil
	}
	matches, err := q.Place.Source.Names(q.Context, text, types, mostNames)
	if q.Failed(err) {
		return nil
	}
	var all []Found
	for _, match := range matches {
		fit := phrase.Resembles(text, match.Name)
		switch _, isNumber := phrase.Whole(text); {
		case match.Exact && isNumber:
			fit = phrase.Inside // a short number is more often a number than an id
		case match.Exact:
			fit = max(fit, phrase.Resembles(text, match.ID)-menu.WeightName, phrase.Prefix)
		case match.Words:
			fit = max(fit, phrase.Inside)
		}
		all = append(all, Found{Target: q.Place.Concrete(match.Entity), Fit: fit, Exact: match.Exact})
	}
	return all
}

// Described finds the entities of those types that a value describes: "drugs", or "white horse".
// It reads every text of those types, so it is for when nothing else fits.
func Described(q *menu.Query, types []int) []Found {
	if q.Words.IsEmpty() || !q.MayRead() {
		return nil
	}
	var all []Found
	lastWord := strings.LastIndex(q.Text, " ") + 1
	for _, eType := range types {
		value, bonus := q.Text, 0
		if lastWord > 0 && phrase.Fit(q.Text[lastWord:], q.Place.Typed(eType).Words, "") >= phrase.Prefix {
			value, bonus = strings.TrimSpace(q.Text[:lastWord]), menu.WeightRare
		}
		for _, prop := range q.Place.PropertiesOf(eType, false) {
			for _, found := range having(q, eType, prop, value) {
				all = append(all, Found{Target: found.Target, Fit: found.Fit + bonus})
			}
		}
	}
	return all
}

// having finds the values of a text property that resemble a text, each as a condition on an entity.
func having(q *menu.Query, eType int, prop draft.Property, text string) []Found {
	if kind := prop.Element().Type.Kind; kind != schema.String && kind != schema.Categorical || !q.MayRead() {
		return nil
	}
	frequent, err := q.Place.Frequent(q.Context, prop.Columns, text, 2)
	if q.Failed(err) {
		return nil
	}
	var all []Found
	for _, found := range frequent {
		t, r := q.Place.Typed(eType), prop.Of(operator.Equal, found.Value)
		t.Words, t.Detail = t.Words+" with "+prop.Words+" "+r.Shown, values.Occurrences(found)
		t.Condition = &ast.Element{Kind: ast.EExpr, Expr: prop.Expr, Con: &r.Constraint}
		if fit := phrase.Resembles(text, prop.Element().Show(found.Value)); fit > phrase.Inside {
			all = append(all, Found{Target: t, Fit: fit})
		}
	}
	return all
}

// Targets fills a menu with one move for each entity that could stand somewhere: typed, untyped, named or already
// there. The query is nil for those that do not come from the data.
func Targets(m *menu.Menu, move func(*menu.Query, draft.Target) *menu.Candidate) {
	p := m.Place
	add := func(t draft.Target, weight int) {
		c := move(nil, t)
		c.Weight = weight
		m.Add(c)
	}
	for _, eType := range p.EntityTypes() {
		add(p.Typed(eType), menu.WeightLink)
	}
	add(draft.Untyped, menu.WeightEdit)
	for _, e := range p.Tree.Entities() {
		add(p.Again(e), menu.WeightEdit)
	}
	m.Read(func(q *menu.Query) {
		offer := func(all []Found, penalty int) {
			for _, found := range all {
				c := move(q, found.Target)
				c.Weight, c.Detail, c.Doubt = menu.WeightName, found.Detail, found.Doubt
				q.Offer(c, found.Fit-penalty)
			}
		}
		offer(Listed(q, p.EntityTypes()), 0)
		if q.Words.IsEmpty() {
			return
		}
		offer(Members(q, q.Text, p.EntityTypes()), 0)
		offer(Named(q, q.Text, p.EntityTypes()), 0)
		if !q.HasFairFit() {
			offer(Described(q, p.EntityTypes()), menu.WeightRare)
		}
	})
}
