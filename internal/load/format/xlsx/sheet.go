package xlsx

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
)

type sheetRow struct {
	Number int         `xml:"r,attr"`
	Cells  []sheetCell `xml:"c"`
}

type sheetCell struct {
	Place   string    `xml:"r,attr"`
	Style   int       `xml:"s,attr"`
	Type    string    `xml:"t,attr"`
	Formula *struct{} `xml:"f"`
	Value   *string   `xml:"v"`
	Inline  richText  `xml:"is"`
}

// richText is a string, whole or in runs of different fonts.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (r richText) String() string { return unescape(r.Text + strings.Join(r.Runs, "")) }

func (w *workbook) readSheet(ctx context.Context, part string, sheet *table.Sheet) error {
	return w.eachStart(part, func(d *xmlfile.Decoder, start xml.StartElement) error {
		switch start.Name.Local {
		case "row":
			var row sheetRow
			if err := cmp.Or(ctx.Err(), xmlfile.Decode(d, start, &row)); err != nil {
				return err
			}
			return w.addRow(sheet, row)
		case "mergeCell":
			first, last, _ := strings.Cut(xmlfile.Attribute(start, "ref"), ":")
			sheet.Merge(columnOf(first), rowOf(first), rowOf(last))
		}
		return nil
	})
}

func (w *workbook) addRow(sheet *table.Sheet, row sheetRow) error {
	line := max(sheet.Line()+1, row.Number)
	var cells []table.Cell
	column := -1
	for _, stored := range row.Cells {
		cell, err := w.cell(stored)
		if err != nil {
			return err
		}
		if named := columnOf(stored.Place); named >= 0 {
			column = named
		} else {
			column++
		}
		if column >= table.MaxColumns {
			return table.TooManyColumns(sheet.Name(), line)
		}
		if cell != (table.Cell{}) {
			cells = append(cells, make([]table.Cell, max(0, column+1-len(cells)))...)
			cells[column] = cell
		}
	}
	return sheet.Add(line, cells)
}

// columnOf reads the letters of a place such as AB12. It is negative if there are none.
func columnOf(place string) int {
	column := 0
	for _, letter := range place {
		if letter < 'A' || letter > 'Z' || column > table.MaxColumns {
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1
}

func rowOf(place string) int {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(place, unicode.IsLetter)) // 0 is no row
	return row
}

func (w *workbook) cell(c sheetCell) (table.Cell, error) {
	switch {
	case c.Type == "inlineStr":
		return table.Cell{Text: c.Inline.String()}, nil
	case c.Value == nil || *c.Value == "" && c.Type != "str":
		return table.Cell{Pending: c.Formula != nil}, nil
	}
	switch value := *c.Value; c.Type {
	case "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(w.strings) {
			return table.Cell{}, errors.New("a cell refers to a text that the workbook lacks; save it again")
		}
		return table.Cell{Text: w.strings[i]}, nil
	case "e":
		return table.Cell{Text: value, Error: true}, nil
	case "b":
		return table.Cell{Text: strconv.FormatBool(value == "1" || value == "true")}, nil
	case "", "n":
		if n, err := strconv.ParseFloat(value, 64); err == nil {
			return w.number(value, n, c.Style), nil
		}
	}
	return table.Cell{Text: unescape(*c.Value)}, nil
}

func (w *workbook) number(stored string, n float64, style int) table.Cell {
	var shown cellFormat
	if style >= 0 && style < len(w.formats) {
		shown = w.formats[style]
	}
	const lastDay = 2_958_465 // 9999-12-31
	switch {
	case shown.elapsed && math.Abs(n) <= lastDay:
		return table.Cell{Text: elapsed(n)}
	case (shown.date || shown.clock) && n >= firstDay && n <= lastDay:
		return table.Cell{Text: w.moment(n, shown)}
	case strings.Trim(stored, "0123456789") != "": // else a long id keeps the digits that a float would lose
		stored = strconv.FormatFloat(n, 'f', -1, 64)
	}
	if shown.mask != nil && n >= 0 && n == math.Trunc(n) {
		return table.Cell{Text: shown.mask.apply(stored)}
	}
	return table.Cell{Text: stored, Number: true}
}

// firstDay is 0001-01-01. LibreOffice counts the days before 1900 backwards.
const firstDay = -693_593

const millisPerDay = 86_400_000

func elapsed(days float64) string {
	text := "PT" + strconv.FormatFloat(math.Round(math.Abs(days)*millisPerDay)/1000, 'f', -1, 64) + "S"
	if days < 0 {
		return "-" + text
	}
	return text
}

func (w *workbook) moment(days float64, shown cellFormat) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days >= 0 && days < 60 {
		epoch = epoch.AddDate(0, 0, 1) // the format counts a 29 February 1900
	}
	at := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(days*millisPerDay))).UTC()
	switch {
	case days >= 0 && days < 1 && (!shown.date || days > 0):
		return at.Format("15:04:05.999")
	case !shown.clock && days == math.Trunc(days):
		return at.Format(time.DateOnly)
	}
	return at.Format("2006-01-02 15:04:05.999")
}

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// unescape reads _x000D_ and the like, which are units of UTF-16.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	text = escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for escape := range slices.Chunk([]byte(run), len("_x0000_")) {
			unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16) // the pattern allows only hex digits
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
	return strings.ReplaceAll(text, "\r\n", "\n")
}
