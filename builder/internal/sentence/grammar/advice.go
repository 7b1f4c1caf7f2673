package grammar

import (
	"fmt"
	"slices"
	"strconv"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/internal/lang/words"
)

// advice says what the graph has in place of a word that no rule could take, if that can be told.
func (a at) advice() string {
	isFirst := a.place.Types == nil
	for i := range a.pos {
		isFirst = isFirst && english.IsFunction(a.tokens[i].Word)
	}
	isVerb := a.ahead(-1) == "who" || english.LinkWords[english.Stem(a.word())] != nil
	switch here := a.here(); {
	case len(here.types) > 0:
	case len(here.properties) > 0 && isFirst:
		return a.tallies()
	case len(here.properties) == 0 && (len(here.relations) > 0 || isVerb):
		return a.linkNames()
	}
	return ""
}

// tallies gives the lines that ask for each value of a property, where a type was expected.
func (a at) tallies() string {
	const most = 2
	var lines []string
	add := func(what string, of lexicon.Owner) {
		for _, p := range a.property(of) {
			line := strconv.Quote(what + " by " + a.text(p.at.pos-a.pos))
			if p.value.IsText() && !slices.Contains(lines, line) {
				lines = append(lines, line)
			}
		}
	}
	for _, r := range a.Relations {
		if r.Flow && !r.Event && len(r.Amounts()) == 1 {
			add("total amount", r.Owner)
		}
	}
	for _, t := range a.All {
		add(words.Plural(words.EntityNoun(a.Schema.Entity(t))), a.Owner(lexicon.Types{t}))
	}
	if lines == nil {
		return ""
	}
	return "it is a property, not a type; try " + words.List(lines[:min(len(lines), most)], "or")
}

// linkNames lists the graph's links, those that a word may name first and with the types that they join.
func (a at) linkNames() string {
	const most = 8
	var meant, others []string
	for _, r := range a.Relations {
		route, ok := r.Route(a.All, lexicon.Actor)
		switch {
		case !ok:
		case slices.ContainsFunc(a.here().relations, func(s span[*lexicon.Relation]) bool { return s.Item == r }):
			ends := a.typeNouns(route.From()) + " to " + a.typeNouns(route.To())
			meant = append(meant, r.Name+" ("+ends+")")
		default:
			others = append(others, r.Name)
		}
	}
	names := slices.Concat(meant, others)
	if len(names) > most {
		names = append(names[:most-1], fmt.Sprint(len(names)-most+1, " more"))
	}
	if names == nil {
		return "this graph has no links"
	}
	return "this graph's links are " + words.List(names, "and")
}

func (a at) typeNouns(types lexicon.Types) string {
	var all []string
	for _, t := range types {
		all = append(all, words.EntityNoun(a.Schema.Entity(t)))
	}
	return words.List(all, "or")
}
