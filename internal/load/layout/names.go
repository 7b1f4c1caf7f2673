package layout

import (
	"path"
	"regexp"
	"strings"

	"striate/internal/load/table"
)

var (
	extensions   = regexp.MustCompile(`(?i)(\.(csv|tsv|tab|psv|txt|dat|edges|edgelist|xlsx|xlsm|gz|zip|graphml|xml|mapping|json|jsonl|ndjson|ijson|ftm))+$`)
	partSuffix   = regexp.MustCompile(`(?i)([-_. ]+(part[-_]?\d*|headers?|\d+))+$`)
	onlyAPart    = regexp.MustCompile(`(?i)^(part[-_.]?\d.*|headers?|data|[\d_-]+)$`)
	defaultSheet = regexp.MustCompile(`(?i)^(sheet|tabelle|feuil|hoja|foglio|blad|лист) ?\d*$`)
)

// IsPartName reports whether a name only numbers a part of a table, as part-00001 does.
func IsPartName(name string) bool { return onlyAPart.MatchString(name) }

// WithoutExtensions takes off those of data files, however many.
func WithoutExtensions(name string) string {
	if stem := extensions.ReplaceAllString(name, ""); stem != "" {
		return stem
	}
	return name
}

// StemOf is what a table is called, less any part number: Person for Person_0_0.csv and for Person/part-0.csv.
func StemOf(t *table.Table) string {
	if t.Sheet != "" && !defaultSheet.MatchString(t.Sheet) {
		return t.Sheet
	}
	stem := WithoutExtensions(path.Base(t.File.Path))
	if folder := path.Dir(t.File.Path); folder != "." && onlyAPart.MatchString(stem) {
		stem = path.Base(folder)
	}
	if whole := partSuffix.ReplaceAllString(stem, ""); whole != "" {
		return whole
	}
	return stem
}

// Singular undoes the usual English plurals of a word in lower case.
func Singular(word string) string {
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
