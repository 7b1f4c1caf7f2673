package patternpane

import (
	"fmt"
	"image"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/term/theme"
)

// Repairs draws the pane that stands in for the results of a pattern that does not fit the graph.
// The faults at the cursor come first.
func Repairs(t *theme.Theme, report *check.Report, cursor ast.ID, size image.Point) []string {
	width, height := theme.Inside(size.X, size.Y)
	lines := t.Paragraph("Nothing runs until the marked elements are changed or deleted.", t.Dim, width)
	faults := slices.DeleteFunc(slices.Clone(report.Problems), func(p check.Problem) bool { return p.Warning })
	var others []string
	for _, fault := range faults {
		text := fmt.Sprintf("%s element %d: %s", t.Cross, fault.Element, fault.Message)
		if fault.Element == cursor {
			lines = append(lines, t.Paragraph(text, t.Error, width)...)
		} else {
			others = append(others, t.Paragraph(text, theme.Ink{}, width)...)
		}
	}
	return t.Frame(theme.Pane{
		Title: fmt.Sprintf("Does not fit this graph: %d to repair", len(faults)),
		Width: size.X, Height: size.Y, Lines: t.AtMost(append(lines, others...), height),
	})
}
