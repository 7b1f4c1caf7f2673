package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
)

// senderWords lead to the sender where no verb has said which way the links are seen.
const senderWords = "from|by|made by|out of"

// askedLinks reads a question about links: "payments over 5000 from Ann". Its first entity is their sender.
func (a at) askedLinks() (out many[meaning.Entity]) {
	for _, top := range a.maybe("all|every|any").maybe("the").top() {
		for _, r := range top.at.relationsNear() {
			route, ok := r.Route(a.All, lexicon.Actor)
			if !ok || r.Event {
				continue
			}
			c := newClause(route)
			c.prepositions, c.senderWords = "to", senderWords
			c.sender, c.cut = &meaning.Entity{Types: route.From()}, top.value
			start := top.at.pay(costLessSo)
			for _, n := range slices.Concat(start.linkNoun(determiner{}, c), start.summary(c)) {
				if a.question {
					n.at = n.at.maybe("are there|were there|is|are|was|were|has been|have been")
					n.value.nounEnd = n.at.pos
				}
				for _, whole := range n.at.clauses(n.value) {
					for _, link := range whole.at.finish(whole.value) {
						for _, e := range narrowed(*whole.value.sender, link.value) {
							out.add(link.at, e)
						}
					}
				}
			}
		}
	}
	return out
}

// summary reads "total amount", "how much money" and "average distance of routes".
func (a at) summary(c clause) (out many[clause]) {
	const of = "of|of the|of all"
	after, aggregate, ok := a.aggregate()
	if much, asks := a.says("how much"); asks {
		after, aggregate, ok = much, operator.Sum, true
	}
	if !ok || c.cut.count > 0 {
		return nil
	}
	after = after.maybe(of)
	nouns := func(a at, p *lexicon.Property) many[clause] {
		c.summary = &meaning.Measure{Of: meaning.LinkValues, Aggregate: aggregate, Expr: p.Expr}
		return a.linkNoun(determiner{}, c)
	}
	owner := c.link.Route.Owner()
	for _, amount := range owner.Amounts() {
		for _, n := range nouns(after, amount) {
			if n.value.named && aggregate == operator.Sum {
				n.at = n.at.doubting(totalDoubt)
			}
			out.add(n.at, n.value)
		}
	}
	for _, p := range after.property(owner) {
		if links, ok := p.at.says(of); ok && p.value.IsMeasure() {
			out.join(nouns(links, p.value))
		}
	}
	return out
}

// voiceTail reads "sent" or "received" after the noun, which tells whom "by" leads to.
func (a at) voiceTail(c clause) (out many[clause]) {
	if a.pos != c.nounEnd || !c.link.Route.Relation.Flow {
		return nil
	}
	for _, v := range a.verb() {
		if v.value.Relation != c.link.Route.Relation || !v.value.form.Is(english.Participle) {
			continue
		}
		c.prepositions, c.senderWords = "to", "from|by|per"
		if v.value.side == lexicon.Other {
			c.prepositions, c.senderWords = "by|per", "from"
		}
		out.add(v.at, c)
	}
	return out
}

// didTail reads the "did Ann send" of "how much money did Ann send".
func (a at) didTail(c clause) (out many[clause]) {
	after, ok := a.says("did|does|do|has|have")
	if !ok || !a.question || a.pos != c.nounEnd {
		return nil
	}
	for _, n := range after.nounPhrase(a.All) {
		for _, v := range n.at.attachingNothing().verb() {
			switch e, route := n.value.entity, c.link.Route; {
			case v.value.Relation != route.Relation || !route.Relation.Flow || !n.value.isPlain():
			case v.value.side == lexicon.Actor && e.Types.Overlaps(route.From()):
				sent := c
				sent.sender, sent.senderWords, sent.each = &e, "", n.value.isBareSingular()
				out.add(v.at, sent)
			case v.value.side == lexicon.Other && e.Types.Overlaps(route.To()):
				received := c
				received.senderWords = "from"
				out.join(v.at.withObject(received, route, n.value))
			}
		}
	}
	return out
}

// senderTail reads "from Ann" and "by each bank".
func (a at) senderTail(c clause) (out many[clause]) {
	after, ok := a.says(c.senderWords)
	if !ok {
		return nil
	}
	after, each := after.says("each")
	for _, n := range after.nounPhrase(c.sender.Types) {
		longer := c
		longer.sender, longer.senderWords, longer.each = &n.value.entity, "", each || n.value.isBareSingular()
		if longer.each && c.summary != nil && c.senderWords == senderWords && a.sees("by") {
			n.at = n.at.doubting(`"by" is taken to be of the sender: say "sent by" or "received by"`)
		}
		if n.value.isPlain() {
			out.add(n.at.pay(after.costBesideLink(c, n)), longer)
		}
	}
	return out
}

// isBareSingular reports whether a noun is like that of "by bank", which stands for each in turn.
func (n noun) isBareSingular() bool {
	e := n.entity
	return !e.Plural && !e.Unique && e.Conditions == nil && e.Refers.Kind == meaning.New
}

// eachTail reads "to each bank" after a total.
func (a at) eachTail(c clause) many[clause] {
	after, led := a.says(c.prepositions)
	after, each := after.says("each")
	if !led || !each || c.summary == nil || c.objects != nil {
		return nil
	}
	c.link.Groups.Far = true
	return after.object(c, false)
}

// betweenTail reads "between Ann and Bob", which is either way, and "between banks in Peru", which is of both ends.
func (a at) betweenTail(c clause) (out many[clause]) {
	after, ok := a.says("between")
	if !ok || c.objects != nil || c.senderWords == "" {
		return nil
	}
	either, _ := c.link.Route.Relation.Route(a.All, lexicon.EitherSide)
	c.senderWords = ""
	for _, n := range after.pay(costLessSo).nounPhrase(either.From()) {
		if !n.value.isPlain() {
			continue
		}
		if other, ok := n.at.says("and"); ok {
			pair := c
			pair.sender, pair.link.Route = &n.value.entity, either
			out.join(other.object(pair, false))
		}
		if sender := n.value.entity; sender.Plural {
			// "In the same country" compares the second with the first.
			sender.Conditions = slices.DeleteFunc(meaning.Flattened(sender.Conditions), looksBack)
			among := c
			among.sender = &sender
			out.join(n.at.withObject(among, c.link.Route, n.value))
		}
	}
	return out
}

func looksBack(c meaning.Condition) bool {
	comparison, ok := c.(meaning.Comparison)
	return saysSame(c) || ok && comparison.With.Refers.Kind == meaning.Implied
}

// rankTail reads the "by amount" of "top 5 payments".
func (a at) rankTail(c clause) (out many[clause]) {
	if after, ok := a.says("by"); ok && c.cut.needsMeasure {
		for _, p := range after.property(c.link.Route.Owner()) {
			out.add(p.at, c.tested(meaning.Rank{Expr: p.value.Expr, End: c.cut.end}))
		}
	}
	return out
}

// settleSummary measures the links that are asked for all together, unless the words say for whom.
func (a at) settleSummary(c clause) (out many[clause]) {
	if c.sender == nil || c.summary == nil && !c.grouped {
		out.add(a, c)
		return out
	}
	// In "total amount over 5000" the bound may be on the total.
	if c.isCounted() || c.link.Measures != nil || c.aggregate != "" || c.mass && c.amount != nil || c.only ||
		slices.ContainsFunc(c.objects, func(o object) bool { return !o.isPlain() }) {
		return nil
	}
	m := meaning.Measure{Of: meaning.Links}
	if amounts := c.link.Route.Owner().Amounts(); c.summary != nil {
		m = *c.summary
	} else if c.mass && len(amounts) == 1 {
		m = meaning.Measure{Of: meaning.LinkValues, Aggregate: operator.Sum, Expr: amounts[0].Expr}
	}
	c.link.Groups.Overall = !c.each
	c.link.Groups.Far = c.link.Groups.Far || len(c.objects) == 1 && c.objects[0].isBareSingular()
	out.add(a, c.measured(m))
	return out
}
