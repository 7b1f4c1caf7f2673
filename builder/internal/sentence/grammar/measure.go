package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
)

// measureTail reads "3 times", "the most", "more", "a total of 5000" and "to more than 3 cities".
func (a at) measureTail(c clause) (out many[clause]) {
	if c.count == nil {
		for _, n := range a.times() {
			counted := c.indirect()
			counted.count = &n.value
			out.add(n.at, counted)
		}
		for _, n := range a.count() {
			if c.existing && n.value.Con != nil && n.at.sees("in|within|per|on") {
				counted := c
				counted.count = &n.value
				out.add(n.at, counted)
			}
			// "sent the most" and "sent more than…" are about the amount.
			carries := len(c.link.Route.Owner().Amounts()) > 0 && c.link.Route.Relation.Flow
			if n.value.Con == nil && carries && (!c.named || c.existing) {
				counted := c.indirect()
				counted.count, counted.mass = &n.value, true
				out.add(n.at.pay(costLessSo), counted)
			}
		}
	}
	if c.existing {
		return slices.Concat(out, a.aggregateTail(c))
	}
	return slices.Concat(out, a.aggregateTail(c), a.distinctTail(c), a.varietyTail(c))
}

// times reads "at least twice", "3 times" and "most often".
func (a at) times() (out many[count]) {
	for _, n := range a.count() {
		if after, ok := n.at.says("times|time|often"); ok {
			out.add(after, n.value)
		}
	}
	after, op := a.comparator()
	for words, n := range map[string]float64{"once": 1, "twice": 2} {
		if end, ok := after.saysAs(token.Number, words); ok {
			b := bounds{op: op, low: number{value: n}}
			if op == "" {
				b.op, b.bare = operator.Equal, true
			}
			goal, _ := b.goal()
			out.add(end, count{Goal: goal, bare: b.bare})
		}
	}
	return out
}

var aggregateWords = []struct {
	words string
	operator.Aggregate
}{
	{"total|totals|totalling|totaling|totalled|totaled|combined|sum|sum to|summing to|add up to|adding up to",
		operator.Sum},
	{"average|averaging|averaged|mean|avg", operator.Avg},
	{"maximum|max", operator.Max},
	{"minimum|min", operator.Min},
}

func (a at) aggregate() (at, operator.Aggregate, bool) {
	for _, known := range aggregateWords {
		if after, ok := a.saysAs(token.Number, known.words); ok {
			return after, known.Aggregate, true
		}
	}
	return a, "", false
}

// aggregateTail reads "totalling over 5000" and "with an average distance of 300".
func (a at) aggregateTail(c clause) (out many[clause]) {
	a = a.maybe("with|for|worth|of|that|which|whose|at").maybe("a|an|the")
	after, aggregate, ok := a.aggregate()
	if !ok {
		return nil
	}
	owner := c.link.Route.Owner()
	type source struct {
		of    meaning.Measured
		tests conditions
	}
	sources := []source{
		{meaning.LinkValues, slices.Concat(after.namedTest(owner), after.maybe("of").amountTest(owner, true))},
	}
	if len(c.objects) == 1 {
		far := a.Owner(c.objects[0].entity.Types)
		sources = append(sources, source{meaning.FarValues, after.namedTest(far)})
	}
	for _, s := range sources {
		for _, t := range s.tests {
			if found, ok := t.value.(meaning.Test); ok {
				m := meaning.Measure{
					Of: s.of, Aggregate: aggregate, Expr: found.Expr, Goal: meaning.Goal{Con: &found.Con},
				}
				out.add(t.at, c.indirect().measured(m))
			}
		}
	}
	// "a total of 10 transfers" is only a count.
	if counted, ok := after.says("of"); ok && aggregate == operator.Sum && c.direct && c.link.Route.Relation != nil {
		for _, d := range counted.determiner() {
			if d.value.count != nil {
				out.join(d.at.linkNoun(d.value, c))
			}
		}
	}
	return out
}

// totalTail reads "in total", "on average" and "in a single payment", which say what an amount is of.
func (a at) totalTail(c clause) (out many[clause]) {
	if c.aggregate != "" {
		return nil
	}
	for words, aggregate := range map[string]operator.Aggregate{
		"in total|in all|altogether|overall|combined|together|total": operator.Sum, "on average": operator.Avg,
	} {
		if after, ok := a.saysAs(token.Number, words); ok {
			total := c
			total.aggregate = aggregate
			out.add(after, total)
		}
	}
	if after, ok := a.says("in a single|in one|in any one|in a|in any single"); ok && !c.named && c.amount != nil {
		for _, n := range after.linkName(c.link.Route.Relation) {
			one := c
			one.named = true
			out.add(n.at, one)
		}
	}
	return out
}

// distinctTail reads "to more than 3 cities", where a city is a property of the far end or of the link.
func (a at) distinctTail(c clause) (out many[clause]) {
	after, ok := a.says(c.prepositions)
	if !ok || c.objects != nil {
		return nil
	}
	c.undirected, c.needsObject = false, false
	route := c.link.Route
	for _, n := range after.count() {
		if n.value.bare || n.value.than != "" {
			continue
		}
		counted := n.at.maybe("different|distinct")
		if len(counted.typeNames(a.All)) > 0 {
			continue
		}
		add := func(of meaning.Measured, p parsed[*lexicon.Property]) {
			m := meaning.Measure{Of: of, Aggregate: operator.Distinct, Expr: p.value.Expr, Goal: n.value.Goal}
			out.add(p.at.pay(costGeneric), c.indirect().measured(m))
		}
		for _, p := range counted.property(a.Owner(route.To())) {
			add(meaning.FarValues, p)
		}
		far := map[lexicon.Side]english.Set{
			lexicon.Actor: english.Receivers, lexicon.Other: english.Senders,
		}[route.Side]
		for _, p := range counted.property(route.Owner()) {
			if p.value.Says(far) {
				add(meaning.LinkValues, p)
			}
		}
	}
	return out
}

// varietyTail reads "of at least 3 different colours" after a plural.
func (a at) varietyTail(c clause) (out many[clause]) {
	after, ok := a.says("of|in|with|on")
	if !ok || len(c.objects) != 1 || !c.objects[0].entity.Plural || c.isCounted() {
		return nil
	}
	for _, n := range after.count() {
		counted := n.at.maybe("different|distinct")
		if n.value.bare || n.value.than != "" || len(counted.typeNames(a.All)) > 0 {
			continue
		}
		for _, p := range counted.property(a.Owner(c.objects[0].entity.Types)) {
			if !p.value.IsMeasure() {
				m := meaning.Measure{Of: meaning.FarValues, Aggregate: operator.Distinct, Expr: p.value.Expr}
				m.Goal = n.value.Goal
				out.add(p.at, c.measured(m))
			}
		}
	}
	return out
}

// thanTail reads what "more" is compared with: "than they received", "than dragons", "than LHR".
func (a at) thanTail(c clause) (out many[clause]) {
	waiting := c.count != nil && c.count.than != "" || len(c.objects) == 1 && c.objects[0].count != nil &&
		c.objects[0].count.than != ""
	after, ok := a.says("than")
	if !ok || !waiting || c.than != nil {
		return nil
	}
	s := subject{types: c.link.Route.From()}
	add := func(a at, other meaning.Condition, whose *meaning.Entity) {
		link, ok := other.(meaning.Link)
		if !ok {
			return
		}
		if len(link.Measures) == 0 {
			link.Measures = []meaning.Measure{{Of: meaning.Links}}
		}
		if len(link.Tests) > 0 && len(c.link.Tests) == 0 && whose == nil {
			a = a.doubting(`what follows "than" is taken to be said of that side only: say it of each side`)
		}
		compared := c
		compared.than = &meaning.Goal{Than: &link, Whose: whose}
		out.add(a, compared)
	}
	if verb, ok := after.says("they|it|he|she"); ok {
		for _, other := range verb.maybe("have|has|had").active(s) {
			if !isMeasured(other.value) {
				add(other.at, other.value, nil)
			}
		}
	}
	for _, other := range slices.Concat(after.hasLinks(measuredOnly, s), after.otherWay(c)) {
		add(other.at, other.value, nil)
	}
	for _, n := range after.nounPhrase(s.types) {
		if n.value.entity.Unique && n.value.isPlain() {
			same := c
			same.count, same.objects = nil, slices.Clone(c.objects)
			for i := range same.objects {
				same.objects[i].count = nil
			}
			if link, ok := same.meaning(); ok && c.amount == nil {
				add(n.at.maybe("does|has|did"), link, &n.value.entity)
			}
		}
	}
	return out
}

// balance reads "more than it received" with no verb before it, which can only be the opposite one.
func (a at) balance(s subject) (out conditions) {
	if !a.sees("more than|less than") {
		return nil
	}
	for _, route := range a.direct(s.types) {
		for _, c := range a.pay(costGeneric).tails(newClause(route)) {
			link, ok := c.value.(meaning.Link)
			if !ok || len(link.Measures) != 1 || link.Measures[0].Than == nil {
				continue
			}
			if other := link.Measures[0].Than.Route; other.Relation == route.Relation && other.Side != route.Side {
				out.add(c.at, link)
			}
		}
	}
	return out
}

// otherWay reads the "incoming" of "more outgoing routes than incoming".
func (a at) otherWay(c clause) (out conditions) {
	words := map[lexicon.Side]string{
		lexicon.Actor: "incoming|inbound|received", lexicon.Other: "outgoing|outbound|sent",
	}
	route := c.link.Route
	if after, ok := a.saysAs(token.Link, words[route.Side]); ok {
		if back, ok := route.Relation.Route(route.From(), route.Side.Opposite(true)); ok {
			out.add(after.maybe("ones"), meaning.Link{Route: back, To: meaning.Entity{Types: back.To()}})
		}
	}
	return out
}
