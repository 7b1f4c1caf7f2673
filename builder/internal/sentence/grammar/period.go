package grammar

import (
	"slices"

	"striate/builder/internal/phrase"
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

// period reads "month", once for each of an owner's times.
func (a at) period(of lexicon.Owner) (out many[[]string]) {
	a = a.maybe("calendar")
	for _, p := range of.Times() {
		if values := phrase.Periods(a.word(), momentType(p).Kind, p.Start()); values != nil {
			out.add(a.take(1, token.Property), values)
		}
	}
	return out
}

// moments returns an owner's times, but for those that are only the number of a year.
func moments(of lexicon.Owner) []*lexicon.Property {
	return slices.DeleteFunc(of.Times(), func(p *lexicon.Property) bool { return p.Type.Kind == schema.Int })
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
	if after, ok := a.says("by|per|for each|in each"); ok && (!measured || a.sees("per")) && !c.negated {
		if measured {
			after = after.doubting(`"per" is taken as "in some one", and not as an average`)
		}
		for _, p := range after.period(owner) {
			add(p.at, p.value...)
		}
		for _, p := range after.property(owner) {
			if c.sender != nil && !p.value.IsMeasure() {
				add(p.at.pay(costLessSo), p.value.Expr)
			}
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
	after, length, timed := after.duration()
	if !ok || !timed || c.link.Groups.Window != nil {
		return nil
	}
	end := ")"
	if a.sees("within") && !a.sees("within any|within a") {
		end = "]"
	}
	for _, p := range moments(of) {
		window := test(p.Start(), operator.In, "["+meaning.Theirs+" .. "+meaning.Theirs+" + "+length+end)
		c.link.Groups.Window = &window
		out.add(after.maybe("period|window|span|of each other|of one another"), c)
	}
	return out
}
