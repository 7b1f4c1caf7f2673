package grammar

import (
	"slices"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// impliedTest reads a test whose property goes without saying: "in 2017", "older than 30", "over 500 kg".
func (a at) impliedTest(of lexicon.Owner) (out conditions) {
	dated, _ := a.says("dated|made|built|reported|recorded|committed")
	for _, t := range dated.timeTest(of, false) {
		if dated.pos > a.pos {
			t.at = t.at.pay(costGeneric)
		}
		out.add(t.at, t.value)
	}
	for _, t := range a.maybe("worth|of").amountTest(of, false) {
		out.add(t.at.pay(costLessSo), t.value)
	}
	return slices.Concat(out, a.gradedTest(of))
}

func (a at) impliedLinkTest(c clause) conditions {
	owner := c.link.Route.Owner()
	out := slices.Concat(a.maybe("dated|made").linkTime(c), a.gradedTest(owner), a.nearTo(owner, false))
	amount := a.maybe("of|for|worth|lasting")
	b := amount.bounds()
	isBare := len(b) > 0 && b[0].value.bare && amount.pos == a.pos
	if isBare && (c.named || c.objects != nil || a.sees("one")) || len(out) > 0 && a.sees("between|from") {
		return out
	}
	return slices.Concat(out, amount.amountTest(owner, c.named && !c.existing))
}

// amountTest reads bounds for the property that their unit suggests, or for an amount.
// Where sole is set, the only number that the owner has will do.
func (a at) amountTest(of lexicon.Owner, sole bool) (out conditions) {
	for _, b := range a.bounds() {
		unit := b.value.low.unit
		candidates := of.Where(func(p *lexicon.Property) bool {
			own, _ := english.UnitNamed(strings.ToLower(p.Units))
			return unit.Quantity != english.Unitless &&
				(own.Quantity == unit.Quantity || p.Says(measured[unit.Quantity]))
		})
		if unit.Quantity == english.Unitless || unit.Quantity == english.Money {
			candidates = of.Amounts()
		}
		numbers := of.Where(func(p *lexicon.Property) bool { return p.Type.Kind.IsNumber() && !p.IsTime() })
		if candidates == nil && sole && len(numbers) == 1 {
			candidates = numbers
		} else if !sole &&
			(candidates == nil && a.sees("over|under|above|below") && !a.peek(-1).sees("of") || unit.Symbol == "y") {
			candidates = append(candidates, of.Where(func(p *lexicon.Property) bool { return p.Says(ages) })...)
		}
		for _, p := range candidates {
			for _, t := range b.at.maybe("old|of age|tall|long").within(p, b.value) {
				out.add(t.at, t.value)
			}
		}
	}
	return out
}

// gauge is a property that an adjective is said of, and whether more of the adjective is more of it.
type gauge struct {
	*lexicon.Property
	rising bool
}

func (a at) gauges(of lexicon.Owner, scale english.Scale) []gauge {
	var found []gauge
	for _, word := range scale.Of {
		for _, p := range a.propertiesCalled(of, word) {
			if p.IsMeasure() {
				found = append(found, gauge{p, scale.Rising})
			}
		}
		if found != nil {
			return found
		}
	}
	if scale.Time == 0 {
		return nil
	}
	times := a.propertiesCalled(of, "birth")
	if times == nil || scale.Of == nil {
		times = of.Times()
	}
	for _, p := range times {
		found = append(found, gauge{p, scale.Time > 0})
	}
	return found
}

// gradedTest reads "older than 30".
func (a at) gradedTest(of lexicon.Owner) (out conditions) {
	scale, superlative, ok := english.Grade(a.word())
	if !ok || superlative || a.ahead(1) != "than" {
		return nil
	}
	start := a.take(2, token.Property)
	for _, g := range a.gauges(of, scale) {
		if !g.IsMeasure() || g.IsTime() || scale.Time != 0 && !g.Says(ages) {
			out.join(start.moment(g.Property, orderOf(g.rising)))
		} else if after, n, ok := start.number(); ok {
			for _, t := range after.within(g.Property, bounds{op: orderOf(g.rising), low: n}) {
				out.add(t.at, t.value)
			}
		}
	}
	return out
}

// superlative reads "tallest" and "most recent" before a noun.
func (a at) superlative(of lexicon.Owner) (out conditions) {
	word, length := a.word(), 1
	if a.sees("most recent") {
		word, length = "latest", 2
	} else if a.sees("most expensive") {
		word, length = "dearest", 2
	}
	if scale, superlative, _ := english.Grade(word); superlative {
		for _, g := range a.gauges(of, scale) {
			out.add(a.take(length, token.Property), meaning.Rank{Expr: g.Start(), End: endOf(g.rising)})
		}
	}
	return out
}
