package layout

import (
	"fmt"
	"slices"
	"strings"

	"striate/internal/load/infer"
	"striate/internal/load/table"
	"striate/schema"
)

// ColumnKeys are the names by which a mapping knows the columns: a repeated or blank heading gives way to its place.
func ColumnKeys(header []string) []string {
	keys, taken := make([]string, len(header)), map[string]bool{}
	for i, cell := range header {
		keys[i] = Heading(header, i)
		if taken[cell] {
			keys[i] = Heading(nil, i)
		}
		taken[cell] = true
	}
	return keys
}

// QuoteAll lists headings for a message.
func QuoteAll(names []string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprintf("%q", names), "[]"), `" "`, `", "`)
}

// WithoutHeader takes the first row for data, and names the columns by their places.
func WithoutHeader(t *table.Table) *table.Table {
	header := make([]string, len(t.Header))
	for i := range header {
		header[i] = Heading(nil, i)
	}
	return t.WithHeader(header)
}

// StartsWithData reports whether what was taken for the header has numbers or dates, or values like those under it.
func StartsWithData(t *table.Table) bool {
	if len(t.Header) < 2 {
		return false
	}
	isValue := func(cell string) bool { return infer.Kind(cell) != schema.String }
	if slices.ContainsFunc(t.Header[:min(len(t.Header), 4)], isValue) {
		return true
	}
	unnumbered := func(cell string) string { return strings.TrimRight(cell, "0123456789") }
	likeAHeading := func(cell string) bool {
		return cell != "" && slices.ContainsFunc(t.Header[:2], func(first string) bool {
			return cell == first || first != unnumbered(first) && unnumbered(cell) == unnumbered(first)
		})
	}
	return slices.ContainsFunc(t.Sample, func(row []string) bool {
		return !slices.Equal(row, t.Header) && slices.ContainsFunc(row[:min(len(row), 2)], likeAHeading)
	})
}

// ReadDirection reads a cell such as Directed or Undirected.
func ReadDirection(cell string) (undirected, known bool) {
	undirected = strings.EqualFold(cell, "undirected") || strings.EqualFold(cell, "mutual")
	return undirected, undirected || strings.EqualFold(cell, "directed")
}
