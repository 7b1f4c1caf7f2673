package grammar

import (
	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/operator"
	"striate/internal/text/token"
)

// determiner is what the words before a noun say of how many are meant.
type determiner struct {
	scope    meaning.Scope
	none     bool
	other    bool
	same     bool
	one      bool // "a" or "another"
	definite bool // "the"
	pointing bool // "that"
	count    *count
}

// count is what is asked of a number of things.
type count struct {
	meaning.Goal
	bare bool                // a number alone, which may mean exactly or at least
	than operator.Comparison // "more" or "fewer", with a "than" to come
}

func (d determiner) isPlain() bool {
	return d.scope == meaning.Some && !d.none && !d.same && d.count == nil
}

// determiner reads one, which may be no word at all.
func (a at) determiner() (out many[determiner]) {
	add := func(after at, d determiner) {
		if other, ok := after.says("other"); ok {
			after, d.other = other, true
		} else if different, ok := after.says("different|distinct|separate|unique"); ok {
			// "To different banks" may mean others, or more than one.
			after, d.other = different, d.count == nil
			if d.other && !d.one {
				after = after.doubting(`"different" is taken as "other": say "at least 2" for more than one`)
			}
		}
		out.add(after, d)
	}
	add(a, determiner{})
	for _, known := range []struct {
		words string
		role  token.Role
		determiner
	}{
		{"some|any", token.Filler, determiner{}},
		{"a|an|any one|any single", token.Filler, determiner{one: true}},
		{"at least one|one or more", token.Number, determiner{}},
		{"the", token.Filler, determiner{definite: true}},
		{"that|this|that same|those|these", token.Filler, determiner{pointing: true}},
		{"another", token.Filler, determiner{other: true, one: true}},
		{"the same|same", token.Filler, determiner{same: true}},
		{"no|zero|0|not a single", token.Negation, determiner{none: true}},
		{"only|nothing but|exclusively", token.Negation, determiner{scope: meaning.Only}},
		{"all|every|all the|all of the", token.Number, determiner{scope: meaning.Every}},
	} {
		if after, ok := a.saysAs(known.role, known.words); ok {
			add(after, known.determiner)
		}
	}
	if a.sees("at least one|one or more|zero|0") {
		return out
	}
	for _, c := range a.count() {
		add(c.at, determiner{count: &c.value})
	}
	return out
}

// count reads "at least 3", "the most" and "more".
func (a at) count() (out many[count]) {
	for _, b := range a.bounds() {
		if goal, ok := b.value.goal(); ok {
			out.add(b.at, count{Goal: goal, bare: b.value.bare})
		}
	}
	for words, b := range map[string]bounds{
		"multiple": {op: operator.AtLeast, low: number{value: 2}},
		"a single": {op: operator.Equal, low: number{value: 1}},
	} {
		if after, ok := a.saysAs(token.Number, words); ok {
			goal, _ := b.goal()
			out.add(after, count{Goal: goal})
		}
	}
	if after, end, ok := a.extreme(); ok {
		out.add(after, count{Goal: meaning.Goal{End: end}})
	}
	if after, ok := a.saysAs(token.Number, "more"); ok {
		out.add(after, count{than: operator.More})
	}
	if after, ok := a.saysAs(token.Number, "fewer|less"); ok {
		out.add(after, count{than: operator.Less})
	}
	return out
}

// extreme reads "the most" or "the fewest".
func (a at) extreme() (at, operator.Aggregate, bool) {
	a = a.maybe("the")
	if scale, superlative, _ := english.Grade(a.word()); superlative && scale.Any {
		if after, ok := a.take(1, token.Number).saysAs(token.Number, "total|number of|total number of"); ok {
			return after, endOf(scale.Rising), true
		}
	}
	if after, ok := a.saysAs(token.Number, "most"); ok {
		return after, operator.Max, true
	}
	after, ok := a.saysAs(token.Number, "fewest|least")
	return after, operator.Min, ok
}
