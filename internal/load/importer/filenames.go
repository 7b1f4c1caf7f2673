package importer

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
)

var (
	extensions   = regexp.MustCompile(`(?i)(\.(csv|tsv|tab|psv|txt|dat|edges|edgelist|xlsx|xlsm|gz|zip|graphml|xml|mapping|json|jsonl|ndjson|ijson|ftm))+$`)
	partSuffix   = regexp.MustCompile(`(?i)([-_. ]+(part[-_]?\d*|headers?|\d+))+$`)
	onlyAPart    = regexp.MustCompile(`(?i)^(part[-_.]?\d.*|headers?|data|[\d_-]+)$`)
	defaultSheet = regexp.MustCompile(`(?i)^(sheet|tabelle|feuil|hoja|foglio|blad|лист) ?\d*$`)

	entityWords = strings.Fields("node nodes vertex vertices entities nodelist")
	linkWords   = strings.Fields("edge edges edgelist link links relationship relationships rels relations")
	kindWord    = regexp.MustCompile(`(?i)(?:^|[-_. \[(]+)(` + strings.Join(slices.Concat(entityWords, linkWords), "|") + `)(?:[-_. \])]+|$)`)
)

func withoutExtensions(name string) string {
	if stem := extensions.ReplaceAllString(name, ""); stem != "" {
		return stem
	}
	return name
}

// stemOf is what a table is called, less any part number: Person for Person_0_0.csv and for Person/part-0.csv.
func stemOf(t *table.Table) string {
	if t.Sheet != "" && !defaultSheet.MatchString(t.Sheet) {
		return t.Sheet
	}
	stem := withoutExtensions(path.Base(t.File.Path))
	if folder := path.Dir(t.File.Path); folder != "." && onlyAPart.MatchString(stem) {
		stem = path.Base(folder)
	}
	if whole := partSuffix.ReplaceAllString(stem, ""); whole != "" {
		return whole
	}
	return stem
}

// tableName is a stem taken apart around a word such as nodes or edges.
type tableName struct {
	before, after   string
	entities, links bool
}

func nameOf(t *table.Table) tableName {
	stem := stemOf(t)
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
	if onlyAPart.MatchString(name.after) && name.before == "" {
		return ""
	}
	if !name.entities && !name.links {
		return name.after
	}
	for _, other := range names {
		if (other.entities && name.links || other.links && name.entities) && other.before == name.before {
			if name.before = ""; other.after == name.after {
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
			if size > longest && size < len(stem) && strings.EqualFold(stem[:len(first)], first) && strings.EqualFold(stem[len(stem)-len(last):], last) {
				if middle := strings.Trim(stem[len(first):len(stem)-len(last)], "-_. "); middle != "" {
					from, verb, to, longest = first, middle, last, size
				}
			}
		}
	}
	return from, verb, to
}

func singular(word string) string {
	switch {
	case word == "people":
		return "person"
	case strings.HasSuffix(word, "ies"):
		return strings.TrimSuffix(word, "ies") + "y"
	case strings.HasSuffix(word, "sses"):
		return strings.TrimSuffix(word, "es")
	case strings.HasSuffix(word, "ss"):
		return word
	}
	return strings.TrimSuffix(word, "s")
}

// mentions reports whether a column is named after a type, as person_id or Person.id is after people.
func mentions(heading, typeName string) bool {
	words := slices.DeleteFunc(infer.Words(heading), func(word string) bool { return word == "id" || sideOf(word) != neither })
	return len(words) > 0 && singular(strings.Join(words, "")) == singular(plain(typeName))
}
