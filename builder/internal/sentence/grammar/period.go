package grammar

import (
	"fmt"
	"slices"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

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
	if !ok || n.unit.Quantity != english.Time {
		return a, "", false
	}
	readings := phrase.Subject{Type: schema.DurationType}.Read(phrase.Comparison{Value: n.String() + n.unit.Symbol})
	if len(readings) == 0 {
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
			one = one.doubting("the " + one.word() +
				" is taken as one of the calendar: say \"in any 7 days\" for a span")
		}
		for _, p := range one.period(owner) {
			if ok && (!c.link.Groups.OnFar || !after.sees("the same")) {
				add(p.at, p.value...)
			}
		}
	}
	if after, ok := a.maybe("and|with|of|for|at|on|that have|having").says("the same|identical|equal|same"); ok &&
		!c.link.Groups.OnFar {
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
