package join

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/store/graph"
	"striate/schema"
)

const (
	mostSampled   = 50_000 // values of a column that the others are compared with
	mostColumns   = 200
	mostProposals = 12
	longValue     = 9 // letters and digits: one phone or address in common is no chance, as one town is
)

// Propose finds joins between types that the sources' own links do not connect, and spellings of one id. It leaves
// out those that are known, and lists the best first. They may ignore the calling code, if one is given.
func Propose(columns []Column, known []Join, code Difference) []Outcome {
	ignore := Differences
	if code != "" {
		ignore = append(slices.Clip(ignore), code)
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(c Column) bool {
		return !c.IsOpen() && !slices.ContainsFunc(columns, c.mayMeet)
	})
	all := compare(columns[:min(len(columns), mostColumns)], ignore)
	var found []Outcome
	offer := func(j Join, from, to Column) {
		isKnown := slices.ContainsFunc(known, j.SamePair)
		if isKnown || len(found) == mostProposals {
			return
		}
		o := simplest(j, from, to, ignore)
		if o.Match+o.Twice > 0 || o.Makes {
			o.Proposed = true
			found, known = append(found, o), append(slices.Clip(known), j)
		}
	}
	pairs := overlapping(all)
	for _, p := range pairs {
		if j, from, to, direct := p.join(); direct {
			offer(j, from, to)
		}
	}
	for _, p := range pairs {
		_, _, _, direct := p.join()
		isChance := p.shared == 1 && p.a.length < longValue*p.a.filled
		if !direct && !isChance && !linksAlready(known, p.a) && !linksAlready(known, p.b) {
			shared := Column{Type: unusedName(TypeFor(p.a.Property), all), Unlisted: true, Values: noValues}
			offer(Join{From: p.a.Name(), To: shared.Type, Link: LinkFor(p.a.Property)}, p.a.Column, shared)
			shared.Values = p.a.Values
			offer(Join{From: p.b.Name(), To: shared.Type, Link: LinkFor(p.b.Property)}, p.b.Column, shared)
		}
	}
	for _, c := range all {
		if c.IsOpen() && c.distinct < c.filled {
			offer(Join{From: c.Type, To: c.Type}, c.Column, c.Column)
		}
	}
	return found
}

func noValues(func(uint32, string) bool) {}

// mayMeet includes the ends of one table, which may have been given two types though they are of one.
func (c Column) mayMeet(other Column) bool {
	return c.Part != other.Part || c.IsOpen() && other.IsOpen() && c.Type != other.Type
}

func linksAlready(known []Join, c *profile) bool {
	return slices.ContainsFunc(known, func(j Join) bool { return j.From == c.Name() && j.Link != "" })
}

// profile is what a sample shows of a column.
type profile struct {
	Column
	filled, distinct int              // telling values, and how many of them differ
	length           int              // of all of them
	shares           map[*profile]int // how many of them another column has
}

// identifies reports whether the values tell entities apart, unlike those of a country or a currency.
func (p *profile) identifies() bool { return 5*p.distinct >= 3*p.filled }

// tellingKey is empty for a value that two sources could share by chance, as small numbers, amounts and dates are.
func tellingKey(value string, ignore []Difference) string {
	const fewestDigits, fewestLetters = 6, 4
	key := Key(value, ignore)
	if strings.ContainsFunc(key, unicode.IsLetter) {
		if len(key) < fewestLetters || infer.Kind(value) == schema.Date {
			return ""
		}
		return key
	}
	isAmount := strings.ContainsAny(value, ".,") && infer.Kind(value) == schema.Float
	if len(key) < fewestDigits || isAmount || infer.Kind(value) == schema.Date {
		return ""
	}
	return key
}

// compare indexes the first values of every column, and then looks up all the values of those that may meet another.
func compare(columns []Column, ignore []Difference) (all []*profile) {
	var keys graph.Index
	var owners [][]*profile // beside keys
	for _, c := range columns {
		p := &profile{Column: c, shares: map[*profile]int{}}
		all = append(all, p)
		seen, keyOf := 0, tellingKey
		if !slices.ContainsFunc(columns, c.mayMeet) {
			keyOf = Key // only its own spellings are compared
		}
		for _, value := range c.Values {
			if seen == mostSampled {
				break
			}
			seen++
			key := keyOf(value, ignore)
			if key == "" {
				continue
			}
			n, added := keys.Add(key)
			if added {
				owners = append(owners, nil)
			}
			p.filled, p.length = p.filled+1, p.length+len(key)
			if !slices.Contains(owners[n], p) {
				owners[n], p.distinct = append(owners[n], p), p.distinct+1
			}
		}
	}
	for _, p := range all {
		if p.filled == 0 || !slices.ContainsFunc(columns, p.mayMeet) {
			continue
		}
		counted := make([]bool, keys.Len())
		for _, value := range p.Values {
			n, found := keys.Find(Key(value, ignore))
			if !found || counted[n] {
				continue
			}
			counted[n] = true
			for _, owner := range owners[n] {
				owner.shares[p]++
			}
		}
	}
	return all
}

// pair is two columns with values in common.
type pair struct {
	a, b   *profile
	shared int
}

func overlapping(all []*profile) (pairs []pair) {
	for i, a := range all {
		for _, b := range all[i+1:] {
			shared := max(a.shares[b], b.shares[a])
			enough := shared >= 3 || shared > 0 && (a.IsOpen() || b.IsOpen() || 5*shared >= min(a.distinct, b.distinct))
			telling := enough && (a.identifies() || b.identifies())
			if a.mayMeet(b.Column) && (telling || a.isNamedAfter(b.Column) || b.isNamedAfter(a.Column)) {
				pairs = append(pairs, pair{a, b, shared})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.shared, a.shared) })
	return pairs
}

// isNamedAfter takes company_id for a reference to the ids of companies, however small they are.
func (c Column) isNamedAfter(ids Column) bool {
	name := strings.TrimSuffix(layout.Plain(c.Property), "id")
	return ids.Property == "" && name != "" && layout.Singular(name) == layout.Singular(layout.Plain(ids.Type))
}

// rank is higher for the column that the other is more likely to refer to.
func (p *profile) rank(other *profile) int {
	switch {
	case p.Property == "" && !p.Unlisted:
		return 4
	case p.Names && p.identifies() && (other.IsOpen() || other.Property != ""):
		return 3
	case p.IsOpen():
		return 2
	}
	return 0
}

// join reports false where neither column refers to the other, as with the addresses of people and of companies.
func (p pair) join() (j Join, from, to Column, direct bool) {
	a, b := p.a, p.b
	if cmp.Or(cmp.Compare(a.rank(b), b.rank(a)), cmp.Compare(a.distinct, b.distinct)) > 0 {
		a, b = b, a
	}
	return Between(a.Column, b.Column), a.Column, b.Column, b.rank(a) > 0
}

// Between returns the usual join of two columns: the entities of an open type are merged, and any others linked.
func Between(from, to Column) Join {
	j := Join{From: from.Name(), To: to.Name()}
	switch {
	case from.IsOpen():
	case from.Property == "" || from.Names:
		j.Link = "matches"
	default:
		j.Link = LinkFor(from.Property)
	}
	return j
}

// subject is the words of a property's name that say what it refers to: phone in phone_number.
func subject(property string) []string {
	words := infer.Words(property)
	for len(words) > 1 && slices.Contains([]string{"id", "number", "no", "nr", "name"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	return words
}

// LinkFor names the link from an entity to what its property refers to.
func LinkFor(property string) string {
	return strings.Join(append([]string{"has"}, subject(property)...), "_")
}

// TypeFor names a type whose entities are the values of a property.
func TypeFor(property string) string {
	var name strings.Builder
	for _, word := range subject(property) {
		first, size := utf8.DecodeRuneInString(word)
		name.WriteString(string(unicode.ToUpper(first)) + word[size:])
	}
	return cmp.Or(name.String(), "Value")
}

func unusedName(name string, all []*profile) string {
	for slices.ContainsFunc(all, func(p *profile) bool { return p.Type == name }) {
		name += "Value"
	}
	return name
}
