// Package english reads a pattern back in plain words.
//
// A short reading is one sentence. In a longer one, what is said of an entity is indented under it, a clause to a row,
// so that the reach of each "not" and each count can be seen.
package english

import (
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/render/internal/notation"
)

type reader struct {
	*notation.Reader
	scope     *scope
	known     map[string]bool         // entity tags that the text has introduced
	described map[ast.ID]bool         // a combiner leads to an entity more than once
	spoken    []*ast.Element          // links, as the text comes to them
	counts    map[ast.ID]*ast.Element // what ownCount found, by link
	said      map[ast.TagPair]bool
	order     []*ast.Element // the aggregators, as they run
	steps     []*ast.Element // aggregators of inner scopes that only compute, and so can wait until the end
	remarks   []line

	readers map[int][]*ast.Element // of each {n}
	used    map[int]bool           // the {n} that the text shows as such
	defined map[int]bool           // those that a clause has explained
}

// scope is the pattern, an optional or negative part, or a branch of a counting quantifier.
type scope struct {
	outer       *scope
	binds       map[string]bool
	negated     map[string]bool // free tags of its negative parts
	aggregators []*ast.Element
}

// Read returns the reading, a sentence or clause to a row.
func Read(report *check.Report) string {
	r := &reader{
		Reader: notation.Read(report), known: map[string]bool{}, described: map[ast.ID]bool{},
		counts: map[ast.ID]*ast.Element{}, said: map[ast.TagPair]bool{},
		readers: tagReaders(report.Pattern), used: map[int]bool{}, defined: map[int]bool{},
	}
	switch {
	case r.Blank():
		return "The pattern is empty."
	case !report.Valid():
		return "The pattern has no meaning until the elements marked ! are repaired."
	}
	start := r.Element(0)
	r.order = r.runOrder()
	r.scope = &scope{binds: r.bound(r.First(start.Next)), negated: map[string]bool{}}
	r.queue(start, nil)
	sentences := r.opening(r.parts(r.First(start.Next)))
	for _, step := range r.aggregations(append(r.steps, r.scope.aggregators...)) {
		sentences = append(sentences, step.capitalised())
	}
	return write(slices.Concat(sentences, r.definitions(), r.remarks, r.unsaidPairs(), r.latent(), r.attached()))
}

// opening says what stands at the start, a sentence for each part.
func (r *reader) opening(parts []part) []line {
	var sentences []line
	for _, p := range parts {
		if !p.Kind.IsEntity() || p.denied || r.known[p.Tag] {
			sentences = append(sentences, r.clause(subject{}, p).about(subject{}).capitalised())
			continue
		}
		isBareName := p.Kind == ast.Concrete && !r.hasDescription(p.Element)
		sentence := r.describe(r.mention(p.Element, "any", false), p.Element, manner{opens: true}).line
		switch {
		case len(sentences) > 0 && isBareName:
			sentence = line{text: p.Tag + " is " + r.name(p.Element)}
		case len(sentences) > 0:
			sentence = sentence.after("This is paired with")
		case p.EntityName == "":
			sentence = sentence.capitalised()
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}

// within says something in a scope of its own, and returns the aggregators that decide whether it matches.
func (r *reader) within(starts []*ast.Element, say func()) []line {
	r.scope = &scope{outer: r.scope, binds: r.bound(starts...), negated: map[string]bool{}}
	say()
	var tests []*ast.Element
	for _, e := range r.scope.aggregators {
		if filters(e) {
			tests = append(tests, e)
		} else {
			r.steps = append(r.steps, e)
		}
	}
	r.scope = r.scope.outer
	return r.aggregations(tests)
}

// apart says something whose entities mean nothing outside it, and returns their tags.
func (r *reader) apart(say func()) (introduced []string) {
	before := maps.Clone(r.known)
	say()
	for _, tag := range slices.Sorted(maps.Keys(r.known)) {
		if !before[tag] {
			introduced = append(introduced, tag)
		}
	}
	r.known = before
	return introduced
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

// unsaidPairs are the ≠ and < between tags that never stood in one description.
func (r *reader) unsaidPairs() []line {
	var sentences []line
	for _, pair := range r.Pattern.Nonidentical {
		if !r.said[pair] {
			sentences = append(sentences, line{text: pair.A + " and " + pair.B + " are different"})
		}
	}
	for _, pair := range r.Pattern.Order {
		if !r.said[pair] {
			sentences = append(sentences, line{text: pair.A + " is " + ordered(pair.A, pair)})
		}
	}
	return sentences
}

func (r *reader) latent() []line {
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
	leftOut := words.Be("left out of the results").Say(words.Voice{Plural: len(tags) > 1}, "")
	return []line{{text: words.List(tags, "and") + " " + leftOut}}
}

// attached says how each value was got that is not part of the data. A set's name says enough.
func (r *reader) attached() (sentences []line) {
	for _, p := range r.AttachedRead() {
		if _, isSet := datatype.SetOf(p); !isSet {
			sentences = append(sentences, line{text: "The " + words.Noun(p.Label()) + " is " + p.Attached})
		}
	}
	return sentences
}
