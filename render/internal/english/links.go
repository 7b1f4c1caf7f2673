package english

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

// mood is what the X or O before a link makes of it.
type mood uint8

const (
	affirmed mood = iota
	denied
	optionally
)

// link says a relationship or a path, and the entity that it leads to.
func (r *reader) link(who subject, e *ast.Element, m mood, end ending, depth int) clause {
	target, folded := r.target(e), r.foldable(e)
	fresh := !r.known[target.Tag] && !r.fixed(target.Tag) && target.Kind != ast.Concrete
	if folded != nil && !fresh && r.countsTarget(folded) {
		folded = nil
	}
	r.queue(e, folded)
	r.spoken, end.named = append(r.spoken, e), r.known[target.Tag]
	determiner, times := map[bool]string{true: "any", false: "a"}[m == denied], ""
	if folded != nil {
		determiner, times, end.plural = r.fold(e, folded)
	}
	predicate, manner := r.predicate(e, times)
	end.notes = manner
	if e.Wrapper.Absent() && fresh {
		return r.absence(who, predicate, target, m, determiner, end, depth)
	}
	voice := words.Voice{Plural: who.plural, Negated: (m == denied) != e.Wrapper.Absent()}
	name := r.mention(target, determiner, end.plural)
	end.last = end.last && predicate.EndsWithObject()
	description := r.description(target, end, depth)
	if strings.HasSuffix(name, ")") && strings.HasPrefix(description, " (") { // one pair of brackets for the tag and the rest
		name, description = strings.TrimSuffix(name, ")"), ", "+description[2:]
	}
	text := predicate.Say(voice, name+description)
	if m == optionally {
		text = withAdverb("optionally", text)
	}
	return clause{does, text}
}

func withAdverb(adverb, text string) string {
	if verb, rest, _ := strings.Cut(text, " "); slices.Contains([]string{"is", "are", "was", "were"}, verb) {
		return join(verb, adverb, rest)
	}
	return adverb + " " + text
}

// absence says a link that must be missing, to an entity that must be there.
func (r *reader) absence(who subject, predicate words.Predicate, target *ast.Element, m mood, determiner string, end ending, depth int) clause {
	verb := map[bool]string{true: "there are", false: "there is"}[end.plural]
	switch m {
	case denied:
		determiner = "no"
	case optionally:
		verb = "there may be"
	case affirmed:
	}
	text := join(verb, r.mention(target, determiner, end.plural), "that", who.tag, predicate.Say(words.Voice{Negated: true}, ""))
	text, end.noted, end.notes = bracketed(text, end.notes), end.notes != "", ""
	rest := r.description(target, end, depth)
	if inside, closed := strings.CutPrefix(rest, " ("); closed {
		return clause{given, bracketed(text, strings.TrimSuffix(inside, ")"))}
	}
	return clause{given, text + prefixed(" and", rest)}
}

// predicate returns a link's verb, and what more is asked of the link itself. times may be empty.
func (r *reader) predicate(e *ast.Element, times string) (words.Predicate, string) {
	if e.Kind == ast.Path {
		return r.path(e, times)
	}
	predicate, conditions := r.untyped(e)
	if e.Type != nil {
		predicate = words.Link(r.Schema, r.RelType(*e.Type), e.Dir)
	}
	conditions = append(conditions, r.stages(r.First(e.Chained), nil)...)
	asked := weave(conditions, "and", subject{}.openings())
	switch {
	case len(conditions) == 0:
		return predicate, times
	case times != "":
		return predicate, times + ", by links " + asked
	}
	return predicate, "by a link " + asked
}

func (r *reader) untyped(e *ast.Element) (words.Predicate, []clause) {
	var types []string
	var conditions []clause
	for _, ref := range e.Types {
		types = append(types, r.quoted(ref))
	}
	for _, n := range e.TypeTags {
		types = append(types, notation.RelTypeTag(n))
	}
	if e.TypeTag != 0 {
		conditions = append(conditions, clause{whose, "type is called " + notation.RelTypeTag(e.TypeTag)})
	}
	if len(types) > 0 {
		conditions = append(conditions, clause{whose, join("type is", map[bool]string{true: "not"}[e.Exclude], words.List(types, "or"))})
	}
	return words.Be("linked " + map[ast.Direction]string{ast.Out: "to", ast.In: "from", ast.Either: "with"}[e.Dir]), conditions
}

func (r *reader) quoted(ref ast.TypeRef) string {
	return `"` + words.LinkName(r.RelType(ref)) + `"`
}

// stages says the expressions and horizontal quantifiers of a chain, down to one of the combiners in stop.
func (r *reader) stages(e *ast.Element, stop []*ast.Element) []clause {
	var clauses []clause
	for e != nil && !slices.Contains(stop, e) {
		next := r.First(e.Chained)
		switch e.Kind {
		case ast.RExpr:
			clauses = append(clauses, r.condition(e))
		case ast.HQuant:
			next = r.meeting(e)
			clauses = append(clauses, r.linkChoice(e, append(slices.Clip(stop), next), next == nil))
		default:
		}
		e = next
	}
	return clauses
}

// meeting returns the first combiner that all the branches of a horizontal quantifier reach, or nil.
func (r *reader) meeting(quantifier *ast.Element) *ast.Element {
	for _, e := range r.below(quantifier) {
		if e.Kind == ast.HComb && !slices.ContainsFunc(quantifier.Chained, func(id ast.ID) bool {
			return id != e.ID && !slices.Contains(r.below(r.Element(id)), e)
		}) {
			return e
		}
	}
	return nil
}

func (r *reader) linkChoice(e *ast.Element, stop []*ast.Element, last bool) clause {
	var items []string
	r.lists++
	for _, id := range e.Chained {
		items = append(items, weave(r.stages(r.Element(id), stop), "and", map[form]string{whose: "its ", oneOf: "one of its "}))
	}
	r.lists--
	return clause{given, r.enumerate(e.Quantifier, items, last)}
}

// linksOf names the links that an aggregator counts or ranks, in as few words as tell them from the others.
func (r *reader) linksOf(ids []ast.ID, plural bool) string {
	var names []string
	for _, id := range ids {
		e := r.Element(id)
		name := r.linkName(e, plural)
		alike := slices.DeleteFunc(slices.Clone(r.spoken), func(other *ast.Element) bool { return r.linkName(other, plural) != name })
		if slices.ContainsFunc(alike, func(other *ast.Element) bool { return !slices.Contains(ids, other.ID) }) {
			name += " (those mentioned " + ordinal(slices.Index(alike, e)+1) + ")"
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return words.List(names, "and")
}

func ordinal(n int) string {
	if names := []string{"first", "second", "third", "fourth", "fifth"}; n >= 1 && n <= len(names) {
		return names[n-1]
	}
	return fmt.Sprint("in place ", n)
}

// soleLink reports whether the pattern has just one link, which then needs no name.
func (r *reader) soleLink() bool {
	return len(slices.DeleteFunc(slices.Clone(r.Pattern.Elements), func(e ast.Element) bool { return !e.Kind.IsLink() })) == 1
}

func (r *reader) linkName(e *ast.Element, plural bool) string {
	noun, from, to := "link", r.Facts(e).LeftTag, r.target(e).Tag
	if e.Kind == ast.Path {
		noun = "path"
	}
	noun = counting(noun, !plural)
	directed := e.Kind == ast.Rel && e.Dir != ast.Either
	if e.Type != nil {
		noun, directed = r.quoted(*e.Type)+" "+noun, directed && r.RelType(*e.Type).Directional
	}
	switch {
	case r.soleLink():
		return noun
	case !directed:
		return join(noun, "between", from, "and", to)
	case e.Dir == ast.In:
		from, to = to, from
	}
	return join(noun, "from", from, "to", to)
}
