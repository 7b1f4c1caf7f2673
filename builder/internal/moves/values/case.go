package values

import (
	"slices"
	"strings"
	"unicode"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/internal/text/unitext"
	"striate/schema"
)

var (
	wholeTextOperators  = []operator.Comparison{operator.Equal, operator.NotEqual, operator.In, operator.NotIn}
	partOfTextOperators = []operator.Comparison{
		operator.Contains, operator.NotContains, operator.StartsWith, operator.NotStartsWith,
		operator.EndsWith, operator.NotEndsWith,
	}
)

// ignoringCase is Constrained for a test on text that holds whatever the case and the accents.
func (s Subject) ignoringCase(r phrase.Reading) *menu.Candidate {
	c := s.Constrained(r)
	exact := c.Change.Do
	c.Words += draft.AnyCase
	c.Help = "Capitals and accents do not count. Put the text in 'quotes' to match it exactly."
	c.Change.Do = func(d *draft.Draft) {
		exact(d)
		draft.IgnoreCase(d.At(d.LastValue))
	}
	return c
}

func isRegexp(r phrase.Reading) bool {
	return r.Constraint.Op == operator.Matches || r.Constraint.Op == operator.NotMatches
}

// regexpInAnyCase uses the regular expression's own flag, since folding it would turn \D into \d.
func regexpInAnyCase(s Subject, r phrase.Reading) phrase.Reading {
	loose := s.Of(r.Constraint.Op, schema.NewString("(?i)"+r.Values[0].Text()))
	r.Constraint.Expr, r.Shown = loose.Constraint.Expr, r.Shown+draft.AnyCase
	return r
}

// isLoose reports whether a typed text must be compared without case and accents. One in quotes is not. Nor is a
// whole value that the data spells in just that way and no other, since the plain test then finds the same.
func isLoose(q *menu.Query, s Subject, c phrase.Comparison, r phrase.Reading) bool {
	hasLetters := slices.ContainsFunc(r.Values, func(v schema.Value) bool {
		return strings.ContainsFunc(v.Text(), unicode.IsLetter)
	})
	op := r.Constraint.Op
	switch {
	case !hasLetters || phrase.IsQuoted(c.Value):
		return false
	case !slices.Contains(wholeTextOperators, op):
		return slices.Contains(partOfTextOperators, op)
	case !strings.HasPrefix(r.Constraint.Expr, "{") && len(r.Values) > 1: // an interval
		return false
	case len(r.Values) > 1 && !slices.ContainsFunc(phrase.Items(c.Value), isUnquoted):
		return false
	}
	return len(r.Values) > mostLookedUp || !isSpelledOneWay(q, s, r.Values)
}

func isUnquoted(text string) bool { return !phrase.IsQuoted(text) }

// mostLookedUp bounds the values whose spellings are looked for in the data, one by one.
const mostLookedUp = 8

func isSpelledOneWay(q *menu.Query, s Subject, texts []schema.Value) bool {
	if len(s.Columns) == 0 || !q.MayRead() {
		return false
	}
	for _, text := range texts {
		found, err := q.Place.Frequent(q.Context, s.Columns, text.Text(), 2)
		spellings := sameButForCase(found, engine.Frequency{Value: text})
		if q.Failed(err) || len(spellings) != 1 || !schema.Equal(spellings[0].Value, text) {
			return false
		}
	}
	return true
}

// sameButForCase lists the values that differ from a text in nothing but case and accents, itself included.
func sameButForCase(all []engine.Frequency, one engine.Frequency) []engine.Frequency {
	if one.Value.Kind() != schema.String {
		return nil
	}
	folded := unitext.Fold(one.Value.Text())
	return slices.DeleteFunc(slices.Clone(all), func(other engine.Frequency) bool {
		return unitext.Fold(other.Value.Text()) != folded
	})
}

// everySpelling is the move for a value that the data spells in several ways.
func (s Subject) everySpelling(op operator.Comparison, spellings []engine.Frequency) *menu.Candidate {
	total := engine.Frequency{}
	for _, spelling := range spellings {
		total.Count += spelling.Count
	}
	c := s.ignoringCase(s.Of(op, spellings[0].Value))
	c.Detail = Occurrences(total)
	return c
}

// ListedIn makes a box of a list if a text property has some of its first values. It also gives the box's words,
// and a fit that is higher the more of them there are.
func ListedIn(q *menu.Query, prop draft.Property, list phrase.Comparison) (box *ast.Element, shown string, fit int) {
	if prop.Type.Kind != schema.String || !q.MayRead() {
		return nil, "", 0
	}
	const sampleSize = 4
	items := phrase.Items(list.Value)
	sample, held := items[:min(len(items), sampleSize)], 0
	for _, item := range sample {
		text := engine.Frequency{Value: schema.NewString(phrase.Unquote(item))}
		found, err := q.Place.Frequent(q.Context, prop.Columns, text.Value.Text(), 1)
		if !q.Failed(err) && len(sameButForCase(found, text)) > 0 {
			held++
		}
	}
	if held == 0 {
		return nil, "", 0
	}
	r := prop.Read(list)[0]
	box, shown = &ast.Element{Kind: ast.EExpr, Expr: prop.Expr, Con: &r.Constraint}, r.Shown
	if isLoose(q, Subject{Columns: prop.Columns}, list, r) && draft.IgnoreCase(box) {
		shown += draft.AnyCase
	}
	return box, shown, phrase.Inside + (phrase.Prefix-phrase.Inside)*held/len(sample)
}
