package grammar

import (
	"slices"

	"striate/builder/internal/sentence/meaning"
	"striate/internal/text/token"
)

// joined reads phrases with "and" or "or" between them. It never mixes the two, since that could be grouped either way.
// Where even is set, phrases that start alike are likelier to be joined.
func (a at) joined(even bool, rule func(at) conditions) conditions {
	if after, ok := a.denies("neither"); ok {
		var out conditions
		for _, j := range after.joinedBy("nor|or|, nor", even, rule, rule(after)) {
			out.add(j.at, meaning.Not{Condition: meaning.Any(j.value)})
		}
		return out
	}
	start := a.maybe("both|either")
	firsts := rule(start)
	var out conditions
	for _, first := range firsts {
		// "Both" may have been answered inside the phrase, as in "both sent and received a payment".
		_, isAll := first.value.(meaning.All)
		_, isAny := first.value.(meaning.Any)
		if start.pos == a.pos || isAll || isAny || a.sees("either") {
			out.add(first.at, first.value)
		}
	}
	for _, j := range start.joinedBy("and|but|, and|, but|as well as|but also|and also", even, rule, firsts) {
		out.add(j.at, meaning.All(j.value))
	}
	for _, j := range start.joinedBy("or|, or", even, rule, firsts) {
		// In "does not own a horse or know Ann", the "not" most likely covers both.
		if isNegative(j.value[0]) && !isNegative(j.value[1]) {
			j.at = j.at.pay(costLessSo)
		}
		out.add(j.at, meaning.Any(j.value))
	}
	return out
}

// joinedBy reads the rest of a list of two or more whose first items are given.
func (a at) joinedBy(words string, even bool, rule func(at) conditions, firsts conditions) many[[]meaning.Condition] {
	var out, lists many[[]meaning.Condition]
	for _, first := range firsts {
		lists.add(first.at, []meaning.Condition{first.value})
	}
	for len(lists) > 0 {
		var longer many[[]meaning.Condition]
		for _, list := range lists {
			after, last := list.at.says(words)
			if !last && !list.at.sees(",") {
				continue
			} else if !last {
				after = list.at.take(1, token.Filler)
			}
			if even && after.shape() != a.shape() {
				after = after.pay(costUneven)
			}
			for _, next := range rule(after) {
				items := append(slices.Clone(list.value), next.value)
				longer.add(next.at, items)
				if last {
					out.add(next.at, items)
				}
			}
		}
		lists = longer.likeliest()
	}
	return out
}

// shape is how a phrase starts.
func (a at) shape() string {
	switch {
	case a.isContent():
		return ""
	case a.sees("a|an|another|no|any"):
		return "a"
	case a.sees("who|that|which|whose"):
		return "who"
	}
	return a.word()
}

func isNegative(c meaning.Condition) bool {
	_, is := c.(meaning.Not)
	return is
}

// negated denies each reading, but for those where the "not" might cover one part or both, or doubles another.
func negated(readings conditions) (out conditions) {
	for _, r := range readings {
		switch c := r.value.(type) {
		case meaning.All, meaning.Not:
		case meaning.Any:
			if !slices.ContainsFunc(c, isNegative) {
				out.add(r.at, meaning.Not{Condition: c})
			}
		default:
			out.add(r.at, meaning.Not{Condition: c})
		}
	}
	return out
}
