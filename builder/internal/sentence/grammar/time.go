package grammar

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/datatype"
	"striate/internal/lang/operator"
	"striate/internal/text/lazy"
	"striate/internal/text/token"
	"striate/schema"
)

func momentType(p *lexicon.Property) *schema.Type {
	if datatype.IsFrame(p.Type) {
		return p.Type.Fields[0].Type
	}
	return p.Type
}

// timeTest reads "in 2017" and the like for an owner's time. Unless sure, one that is the time of something else,
// such as a birth, is a guess.
func (a at) timeTest(of lexicon.Owner, sure bool) (out conditions) {
	if !a.sees(timeWords) {
		return nil
	}
	for _, p := range of.Times() {
		start := a
		if !p.IsPlainTime() && !sure {
			start = a.pay(costStrained).doubting("the time is taken to be " + p.Name())
		}
		out.join(start.when(p))
	}
	return out
}

func (a at) linkTime(c clause) conditions {
	owner := c.link.Route.Owner()
	lasts := func(p *lexicon.Property) bool { return datatype.IsFrame(p.Type) && momentType(p).Kind == schema.Date }
	if slices.ContainsFunc(owner.Times(), lasts) && !c.begins {
		a = a.doubting("the time is taken to be when the link began, and not any while it lasted")
	}
	return a.timeTest(owner, true)
}

const timeWords = "in|on|during|from|of|between|after|before|since|until|till|up to|prior to|at|within|last|this"

var timeOperators = []struct {
	words string
	op    operator.Comparison
}{
	{"since|on or after|in or after|no earlier than|>=|≥", operator.AtLeast},
	{"until|till|up to|on or before|in or before|no later than|<=|≤", operator.AtMost},
	{"after|later than|>", operator.More},
	{"before|earlier than|prior to|<", operator.Less},
	{"in|on|during|from|of|at|within|=", operator.Equal},
}

// when reads a test of one time property.
func (a at) when(p *lexicon.Property) (out conditions) {
	for _, start := range a.withOrWithout("between|from") {
		out.join(start.timeRange(p, a.sees("between")))
	}
	if a.sees("from before|from after") {
		a = a.take(1, token.Filler)
	}
	for _, known := range timeOperators {
		after, ok := a.says(known.words)
		if !ok {
			continue
		}
		if a.sees("from") && p.Type.Kind != schema.Int {
			after = after.doubting(`"from" is taken as "in": say "since" for any time after`)
		}
		return slices.Concat(out, after.joined(false, func(a at) conditions { return a.moment(p, known.op) }))
	}
	if p.Type.Kind == schema.Int {
		return out
	}
	return slices.Concat(out, a.moment(p, operator.Equal))
}

var ordinal = lazy.Regexp(`^(\d{1,2})(?:st|nd|rd|th)$`)

// dates returns each run of words that may be a date, without commas, "of" and the endings of ordinals.
func (a at) dates() (out many[[]string]) {
	const mostWords = 5
	a = a.maybe("the year|the")
	var words []string
	for n := 1; n <= mostWords && a.pos+n <= len(a.tokens); n++ {
		word := a.ahead(n - 1)
		if word == "," || word == "of" {
			continue
		}
		_, isUnit := english.UnitNamed(word)
		hasDigit := strings.ContainsAny(word, "0123456789")
		if !hasDigit && phrase.MonthNamed(word) == 0 && !isUnit && word != "last" && word != "past" {
			break
		}
		words = append(slices.Clip(words), strings.Replace(ordinal().ReplaceAllString(word, "$1"), "past", "last", 1))
		out.add(a.peek(n), words)
	}
	return out
}

// moment reads a date or a period, and compares a property with it.
func (a at) moment(p *lexicon.Property, op operator.Comparison) (out conditions) {
	for _, d := range a.dates() {
		text := strings.Join(d.value, " ")
		if month := phrase.MonthNamed(text); month != 0 && op == operator.Equal && p.Type.Kind != schema.Int {
			out.add(a.upTo(d.at), test("month("+p.Start()+")", op, strconv.Itoa(int(month))))
		}
		// "last year" is not the last 365 days.
		if !a.sees("last") {
			out.join(a.dated(d.at, p, op, text))
		}
	}
	return out
}

// upTo takes the words up to a later position as a value.
func (a at) upTo(end at) at { return a.take(end.pos-a.pos, token.Value) }

var (
	year      = lazy.Regexp(`^\d{3,4}(?:\.\.\d{3,4})?$`)
	firstYear = lazy.Regexp(`^\d{3,4}-\d{3,4}$`)
)

func (a at) dated(end at, p *lexicon.Property, op operator.Comparison, text string) (out conditions) {
	if firstYear().MatchString(text) {
		text = strings.Replace(text, "-", "..", 1)
	}
	if p.Type.Kind == schema.Int && (!year().MatchString(text) || !mayBeYear(p)) {
		return nil
	}
	readings := phrase.Subject{Type: momentType(p)}.Read(phrase.Comparison{Op: op, Value: text})
	if len(readings) == 0 {
		return nil
	}
	after := a.upTo(end)
	if doubt := phrase.DayOrderDoubt(text); doubt != "" {
		after = after.doubting(doubt)
	}
	for i, r := range readings {
		out.add(after.pay(i), meaning.Test{Expr: p.Start(), Con: r.Constraint})
	}
	return out
}

var dateWords = english.NewSet("date year birth birthdate death deathdate since")

// mayBeYear reports whether a whole number is named as a time is, or as what happened then: "built".
func mayBeYear(p *lexicon.Property) bool {
	return p.Says(dateWords) || slices.ContainsFunc(p.Words, func(word string) bool {
		_, form := english.Inflection(word)
		return form.Is(english.Participle)
	})
}

// timeRange reads "1 and 7 August 2017". What its start leaves out is taken from its end.
func (a at) timeRange(p *lexicon.Property, between bool) (out conditions) {
	joiners := "to|..|until|through"
	if between {
		joiners = "and|to"
	}
	for _, from := range a.dates() {
		if !from.at.sees(joiners) {
			continue
		}
		for _, to := range from.at.peek(1).dates() {
			start := from.value
			if missing := len(to.value) - len(start); missing > 0 && !year().MatchString(start[len(start)-1]) {
				start = slices.Concat(start, to.value[len(start):])
			}
			out.join(a.dated(to.at, p, operator.In, strings.Join(start, " ")+".."+strings.Join(to.value, " ")))
		}
	}
	return out
}
