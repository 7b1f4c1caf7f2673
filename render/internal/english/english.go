// Package english reads a pattern back in plain words.
//
// An "and" always continues the nearest description. Any other description stands in brackets or,
// where that cannot change its meaning, in a sentence of its own.
package english

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/render/internal/notation"
)

type reader struct {
	*notation.Reader
	scope     *scope
	known     map[string]bool         // entity tags that the text has introduced
	described map[ast.ID]bool         // a combiner leads to an entity more than once
	reads     map[int]int             // how many expressions read each {n}
	inlined   map[ast.ID]bool         // aggregators said where their one reader is
	spoken    []*ast.Element          // links, as the text comes to them
	counts    map[ast.ID]*ast.Element // what ownCount found, by link
	said      map[ast.TagPair]bool
	postponed []*ast.Element // entities that get a sentence of their own
	steps     []*ast.Element // aggregators that do
	remarks   []string
	lists     int // how many lists the text is inside
}

// scope is the pattern, an optional or negative part, or a branch of a counting quantifier.
type scope struct {
	outer       *scope
	binds       map[string]bool
	negated     map[string]bool // free tags of its negative parts
	aggregators []*ast.Element
}

// Read returns one paragraph.
func Read(report *check.Report) string {
	r := &reader{
		Reader: notation.Read(report), known: map[string]bool{}, described: map[ast.ID]bool{},
		counts: map[ast.ID]*ast.Element{}, inlined: map[ast.ID]bool{}, reads: readTags(report.Pattern), said: map[ast.TagPair]bool{},
	}
	start := r.Element(0)
	switch {
	case r.Blank():
		return "The pattern is empty."
	case !report.Valid():
		return "The pattern has no meaning until the elements marked ! are repaired."
	}
	r.scope = &scope{binds: r.bound(r.First(start.Next)), negated: map[string]bool{}}
	r.queue(start, nil)
	sentences := r.opening(r.parts(r.First(start.Next)))
	for len(r.postponed) > 0 {
		e := r.postponed[0]
		r.postponed = r.postponed[1:]
		sentences = append(sentences, r.statement(r.subject(e), r.parts(r.First(e.Next)), 1))
	}
	sentences = append(sentences, r.aggregations(append(r.steps, r.scope.aggregators...))...)
	sentences = slices.Concat(sentences, r.definitions(strings.Join(sentences, " ")), r.remarks, r.unsaidPairs(), r.latent())
	for i, sentence := range sentences {
		sentences[i] = sentence + "."
	}
	return safetext.Visible(strings.Join(sentences, " "))
}

// opening says what stands at the start. An entity with a description ends its sentence.
func (r *reader) opening(parts []part) []string {
	var sentences []string
	bare := false
	for _, p := range parts {
		if !p.Kind.IsEntity() || p.denied || r.known[p.Tag] {
			sentences, bare = append(sentences, capital(r.statement(subject{}, []part{p}, 0))), false
			continue
		}
		name := r.mention(p.Element, "any", false)
		description := r.description(p.Element, ending{last: true}, 0)
		switch {
		case bare:
			sentences[len(sentences)-1] += ", along with " + name + description
		case len(sentences) > 0:
			sentences = append(sentences, "Along with that, "+name+description)
		case p.EntityName != "":
			sentences = append(sentences, name+description)
		default:
			sentences = append(sentences, capital(name)+description)
		}
		bare = description == ""
	}
	return sentences
}

// within says something in a scope of its own, and then the aggregators that decide whether it matches.
func (r *reader) within(starts []*ast.Element, say func() string) string {
	r.scope = &scope{outer: r.scope, binds: r.bound(starts...), negated: map[string]bool{}}
	text := say()
	var tests []*ast.Element
	for _, e := range r.scope.aggregators {
		if filters(e) {
			tests = append(tests, e)
		} else {
			r.steps = append(r.steps, e)
		}
	}
	if len(tests) > 0 {
		sentences := r.aggregations(tests)
		for i, sentence := range sentences {
			sentences[i] = strings.ToLower(sentence[:1]) + sentence[1:]
		}
		text = bracketed(text, strings.Join(sentences, "; "))
	}
	r.scope = r.scope.outer
	return text
}

// apart says something whose entities mean nothing outside it, and returns their tags too.
func (r *reader) apart(say func() string) (text string, introduced []string) {
	before := maps.Clone(r.known)
	text = say()
	for _, tag := range slices.Sorted(maps.Keys(r.known)) {
		if !before[tag] {
			introduced = append(introduced, tag)
		}
	}
	r.known = before
	return text, introduced
}

// fixed reports whether a scope around the present one binds a tag.
func (r *reader) fixed(tag string) bool {
	for s := r.scope.outer; s != nil; s = s.outer {
		if s.binds[tag] {
			return true
		}
	}
	return false
}

func readTags(p *ast.Pattern) map[int]int {
	read := map[int]int{}
	for _, e := range p.Elements {
		for _, n := range tagsRead(&e) {
			read[n]++
		}
	}
	return read
}

// unsaidPairs are the ≠ and < between tags that never stood in one description.
func (r *reader) unsaidPairs() []string {
	var sentences []string
	for _, pair := range r.Pattern.Nonidentical {
		if !r.said[pair] {
			sentences = append(sentences, pair.A+" and "+pair.B+" are different")
		}
	}
	for _, pair := range r.Pattern.Order {
		if !r.said[pair] {
			sentences = append(sentences, pair.A+" is "+ordered("before", pair)+" "+pair.B)
		}
	}
	return sentences
}

func (r *reader) latent() []string {
	var tags, shown []string
	for _, e := range r.Pattern.Elements {
		switch {
		case !e.Kind.IsEntity() || r.Facts(&e).Hidden:
		case !e.Latent:
			shown = append(shown, e.Tag)
		case !slices.Contains(tags, e.Tag):
			tags = append(tags, e.Tag)
		}
	}
	tags = slices.DeleteFunc(tags, func(tag string) bool { return slices.Contains(shown, tag) })
	if len(tags) == 0 {
		return nil
	}
	return []string{words.List(tags, "and") + " " + words.Be("left out of the results").Say(words.Voice{Plural: len(tags) > 1}, "")}
}

// bracketed adds an aside, which may be empty, to a text or to the aside that it already ends with.
func bracketed(text, aside string) string {
	switch {
	case aside == "":
		return text
	case endsWithAside(text):
		return text[:len(text)-1] + "; " + aside + ")"
	}
	return text + " (" + aside + ")"
}

// endsWithAside tells a closing bracket from that of a function, which opens without a space.
func endsWithAside(text string) bool {
	depth := 0
	for i := len(text) - 1; i > 0 && strings.HasSuffix(text, ")"); i-- {
		if depth += map[byte]int{')': 1, '(': -1}[text[i]]; depth == 0 {
			return text[i-1] == ' '
		}
	}
	return false
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

func join(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " ")
}
