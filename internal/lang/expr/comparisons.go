package expr

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"striate/internal/lang/operator"
	"striate/schema"
)

// comparison is a constraint operator on two values that are not null. An unknown answer is not known.
type comparison func(left, right value) (holds, known bool)

// Operator is a constraint operator.
type Operator struct {
	Symbol    operator.Comparison // as the paper and V1 JSON write it
	Spellings []string            // in ASCII, the usual one first
	Words     string              // as a sentence has it: "is at least"
	Unary     bool                // it has no right side and no colour
	negated   bool
	forms     []*form
}

func comparing(symbol operator.Comparison, spellings, words string, forms ...[]*form) Operator {
	return Operator{
		Symbol: symbol, Spellings: strings.Split(spellings, ", "), Words: words, forms: slices.Concat(forms...),
	}
}

// with returns an operator and its negation.
func (o Operator) with(symbol operator.Comparison, spellings, words string) []Operator {
	negation := comparing(symbol, spellings, words, o.forms)
	negation.negated = true
	return []Operator{o, negation}
}

var comparisons = slices.Concat(
	comparing(operator.Equal, "=, ==", "is", tests("T, T", equal).sqlBy(equalSQL)).
		with(operator.NotEqual, "!=, <>", "is not"),
	[]Operator{
		comparing(operator.Less, "<", "is less than", tests("O, O", less).sql("$1 < $2")),
		comparing(operator.AtMost, "<=", "is at most", tests("O, O", atMost).sql("$1 <= $2")),
		comparing(operator.More, ">", "is more than", tests("O, O", swapped(less)).sql("$1 > $2")),
		comparing(operator.AtLeast, ">=", "is at least", tests("O, O", swapped(atMost)).sql("$1 >= $2")),
	},
	comparing(operator.In, "in", "is in", tests("T, set|bag|list(T)", member).sqlBy(memberSQL),
		tests("O, interval(O)", within).sqlBy(withinSQL)).
		with(operator.NotIn, "not in", "is not in"),
	comparing(operator.Has, "has, contains", "has",
		tests("set|bag|list(T), T", swapped(member)).sqlBy(swappedSQL(memberSQL)),
		tests("interval(O), O", swapped(within)).sqlBy(swappedSQL(withinSQL))).
		with(operator.HasNot, "has not, not contains", "does not have"),
	comparing(operator.Contains, "contains, super of", "contains", tests(wholes, covers).sqlBy(coversSQL)).
		with(operator.NotContains, "not contains, not super of", "does not contain"),
	comparing(operator.ProperlyContains, "proper super of", "contains more than just",
		tests(wholes, coversMore).sqlBy(coversMoreSQL)).
		with(operator.NotProperlyContains, "not proper super of", "does not contain more than just"),
	comparing(operator.Within, "within, sub of", "is within",
		tests(wholes, swapped(covers)).sqlBy(swappedSQL(coversSQL))).
		with(operator.NotWithin, "not within, not sub of", "is not within"),
	comparing(operator.ProperlyWithin, "proper sub of", "is a smaller part of",
		tests(wholes, swapped(coversMore)).sqlBy(swappedSQL(coversMoreSQL))).
		with(operator.NotProperlyWithin, "not proper sub of", "is not a smaller part of"),
	comparing(operator.StartsWith, "starts with", "starts with",
		affix(strings.HasPrefix, func(items []value, n int) []value { return items[:n] }).sqlBy(affixSQL("$1"))).
		with(operator.NotStartsWith, "not starts with", "does not start with"),
	comparing(operator.EndsWith, "ends with", "ends with", affix(strings.HasSuffix, func(items []value, n int) []value {
		return items[len(items)-n:]
	}).sqlBy(affixSQL("reverse($1)"))).
		with(operator.NotEndsWith, "not ends with", "does not end with"),
	comparing(operator.Matches, "matches, match, ~", "matches",
		forms("string, string", form{compare: matcher}).sqlBy(matchesSQL)).
		with(operator.NotMatches, "not matches, not match, !~", "does not match"),
	[]Operator{
		{Symbol: operator.IsNull, Spellings: []string{"is null"}, Words: "is unknown", Unary: true},
		{Symbol: operator.NotNull, Spellings: []string{"not null", "is not null"}, Words: "is known", Unary: true,
			negated: true},
	},
)

const wholes = "string, string; set|bag|list(T), C(T); interval(O), interval(O); location, location"

func tests(signatures string, test func(left, right value) bool) formList {
	compare := func(left, right value) (bool, bool) { return test(left, right), true }
	return forms(signatures, form{compare: func() comparison { return compare }})
}

func isNaN(v value) bool { return v.Kind() == schema.Float && math.IsNaN(v.Float()) }

func equal(a, b value) bool { return schema.Equal(a, b) && !isNaN(a) }

func less(a, b value) bool { return schema.Compare(a, b) < 0 && !isNaN(a) }

func atMost(a, b value) bool { return schema.Compare(a, b) <= 0 && !isNaN(a) }

func member(v, collection value) bool {
	if collection.Kind() == schema.List {
		return slices.ContainsFunc(collection.Items(), func(item value) bool { return equal(v, item) })
	}
	_, found := slices.BinarySearchFunc(collection.Items(), v, schema.Compare)
	return found && !isNaN(v)
}

// before is <, or ≤ where the ends may touch.
func before(a, b value, mayTouch bool) bool {
	if mayTouch {
		return atMost(a, b)
	}
	return less(a, b)
}

func within(v, interval value) bool {
	ends, open := interval.Items(), interval.Openness()
	return before(ends[0], v, open&schema.OpenLow == 0) && before(v, ends[1], open&schema.OpenHigh == 0)
}

// covers is ⊇. A list, like a text, must hold the other in one piece.
func covers(outer, inner value) bool {
	a, b := outer.Items(), inner.Items()
	switch outer.Kind() {
	case schema.String:
		return strings.Contains(outer.Text(), inner.Text())
	case schema.Location:
		return coversLocation(outer, inner)
	case schema.Interval:
		onlyOuterOpen := outer.Openness() &^ inner.Openness()
		return before(a[0], b[0], onlyOuterOpen&schema.OpenLow == 0) &&
			before(b[1], a[1], onlyOuterOpen&schema.OpenHigh == 0)
	case schema.List:
		for ; len(a) >= len(b); a = a[1:] {
			if slices.EqualFunc(a[:len(b)], b, schema.Equal) {
				return true
			}
		}
		return false
	}
	for _, item := range b {
		place, found := slices.BinarySearchFunc(a, item, schema.Compare)
		if !found {
			return false
		}
		a = a[place+1:]
	}
	return true
}

func coversMore(outer, inner value) bool { return covers(outer, inner) && !covers(inner, outer) }

// affix makes the forms of "starts with" or "ends with". end returns n items from that end of a list.
func affix(hasText func(text, affix string) bool, end func(items []value, n int) []value) formList {
	has := func(list value, wanted ...value) bool {
		return len(list.Items()) >= len(wanted) &&
			slices.EqualFunc(end(list.Items(), len(wanted)), wanted, schema.Equal)
	}
	return slices.Concat(
		tests("string, string", func(a, b value) bool { return hasText(a.Text(), b.Text()) }),
		tests("list(T), list(T)", func(a, b value) bool { return has(a, b.Items()...) }),
		tests("list(T), T", func(a, b value) bool { return has(a, b) }))
}

// wholeMatch compiles a regular expression that must match a whole text.
func wholeMatch(source string) (*regexp.Regexp, error) {
	if _, err := regexp.Compile(source); err != nil { // alone first: "a)(b" is valid once it is wrapped
		return nil, err
	}
	return regexp.Compile(`\A(?:` + source + `)\z`)
}

// matcher remembers its last regular expression, which is nearly always its only one. An invalid one gives unknown.
func matcher() comparison {
	type compiled struct {
		source string
		regexp *regexp.Regexp
	}
	var last atomic.Pointer[compiled]
	return func(text, source value) (holds, known bool) {
		c := last.Load()
		if c == nil || c.source != source.Text() {
			c = &compiled{source: strings.Clone(source.Text())}
			c.regexp, _ = wholeMatch(c.source)
			last.Store(c)
		}
		return c.regexp != nil && c.regexp.MatchString(text.Text()), c.regexp != nil
	}
}
