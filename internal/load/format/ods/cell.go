package ods

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/internal/load/table"
	"striate/internal/load/xmlfile"
	"striate/schema"
)

// cellOf reads a cell as it is stored rather than as it is shown.
func cellOf(e xmlfile.Element) table.Cell {
	shown := shownText(e)
	isError := slices.ContainsFunc(e.Attributes(), func(a xml.Attr) bool {
		return a.Name.Local == "value-type" && a.Value == "error"
	})
	hasFormula := e.Attribute("formula") != ""
	switch kind := e.Attribute("value-type"); {
	case isError || hasFormula && errorText.MatchString(shown):
		return table.Cell{Text: shown, Error: true}
	case kind == "float" && isCode(shown, e.Attribute("value")):
		return table.Cell{Text: shown}
	case kind == "float" || kind == "percentage" || kind == "currency":
		return table.Cell{Text: plainNumber(cmp.Or(e.Attribute("value"), shown)), Number: true}
	case kind == "date":
		return table.Cell{Text: cmp.Or(e.Attribute("date-value"), shown)}
	case kind == "time":
		return table.Cell{Text: clock(cmp.Or(e.Attribute("time-value"), shown))}
	case kind == "boolean":
		return table.Cell{Text: e.Attribute("boolean-value")}
	case kind == "" && shown == "":
		return table.Cell{Pending: hasFormula}
	}
	return table.Cell{Text: cmp.Or(e.Attribute("string-value"), shown)}
}

var (
	errorText = regexp.MustCompile(`^(#[A-Z/0]+[!?]?|Err:\d+)$`)
	codeText  = regexp.MustCompile(`^0\d[-\d ]*$|^\d+(-\d+)+$`)
)

// isCode reports whether a whole number is shown with leading zeros or dashes, as a postal code is.
func isCode(shown, stored string) bool {
	digits := strings.NewReplacer("-", "", " ", "")
	return codeText.MatchString(shown) && strings.TrimLeft(digits.Replace(shown), "0") == stored
}

func plainNumber(text string) string {
	if n, err := strconv.ParseFloat(text, 64); err == nil && strings.ContainsAny(text, ".eE") {
		return strconv.FormatFloat(n, 'f', -1, 64)
	}
	return text
}

// clock writes PT25H30M00S as 25:30:00. A time of day and a length of time are stored alike.
func clock(stored string) string {
	v, err := valuetext.Parse(schema.DurationType, stored)
	if err != nil || v.IsNull() {
		return stored
	}
	sign, micros := "", v.Whole()
	if micros < 0 {
		sign, micros = "-", -micros
	}
	return fmt.Sprintf("%s%02d%s", sign, micros/calendar.Hour, time.UnixMicro(micros).UTC().Format(":04:05.999"))
}

// shownText joins a cell's paragraphs. Its comments and pictures are in other elements.
func shownText(cell xmlfile.Element) string {
	var text strings.Builder
	for _, child := range cell.Children {
		if child.Name == "p" || child.Name == "h" {
			text.WriteByte('\n')
			writeText(&text, child)
		}
	}
	return strings.TrimSpace(text.String())
}

func writeText(text *strings.Builder, e xmlfile.Element) {
	switch e.Name {
	case "":
		text.WriteString(e.Text)
	case "s":
		const mostSpaces = 256
		text.WriteString(strings.Repeat(" ", min(count(e.Attribute("c")), mostSpaces)))
	case "tab":
		text.WriteByte('\t')
	case "line-break":
		text.WriteByte('\n')
	case "annotation":
	default:
		for _, child := range e.Children {
			writeText(text, child)
		}
	}
}
