package export

import (
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/text/safetext"
)

// A table's columns are as wide as its first rows need, up to a bound. A longer cell is never cut, so its column goes
// to the end of the line, where it pushes no other out of sight.
const (
	measuredRows = 1000
	widestColumn = 60
)

func (e *exporter) text(ctx context.Context) error {
	tables, err := e.tables(ctx)
	if err != nil {
		return err
	}
	for i, table := range tables {
		if i > 0 {
			e.print("\n")
		}
		if err := e.textTable(ctx, table); err != nil {
			return err
		}
	}
	return nil
}

func (e *exporter) textTable(ctx context.Context, table *sheet.Selection) error {
	t := &aligner{exporter: e, columns: table.Columns}
	t.add((*sheet.Column).Heading)
	truncated, err := e.rows(ctx, table.View, func(row *engine.Row) {
		t.add(func(c *sheet.Column) string { return c.Text(row) })
	})
	if err != nil {
		return err
	}
	t.flush()
	for _, notice := range e.noticesOf(table, truncated) {
		e.print(notice, "\n")
	}
	said, err := counts(ctx, table, truncated)
	if said != "" {
		e.print("\n", safetext.Visible(said), "\n")
	}
	return err
}

// aligner holds the first lines back until it has measured them.
type aligner struct {
	*exporter
	columns []*sheet.Column
	waiting [][]string
	widths  []int // beside columns; nil until they are measured
	order   []int
	line    []string
}

func (t *aligner) add(text func(*sheet.Column) string) {
	cells := make([]string, len(t.columns))
	for i, c := range t.columns {
		cells[i] = safetext.Visible(text(c))
	}
	t.waiting = append(t.waiting, cells)
	if t.widths != nil || len(t.waiting) >= measuredRows {
		t.flush()
	}
}

func (t *aligner) measure() {
	t.widths = make([]int, len(t.columns))
	var wide []int
	for i := range t.columns {
		for _, cells := range t.waiting {
			t.widths[i] = max(t.widths[i], safetext.Width(cells[i]))
		}
		if t.widths[i] > widestColumn {
			t.widths[i], wide = widestColumn, append(wide, i)
		} else {
			t.order = append(t.order, i)
		}
	}
	t.order = slices.Concat(t.order, wide)
}

func (t *aligner) flush() {
	if t.widths == nil {
		t.measure()
	}
	for _, cells := range t.waiting {
		t.line = t.line[:0]
		for _, i := range t.order {
			t.line = append(t.line, t.columns[i].Align(cells[i], t.widths[i]))
		}
		t.print(strings.TrimRight(strings.Join(t.line, "  "), " "), "\n")
	}
	t.waiting = t.waiting[:0]
}
