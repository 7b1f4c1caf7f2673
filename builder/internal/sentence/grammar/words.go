package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/internal/text/token"
)

// wordsAt holds the names of the schema that start at one token.
type wordsAt struct {
	types      []span[int]
	relations  []span[*lexicon.Relation]
	properties []span[*lexicon.Property]
}

type span[T comparable] struct {
	lexicon.Sense[T]
	length int
}

// mostNameWords is the most tokens that the name of a type, a link or a property is looked for in.
const mostNameWords = 4

func (p *parser) lookUpWords() {
	p.words = make([]wordsAt, len(p.tokens)+1)
	for i := range p.tokens {
		var typed []string
		for _, t := range p.tokens[i:min(len(p.tokens), i+max(mostNameWords, p.LongestName))] {
			if t.Word == "" {
				break
			}
			typed = append(typed, t.Word)
			p.words[i].add(p.Lexicon, typed, 0)
		}
	}
	for i, t := range p.tokens {
		// A capital marks a name, which is not to be corrected into something else.
		if !p.words[i].isEmpty() || t.Word != t.Text && i > 0 {
			continue
		}
		for _, word := range p.Corrections(t.Word) {
			p.words[i].add(p.Lexicon, []string{word}, lexicon.Misspelt)
		}
	}
}

func (w *wordsAt) add(l *lexicon.Lexicon, typed []string, cost int) {
	w.types = appendSpans(w.types, l.TypesNamed(typed), len(typed), cost)
	w.relations = appendSpans(w.relations, l.RelationsNamed(typed), len(typed), cost)
	w.properties = appendSpans(w.properties, l.PropertiesNamed(typed), len(typed), cost)
}

func (w *wordsAt) isEmpty() bool { return len(w.types)+len(w.relations)+len(w.properties) == 0 }

func appendSpans[T comparable](spans []span[T], senses []lexicon.Sense[T], length, cost int) []span[T] {
	for _, sense := range senses {
		sense.Cost += cost
		spans = append(spans, span[T]{sense, length})
	}
	return spans
}

func (a at) here() wordsAt { return a.words[min(a.pos, len(a.tokens))] }

// property reads the name of one of an owner's properties.
func (a at) property(of lexicon.Owner) (out many[*lexicon.Property]) {
	for _, s := range a.here().properties {
		if !slices.Contains(of.Properties, s.Item) {
			continue
		}
		after := a.take(s.length, token.Property).pay(s.Cost)
		if s.length == 1 && english.IsFunction(a.word()) {
			after = after.pay(costLessSo) // "since" is more often grammar than a name
		}
		out.add(after, s.Item)
		// A property called "longest" is the longest of something that its owner has.
		if _, superlative, _ := english.Grade(a.word()); superlative && s.length == 1 {
			for _, noun := range after.property(of) {
				out.add(noun.at, s.Item)
			}
		}
	}
	return out
}

// form returns the inflection of the word n tokens ahead.
func (a at) form(n int) english.Form {
	_, form := english.Inflection(a.ahead(n))
	return form
}

// isContent reports whether the next token is there and is not a word of the grammar. "US" is not "us".
func (a at) isContent() bool {
	if a.done() {
		return false
	}
	t := a.tokens[a.pos]
	return !english.IsFunction(t.Word) || t.Text != t.Word && a.pos > 0
}
