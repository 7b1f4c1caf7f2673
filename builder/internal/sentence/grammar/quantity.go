package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
	"striate/schema"
)

// measuredOnly stands before a noun whose number is wanted, and has no goal yet.
var measuredOnly = determiner{count: &count{}}

// quantity is a number that an entity has. It becomes a condition once it is known what is asked of it.
type quantity struct {
	property *lexicon.Property // for its type and units
	link     *meaning.Link     // whose last measure it is; nil for a property of the entity
}

var counting = &lexicon.Property{Type: schema.IntType, Expr: "the count"}

func (q quantity) meeting(goal meaning.Goal) meaning.Condition {
	switch {
	case q.link != nil:
		link := *q.link
		link.Measures = slices.Clone(link.Measures)
		link.Measures[len(link.Measures)-1].Goal = goal
		return link
	case goal.Con != nil:
		return meaning.Test{Expr: q.property.Expr, Con: *goal.Con}
	}
	return meaning.Rank{Expr: q.property.Expr, End: goal.End}
}

// quantity reads "height", "number of routes", "total amount sent" and "average weight of horses".
func (a at) quantity(s subject) (out many[quantity]) {
	owner := a.Owner(s.types)
	counted, isCount := a.says("number of|count of|total number of")
	for _, p := range counted.property(owner) {
		if p.value.IsMeasure() || p.value.IsMoment() {
			out.add(p.at, quantity{property: p.value})
		}
	}
	for _, link := range counted.maybe("different|distinct").measurable(s) {
		q := quantity{counting, &link.value}
		if m := link.value.Measures[0]; m.Of == meaning.LinkValues && !isCount {
			q.property = link.value.Route.Owner().Amounts()[0]
		}
		out.add(link.at, q)
	}
	if after, aggregate, ok := a.aggregate(); ok {
		out.join(after.maybe("of").aggregated(aggregate, s))
	}
	return out
}

// measurable reads links or entities that a subject has, to be counted.
func (a at) measurable(s subject) (out many[meaning.Link]) {
	for _, c := range a.maybe("their|its|the").hasLinks(measuredOnly, s) {
		if link, ok := c.value.(meaning.Link); ok && len(link.Measures) == 1 {
			out.add(c.at, link)
		}
	}
	return out
}

const totalDoubt = `"total" may mean the number or the amount`

// aggregated reads what follows "total" or "average".
func (a at) aggregated(aggregate operator.Aggregate, s subject) (out many[quantity]) {
	add := func(a at, link meaning.Link, of meaning.Measured, p *lexicon.Property) {
		if p.IsMeasure() {
			link.Measures = []meaning.Measure{{Of: of, Aggregate: aggregate, Expr: p.Expr}}
			out.add(a, quantity{p, &link})
		}
	}
	named := func(start at, link meaning.Link, done func(at) (at, bool)) {
		for of, owner := range []lexicon.Owner{link.Route.Owner(), a.Owner(link.To.Types)} {
			for _, p := range start.property(owner) {
				if end, ok := done(p.at); ok {
					add(end, link, []meaning.Measured{meaning.LinkValues, meaning.FarValues}[of], p.value)
				}
			}
		}
	}
	links := a.measurable(s)
	for _, c := range a.active(s) {
		if link, ok := c.value.(meaning.Link); ok && len(link.Measures) == 0 && a.form(0).Is(english.Past) {
			links.add(c.at, link)
		}
	}
	for _, link := range links {
		named(link.at, link.value, func(end at) (at, bool) { return end, true })
		if amounts := link.value.Route.Owner().Amounts(); len(amounts) == 1 {
			if link.value.Measures != nil && link.value.Measures[0].Of != meaning.LinkValues {
				link.at = link.at.doubting(totalDoubt)
			}
			add(link.at, link.value, meaning.LinkValues, amounts[0])
		}
	}
	for n := 1; n <= mostNameWords; n++ {
		for _, link := range lookAhead(a, n, func(a at) many[meaning.Link] { return a.measurableAfterOf(s) }) {
			named(a, link.value, func(end at) (at, bool) { return end.then(link.at), end.pos == a.pos+n })
		}
	}
	return out
}

func (a at) measurableAfterOf(s subject) many[meaning.Link] {
	if after, ok := a.says("of"); ok {
		return after.measurable(s)
	}
	return nil
}

// hasQuantity reads "the highest total amount sent" and "an average route distance over 500".
func (a at) hasQuantity(s subject) (out conditions) {
	a = a.maybe("a|an|the")
	if scale, superlative, _ := english.Grade(a.word()); superlative && scale.Any {
		for _, q := range a.take(1, token.Number).quantity(s) {
			if q.value.link != nil &&
				(q.value.property != counting || a.peek(1).sees("number of|count of|total number of")) {
				out.add(q.at, q.value.meeting(meaning.Goal{End: endOf(scale.Rising)}))
			}
		}
	}
	return slices.Concat(out, a.quantityIs(s))
}

// quantityIs reads a total, an average or a "number of", and what it is.
func (a at) quantityIs(s subject) (out conditions) {
	if _, _, ok := a.aggregate(); !ok && !a.sees("number of") {
		return nil
	}
	for _, q := range a.quantity(s) {
		after := q.at.attachingNothing().maybe("is|are|was|of")
		for _, b := range after.bounds() {
			if goal, ok := b.value.goal(); ok && q.value.property == counting {
				out.add(b.at, q.value.meeting(goal))
			}
			if q.value.property == counting {
				continue
			}
			for _, t := range b.at.within(q.value.property, b.value) {
				out.add(t.at, q.value.meeting(meaning.Goal{Con: &t.value.Con}))
			}
		}
	}
	return out
}

func endOf(rising bool) operator.Aggregate {
	if rising {
		return operator.Max
	}
	return operator.Min
}
