package export

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/text/safetext"
	"striate/schema"
)

const (
	largestExact = 999_999_999_999_999 // a spreadsheet keeps 15 digits
	xlsxWidth    = 20
)

// firstExactDay is where spreadsheets begin to agree on dates: Excel has a 29 February 1900, and nothing before 1900.
var firstExactDay = time.Date(1900, time.March, 1, 0, 0, 0, 0, time.UTC)

var sheetNames = map[engine.Listing]string{
	engine.Matches: "matches", engine.Assignments: "matches", engine.Entities: "entities", engine.Links: "links",
	engine.Relationships: "links", engine.Totals: "totals",
}

// workbook is an xlsx file that is being made.
type workbook struct {
	*excelize.File
	heading, date, dateTime int // styles
}

// xlsx gives each table a sheet. Numbers and dates keep their types, and text is never a formula.
func (e *exporter) xlsx(ctx context.Context) (err error) {
	tables, err := e.tables(ctx)
	if err != nil {
		return err
	}
	book := &workbook{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }() // it removes the temporary files of large sheets
	if err := book.prepare(sheetNames[tables[0].View.Listing]); err != nil {
		return err
	}
	for _, table := range tables {
		if err := e.xlsxSheet(ctx, book, table); err != nil {
			return err
		}
	}
	return book.Write(e.out)
}

func (b *workbook) prepare(firstSheet string) error {
	var errs [4]error
	b.heading, errs[0] = b.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	b.date, errs[1] = b.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	b.dateTime, errs[2] = b.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	errs[3] = b.SetSheetName(b.GetSheetName(0), firstSheet)
	return errors.Join(errs[:]...)
}

// startSheet writes a header that stays in view.
func (b *workbook) startSheet(name string, headings []string) (*excelize.StreamWriter, error) {
	if _, err := b.NewSheet(name); err != nil {
		return nil, err
	}
	stream, err := b.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	var header []any
	for _, heading := range headings {
		header = append(header, excelize.Cell{StyleID: b.heading, Value: safetext.Visible(heading)})
	}
	return stream, errors.Join(
		stream.SetColWidth(1, max(len(header), 1), xlsxWidth),
		stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		stream.SetRow("A1", header))
}

func (e *exporter) xlsxSheet(ctx context.Context, book *workbook, table *sheet.Selection) error {
	notices, err := e.notices(ctx, table)
	if err != nil {
		return err
	}
	headings := e.addIDs(table)
	if len(notices) > 0 {
		headings = append(headings, "notice")
	}
	stream, err := book.startSheet(sheetNames[table.View.Listing], headings)
	if err != nil {
		return err
	}
	line := 1
	truncated, err := sheet.Each(ctx, e.answer, table.View, max(e.Limit, 0), func(row *engine.Row) error {
		line++
		cells, err := book.cells(table.Columns, row, line)
		if err != nil {
			return err
		}
		if len(notices) > 0 {
			cells = append(cells, strings.Join(notices, "; "))
		}
		e.summary.Items++
		return stream.SetRow(fmt.Sprint("A", line), cells)
	})
	e.summary.Truncated = e.summary.Truncated || truncated
	if err != nil {
		return err
	}
	return stream.Flush()
}

// cells refuses what a sheet cannot hold, which excelize would cut short without a word.
func (b *workbook) cells(columns []*sheet.Column, row *engine.Row, line int) ([]any, error) {
	if line > excelize.TotalRows {
		return nil, fmt.Errorf("a sheet holds at most %d rows; set a limit, or export CSV", excelize.TotalRows-1)
	}
	cells := make([]any, len(columns), len(columns)+1)
	for i, c := range columns {
		cells[i] = b.cell(c.Type, c.Append(nil, row))
		text, _ := cells[i].(string)
		if len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
			const tooLong = "in row %d, %s is longer than the %d characters that a cell holds; hide it, or export CSV"
			return nil, fmt.Errorf(tooLong, line, safetext.Quote(c.Heading()), excelize.TotalCellChars)
		}
	}
	return cells, nil
}

// cell is text wherever a spreadsheet's own types would change the value.
func (b *workbook) cell(t *schema.Type, values []schema.Value) any {
	if len(values) == 0 {
		return nil
	}
	switch v := values[0]; {
	case len(values) > 1:
	case v.IsNull():
		return nil
	case v.Kind() == schema.Int && math.Abs(v.Float()) <= largestExact:
		return v.Whole()
	case v.Kind() == schema.Float && math.Abs(v.Float()) <= math.MaxFloat64:
		return v.Float()
	case v.Kind() == schema.Date && !v.Time().Before(firstExactDay):
		return excelize.Cell{StyleID: b.date, Value: v.Time()}
	case v.Kind() == schema.DateTime && !v.Time().Before(firstExactDay) && v.Time().Nanosecond() == 0:
		return excelize.Cell{StyleID: b.dateTime, Value: v.Time()}
	}
	return safetext.VisibleLines(spell(t, values))
}
