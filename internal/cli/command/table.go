package command

import (
	"bufio"
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"striate/internal/text/safetext"
)

// TableFormat is how a command prints rows that are not an answer's.
type TableFormat string

const asCSV = "csv"

// Bind adds the flag --format.
func (f *TableFormat) Bind(cmd *cobra.Command) {
	Format(cmd, f, "table", asCSV)
}

// Write prints rows under a header. Every cell is harmless text, but for those of the columns named as numbers.
func (f TableFormat) Write(w io.Writer, header []string, rows [][]string, numbers ...string) error {
	rows = slices.Insert(slices.Clone(rows), 0, header)
	isNumber, widths := make([]bool, len(header)), make([]int, len(header))
	for i, heading := range header {
		isNumber[i] = slices.Contains(numbers, heading)
	}
	line := make([]string, len(header))
	if f == asCSV {
		out := csv.NewWriter(w)
		for _, row := range rows {
			for i, cell := range row {
				if line[i] = cell; !isNumber[i] {
					line[i] = safetext.VisibleLines(safetext.Cell(cell))
				}
			}
			_ = out.Write(line) // Error tells
		}
		out.Flush()
		return out.Error()
	}
	const widest = 60 // a longer cell is not cut, but widens only its own line
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = min(max(widths[i], safetext.Width(safetext.Visible(cell))), widest)
		}
	}
	out := bufio.NewWriter(w)
	for _, row := range rows {
		for i, cell := range row {
			if line[i] = safetext.Pad(safetext.Visible(cell), widths[i]); isNumber[i] {
				line[i] = safetext.PadLeft(cell, widths[i])
			}
		}
		_, _ = out.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n") // Flush tells
	}
	return out.Flush()
}
