package sheet

import (
	"slices"

	"striate/internal/answer/outline"
	"striate/internal/lang/expr"
	"striate/schema"
)

// IsMeasure reports whether a column holds fractions that are not data but a network measure, or come from one.
func (s *Sheet) IsMeasure(c *Column) bool {
	reads := func(p schema.Property) bool { return outline.Definer(s.Report, c.ValueTag).Reads(p.Name) }
	return c.Type.Kind == schema.Float &&
		(c.attached || c.ValueTag != 0 && slices.ContainsFunc(s.Report.AttachedRead(), reads))
}

// Bounds returns the numbers that the pattern's conditions compare with.
// It reports false if a condition calculates its own, so that they are not all known.
func (s *Sheet) Bounds() (bounds []float64, known bool) {
	for _, facts := range s.Report.Elements {
		if facts.Con == nil || facts.Con.Right == nil {
			continue
		}
		right := facts.Con.Right
		if right.Kind != expr.Constant {
			return nil, false
		}
		for _, v := range slices.Concat([]schema.Value{right.Value}, right.Value.Items()) {
			if v.Kind().IsNumber() {
				bounds = append(bounds, v.Float())
			}
		}
	}
	return bounds, true
}
