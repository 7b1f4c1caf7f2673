package lexicon

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"striate/builder/internal/sentence/english"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/text/unitext"
	"striate/schema"
)

// Data is the part of an engine.Source that words are looked up in.
type Data interface {
	Names(ctx context.Context, text string, types []int, limit int) ([]engine.Found, error)
	Values(ctx context.Context, of engine.Property, text string, limit int) ([]engine.Frequency, error)
}

// Search looks words up in the data, for one line.
type Search struct {
	*Lexicon
	Err error // the first failure, after which nothing is found

	ctx  context.Context
	data Data
}

// Search begins the look-ups for a line.
func (l *Lexicon) Search(ctx context.Context, data Data) *Search {
	return &Search{Lexicon: l, ctx: ctx, data: data}
}

// Held is what the data has for a text.
type Held struct {
	Values   []schema.Value  // of a property: those that the text spells
	Count    int64           // how many have one of those values
	Entities []engine.Entity // those whose name or id the text spells
	Like     []engine.Entity // those whose name has all its words
	Inexact  bool            // the values differ from the text in more than case
	Longer   bool            // more words might yet spell something
}

// cache keeps look-ups, since a line is read again at every key.
type cache struct {
	sync.Mutex
	held map[lookup]Held
}

type lookup struct {
	property    *Property
	types, text string
}

const (
	mostKept  = 20_000
	mostFound = 12
)

func (s *Search) kept(key lookup, find func() (Held, error)) Held {
	s.found.Lock()
	held, ok := s.found.held[key]
	s.found.Unlock()
	if ok || s.Err != nil {
		return held
	}
	held, err := find()
	if err != nil {
		s.Err = fmt.Errorf("looking for %q: %w", key.text, err)
		return Held{}
	}
	s.found.Lock()
	defer s.found.Unlock()
	if s.found.held == nil || len(s.found.held) > mostKept {
		s.found.held = map[lookup]Held{}
	}
	s.found.held[key] = held
	return held
}

// Value returns the values of a property that a text spells, whatever its case, accents and number.
func (s *Search) Value(of Owner, p *Property, text string) Held {
	var all Held
	for _, each := range append([]*Property{p}, of.alike[p]...) {
		held := s.kept(lookup{property: each, text: text}, func() (Held, error) { return s.value(each, text) })
		all.Values = append(all.Values, held.Values...)
		all.Count, all.Longer = all.Count+held.Count, all.Longer || held.Longer
		all.Inexact = all.Inexact || held.Inexact
	}
	slices.SortFunc(all.Values, schema.Compare)
	all.Values = slices.CompactFunc(all.Values, schema.Equal)
	return all
}

func (s *Search) value(p *Property, text string) (Held, error) {
	typed := Spelling(text)
	candidates, err := s.candidates(p, text, typed)
	var exact, inflected Held
	for _, c := range candidates {
		spelt := Spelling(c.text)
		exact.Longer = exact.Longer || strings.HasPrefix(spelt, typed+" ")
		switch {
		case spelt == typed:
			exact.Values, exact.Count = append(exact.Values, c.Value), exact.Count+c.Count
			exact.Inexact = len(exact.Values) == 1 && !strings.EqualFold(c.text, text)
		case (c.Count > 1 || p.Says(english.Classes)) &&
			(meansSame(typed, spelt) || isHeadOf(typed, spelt, p, candidates)):
			inflected.Values, inflected.Count = append(inflected.Values, c.Value), inflected.Count+c.Count
		}
	}
	if len(exact.Values) == 0 {
		exact.Values, exact.Count = inflected.Values, inflected.Count
	}
	return exact, err
}

type candidate struct {
	engine.Frequency
	text string
}

func (s *Search) candidates(p *Property, text, typed string) ([]candidate, error) {
	var found []candidate
	t := p.Type
	if t.Kind.IsCollection() {
		t = t.Elem
	}
	for _, category := range t.Categories {
		const many = 2 // a category stands for a class, however few are in it
		value := schema.NewWhole(schema.Categorical, int64(category.Val))
		found = append(found, candidate{engine.Frequency{Value: value, Count: many}, category.Display})
	}
	if t.Kind != schema.String || typed == "" {
		return found, nil
	}
	if p.Expr == ast.IDProperty {
		named, err := s.data.Names(s.ctx, text, []int{p.source.Type}, mostFound)
		for _, e := range named {
			found = append(found, candidate{engine.Frequency{Value: schema.NewString(e.ID), Count: 1}, e.ID})
		}
		return found, err
	}
	for _, wanted := range searchTexts(text, typed) {
		values, err := s.data.Values(s.ctx, p.source, wanted, mostFound)
		if err != nil {
			return nil, err
		}
		for _, v := range values {
			if !slices.ContainsFunc(found, func(c candidate) bool { return c.text == v.Value.Text() }) {
				found = append(found, candidate{v, v.Value.Text()})
			}
		}
	}
	return found, nil
}

// searchTexts returns the text, and what else a value that means the same may start with.
func searchTexts(text, typed string) []string {
	texts := []string{text}
	stem, form := english.Inflection(strings.ReplaceAll(typed, " ", ""))
	if form == english.S && strings.HasSuffix(typed, "s") {
		texts = append(texts, strings.TrimRight(typed, "ies"))
	}
	for _, other := range english.ValueWords[stem] {
		texts = append(texts, other.Stem)
	}
	return texts
}

// meansSame reports whether two texts differ only in number, or are synonyms.
func meansSame(typed, held string) bool {
	a, formA := english.Inflection(strings.ReplaceAll(typed, " ", ""))
	b, formB := english.Inflection(strings.ReplaceAll(held, " ", ""))
	return a == b && formA|formB == english.Plain|english.S ||
		a != b && slices.ContainsFunc(english.ValueWords[b], func(s english.Synonym) bool { return s.Stem == a })
}

// isHeadOf reports whether a word is the noun of a category of two words, as constable is of Police Constable,
// and stands in no other.
func isHeadOf(typed, held string, p *Property, all []candidate) bool {
	has := func(text string) bool {
		return slices.ContainsFunc(strings.Fields(text), func(word string) bool {
			return word == typed || meansSame(typed, word)
		})
	}
	_, head, _ := strings.Cut(held, " ")
	return p.Type.Kind == schema.Categorical && !strings.Contains(head, " ") && has(head) &&
		!slices.ContainsFunc(all, func(c candidate) bool { return Spelling(c.text) != held && has(Spelling(c.text)) })
}

// Name returns the entities of some types that a text names.
func (s *Search) Name(types Types, text string) Held {
	return s.kept(lookup{types: types.Key(), text: text}, func() (Held, error) {
		var held Held
		typed := Spelling(text)
		if typed == "" {
			return held, nil
		}
		found, err := s.data.Names(s.ctx, text, types, mostFound)
		for _, f := range found {
			spelt := Spelling(f.Name)
			held.Longer = held.Longer || f.Words
			if f.Exact || spelt == typed {
				held.Entities = append(held.Entities, f.Entity)
			} else if strings.Contains(" "+spelt+" ", " "+typed+" ") {
				held.Like = append(held.Like, f.Entity)
			}
		}
		return held, err
	})
}

// Spelling returns the letters and digits of a text's words, without case and accents.
func Spelling(text string) string {
	plain := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return ' '
	}, unitext.Fold(text))
	return strings.Join(strings.Fields(plain), " ")
}
