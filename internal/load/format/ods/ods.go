// Package ods reads OpenDocument spreadsheets.
package ods

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"

	"striate/internal/load/format"
	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
)

// Format reads a table from each sheet that has one.
var Format = format.Format{Extensions: []string{".ods"}, Read: read}

// maxRows is past any spreadsheet's. The empty rows that fill a sheet up to its end are written as one.
const maxRows = 1 << 25

type reader struct {
	ctx     context.Context
	file    *table.File
	sink    format.Sink
	decoder *xmlfile.Decoder

	sheet   *table.Sheet
	line    int // of the current row
	repeats int
	cells   []table.Cell
	column  int
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	sink.Progress(in.File)
	archive, err := in.Zip("an ods spreadsheet")
	if err != nil {
		return err
	}
	content, err := archive.Open("content.xml")
	if err != nil {
		return fmt.Errorf("%s: not an ods spreadsheet, or one with a password; save it again without one", in.Name)
	}
	defer func() { _ = content.Close() }()
	r := &reader{ctx: ctx, file: in.File, sink: sink, decoder: xmlfile.New(in.File, content)}
	err = r.decoder.Walk(r.start, r.end)
	if err != nil && r.sheet != nil {
		err = fmt.Errorf("at row %d of %s: %w", r.line, r.sheet.Name(), err)
	}
	return in.Wrap(err)
}

// count reads an attribute that is 1 unless it is given.
func count(text string) int {
	n, _ := strconv.Atoi(text) // 0 if it is no number, and the largest int if it is too large
	return min(max(n, 1), maxRows)
}

func (r *reader) start(e xml.StartElement) error {
	switch name := e.Name.Local; {
	case name == "table" && r.sheet == nil:
		r.sheet, r.line = r.file.NewSheet(xmlfile.Attribute(e, "name")), 1
	case name == "shapes" || name == "tracked-changes" || name == "dde-links":
		return r.decoder.Skip()
	case r.sheet == nil:
	case name == "table-row":
		r.repeats, r.cells, r.column = count(xmlfile.Attribute(e, "number-rows-repeated")), r.cells[:0], 0
	case name == "table-cell" || name == "covered-table-cell":
		cell, err := r.decoder.Element(e)
		return cmp.Or(err, r.addCell(cell))
	}
	return nil
}

func (r *reader) end(name string) error {
	switch {
	case r.sheet == nil:
	case name == "table":
		sheet := r.sheet
		r.sheet = nil
		return format.AddSheet(r.ctx, sheet, r.sink)
	case name == "table-row":
		for i := 0; i < r.repeats && len(r.cells) > 0; i++ {
			if err := cmp.Or(r.ctx.Err(), r.sheet.Add(r.line+i, r.cells)); err != nil {
				return err
			}
		}
		r.line += r.repeats
	}
	return nil
}

func (r *reader) addCell(e xmlfile.Element) error {
	first := r.column
	r.column += count(e.Attribute("number-columns-repeated"))
	cell := cellOf(e)
	if cell == (table.Cell{}) || e.Name == "covered-table-cell" {
		return nil
	}
	if r.column > table.MaxColumns {
		return table.TooManyColumns(r.sheet.Name(), r.line)
	}
	r.cells = append(r.cells, make([]table.Cell, first-len(r.cells))...)
	r.cells = append(r.cells, slices.Repeat([]table.Cell{cell}, r.column-first)...)
	r.sheet.Merge(first, r.line, r.line+count(e.Attribute("number-rows-spanned"))-1)
	return nil
}
