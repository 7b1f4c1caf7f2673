// Package xlsx reads Excel workbooks.
//
// It does not use excelize, whose row reader ends without an error at damaged XML and gives no cell's type or format.
// Asking for those loads the whole sheet, which took six times the memory.
package xlsx

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"fmt"
	"net/url"
	"path"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
)

// Format reads a table from each sheet that has one.
var Format = format.Format{Extensions: []string{".xlsx", ".xlsm"}, Read: read}

// workbook reads cells as they are stored rather than as they are shown, so that no digit is rounded away
// and no date depends on a locale.
type workbook struct {
	file     *table.File
	parts    map[string]*zip.File // by name in lower case, since case does not count
	strings  []string
	formats  []cellFormat // by style
	from1904 bool
}

type sheetEntry struct {
	Name string `xml:"name,attr"`
	ID   string `xml:"id,attr"`
	part string
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func read(ctx context.Context, in *format.Input, sink format.Sink) error {
	sink.Progress(in.File)
	archive, err := in.Zip("an xlsx workbook")
	if err != nil {
		return err
	}
	book := &workbook{file: in.File, parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		book.parts[partKey(part.Name)] = part
	}
	sheets, err := book.index()
	if err != nil {
		return in.Wrap(err)
	}
	for _, entry := range sheets {
		sheet := in.NewSheet(entry.Name)
		if err := book.readSheet(ctx, entry.part, sheet); err != nil {
			return in.Wrap(fmt.Errorf("sheet %q, after row %d: %w", entry.Name, sheet.Line(), err))
		}
		if err := format.AddSheet(ctx, sheet, sink); err != nil {
			return err
		}
	}
	return nil
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// relationships lists those of a part, or of the whole package if it has no name. Their targets are made absolute.
func (w *workbook) relationships(part string) (found []relationship, err error) {
	folder, name := path.Split(part)
	err = eachElement(w, folder+"_rels/"+name+".rels", "Relationship", func(r relationship) error {
		if unescaped, err := url.PathUnescape(r.Target); err == nil && w.parts[partKey(folder+r.Target)] == nil {
			r.Target = unescaped
		}
		if !strings.HasPrefix(r.Target, "/") {
			r.Target = path.Join(folder, r.Target)
		}
		r.Type = path.Base(r.Type)
		found = append(found, r)
		return nil
	})
	return found, err
}

func (w *workbook) mainPart() string {
	listed, _ := w.relationships("") // a package without them may still have its workbook in the usual place
	for _, r := range listed {
		if r.Type == "officeDocument" {
			return r.Target
		}
	}
	return "xl/workbook.xml"
}

// index reads the shared strings and styles, and returns the worksheets.
func (w *workbook) index() (sheets []sheetEntry, err error) {
	main := w.mainPart()
	listed, err := w.relationships(main)
	if err != nil {
		return nil, err
	}
	worksheets, done := map[string]string{}, map[string]bool{}
	for _, r := range listed {
		if done[partKey(r.Target)] {
			continue
		}
		done[partKey(r.Target)] = true
		if r.Type == "worksheet" {
			worksheets[r.ID] = r.Target
		} else if err := w.readShared(r); err != nil {
			return nil, err
		}
	}
	type contents struct {
		Settings struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	err = eachElement(w, main, "workbook", func(c contents) error {
		w.from1904 = c.Settings.From1904
		for _, sheet := range c.Sheets {
			sheet.part = worksheets[sheet.ID]
			delete(worksheets, sheet.ID)
			if sheet.part != "" {
				sheets = append(sheets, sheet)
			}
		}
		return nil
	})
	return sheets, err
}

// readShared passes over a part that is absent: some programs list parts that they had no need to write.
// A cell that needs one is refused.
func (w *workbook) readShared(r relationship) error {
	switch {
	case w.parts[partKey(r.Target)] == nil:
	case r.Type == "styles":
		return eachElement(w, r.Target, "styleSheet", w.readStyles)
	case r.Type == "sharedStrings":
		return eachElement(w, r.Target, "si", func(text richText) error {
			w.strings = append(w.strings, text.String())
			return nil
		})
	}
	return nil
}

// eachElement decodes the elements of one name in a part of the workbook, one at a time.
func eachElement[T any](w *workbook, part, name string, visit func(T) error) error {
	return w.eachStart(part, func(d *xmlfile.Decoder, start xml.StartElement) error {
		if start.Name.Local != name {
			return nil
		}
		var element T
		if err := xmlfile.Decode(d, start, &element); err != nil {
			return err
		}
		return visit(element)
	})
}

func (w *workbook) eachStart(part string, visit func(*xmlfile.Decoder, xml.StartElement) error) error {
	member := w.parts[partKey(part)]
	if member == nil {
		return fmt.Errorf("not an xlsx workbook: it has no %s; save it again as xlsx", part)
	}
	r, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	d := xmlfile.New(w.file, r)
	return d.Walk(func(start xml.StartElement) error { return visit(d, start) }, nil)
}
