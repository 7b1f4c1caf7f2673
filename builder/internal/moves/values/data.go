package values

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/internal/lang/words"
	"striate/internal/text/unitext"
	"striate/schema"
)

var equalityOperators = []operator.Comparison{"", operator.Equal, operator.NotEqual, operator.Has, operator.HasNot}

// suggest offers the values in the data that resemble what was typed, or else the commonest, with their counts.
func suggest(q *menu.Query, s Subject, c phrase.Comparison, bonus int) {
	wantsValue := slices.Contains(equalityOperators, c.Op) || c.Value == "" && slices.Contains(orderOperators, c.Op)
	if !wantsValue || len(c.Value) > phrase.MaxSearch || phrase.IsQuoted(c.Value) || c.Red {
		return
	}
	if len(s.Columns) == 0 || s.Type.Kind == schema.Location || !q.MayRead() {
		if c.Value == "" && c.Op == "" {
			for _, category := range s.categories() {
				q.Offer(category, bonus)
			}
		}
		return
	}
	limit := 3
	if c.Subject != "" || s.Chosen {
		limit = menu.MostSearched
	}
	frequent, err := q.Place.Frequent(q.Context, s.Columns, c.Value, limit)
	if q.Failed(err) {
		return
	}
	mayIgnoreCase := s.MayIgnoreCase && s.Type.Kind == schema.String && c.Value != ""
	for _, found := range frequent {
		move := s.Constrained(s.Of(c.Op, found.Value))
		move.Detail = Occurrences(found)
		fit := phrase.Prefix
		if c.Value != "" {
			fit = phrase.Resembles(c.Value, s.Element().Show(found.Value))
		}
		if isBare := c.Subject == "" && c.Op == "" && !s.Chosen; isBare && isInnerWord(s, c.Value, found) {
			fit -= menu.WeightRare // "france" is sooner a country one link away than "Fort-de-France"
		}
		move.Doubt = partDoubt(s, c.Value, fit, frequent)
		switch {
		case c.Op == "":
			fit += menu.PenaltyNoOperator - (menu.WeightProperty - menu.WeightValue)
		case fit > phrase.Prefix:
			fit = phrase.Exact + 1 // before the same text as typed, which it shows the count of
		}
		if spellings := sameButForCase(frequent, found); len(spellings) > 1 && mayIgnoreCase {
			q.Offer(s.everySpelling(c.Op, spellings), fit+bonus+1)
		}
		q.Offer(move, fit+bonus)
	}
}

func isInnerWord(s Subject, text string, found engine.Frequency) bool {
	text, shown := unitext.Fold(text), unitext.Fold(s.Element().Show(found.Value))
	return !strings.Contains(text, " ") && strings.Index(shown, text) > 0
}

// Occurrences says how often the data has a value.
func Occurrences(v engine.Frequency) string {
	if v.Estimate {
		return "about " + words.Figure(v.Count)
	}
	return "×" + strconv.FormatInt(v.Count, 10)
}

// plausibleCount is the greatest number that, typed alone, is taken for a count whatever the data holds.
const plausibleCount = 99

// dataPenalty is how far the data speaks against a reading.
// It tells which property a bare 1011 or a pasted list is for.
func dataPenalty(q *menu.Query, s Subject, r phrase.Reading, certain bool) int {
	sample := r.Values[:min(len(r.Values), 20)]
	text := len(sample) > 0 && sample[0].Kind() == schema.String
	isList := r.Constraint.Op == operator.In || r.Constraint.Op == operator.NotIn
	switch {
	case len(sample) == 0 || certain && !text:
		return 0
	case s.Greatest != nil && !MayCount(q, s, sample[0].Float()):
		return penaltyNotInData + 4 // after a property that does not reach it either
	case len(s.Columns) == 0 || s.Type.Kind.IsCollection() || text && !isList:
		return 0
	case !q.MayRead():
		if text && !certain {
			return penaltyUnseenText
		}
		return 0
	}
	held := make([]bool, len(sample))
	for _, column := range s.Columns {
		if q.Failed(markHeld(q.Context, q.Place.Source, column, sample, held)) {
			return 0
		}
	}
	for i, v := range sample {
		held[i] = held[i] || text && len(sample) <= mostLookedUp && isHeldInAnyCase(q, s, v)
	}
	missing := len(slices.DeleteFunc(slices.Clone(held), func(found bool) bool { return found }))
	switch {
	case text && missing == len(sample),
		text && !held[0] && phrase.Fit(sample[0].Text(), s.Words, "") >= phrase.Prefix: // it names the property
		return penaltyUnseenText
	case text && !held[0]: // what was typed before a pasted list runs into its first item
		return max(penaltyNotInData*missing/len(sample), penaltyNotInData/2+1)
	}
	return penaltyNotInData * missing / len(sample)
}

var partTests = map[operator.Comparison]func(text, part string) bool{
	operator.Contains: strings.Contains, operator.StartsWith: strings.HasPrefix, operator.EndsWith: strings.HasSuffix,
}

// isPartOfNoValue reports whether none of the values that are most like a part of a text has it.
// It tells which property a bare "contains london" is for.
func isPartOfNoValue(q *menu.Query, s Subject, r phrase.Reading) bool {
	has, part := partTests[r.Constraint.Op], r.Values[0].Text()
	if has == nil || len(s.Columns) == 0 || !q.MayRead() {
		return false
	}
	alike, err := q.Place.Frequent(q.Context, s.Columns, part, menu.MostSearched)
	return !q.Failed(err) && !slices.ContainsFunc(alike, func(found engine.Frequency) bool {
		return found.Value.Kind() != schema.String || has(unitext.Fold(found.Value.Text()), unitext.Fold(part))
	})
}

// MayCount reports whether a number that is typed alone can be meant for a count.
func MayCount(q *menu.Query, s Subject, n float64) bool {
	if n <= plausibleCount {
		return true
	}
	if !q.MayRead() {
		return false
	}
	greatest, err := s.Greatest(q.Context)
	return !q.Failed(err) && n <= float64(greatest)
}

// markHeld marks each text that a column has, and each other value that lies within its bounds.
func markHeld(ctx context.Context, from engine.Source, column engine.Property, all []schema.Value, held []bool) error {
	if all[0].Kind() == schema.String {
		found, err := from.Holds(ctx, column, all)
		for i := range found {
			held[i] = held[i] || found[i]
		}
		return err
	}
	least, greatest, err := from.Bounds(ctx, column)
	for i, v := range all {
		within := !least.IsNull() && position(least) <= position(v) && position(v) <= position(greatest)
		held[i] = held[i] || within
	}
	return err
}

func position(v schema.Value) float64 {
	if v.Kind().IsNumber() {
		return v.Float()
	}
	return float64(datatype.Micros(v))
}
