package values

import (
	"fmt"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/text/lazy"
	"striate/internal/text/unitext"
	"striate/schema"
)

// listDoubt says why a typed list may not be one of a subject's values. A pasted list is often wider than the data.
func listDoubt(q *menu.Query, s Subject, c phrase.Comparison, r phrase.Reading, certain bool) string {
	if len(r.Values) < 2 || phrase.IsPasted(c.Value) || len(s.Columns) == 0 {
		return ""
	}
	items := phrase.Items(c.Value)
	switch {
	case len(items) != len(r.Values):
	case s.Type.Kind == schema.String && len(items) <= mostLookedUp && q.MayRead():
		for i, item := range items {
			if isUnquoted(item) && !isHeldInAnyCase(q, s, r.Values[i]) {
				const advice = "put it in quotes to look for it all the same"
				return fmt.Sprintf("no %s is %q: "+advice, s.Words, phrase.Brief(item))
			}
		}
	case s.Type.Kind.IsNumber() && !certain && s.Scope != nil && !slices.ContainsFunc(items, isNoYear):
		if times := q.Place.Times(s.Scope); len(times) > 0 {
			return fmt.Sprintf("these may be years: start the line with %q or %q", s.Words, times[0].Words)
		}
	}
	return ""
}

// ListDoubt says why a typed list may not be one of a property's values.
func ListDoubt(q *menu.Query, prop draft.Property, list phrase.Comparison) string {
	s := Subject{Subject: prop.Subject, Words: prop.Words, Columns: prop.Columns}
	return listDoubt(q, s, list, prop.Read(list)[0], true)
}

// partDoubt says why a value from the data is no safe guess at a text that is only a part of it, or a slip for it.
func partDoubt(s Subject, text string, fit int, alike []engine.Frequency) string {
	if s.Chosen || text == "" || fit >= phrase.Prefix {
		return ""
	}
	if fit <= phrase.Scattered {
		return fmt.Sprintf("no %s is %q", s.Words, text)
	}
	typed, holders := phrase.Split(text), map[string]bool{}
	for _, found := range alike {
		shown := s.Element().Show(found.Value)
		if typed.Score(phrase.Split(shown), phrase.Text{}) >= phrase.Exact {
			holders[unitext.Fold(shown)] = true
		}
	}
	if len(holders) < 2 {
		return ""
	}
	return fmt.Sprintf("several values of %s have %q in them: pick one, or type \"contains %s\"", s.Words, text, text)
}

var yearForm = lazy.Regexp(`^(?:19|20)\d\d$`)

// mayBeYear reports whether a number that a subject is to equal, or not to, could be the year of a time beside it.
func mayBeYear(q *menu.Query, s Subject, c phrase.Comparison) bool {
	isYear := slices.Contains(equalityOperators, c.Op) && !isNoYear(c.Value)
	return isYear && s.Scope != nil && len(q.Place.Times(s.Scope)) > 0
}

func isNoYear(text string) bool { return !yearForm().MatchString(text) }

func isHeldInAnyCase(q *menu.Query, s Subject, text schema.Value) bool {
	found, err := q.Place.Frequent(q.Context, s.Columns, text.Text(), 2)
	return !q.Failed(err) && len(sameButForCase(found, engine.Frequency{Value: text})) > 0
}
