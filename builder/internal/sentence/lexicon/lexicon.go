// Package lexicon finds what words may stand for in one graph: its types, links, properties, names and values.
package lexicon

import (
	"slices"
	"strconv"
	"strings"

	"striate/builder/internal/sentence/english"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/schema"
)

// Lexicon is a schema's vocabulary. It may be used from several goroutines.
type Lexicon struct {
	Schema    *schema.Schema
	All       Types
	People    Types // the types whose entities are human beings
	Relations []*Relation
	Sets      []Set
	// LongestName is the most words in the name of a network measure.
	LongestName int

	types      index[int]
	relations  index[*Relation]
	properties index[*Property]
	owned      map[int][]*Property // by entity type
	touching   map[int][]*Relation // by the entity type at either end
	linkNames  english.Set         // those of one word
	spellings  []string            // every word of a name, sorted
	found      cache
}

// New makes the vocabulary of a schema. It reads no data.
func New(s *schema.Schema) *Lexicon {
	l := &Lexicon{
		Schema: s, types: index[int]{}, relations: index[*Relation]{}, properties: index[*Property]{},
		owned: map[int][]*Property{}, touching: map[int][]*Relation{}, linkNames: english.Set{},
	}
	for _, t := range s.EntityTypes {
		l.addType(t)
	}
	for _, t := range s.RelationshipTypes {
		if parts := split(t.Label()); len(parts) == 1 {
			l.linkNames[english.Stem(parts[0])] = true
		}
	}
	for _, t := range s.RelationshipTypes {
		l.addRelation(t)
	}
	l.addEvents()
	slices.Sort(l.spellings)
	l.spellings = slices.Compact(l.spellings)
	return l
}

// nameWords splits a name into lower-case words, and notes them as words that may be abbreviated or misspelt.
func (l *Lexicon) nameWords(name string) []string {
	parts := split(name)
	l.spellings = append(append(l.spellings, parts...), strings.Join(parts, ""))
	return parts
}

func split(name string) []string {
	return strings.Fields(strings.ToLower(words.Noun(strings.NewReplacer("-", " ", ".", " ").Replace(name))))
}

func (l *Lexicon) addType(t *schema.EntityType) {
	l.All = append(l.All, t.Number)
	for _, name := range slices.Compact([]string{t.Label(), t.Name}) {
		parts := l.nameWords(name)
		l.types.add(parts, t.Number, 0, english.TypeWords)
		if len(parts) > 1 {
			l.types.add(parts[len(parts)-1:], t.Number, Partial, english.TypeWords)
		}
	}
	// Where a graph has one type and no word for it, people call it by what the graph is about.
	unnamed := len(l.Schema.EntityTypes) == 1 && english.Anything.Has(l.noun(t.Number))
	if unnamed {
		for _, name := range []string{"person", "character", l.Schema.Name} {
			l.types.add(split(name), t.Number, Loose, english.TypeWords)
		}
	}
	if unnamed || english.People.Has(l.noun(t.Number)) {
		l.People = append(l.People, t.Number)
	}
	l.owned[t.Number] = l.addProperties(t.Properties, false, t.Number, split(t.Label()))
	isLabel := func(p *Property) bool { return p.Says(english.Labels) }
	if datatype.NameProperties(t) == nil && !slices.ContainsFunc(l.owned[t.Number], isLabel) {
		l.owned[t.Number] = append(l.owned[t.Number], l.addIDAsName(t.Number))
	}
}

// noun returns the last word of a type's name.
func (l *Lexicon) noun(entityType int) string {
	parts := split(l.Schema.Entity(entityType).Label())
	if len(parts) == 0 {
		return ""
	}
	return parts[len(parts)-1]
}

// TypesNamed returns the entity types that some words may name.
func (l *Lexicon) TypesNamed(typed []string) []Sense[int] { return l.types.find(typed) }

// PeopleAmong returns the types that "someone" means among some: Person, or failing that any for human beings.
func (l *Lexicon) PeopleAmong(types Types) Types {
	for _, sense := range l.TypesNamed([]string{"person"}) {
		if slices.Contains(types, sense.Item) {
			return Types{sense.Item}
		}
	}
	return types.Among(l.People)
}

// Types is a set of entity types, in schema order.
type Types []int

// Among returns those of the types that are also among the others.
func (t Types) Among(others Types) Types {
	var common Types
	for _, number := range t {
		if slices.Contains(others, number) {
			common = append(common, number)
		}
	}
	return common
}

// Overlaps reports whether the two sets have a type in common.
func (t Types) Overlaps(others Types) bool {
	return slices.ContainsFunc(t, func(number int) bool { return slices.Contains(others, number) })
}

// With returns the set with more types in it.
func (t Types) With(more ...int) Types {
	all := slices.Concat(t, more)
	slices.Sort(all)
	return slices.Compact(all)
}

// Key is the same for equal sets.
func (t Types) Key() string {
	var key []byte
	for _, number := range t {
		key = append(strconv.AppendInt(key, int64(number), 36), ' ')
	}
	return string(key)
}
