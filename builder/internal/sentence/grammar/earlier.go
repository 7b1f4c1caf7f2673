package grammar

import (
	"strconv"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
)

// otherLink is the link that another is compared with: one that came before, or one that the words bring in.
type otherLink struct {
	earlier meaning.Entity
	link    *meaning.Link
}

func (o otherLink) in(c meaning.Comparison) meaning.Comparison {
	c.With, c.Link = o.earlier, o.link
	c.Distinct = c.Distinct || c.Time
	return c
}

// otherLink reads a word such as "than" and which link is meant, or neither.
func (a at) otherLink(words string, c clause) (out many[otherLink]) {
	if after, ok := a.says(words); ok {
		return after.whichLink(c)
	}
	out.add(a, otherLink{earlier: implied})
	return out
}

// whichLink reads "it", "the first transfer", "receiving one", "a payment they received", or the tag of the entity
// that a link leads to.
func (a at) whichLink(c clause) (out many[otherLink]) {
	if !a.done() && a.place.Tags[a.text(1)] != nil {
		tagged := meaning.Entity{Refers: meaning.Reference{Kind: meaning.Tagged, Tag: a.text(1)}}
		out.add(a.take(1, token.Value), otherLink{earlier: tagged})
	}
	if after, ok := a.says("it|that|this|the first|the other|the previous|that one|the first one"); ok {
		out.add(after, otherLink{earlier: implied})
		for _, s := range after.here().relations {
			out.add(after.take(s.length, token.Link), otherLink{earlier: implied})
		}
	}
	s := subject{types: c.link.Route.From()}
	clauses := a.maybe("a|an").objectFirst(determiner{}, s)
	if verb, ok := a.says("they|it|he|she"); ok || a.form(0) == english.Ing {
		if verb.ahead(1) == "it" && len(verb.verb()) > 0 {
			out.add(verb.take(1, token.Link).take(1, token.Filler), otherLink{earlier: implied})
			return out
		}
		clauses.join(verb.maybe("had|have|has").active(s))
	}
	for _, other := range clauses {
		if link, ok := other.value.(meaning.Link); ok && link.Measures == nil && link.Scope == meaning.Some {
			out.add(other.at, otherLink{link: &link})
		}
	}
	return out
}

// againstEarlier reads what is said of a link in comparison with another.
func (a at) againstEarlier(c clause) (out conditions) {
	if c.isCounted() {
		return nil
	}
	owner := c.link.Route.Owner()
	add := func(a at, words string, comparisons ...meaning.Comparison) {
		for _, other := range a.otherLink(words, c) {
			var all meaning.All
			for _, comparison := range comparisons {
				all = append(all, other.value.in(comparison))
			}
			if len(all) == 1 {
				out.add(other.at, all[0])
			} else {
				out.add(other.at, all)
			}
		}
	}
	for _, period := range a.maybe("on|in").samePeriod(owner) {
		add(period.at, "as|that", period.value...)
	}
	led := a.maybe("with|of|for|at|on")
	if after, ok := led.says("the same|same"); ok {
		for _, p := range after.property(owner) {
			add(p.at.pay(costLessSo), "as", compared(p.value, operator.Equal, implied))
		}
	}
	for _, g := range led.orderedProperty(owner) {
		add(g.at, "than", compared(g.value.Property, orderOf(g.value.rising), implied))
	}
	for _, graded := range a.comparativeAlone(owner) {
		add(graded.at, "than", graded.value.(meaning.Comparison))
	}
	for _, share := range a.withinPercent(owner) {
		add(share.at, "of", share.value)
	}
	for _, p := range moments(owner) {
		out.join(a.timeAgainst(p, c.back || c.later, func(a at) many[otherLink] { return a.whichLink(c) }))
	}
	return out
}

const (
	afterWords  = "after|later|afterwards|later than"
	beforeWords = "before|earlier|previously|beforehand|earlier than"
)

// timeAgainst reads "before it", "within 3 days after" and "more than a week later". A rule reads what it is
// compared with. Where follows is set, "within 3 days" can only mean after.
func (a at) timeAgainst(p *lexicon.Property, follows bool, which func(at) many[otherLink]) (out conditions) {
	add := func(a at, op operator.Comparison, right string) {
		others := which(a)
		if !a.peek(-1).sees("of|than") {
			others.add(a, otherLink{earlier: implied})
		}
		for _, other := range others {
			out.add(other.at, other.value.in(timeAgainst(p, "%s", op, right)))
		}
	}
	const t = meaning.Theirs
	if end, ok := a.says(afterWords); ok && !a.sees("later") {
		add(end, operator.More, t)
	} else if end, ok := a.says(beforeWords); ok && !a.sees("earlier") {
		add(end, operator.Less, t)
	}
	start, op := a.comparator()
	if within, ok := a.says("within|within the next|in the next"); ok {
		start, op = within, operator.AtMost
	}
	end, length, ok := start.duration()
	if !ok {
		return out
	}
	latest, earliest := t+" + "+length, t+" - "+length
	later, isLater := end.says(afterWords)
	earlier, isEarlier := end.says(beforeWords)
	switch {
	case isLater && op == operator.AtMost:
		add(later, operator.In, "["+t+" .. "+latest+"]")
	case isLater && op == operator.Less:
		add(later, operator.In, "["+t+" .. "+latest+")")
	case isLater && (op == operator.More || op == operator.AtLeast):
		add(later, op, latest)
	case isEarlier && op == operator.AtMost:
		add(earlier, operator.In, "["+earliest+" .. "+t+"]")
	case isEarlier && op == operator.Less:
		add(earlier, operator.In, "("+earliest+" .. "+t+"]")
	case isEarlier && op == operator.More:
		add(earlier, operator.Less, earliest)
	case isEarlier && op == operator.AtLeast:
		add(earlier, operator.AtMost, earliest)
	case !a.sees("within|in the next"):
	case follows || a.sees("within the next|in the next") || end.sees("of") && end.form(1) == english.Ing:
		add(end.maybe("of"), operator.In, "["+t+" .. "+latest+"]")
	case end.sees("of"):
		add(end.maybe("of"), operator.In, "["+earliest+" .. "+latest+"]")
	default:
		add(end, operator.In, "["+t+" .. "+latest+"]")
		add(end.pay(costSlight), operator.In, "["+earliest+" .. "+latest+"]")
	}
	return out
}

// withinPercent reads "an amount within 10%".
func (a at) withinPercent(of lexicon.Owner) (out many[meaning.Comparison]) {
	var starts many[*lexicon.Property]
	for _, p := range of.Amounts() {
		starts.add(a, p)
	}
	starts.join(a.maybe("with|of|for|whose").maybe("a|an").property(of))
	for _, start := range starts {
		after, ok := start.at.maybe("is").says("within")
		after, n, counted := after.number()
		after, percent := after.saysAs(token.Number, "%|percent|per cent")
		if !ok || !counted || !percent || !start.value.Type.Kind.IsNumber() {
			continue
		}
		// Multiplying first keeps 110% of 100 exact.
		share := func(percent float64) string {
			return meaning.Theirs + " * " + strconv.FormatFloat(percent, 'f', -1, 64) + " / 100."
		}
		c := compared(start.value, operator.In, implied)
		c.Con.Expr = "[" + share(100-n.value) + " .. " + share(100+n.value) + "]"
		out.add(after, c)
		if end, ok := after.says("of|of its amount|of that amount|of the amount"); ok {
			out.add(end, c)
		}
	}
	return out
}
