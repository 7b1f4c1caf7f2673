package grammar

import (
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

const (
	cycleNouns = "cycle|cycles|loop|loops|ring|rings|circle|circles"
	rising     = "whose times rise|whose dates rise|with rising times|with rising dates|with increasing times|" +
		"with increasing dates|in time order|in date order|in order|in chronological order|one after another"
	// mostCycleLinks keeps a cycle that is drawn link by link within a screen.
	mostCycleLinks = 8
)

// inCycle reads "in a cycle of 3 transfers".
func (a at) inCycle(s subject) conditions {
	if after, ok := a.says("in a|on a|part of a|at the start of a|starting a"); ok {
		if a.sees("in a|on a|part of a") && after.sees("chain") {
			after = after.doubting("the chain is taken to start at the entity, and not only to pass through it")
		}
		return after.cycle(s.types)
	}
	return nil
}

// acquainted reads "people who all know each other", said of two or three.
func (a at) acquainted(n int) (out many[meaning.Entity]) {
	for _, e := range a.typeNames(a.All) {
		for _, c := range e.at.maybe("who|that").maybe("all|are all").activeVerbs(subjectOf(e.value)) {
			route := c.value.link.Route
			end, ok := c.at.maybe(c.value.prepositions).says("each other|one another")
			if ok && route.Relation.Mutual && (n == 2 || n == 3) {
				link := meaning.Link{Route: route, To: meaning.Entity{Types: e.value.Types}}
				out.add(end, e.value.With(chain(link, 2*n-3, n == 3, nil)))
			}
		}
	}
	return out
}

// askedCycle reads "cycles of 3 transfers whose times rise".
func (a at) askedCycle() (out many[meaning.Entity]) {
	for _, c := range a.maybe("a").cycle(a.All) {
		if link, ok := c.value.(meaning.Link); ok {
			out.add(c.at, meaning.Entity{Types: link.Route.From().Among(link.Route.To())}.With(link))
		}
	}
	return out
}

// cycle reads a cycle or a chain of some links of one relation, through entities that all differ.
func (a at) cycle(types lexicon.Types) (out conditions) {
	closed := a.sees(cycleNouns)
	after, ok := a.saysAs(token.Link, cycleNouns+"|chain|chains")
	after, of := after.says("of|of exactly")
	after, n, counted := after.whole()
	if !ok || !of || !counted || n < 2 || n > mostCycleLinks {
		return nil
	}
	for _, r := range after.relationsNear() {
		route, ok := r.Route(types, lexicon.Actor)
		if !ok || !route.To().Overlaps(route.From()) {
			continue
		}
		for _, named := range after.linkNoun(determiner{}, newClause(route)) {
			for _, c := range named.at.tails(named.value) {
				link, ok := c.value.(meaning.Link)
				if !ok || link.Measures != nil {
					continue
				}
				link.To.Types = route.To().Among(route.From())
				out.add(c.at, chain(link, n, closed, nil))
				for _, p := range r.Times() {
					if end, ok := c.at.says(rising); ok {
						out.add(end, chain(link, n, closed, afterEarlier(p)))
					}
				}
			}
		}
	}
	return out
}

// chain repeats a link. Each but the first must also pass a test, if there is one.
func chain(link meaning.Link, n int, closed bool, later meaning.Condition) meaning.Link {
	var rest []meaning.Condition
	var step meaning.Link
	for i := n - 1; i >= 0; i-- {
		step = link
		step.To = meaning.Entity{Types: link.To.Types, Other: true, Conditions: rest}
		if closed && i == n-1 {
			step.To = meaning.Entity{Types: link.To.Types, Refers: meaning.Reference{Kind: meaning.Ancestor, Up: i}}
		}
		if i > 0 && later != nil {
			step.Tests = append([]meaning.Condition{later}, link.Tests...)
		}
		rest = []meaning.Condition{step}
	}
	return step
}
