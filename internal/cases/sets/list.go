package sets

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"striate/internal/files/textfile"
	"striate/internal/text/safetext"
)

// List is a pasted text or a file, divided in each way that may give its items.
type List struct {
	From    string // for people: "the file suspects.csv"
	columns []column
}

// column is one way to get items. Its first may be a heading.
type column struct {
	items  []string
	types  []string // beside items, where a table says each one's type
	number int      // from 1, in a table of several columns
}

const (
	largestFile = 256 << 20
	mostColumns = 30
)

// ReadList reads a text file, in any encoding.
func ReadList(path, shown string) (List, error) {
	data, err := textfile.ReadFile(path, largestFile)
	if err != nil {
		return List{}, err
	}
	if slices.Contains(data, 0) {
		return List{}, fmt.Errorf("%s is not text: save it as CSV, or with an item on each line", shown)
	}
	return ParseList("the file "+shown, string(data))
}

// ParseList takes an item from each line, or from each column of a table. One line is divided into items itself.
func ParseList(from, text string) (List, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	lines := tidied(strings.Split(text, "\n"))
	if len(lines) == 0 {
		return List{}, errors.New(from + " is empty")
	}
	l := List{From: from, columns: []column{{items: lines}}}
	for _, delimiter := range "\t,;|" {
		if !strings.ContainsRune(lines[0], delimiter) {
			continue
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = delimiter, true, -1
		rows, err := reader.ReadAll()
		if err != nil {
			return List{}, fmt.Errorf("%s: %w", from, err)
		}
		if len(rows) == 1 {
			l.columns = append(l.columns, column{items: tidied(rows[0])})
		} else {
			l.columns = append(l.columns, columnsOf(rows)...)
		}
	}
	return l, nil
}

func tidy(item string) string {
	item = strings.TrimSpace(strings.TrimRight(strings.TrimSpace(item), ",;"))
	if last := len(item) - 1; last > 0 && item[0] == '"' && item[last] == '"' && strings.Count(item, `"`) == 2 {
		item = item[1:last]
	}
	if item != "" && safetext.Cell(item[1:]) == item { // as our exports keep +44… from being a formula
		return item[1:]
	}
	return item
}

func tidied(items []string) (kept []string) {
	for _, item := range items {
		if item = tidy(item); item != "" {
			kept = append(kept, item)
		}
	}
	return kept
}

func columnsOf(rows [][]string) (columns []column) {
	typeAt := slices.IndexFunc(rows[0], func(heading string) bool { return strings.EqualFold(tidy(heading), "type") })
	for at, heading := range rows[0][:min(len(rows[0]), mostColumns)] {
		c := column{number: at + 1}
		for _, row := range rows {
			if at >= len(row) || tidy(row[at]) == "" {
				continue
			}
			c.items = append(c.items, tidy(row[at]))
			if typeAt >= 0 && strings.EqualFold(tidy(heading), "id") {
				c.types = append(c.types, tidy(row[min(typeAt, len(row)-1)]))
			}
		}
		if c.items != nil && at != typeAt {
			columns = append(columns, c)
		}
	}
	return columns
}
