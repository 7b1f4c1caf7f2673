package grammar

import (
	"fmt"
	"slices"
	"strings"

	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/text/token"
	"striate/schema"
)

// mostSearchedTypes is the most types whose every property is searched for a word that comes with no type.
const mostSearchedTypes = 16

// named reads a name, an id, or a value that stands for whatever has it, as FRA does for an airport.
func (a at) named(want lexicon.Types) many[meaning.Entity] {
	return remembered(a, a.entities, "named", subject{types: want}, func(a at) many[meaning.Entity] {
		return a.names(want)
	})
}

func (a at) names(want lexicon.Types) (out many[meaning.Entity]) {
	// A word of the schema, in lower case, is far likelier to be that than a name.
	if words := a.here(); !words.isEmpty() && a.text(1) == a.word() {
		a = a.pay(costStrained)
	}
	names := a.held(func(text string) lexicon.Held { return a.Name(want, text) })
	for _, name := range names {
		out.join(name.at.namesakes(a, name.value))
	}
	for _, t := range want[:min(len(want), mostSearchedTypes)] {
		out.join(a.identified(t, names))
	}
	return out
}

// namesakes gives a reading for each entity that the words from a start name.
func (a at) namesakes(start at, held lexicon.Held) (out many[meaning.Entity]) {
	text, found := start.text(a.pos-start.pos), held.Entities
	asTyped := slices.DeleteFunc(slices.Clone(found), func(e engine.Entity) bool { return e.Name != text })
	switch {
	case len(asTyped) > 0:
		found = asTyped
	case len(found) == 0:
		found = held.Like
		a = a.pay(costStrained).doubting(fmt.Sprintf("%q is only part of a name", text))
	case strings.Trim(text, "0123456789") == "" && len(start.peek(-1).typesEndingHere()) == 0:
		return nil // a number is an id only after its type
	}
	for _, e := range found {
		out.add(a, meaning.Entity{Types: lexicon.Types{e.Type}, Named: &e, Unique: true})
	}
	return out
}

func (a at) typesEndingHere() []span[int] {
	if a.pos < 0 {
		return nil
	}
	return a.here().types
}

// identified reads a value of any property of a type, unless it only repeats the name of the one entity that has it.
func (a at) identified(t int, names many[lexicon.Held]) (out many[meaning.Entity]) {
	types := lexicon.Types{t}
	owner := a.Owner(types)
	mayIdentify := func(p *lexicon.Property) bool { return p.Type.Kind == schema.String && p.Expr != ast.IDProperty }
	for _, p := range owner.Where(mayIdentify) {
		for _, v := range a.value(owner, p) {
			namesakes := 0
			for _, name := range names {
				for _, e := range name.value.Entities {
					if name.at.pos == v.at.pos && e.Type == t {
						namesakes++
					}
				}
			}
			if v.value.Count == 1 && namesakes == 1 {
				continue
			}
			e := meaning.Entity{Types: types, Unique: v.value.Count == 1}
			out.add(v.at.pay(costSlight), e.With(isOneOf(p, v.value.Values)))
		}
	}
	return out
}

// apposed reads the name that follows a noun: "area M1", "the officer named Smith".
func (a at) apposed(e meaning.Entity) (out many[meaning.Entity]) {
	after, said := a.saysAs(token.Property, "named|called")
	if !said && (e.Plural || slices.ContainsFunc(e.Conditions, isLink)) {
		return nil
	}
	for _, name := range after.named(e.Types) {
		if name.value.Named != nil && len(e.Conditions) > 0 {
			continue
		}
		name.value.Plural = e.Plural
		if said {
			name.at = name.at.pay(costGeneric + costLessSo)
		}
		out.add(name.at, name.value.With(e.Conditions...))
	}
	return out
}

// nameFirst reads "the Masons guild".
func (a at) nameFirst(want lexicon.Types) (out many[meaning.Entity]) {
	for _, name := range a.named(want) {
		for _, t := range name.at.typeNames(name.value.Types) {
			if !t.value.Plural && name.value.Unique {
				out.add(t.at, name.value)
			}
		}
	}
	return out
}

func isLink(c meaning.Condition) bool {
	_, is := c.(meaning.Link)
	return is
}
