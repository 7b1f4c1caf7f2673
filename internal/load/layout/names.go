package layout

import (
	"cmp"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"striate/internal/load/table"
)

var (
	extensions = regexp.MustCompile(`(?i)(\.(csv|tsv|tab|psv|txt|dat|edges|edgelist|xlsx|xlsm|ods|gz|zip|` +
		`graphml|gexf|gml|xml|mapping|json|jsonl|ndjson|ijson|ftm|log|sqlite3?|db3?|` +
		`((snappy|zstd|gzip|lz4)\.)?parquet|pq))+$`)
	headerWord   = regexp.MustCompile(`(?i)(^|[-_. ])headers?[-_. ]`)
	partSuffix   = regexp.MustCompile(`(?i)([-_. ]+(part[-_]?\d*|headers?|\d+))+$`)
	onlyAPart    = regexp.MustCompile(`(?i)^(part[-_.]?\d.*|headers?|data(_\d+)?|[\d_-]+|[\da-f]{32}-\d+)$`)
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
	if folder, partitions := Partitions(t.File); folder != "." && IsPartName(stem) {
		stem = path.Base(folder)
	} else if partitions != nil && IsPartName(stem) && t.File.Root != "" {
		stem = t.File.Root
	}
	stem = cmp.Or(headerWord.ReplaceAllString(stem, "$1"), stem)
	if whole := partSuffix.ReplaceAllString(stem, ""); whole != "" {
		return whole
	}
	return stem
}

// Partition is a column's value that Spark or Hive has written as a folder, such as day=2024-03-01.
type Partition struct{ Column, Value string }

// Partitions returns those that a file is in, outermost first, and the folder above them.
func Partitions(f *table.File) (folder string, partitions []Partition) {
	for folder = path.Dir(f.Path); ; folder = path.Dir(folder) {
		column, value, found := strings.Cut(path.Base(folder), "=")
		if !found || column == "" {
			return folder, partitions
		}
		if unescaped, err := url.PathUnescape(value); err == nil {
			value = unescaped
		}
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		partitions = slices.Insert(partitions, 0, Partition{column, value})
	}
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
