package measure

import (
	"slices"
	"strings"

	"striate/schema"
)

// Over follows the kind in the name of a measure's property, as in "pagerank over transfer".
const Over = " over "

// KindOf returns the measure that a property shows, if it shows one.
func KindOf(p schema.Property) (Kind, bool) {
	first, _, found := strings.Cut(p.Name, Over)
	return Kind(first), found && p.Attached != "" && slices.Contains(Kinds, Kind(first))
}

// Synonyms lists other nouns for a value of the measure.
func (k Kind) Synonyms() []string {
	return map[Kind][]string{
		Betweenness: {"brokerage"}, PageRank: {"influence"}, Component: {"island"}, Community: {"cluster"},
	}[k]
}

// Groups reports whether the measure's values number groups, and are not amounts.
func (k Kind) Groups() bool { return k == Component || k == Community }
