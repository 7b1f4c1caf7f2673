package words

import (
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/schema"
)

// Voice is how a predicate is said.
type Voice struct {
	Negated bool
	Plural  bool // of the subject
}

// Predicate is a verb and what follows it, with a place for an object.
type Predicate struct {
	verb   string // "be", "have", another base form, or a past tense
	past   bool
	before string     // between the verb and the object
	after  string     // after the object
	or     *Predicate // the other direction, where either will do
}

// shortObject is the most words that go first in "has a person B as a member".
const shortObject = 3

// Say puts an object, which may be empty, in its place: "does not own any horse".
func (p Predicate) Say(voice Voice, object string) string {
	if other := p.or; other != nil {
		p.or = nil
		positive := Voice{Plural: voice.Plural}
		if voice.Negated {
			return Join("neither", p.Say(positive, ""), "nor", other.Say(positive, ""), object)
		}
		return Join(p.Say(positive, ""), "or", other.Say(positive, ""), object)
	}
	after := p.after
	if voice.Plural && strings.HasSuffix(after, " it") {
		after = strings.TrimSuffix(after, "it") + "them"
	}
	before := p.before
	if noun, preposition, found := cutRole(before); found && voice.Plural && p.verb == "be" {
		before = Plural(noun) + " " + preposition
	}
	if p.verb == "have" && strings.HasPrefix(before, "as ") && strings.Count(object, " ") < shortObject {
		return Join(p.inflect(voice), object, before, after)
	}
	return Join(p.inflect(voice), before, object, after)
}

// EndsWithObject reports whether a clause about the object can follow directly.
func (p Predicate) EndsWithObject() bool { return p.after == "" }

// cutRole takes "a member of" apart.
func cutRole(text string) (noun, preposition string, found bool) {
	parts := strings.Fields(text)
	if len(parts) < 3 || (parts[0] != "a" && parts[0] != "an") {
		return "", "", false
	}
	return strings.Join(parts[1:len(parts)-1], " "), parts[len(parts)-1], true
}

func (p Predicate) inflect(voice Voice) string {
	number := func(one, many string) string {
		if voice.Plural {
			return many
		}
		return one
	}
	not := ""
	if voice.Negated {
		not = " not"
	}
	switch {
	case p.verb == "be" && p.past:
		return number("was", "were") + not
	case p.verb == "be":
		return number("is", "are") + not
	case p.past && voice.Negated:
		return "never " + p.verb
	case p.past:
		return p.verb
	case voice.Negated:
		return number("does not ", "do not ") + p.verb
	case p.verb == "have":
		return number("has", "have")
	case p.verb == "go":
		return number("goes", "go")
	}
	return number(addS(p.verb), p.verb)
}

// Be returns the predicate "is" followed by those words.
func Be(rest string) Predicate { return Predicate{verb: "be", before: rest} }

// Have returns the predicate "has" followed by those words.
func Have(rest string) Predicate { return Predicate{verb: "have", before: rest} }

// Link returns what the entity left of a relationship does to the one on its right:
// "owns", "is owned by", "is a member of", "has a route from".
func Link(s *schema.Schema, t *schema.RelationshipType, dir ast.Direction) Predicate {
	name := LinkName(t)
	forward, backward := readLink(withoutEnds(strings.Fields(name), s, t), name)
	flows := forward.verb == "have" && strings.HasSuffix(forward.before, " to")
	switch {
	case flows && !t.Directional:
		return Have(strings.TrimSuffix(forward.before, "to") + "with")
	case !t.Directional || dir == ast.Out:
		return forward
	case dir == ast.In:
		return backward
	case flows:
		return Have(forward.before + " or from")
	case backward.EndsWithObject():
		forward.or = &backward
		return forward
	}
	forward.after = Join(forward.after, "(in either direction)")
	return forward
}

// LinkName is a relationship type's name in lower-case words.
func LinkName(t *schema.RelationshipType) string {
	return strings.ToLower(Noun(t.Label()))
}

// withoutEnds drops the words that only repeat the types at a link's ends, as in LOCATION_IN_AREA and HAS_PHONE.
// A name that says no more than what it leads to, as addressEntity does, is read as "has".
func withoutEnds(parts []string, s *schema.Schema, t *schema.RelationshipType) []string {
	names := func(parts []string, end func(schema.Pair) int) bool {
		return len(t.Pairs) > 0 && !slices.ContainsFunc(t.Pairs, func(pair schema.Pair) bool {
			entity := s.Entity(end(pair))
			return entity == nil ||
				!strings.EqualFold(strings.ReplaceAll(EntityNoun(entity), " ", ""), strings.Join(parts, ""))
		})
	}
	to := func(p schema.Pair) int { return p.To }
	for i := range parts {
		last := len(parts) - 1
		if !names(parts[i:], to) && (!references[parts[last]] || !names(parts[i:last], to)) {
			continue
		}
		if i == 0 {
			return []string{"has"}
		}
		parts = parts[:i]
		break
	}
	if len(parts) > 1 && parts[1] != "of" && names(parts[:1], func(p schema.Pair) int { return p.From }) {
		parts = parts[1:]
	}
	return parts
}

// references follow a type's name in that of a link to it.
var references = Set("entity id node ref")

// readLink tells from a name's shape how to say it in each direction.
func readLink(parts []string, name string) (forward, backward Predicate) {
	if len(parts) > 1 && (parts[0] == "is" || parts[0] == "was") {
		parts = parts[1:]
	}
	if len(parts) > 2 && (parts[0] == "a" || parts[0] == "an") {
		parts = parts[1:]
	}
	if len(parts) == 0 {
		return Have("a link to"), Have("a link from")
	}
	first, last := parts[0], parts[len(parts)-1]
	whole, rest := strings.Join(parts, " "), strings.Join(parts[1:], " ")
	if first == "has" {
		return possession(rest)
	}
	if v, ok := fromPast(first); ok {
		return pastLink(v, first, rest)
	}
	if v, ok := fromPresent(first); ok && last != "of" && !roles[v.base] &&
		(v.base == "call" || !flows[v.base] || rest != "") {
		return presentLink(v, rest)
	}
	if prepositions[last] {
		return relation(strings.Join(parts[:len(parts)-1], " "), last)
	}
	noun := onLastWord(whole, singular)
	last = singular(last)
	switch {
	case flows[last]:
		return Have(A(noun) + " to"), Have(A(noun) + " from")
	case roles[last] || hasSuffix(last, "er", "or", "ee"):
		return possession(noun)
	}
	link := A(name)
	link = link[:len(link)-len(name)] + `"` + name + `" link`
	return Have(link + " to"), Have(link + " from")
}

func possession(role string) (forward, backward Predicate) {
	if role == "" {
		return Have(""), Predicate{verb: "belong", before: "to"}
	}
	return Have("as " + A(role)), Be(A(role) + " of")
}

func presentLink(v verb, rest string) (forward, backward Predicate) {
	forward = Predicate{verb: v.base, before: aside(rest)}
	switch {
	case v.base == "belong":
		return forward, Have("")
	case isPlace(rest) && (intransitives[v.past] && v.base != "fire"):
		return forward, Predicate{verb: "be", before: "where", after: addS(v.base)}
	}
	return forward, Be(Join(v.participle, aside(rest), "by"))
}

func pastLink(v verb, word, rest string) (forward, backward Predicate) {
	active := Predicate{verb: v.past, past: true, before: aside(rest)}
	switch {
	case rest == "by" && v.base != "":
		return Be(word + " by"), Predicate{verb: v.base}
	case rest == "by":
		return Predicate{verb: "be", past: true, before: word + " by"}, Predicate{verb: v.past, past: true}
	case intransitives[word] && isPlace(rest) && word != "fired":
		return active, Predicate{verb: "be", before: "where", after: word}
	case prepositions[rest] && !intransitives[word]:
		return Be(word + " " + rest), Predicate{verb: "have", after: word + " " + rest + " it"}
	}
	return active, Predicate{verb: "be", past: true, before: Join(v.participle, aside(rest), "by")}
}

// relation reads a name that ends in a preposition: "member of", "party to", "in".
func relation(head, preposition string) (forward, backward Predicate) {
	switch {
	case head == "" && preposition == "in":
		return Be("in"), Predicate{verb: "contain"}
	case head == "part":
		return Be("part " + preposition), Have("as a part")
	case head == "" || adjectives[head] || (hasSuffix(head, "ing") && preposition != "of"):
		return Be(Join(head, preposition)), Predicate{verb: "have", after: Join("that is", head, preposition, "it")}
	}
	head = onLastWord(head, singular)
	return Be(A(head) + " " + preposition), Have("as " + A(head))
}

func isPlace(preposition string) bool { return preposition == "in" || preposition == "at" }

// aside brackets the words after a verb that do not lead to its object, as in KNOWS_PHONE.
func aside(rest string) string {
	if rest == "" || prepositions[rest[strings.LastIndex(rest, " ")+1:]] {
		return rest
	}
	return "(" + rest + ")"
}

// Join puts a space between the parts that are not empty.
func Join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}
