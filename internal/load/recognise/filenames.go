package recognise

import (
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/table"
)

var (
	entityWords = strings.Fields("node nodes vertex vertices entities nodelist")
	linkWords   = strings.Fields("edge edges edgelist link links relationship relationships rels relations")
	kindWords   = strings.Join(slices.Concat(entityWords, linkWords), "|")
	kindWord    = regexp.MustCompile(`(?i)(?:^|[-_. \[(]+)(` + kindWords + `)(?:[-_. \])]+|$)`)
)

// tableName is a stem taken apart around a word such as nodes or edges.
type tableName struct {
	before, after   string
	entities, links bool
}

func nameOf(t *table.Table) tableName {
	stem := layout.StemOf(t)
	at := kindWord.FindStringSubmatchIndex(stem)
	if at == nil {
		return tableName{after: stem}
	}
	entities := slices.Contains(entityWords, strings.ToLower(stem[at[2]:at[3]]))
	return tableName{before: stem[:at[0]], after: stem[at[1]:], entities: entities, links: !entities}
}

// typeFromName names a table's type after its file. It is empty if that only names the data set, as in
// quaker-nodes.csv beside quaker-edges.csv.
func typeFromName(t *table.Table, names []tableName) string {
	name := nameOf(t)
	if layout.IsPartName(name.after) && name.before == "" {
		return ""
	}
	if !name.entities && !name.links {
		return name.after
	}
	for _, other := range names {
		if (other.entities && name.links || other.links && name.entities) && other.before == name.before {
			name.before = ""
			if other.after == name.after {
				return ""
			}
		}
	}
	if name.after != "" {
		return name.after
	}
	return name.before
}

// tripleOf reads Person_knows_Person, or AccountTransferAccount given the entity types.
func tripleOf(stem string, types []string) (from, verb, to string) {
	parts := strings.Split(stem, "_")
	if n := len(parts); n >= 3 {
		from, verb, to = parts[0], strings.Join(parts[1:n-1], "_"), parts[n-1]
	}
	longest := 0
	for _, first := range types {
		for _, last := range types {
			size := len(first) + len(last)
			if size > longest && size < len(stem) &&
				strings.EqualFold(stem[:len(first)], first) && strings.EqualFold(stem[len(stem)-len(last):], last) {
				if middle := strings.Trim(stem[len(first):len(stem)-len(last)], "-_. "); middle != "" {
					from, verb, to, longest = first, middle, last, size
				}
			}
		}
	}
	return from, verb, to
}

// mentions reports whether a column is named after a type, as person_id or Person.id is after people.
func mentions(heading, typeName string) bool {
	isFiller := func(word string) bool { return word == "id" || sideOf(word) != neither }
	words := slices.DeleteFunc(infer.Words(heading), isFiller)
	return len(words) > 0 && layout.Singular(strings.Join(words, "")) == layout.Singular(layout.Plain(typeName))
}
