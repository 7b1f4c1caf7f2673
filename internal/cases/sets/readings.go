package sets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/schema"
)

// Reading is one way to take a list's items for entities.
type Reading struct {
	By      string // "Person id", "airport code", "name"
	Column  string // of a table: its heading, or else its number
	Set     Set
	Found   int      // items
	Unfound []string // the items that nothing has
	Shared  int      // how many items stand for several entities, all of which are in the set
}

// Words says how the list is read.
func (r Reading) Words() string {
	if r.Column != "" && r.By != byTypeAndID {
		return "column " + r.Column + " as " + r.By
	}
	return r.By
}

// Tally says how much of the list was found.
func (r Reading) Tally() string {
	text := words.Figure(r.Found) + " of " + words.Figure(r.Found+len(r.Unfound)) + " found"
	if r.Shared > 0 {
		text += ", as " + r.Set.Size()
	}
	return text
}

// Lack names the first items that were not found. It is empty if all were.
func (r Reading) Lack() string {
	const mostNamed, longest = 3, 40
	var named []string
	for _, item := range r.Unfound[:min(len(r.Unfound), mostNamed)] {
		named = append(named, safetext.Quote(safetext.Truncate(item, longest, "…")))
	}
	if more := len(r.Unfound) - mostNamed; more > 0 {
		named = append(named, words.Figure(more)+" more")
	}
	if named == nil {
		return ""
	}
	return "not found: " + words.List(named, "and")
}

// Readings lists the ways in which a list picks out entities. Those that find most of their items come first,
// and then those with the fewest entities for each.
func (l List) Readings(ctx context.Context, source engine.Source, options engine.Options) ([]Reading, error) {
	var all []Reading
	f := finder{ctx, source, options}
	for _, c := range l.columns {
		found, err := f.inEveryWay(c)
		if err != nil {
			return nil, err
		}
		for _, way := range found {
			all = append(all, l.reading(source.Catalog().Schema, c, way))
		}
	}
	if all == nil {
		return nil, fmt.Errorf("nothing in %s picks out an entity, by its id, its name or a value", l.From)
	}
	share := func(r Reading) float64 { return float64(r.Found) / float64(r.Found+len(r.Unfound)) }
	slices.SortStableFunc(all, func(a, b Reading) int {
		return cmp.Or(cmp.Compare(share(b), share(a)), b.Found-a.Found, len(a.Set.Members)-len(b.Set.Members))
	})
	return all, nil
}

// InDoubt reports whether another of some readings finds as much as the first, and gives other entities.
func InDoubt(readings []Reading) bool {
	first := readings[0]
	return slices.ContainsFunc(readings[1:], func(r Reading) bool {
		return r.Found >= first.Found && len(r.Unfound) <= len(first.Unfound) &&
			!slices.Equal(r.Set.Members, first.Set.Members)
	})
}

func (l List) reading(s *schema.Schema, c column, w way) Reading {
	r := Reading{By: w.by}
	if c.number > 0 {
		r.Column = fmt.Sprint(c.number)
	}
	var entities []engine.Entity
	seen := map[[2]string]bool{}
	for i, item := range c.items {
		key := [2]string{item}
		if c.types != nil {
			key[1] = c.types[i]
		}
		switch found := w.found[i]; {
		case seen[key]:
		case len(found) > 0:
			entities, r.Found, r.Shared = append(entities, found...), r.Found+1, r.Shared+min(len(found)-1, 1)
		case i > 0 || !w.isHeading(item):
			r.Unfound = append(r.Unfound, item)
		case c.number > 0:
			r.Column = item
		}
		seen[key] = true
	}
	r.Set = Of("", s, entities)
	r.Set.From = strings.TrimSuffix(l.From+", by "+r.Words()+": "+r.Tally()+"; "+r.Lack(), "; ")
	return r
}

// isHeading reports whether a first item that was not found names its column. If in doubt, it is reported.
func (w way) isHeading(item string) bool {
	typed := strings.FieldsFunc(strings.ToLower(item), isBetweenWords)
	own := strings.FieldsFunc(strings.ToLower(w.by), isBetweenWords)
	return len(typed) > 0 && slices.ContainsFunc(own, func(word string) bool {
		return typed[len(typed)-1] == word || typed[len(typed)-1] == words.Plural(word)
	}) && !strings.ContainsAny(item, "0123456789")
}

func isBetweenWords(r rune) bool { return strings.ContainsRune(" _-.:~", r) }
