package grammar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/builder/internal/sentence/token"
	"striate/internal/lang/operator"
	"striate/schema"
)

// momentOf returns the expression for a property's value or, of a span of time, for its start.
func momentOf(p *lexicon.Property) string {
	if p.Type.IsFrame() {
		return p.Expr + ".since"
	}
	return p.Expr
}

func momentType(p *lexicon.Property) *schema.Type {
	if p.Type.IsFrame() {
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
	lasts := func(p *lexicon.Property) bool { return p.Type.IsFrame() && momentType(p).Kind == schema.Date }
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

var ordinal = phrase.Form(`^(\d{1,2})(?:st|nd|rd|th)$`)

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
		if !hasDigit && monthNamed(word) == 0 && !isUnit && word != "last" && word != "past" {
			break
		}
		words = append(slices.Clip(words), strings.Replace(ordinal().ReplaceAllString(word, "$1"), "past", "last", 1))
		out.add(a.peek(n), words)
	}
	return out
}

func monthNamed(word string) time.Month {
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), strings.TrimSuffix(word, ".")) {
			return month
		}
	}
	return 0
}

// moment reads a date or a period, and compares a property with it.
func (a at) moment(p *lexicon.Property, op operator.Comparison) (out conditions) {
	for _, d := range a.dates() {
		text := strings.Join(d.value, " ")
		if month := monthNamed(text); month != 0 && op == operator.Equal && p.Type.Kind != schema.Int {
			out.add(a.upTo(d.at), test("month("+momentOf(p)+")", op, strconv.Itoa(int(month))))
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
	year      = phrase.Form(`^\d{3,4}(?:\.\.\d{3,4})?$`)
	dayOrder  = phrase.Form(`\b(0?[1-9]|1[0-2])[-/.](0?[1-9]|1[0-2])[-/.]\d{3,4}\b`)
	firstYear = phrase.Form(`^\d{3,4}-\d{3,4}$`)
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
	if parts := dayOrder().FindStringSubmatch(text); parts != nil && parts[1] != parts[2] {
		after = after.doubting(parts[0] + " may have the day or the month first")
	}
	for i, r := range readings {
		out.add(after.pay(i), meaning.Test{Expr: momentOf(p), Con: r.Constraint})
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
		if !from.sees(joiners) {
			continue
		}
		for _, to := range from.peek(1).dates() {
			start := from.value
			if missing := len(to.value) - len(start); missing > 0 && !year().MatchString(start[len(start)-1]) {
				start = slices.Concat(start, to.value[len(start):])
			}
			out.join(a.dated(to.at, p, operator.In, strings.Join(start, " ")+".."+strings.Join(to.value, " ")))
		}
	}
	return out
}

// daysBeforeEpoch makes weeks start on Monday, as the year 1 did.
const daysBeforeEpoch = 719162

// periods gives the expressions that are equal for two times in one period.
var periods = map[string][]string{
	"hour":  {"date(%s)", "hour(%s)"},
	"day":   {"date(%s)"},
	"date":  {"date(%s)"},
	"week":  {fmt.Sprintf("trunc((daysSinceEpoch(%%s) + %d) / 7)", daysBeforeEpoch)},
	"month": {"year(%s)", "month(%s)"},
	"year":  {"year(%s)"},
}

// periodForms reads "month" for an owner with one time.
func (a at) periodForms(of lexicon.Owner) (at, *lexicon.Property, []string) {
	a = a.maybe("calendar")
	forms, times := periods[a.word()], of.Times()
	if forms == nil || len(times) != 1 || times[0].Type.Kind == schema.Int {
		return a, nil, nil
	}
	if momentType(times[0]).Kind == schema.Date && a.sees("hour") {
		return a, nil, nil
	} else if momentType(times[0]).Kind == schema.Date && a.sees("day|date") {
		forms = []string{"%s"}
	}
	return a.take(1, token.Property), times[0], forms
}

func (a at) period(of lexicon.Owner) (out many[[]string]) {
	if after, p, forms := a.periodForms(of); forms != nil {
		var values []string
		for _, form := range forms {
			values = append(values, fmt.Sprintf(form, momentOf(p)))
		}
		out.add(after, values)
	}
	return out
}

// duration reads "3 days" as an expression.
func (a at) duration() (at, string, bool) {
	after, n, ok := a.number()
	readings := phrase.Subject{Type: schema.DurationType}.Read(phrase.Comparison{Value: n.String() + n.unit.Symbol})
	if !ok || n.unit.Quantity != english.Time || len(readings) == 0 {
		return a, "", false
	}
	return after, readings[0].Constraint.Expr, true
}

// groupTail reads what splits the links that are measured: "in a month", "with the same amount", "in any 7 days".
func (a at) groupTail(c clause) (out many[clause]) {
	owner := c.link.Route.Owner()
	// Where a link has no time, "3 crimes in a month" goes by that of the crimes.
	if owner.Times() == nil && len(c.objects) == 1 && c.objects[0].count != nil && c.link.Groups.Values == nil {
		owner, c.link.Groups.OnFar = a.Owner(c.objects[0].entity.Types), true
		if !slices.ContainsFunc(owner.Times(), (*lexicon.Property).IsPlainTime) {
			return nil
		}
	}
	measured := c.isCounted() || c.amount != nil && (c.aggregate != "" || !c.named) || len(c.link.Measures) > 0
	add := func(a at, values ...string) {
		grouped := c
		grouped.link.Groups.Values, grouped.grouped = slices.Concat(c.link.Groups.Values, values), !measured
		out.add(a, grouped)
	}
	if after, ok := a.says("by|per"); ok && (!measured || a.sees("per")) && !c.negated {
		if measured {
			after = after.doubting(`"per" is taken as "in some one", and not as an average`)
		}
		for _, p := range after.period(owner) {
			add(p.at, p.value...)
		}
	}
	if !measured {
		return out
	}
	a = a.maybe("all")
	if after, ok := a.says("in|on|within|during"); ok {
		one, ok := after.says("a|an|one|a single|any|any one|any single|the same|some")
		if one.sees("week") && !after.sees("the same") || a.sees("within") && one.sees("month|year") {
			one = one.doubting("the " + one.word() + " is taken as one of the calendar: say \"in any 7 days\" for a span")
		}
		for _, p := range one.period(owner) {
			if ok && (!c.link.Groups.OnFar || !after.sees("the same")) {
				add(p.at, p.value...)
			}
		}
	}
	if after, ok := a.maybe("and|with|of|for|at|on|that have|having").says("the same|identical|equal|same"); ok && !c.link.Groups.OnFar {
		for _, p := range after.property(owner) {
			add(p.at, p.value.Expr)
		}
	}
	return slices.Concat(out, a.windowTail(c, owner))
}

// windowTail reads "in any 7 days" and "within 3 hours of each other".
func (a at) windowTail(c clause, of lexicon.Owner) (out many[clause]) {
	after, ok := a.says("in any|in a|in|within|within any|over any|within a|in any period of|in a span of")
	times := of.Times()
	after, length, timed := after.duration()
	if !ok || !timed || len(times) != 1 || times[0].Type.Kind == schema.Int || c.link.Groups.Window != nil {
		return nil
	}
	end := ")"
	if a.sees("within") && !a.sees("within any|within a") {
		end = "]"
	}
	window := test(momentOf(times[0]), operator.In, "["+meaning.Theirs+" .. "+meaning.Theirs+" + "+length+end)
	c.link.Groups.Window = &window
	out.add(after.maybe("period|window|span|of each other|of one another"), c)
	return out
}
