package results

import (
	"context"
	"strings"

	"striate/internal/text/safetext"
)

// A table's columns are as wide as its first rows need, up to a bound. A longer cell pushes its row out, and is never cut.
const (
	measuredRows = 1000
	widestColumn = 60
)

func (e *exporter) text(ctx context.Context) error {
	pagers, err := e.tables(ctx)
	if err != nil {
		return err
	}
	for i, p := range pagers {
		if i > 0 {
			e.print("\n")
		}
		t := &textTable{exporter: e, columns: p.Columns, widths: make([]int, len(p.Columns))}
		t.add(cellsOf(p.Columns, (*Column).Heading))
		truncated, err := e.rows(ctx, p.source, func(row *Row) {
			t.add(cellsOf(p.Columns, func(c *Column) string { return c.Text(row) }))
		})
		if err != nil {
			return err
		}
		t.flush()
		for _, notice := range e.notices(p, truncated) {
			e.print(notice, "\n")
		}
	}
	return nil
}

func cellsOf(columns []*Column, text func(*Column) string) []string {
	cells := make([]string, len(columns))
	for i, c := range columns {
		cells[i] = safetext.Visible(text(c))
	}
	return cells
}

type textTable struct {
	*exporter
	columns []*Column
	widths  []int
	added   int
	waiting [][]string
}

func (t *textTable) add(cells []string) {
	t.waiting = append(t.waiting, cells)
	if t.added++; t.added > measuredRows {
		t.flush()
		return
	}
	for i, cell := range cells {
		t.widths[i] = max(t.widths[i], min(safetext.Width(cell), widestColumn))
	}
}

func (t *textTable) flush() {
	for _, cells := range t.waiting {
		for i, c := range t.columns {
			cells[i] = c.Align(cells[i], t.widths[i])
		}
		t.print(strings.TrimRight(strings.Join(cells, "  "), " "), "\n")
	}
	t.waiting = t.waiting[:0]
}

// Align pads a cell or heading to a width: a number's on the left, and any other on the right.
func (c *Column) Align(text string, width int) string {
	if c.Type.Kind.IsNumber() {
		return safetext.PadLeft(text, width)
	}
	return safetext.Pad(text, width)
}
