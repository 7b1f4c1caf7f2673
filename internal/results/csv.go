package results

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"striate/internal/lang/valuetext"
	"striate/internal/text/safetext"
	"striate/schema"
)

// csv writes one header. The entities and the relationships of a union share it, each blank in the other's columns.
func (e *exporter) csv(ctx context.Context) error {
	pagers, err := e.tables(ctx)
	if err != nil {
		return err
	}
	var header []string
	layouts := make([]map[string]*Column, len(pagers))
	truncated := false
	for i, p := range pagers {
		header, layouts[i] = e.layOut(header, p)
		exceeds, err := e.exceedsLimit(ctx, p.unsorted)
		if err != nil {
			return err
		}
		truncated = truncated || exceeds
	}
	// A notice is a column and not a last line, so that every line is a row, and sorting cannot lose it.
	notices := e.notices(pagers[0], truncated)
	line := func(cell func(heading string) string, notice string) {
		cells := make([]string, len(header), len(header)+1)
		for i, heading := range header {
			cells[i] = cell(heading)
		}
		if len(notices) > 0 {
			cells = append(cells, csvText(notice))
		}
		e.print(strings.Join(cells, ","), "\n")
	}
	line(csvText, "notice")
	for i, p := range pagers {
		_, err := e.rows(ctx, p.source, func(row *Row) {
			line(func(heading string) string { return csvCell(layouts[i][heading], row) }, strings.Join(notices, "; "))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// layOut adds a table's columns to the header, each under a heading of its own. Ids are there unless they were
// hidden by choice, since names repeat and a CSV is for joining.
func (e *exporter) layOut(header []string, p *Pager) ([]string, map[string]*Column) {
	byHeading := map[string]*Column{}
	for _, c := range p.Sheet.Columns {
		if _, chosen := e.Query.Chosen[c.Key]; !slices.Contains(p.Columns, c) && (!c.isID || chosen) {
			continue
		}
		heading := c.Heading()
		for n := 2; byHeading[heading] != nil; n++ {
			heading = c.Heading() + " " + strconv.Itoa(n)
		}
		if byHeading[heading] = c; !slices.Contains(header, heading) {
			header = append(header, heading)
		}
	}
	return header, byHeading
}

// csvCell spells a value as a graph folder does, and several as a JSON array. Null is an empty cell.
func csvCell(c *Column, row *Row) string {
	if c == nil {
		return ""
	}
	switch values := c.read(row); {
	case len(values) > 1:
		return csvText(valuetext.Spell(schema.Of(schema.List, c.Type), schema.NewCollection(schema.List, values)))
	case len(values) == 0 || values[0].IsNull():
		return ""
	case values[0].Kind().IsNumber() && !math.IsInf(values[0].Float(), 0):
		return valuetext.Spell(c.Type, values[0])
	default:
		return csvText(valuetext.Spell(c.Type, values[0]))
	}
}

// csvText quotes empty text, which encoding/csv cannot, and any text that a spreadsheet might split.
func csvText(text string) string {
	text = safetext.VisibleLines(safetext.Cell(text))
	if text == "" || strings.ContainsAny(text, "\",;\n") || strings.TrimSpace(text) != text {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
