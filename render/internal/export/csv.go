package export

import (
	"context"
	"math"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/valuetext"
	"striate/internal/text/safetext"
	"striate/schema"
)

// csvWithMark starts with a byte order mark, without which Excel takes the file for a local code page.
func (e *exporter) csvWithMark(ctx context.Context) error {
	e.print("\ufeff")
	return e.csv(ctx)
}

// csv writes one header. The entities and the relationships of a union share it, each blank in the other's columns.
func (e *exporter) csv(ctx context.Context) error {
	tables, err := e.tables(ctx)
	if err != nil {
		return err
	}
	notices, err := e.notices(ctx, tables...)
	if err != nil {
		return err
	}
	var header []string
	headings := make([][]string, len(tables))
	for i, table := range tables {
		headings[i] = e.addIDs(table)
		for _, heading := range headings[i] {
			if !slices.Contains(header, heading) {
				header = append(header, heading)
			}
		}
	}
	// A notice is a column and not a last line, so that every line is a row, and sorting cannot lose it.
	headerEnd, rowEnd := "\n", "\n"
	if len(notices) > 0 {
		headerEnd, rowEnd = ",notice\n", ","+csvText(strings.Join(notices, "; "))+"\n"
	}
	e.csvLine(len(header), func(i int) string { return csvText(header[i]) }, headerEnd)
	for i, table := range tables {
		columns := make([]*sheet.Column, len(header))
		for j, heading := range headings[i] {
			columns[slices.Index(header, heading)] = table.Columns[j]
		}
		if err := e.csvRows(ctx, table.View, columns, rowEnd); err != nil {
			return err
		}
	}
	return nil
}

// csvRows leaves a cell blank where its column is nil.
func (e *exporter) csvRows(ctx context.Context, view engine.View, columns []*sheet.Column, end string) error {
	var values []schema.Value
	_, err := e.rows(ctx, view, func(row *engine.Row) {
		e.csvLine(len(columns), func(i int) string {
			if columns[i] == nil {
				return ""
			}
			values = columns[i].Append(values[:0], row)
			return csvCell(columns[i].Type, values)
		}, end)
	})
	return err
}

func (e *exporter) csvLine(cells int, text func(int) string, end string) {
	for i := range cells {
		if i > 0 {
			e.print(",")
		}
		e.print(text(i))
	}
	e.print(end)
}

func (e *exporter) abortCSV(notice string) { e.print(csvText(notice), "\n") }

// csvCell leaves a null empty.
func csvCell(t *schema.Type, values []schema.Value) string {
	switch {
	case len(values) == 0 || len(values) == 1 && values[0].IsNull():
		return ""
	case len(values) == 1 && values[0].Kind().IsNumber() && !math.IsInf(values[0].Float(), 0):
		return spell(t, values)
	}
	return csvText(spell(t, values))
}

// spell writes a value as a graph folder does, and several as a JSON array.
func spell(t *schema.Type, values []schema.Value) string {
	if len(values) == 1 {
		return valuetext.Spell(t, values[0])
	}
	return valuetext.Spell(schema.Of(schema.List, t), schema.NewCollection(schema.List, values))
}

// csvText quotes empty text, which encoding/csv cannot, and any text that a spreadsheet might split.
func csvText(text string) string {
	text = safetext.VisibleLines(safetext.Cell(text))
	if text == "" || strings.ContainsAny(text, "\",;\n") || strings.TrimSpace(text) != text {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
