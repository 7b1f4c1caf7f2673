package english

import (
	"cmp"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

func (r *reader) subject(e *ast.Element) subject {
	return subject{name: e.Tag, pronoun: words.Pronoun(r.noun(e, false))}
}

// noun is what an entity is: "horse", "horse or dragon", "entity".
func (r *reader) noun(e *ast.Element, plural bool) string {
	refs := e.Types
	if e.Type != nil {
		refs = []ast.TypeRef{*e.Type}
	}
	nouns := []string{"entity"}
	if len(refs) > 0 && !e.Exclude && len(e.TypeTags) == 0 {
		nouns = r.nouns(refs)
	}
	if plural {
		for i, noun := range nouns {
			nouns[i] = words.Plural(noun)
		}
	}
	return words.List(nouns, "or")
}

func (r *reader) nouns(refs []ast.TypeRef) []string {
	var nouns []string
	for _, ref := range refs {
		if noun := words.EntityNoun(r.EntityType(ref)); !slices.Contains(nouns, noun) {
			nouns = append(nouns, noun)
		}
	}
	return nouns
}

// name is what a concrete entity is called.
func (r *reader) name(e *ast.Element) string {
	return cmp.Or(e.EntityName, "the "+r.noun(e, false)+" "+e.EntityID)
}

// mention names an entity: by its tag alone once it is known, and otherwise in full after a determiner,
// which is "a", "any", "no" or an amount.
func (r *reader) mention(e *ast.Element, determiner string, plural bool) string {
	if r.known[e.Tag] {
		return e.Tag
	}
	r.known[e.Tag] = true
	if e.Kind == ast.Concrete {
		return r.name(e) + " (" + e.Tag + ")"
	}
	noun := r.noun(e, plural)
	if r.fixed(e.Tag) {
		return "the " + noun + " " + e.Tag
	}
	again := r.described[e.ID] && len(r.peek(r.First(e.Next))) > 0
	switch {
	case again && determiner == "a":
		noun = "such " + words.A(noun)
	case again:
		noun = words.Join(determiner, "such", noun)
	case determiner == "a":
		noun = words.A(noun)
	default:
		noun = words.Join(determiner, noun)
	}
	pairs, types := r.pairLimits(e.Tag), r.typeLimits(e)
	if pairs != "" && types != "" {
		pairs += " and"
	}
	return words.Join(noun, e.Tag, pairs, types)
}

// typeLimits says what the noun leaves unsaid of an untyped entity's type.
func (r *reader) typeLimits(e *ast.Element) string {
	if len(e.TypeTags) == 0 && (!e.Exclude || len(e.Types) == 0) {
		return ""
	}
	var types []string
	for _, noun := range r.nouns(e.Types) {
		types = append(types, words.A(noun))
	}
	for _, n := range e.TypeTags {
		types = append(types, r.typeOwner(n))
	}
	switch {
	case len(e.TypeTags) == 0:
		return "other than " + words.List(types, "or")
	case e.Exclude:
		return "of a different type from " + words.List(types, "and")
	}
	return "of the same type as " + words.List(types, "or")
}

// typeOwner returns the tag of the entity that defines ⟨n⟩.
func (r *reader) typeOwner(n int) string {
	for _, e := range r.Pattern.Elements {
		if e.Kind == ast.Untyped && e.TypeTag == n {
			return e.Tag
		}
	}
	return notation.EntityTypeTag(n)
}

// pairLimits says the ≠ and < between a new entity and those that are known.
func (r *reader) pairLimits(tag string) string {
	partner := func(pair ast.TagPair) (string, bool) {
		other := map[string]string{pair.A: pair.B, pair.B: pair.A}[tag]
		found := other != "" && (r.known[other] || r.fixed(other))
		r.said[pair] = r.said[pair] || found
		return other, found
	}
	var others, limits []string
	for _, pair := range r.Pattern.Nonidentical {
		if other, found := partner(pair); found && !slices.Contains(others, other) {
			others = append(others, other)
		}
	}
	if len(others) > 0 {
		limits = append(limits, "other than "+words.List(others, "or"))
	}
	for _, pair := range r.Pattern.Order {
		if _, found := partner(pair); found {
			limits = append(limits, ordered(tag, pair))
		}
	}
	return words.List(limits, "and")
}

// ordered says how one tag of a pair stands to the other. The order is the graph's own, and means nothing else.
func ordered(tag string, pair ast.TagPair) string {
	side, other := "before", pair.B
	if tag != pair.A {
		side, other = "after", pair.A
	}
	if pair.OrEqual {
		return "equal to or listed " + side + " " + other
	}
	return "listed " + side + " " + other
}

// tagged names the entities of a tag, away from where they are described: "horses B".
func (r *reader) tagged(tag string, plural bool) string {
	i := slices.IndexFunc(r.Pattern.Elements, func(e ast.Element) bool { return e.Tag == tag })
	if i < 0 {
		return tag
	}
	return r.noun(&r.Pattern.Elements[i], plural) + " " + tag
}
