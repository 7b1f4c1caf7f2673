package resultspane

import (
	"slices"

	"striate/internal/answer/cell"
	"striate/schema"
)

// around returns the rows that have been read, from one place up to another.
func (g *grid) around(from, to int64) (rows []entry) {
	for place := max(from, 0); place < to; place++ {
		if e := g.at(place); e.row != nil {
			rows = append(rows, e)
		}
	}
	return rows
}

// roundMeasures gives each measure the decimals that the rows on screen need, and the row on either side of them.
// A filter may have picked the rows by any digit, so it keeps them all.
func (g *grid) roundMeasures(visible int) {
	for _, j := range g.measures {
		bounds, known := g.Sheet.Bounds()
		if !known || g.Filter != "" {
			return
		}
		c, rows := g.Columns[j], g.around(g.top-1, g.top+int64(visible)+1)
		var values []float64
		for _, e := range rows {
			for _, v := range slices.DeleteFunc(c.Append(nil, e.row), schema.Value.IsNull) {
				values = append(values, v.Float())
			}
		}
		decimals := cell.Decimals(values, bounds)
		g.widths[j] = width{}
		for _, e := range rows {
			e.cells[j] = safe(cell.Join(c.Type, c.Append(nil, e.row), func(_ *schema.Type, v schema.Value) string {
				if v.IsNull() {
					return cell.Null
				}
				return cell.Fixed(v.Float(), decimals)
			}))
			g.widths[j] = g.widths[j].atLeast(widthOf(c, e.cells[j]))
		}
	}
}
