// Package xlsx reads Excel workbooks.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// Format reads a table from each sheet that has one.
var Format = format.Format{Extensions: []string{".xlsx", ".xlsm"}, Read: read}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	sink.Progress(in.File)
	tables, err := readSheets(ctx, in.File, sink.IsHeader)
	for _, t := range tables {
		sink.AddTable(t)
	}
	return err
}

// workbook reads xlsx cells as they are stored rather than as they are shown, so that no digit is rounded away
// and no date depends on a locale.
type workbook struct {
	file     *table.File
	parts    *zip.Reader
	strings  []string
	formats  []cellFormat // by style
	from1904 bool
}

type sheetEntry struct {
	Name string `xml:"name,attr"`
	ID   string `xml:"id,attr"`
}

// richText is a string, whole or in runs of different fonts.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (r richText) String() string { return unescapeCell(r.Text + strings.Join(r.Runs, "")) }

func readSheets(ctx context.Context, f *table.File, recognise table.Recogniser) ([]*table.Table, error) {
	book, err := openWorkbook(f)
	if err != nil {
		return nil, err
	}
	sheets, err := book.index()
	if err != nil {
		return nil, f.Wrap(err)
	}
	var tables []*table.Table
	for _, sheet := range sheets {
		rows := f.NewSheet(sheet.Name)
		if err := eachElement(book, sheet.ID, "row", func(row sheetRow) error { return errors.Join(ctx.Err(), book.addRow(rows, row)) }); err != nil {
			return nil, f.Wrap(err)
		}
		if t := rows.Table(recognise); t != nil {
			tables = append(tables, t)
		}
	}
	return tables, nil
}

func openWorkbook(f *table.File) (*workbook, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, f.Wrap(err)
	}
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("%s: not an xlsx workbook, or one with a password; save it again as xlsx without one", f.Name)
	}
	return &workbook{file: f, parts: parts}, table.CheckExpansion(f.Name, parts, f.Size)
}

// index reads the shared strings and styles, and returns the sheets with their parts' paths as ID.
func (w *workbook) index() (sheets []sheetEntry, err error) {
	type relationship struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	}
	targets := map[string]string{}
	err = eachElement(w, "xl/_rels/workbook.xml.rels", "Relationship", func(r relationship) error {
		part, absolute := strings.CutPrefix(r.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if _, err := fs.Stat(w.parts, part); err != nil && path.Base(r.Type) != "worksheet" {
			return nil // some programs list parts that they had no need to write
		}
		switch path.Base(r.Type) {
		case "worksheet":
			targets[r.ID] = part
		case "styles":
			return eachElement(w, part, "styleSheet", w.readStyles)
		case "sharedStrings":
			return eachElement(w, part, "si", func(text richText) error { w.strings = append(w.strings, text.String()); return nil })
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	type contents struct {
		Settings struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	err = eachElement(w, "xl/workbook.xml", "workbook", func(c contents) error {
		w.from1904 = c.Settings.From1904
		for _, sheet := range c.Sheets {
			part := targets[sheet.ID]
			delete(targets, sheet.ID)
			if sheet.ID = part; part != "" {
				sheets = append(sheets, sheet)
			}
		}
		return nil
	})
	return sheets, err
}

// eachElement decodes the elements of one name in a part of the workbook, one at a time.
func eachElement[T any](w *workbook, part, name string, visit func(T) error) error {
	r, err := w.parts.Open(part)
	if err != nil {
		return fmt.Errorf("not an xlsx workbook: it has no %s", part)
	}
	defer func() { _ = r.Close() }()
	pieces := table.NewPieces(w.file, r)
	decoder := xml.NewDecoder(pieces)
	for {
		pieces.Next(0)
		token, err := decoder.Token()
		if err == io.EOF { //nolint:errorlint // the decoder returns it bare
			return nil
		} else if err != nil {
			return err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == name {
			var element T
			if err := decoder.DecodeElement(&element, &start); err != nil {
				return err
			}
			if err := visit(element); err != nil {
				return err
			}
		}
	}
}
