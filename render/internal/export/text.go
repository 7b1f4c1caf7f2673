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
	t.add(func(c *sheet.Column) (string, []string) { return c.Heading(), nil })
	view, s := table.View, table.Sheet
	// For the values of the links of paths, which no column reads.
	view.Whole = slices.ContainsFunc(table.Columns, func(c *sheet.Column) bool {
		return c.Link && c.Field == engine.FieldName
	})
	truncated, err := e.rows(ctx, view, func(row *engine.Row) {
		t.add(func(c *sheet.Column) (string, []string) {
			if s.HasPaths(row, c) {
				return pathCell(s.Report.Schema, c, row)
			}
			return c.Text(row), nil
		})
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
	waiting []line
	widths  []int // beside columns; nil until they are measured
	order   []int
	line    []string
}

// line is a row's cells, and the lines that follow it.
type line struct{ cells, below []string }

func (t *aligner) add(read func(*sheet.Column) (cell string, below []string)) {
	l := line{cells: make([]string, len(t.columns))}
	for i, c := range t.columns {
		text, below := read(c)
		l.cells[i], l.below = safetext.Visible(text), append(l.below, below...)
	}
	t.waiting = append(t.waiting, l)
	if t.widths != nil || len(t.waiting) >= measuredRows {
		t.flush()
	}
}

func (t *aligner) measure() {
	t.widths = make([]int, len(t.columns))
	var wide []int
	for i := range t.columns {
		for _, l := range t.waiting {
			t.widths[i] = max(t.widths[i], safetext.Width(l.cells[i]))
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
	for _, l := range t.waiting {
		t.line = t.line[:0]
		for _, i := range t.order {
			t.line = append(t.line, t.columns[i].Align(l.cells[i], t.widths[i]))
		}
		t.print(strings.TrimRight(strings.Join(t.line, "  "), " "), "\n")
		for _, step := range l.below {
			t.print(step, "\n")
		}
	}
	t.waiting = t.waiting[:0]
}
