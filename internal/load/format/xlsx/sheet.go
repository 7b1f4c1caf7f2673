package xlsx

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"striate/internal/load/table"
)

type sheetRow struct {
	Number int         `xml:"r,attr"`
	Cells  []sheetCell `xml:"c"`
}

type sheetCell struct {
	Place  string   `xml:"r,attr"`
	Style  int      `xml:"s,attr"`
	Type   string   `xml:"t,attr"`
	Value  string   `xml:"v"`
	Inline richText `xml:"is"`
}

func (w *workbook) addRow(s *table.Sheet, row sheetRow) error {
	line := max(s.Line()+1, row.Number)
	var cells []string
	for _, cell := range row.Cells {
		text, sound := w.text(cell)
		column := max(len(cells), columnOf(cell.Place))
		switch text = strings.TrimSpace(text); {
		case !sound:
			return fmt.Errorf("the workbook is damaged: row %d refers to a text that it lacks", line)
		case column >= table.MaxColumns:
			return table.TooManyColumns(s.Name(), line)
		}
		cells = append(append(cells, make([]string, column-len(cells))...), text)
	}
	return s.Add(line, cells)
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

func (w *workbook) text(cell sheetCell) (text string, sound bool) {
	switch cell.Type {
	case "s":
		if i, err := strconv.Atoi(cell.Value); err == nil && i >= 0 && i < len(w.strings) {
			return w.strings[i], true
		}
		return "", cell.Value == ""
	case "inlineStr":
		return cell.Inline.String(), true
	case "b":
		return strconv.FormatBool(cell.Value == "1"), true
	case "", "n":
		if n, err := strconv.ParseFloat(cell.Value, 64); err == nil {
			return w.number(cell, n), true
		}
	}
	return unescapeCell(cell.Value), true
}

func (w *workbook) number(cell sheetCell, n float64) string {
	var format cellFormat
	if cell.Style >= 0 && cell.Style < len(w.formats) {
		format = w.formats[cell.Style]
	}
	const lastDay = 2_958_465 // 9999-12-31
	switch {
	case (format.date || format.clock) && n >= 0 && n <= lastDay:
		return w.moment(n, format)
	case format.digits > 0 && n == math.Trunc(n):
		return fmt.Sprintf("%0*.0f", format.digits, n)
	case strings.Trim(cell.Value, "0123456789") == "":
		return cell.Value // a long id keeps the digits that a float would lose
	}
	return strconv.FormatFloat(n, 'f', -1, 64)
}

func (w *workbook) moment(days float64, format cellFormat) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if days < 60 {
		epoch = epoch.AddDate(0, 0, 1) // the format counts a 29 February 1900
	}
	at := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(days*86_400_000))).UTC()
	switch {
	case !format.date && days < 1:
		return at.Format("15:04:05.999")
	case !format.clock && days == math.Trunc(days):
		return at.Format(time.DateOnly)
	}
	return at.Format("2006-01-02 15:04:05.999")
}

// cellFormat is what a number format says about a cell's meaning.
type cellFormat struct {
	date, clock bool
	digits      int // of a format such as 00000, which restores leading zeros
}

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) readStyles(styles styleSheet) error {
	formats := map[int]cellFormat{22: {date: true, clock: true}}
	for _, id := range []int{14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58} {
		formats[id] = cellFormat{date: true}
	}
	for _, id := range []int{18, 19, 20, 21, 32, 33, 45, 47} {
		formats[id] = cellFormat{clock: true}
	}
	for _, format := range styles.Formats {
		formats[format.ID] = formatOf(format.Code)
	}
	for _, style := range styles.Styles {
		w.formats = append(w.formats, formats[style.Format])
	}
	return nil
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	cellEscapes    = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)
)

func formatOf(code string) cellFormat {
	code = strings.ToLower(code)
	if strings.Contains(code, "[h") || strings.Contains(code, "[m]") {
		return cellFormat{} // elapsed time stays a number of days
	}
	if strings.Trim(code, "0") == "" {
		return cellFormat{digits: min(len(code), 64)}
	}
	code = formatLiterals.ReplaceAllString(code, "")
	return cellFormat{date: strings.ContainsAny(code, "yd"), clock: strings.ContainsAny(code, "hs")}
}

func unescapeCell(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	text = cellEscapes.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern allows only hex digits
		return string(rune(code))
	})
	return strings.ReplaceAll(text, "\r\n", "\n")
}
