package grammar

import (
	"slices"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/words"
	"striate/internal/text/token"
)

// setName reads the name of a set, or its singular, with any word for a set around it.
func (a at) setName() (out many[lexicon.Set]) {
	for _, start := range a.withOrWithout("set|list") {
		var exact, singular many[lexicon.Set]
		for _, s := range a.Sets {
			last := len(s.Words) - 1
			same := 0
			for same <= last && start.ahead(same) == s.Words[same] {
				same++
			}
			if same > last {
				exact.add(start.take(same, token.Value).pay(1-same), s)
			} else if same == last && start.ahead(last) != "" && words.Plural(start.ahead(last)) == s.Words[last] {
				singular.add(start.take(last+1, token.Value).pay(costSlight), s)
			}
		}
		if exact == nil {
			exact = singular
		}
		for _, named := range exact {
			for _, end := range named.at.withOrWithout("set|list") {
				out.add(end, named.value)
			}
		}
	}
	return out
}

func inSet(s lexicon.Set) meaning.Condition { return meaning.Test{Expr: s.Expr, Con: s.In} }

// inSets reads "suspects" and "suspects or cleared" as a test of an entity.
func (a at) inSets() (out conditions) {
	for _, s := range a.maybe("the").setName() {
		out.add(s.at, inSet(s.value))
		if after, ok := s.at.says("or"); ok {
			for _, rest := range after.inSets() {
				out.add(rest.at.pay(-costUneven), meaning.Any{inSet(s.value), rest.value})
			}
		}
	}
	return out
}

// setHead reads the name of a set as a noun for its members.
func (a at) setHead(want lexicon.Types) (out many[meaning.Entity]) {
	for _, s := range a.setName() {
		if types := s.value.Types.Among(want); types != nil {
			plural := words.IsPlural(s.at.ahead(-1)) || !words.IsPlural(s.value.Words[len(s.value.Words)-1])
			out.add(s.at, meaning.Entity{Types: types, Plural: plural}.With(inSet(s.value)))
		}
	}
	return out
}

// isMember reports whether an entity is first of all said to be in a set.
func (a at) isMember(e meaning.Entity) bool {
	return len(e.Conditions) > 0 && slices.ContainsFunc(a.Sets, func(s lexicon.Set) bool {
		t, ok := e.Conditions[0].(meaning.Test)
		return ok && t.Expr == s.Expr
	})
}

// comesToSet reports whether a set is named in the rest of the line.
func (a at) comesToSet() bool {
	for n := range len(a.tokens) - a.pos {
		if lookAhead(a, n, at.setName) != nil {
			return true
		}
	}
	return false
}
