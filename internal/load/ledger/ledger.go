// Package ledger counts the rows of a load, and keeps their faults and what the user is to be told.
package ledger

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/table"
	"striate/internal/text/safetext"
)

// Summary says what a load did.
type Summary struct {
	Read, Loaded, Rejected int // rows
	RejectsFile            string
	InPlace                bool     // the rows stay in a database
	Warnings               []string // what was left out or changed on the way
}

// String gives the counts, then a line for each warning.
func (r *Summary) String() string {
	return safetext.VisibleLines(strings.Join(append([]string{r.Counts()}, r.Warnings...), "\n"))
}

// Counts says how many rows were read, loaded and rejected.
func (r *Summary) Counts() string {
	read := format.Count(r.Read, "row", "rows")
	if r.InPlace {
		return fmt.Sprintf("%s read in place, %d left out", read, r.Rejected)
	}
	counts := fmt.Sprintf("%s read, %d loaded, %d rejected", read, r.Loaded, r.Rejected)
	if r.Rejected > 0 && r.RejectsFile != "" {
		counts += " and written to " + r.RejectsFile
	}
	return counts
}

// Fault is something wrong with a row.
type Fault struct {
	File          string
	Line          int // zero if the fault is the whole file's
	Column, Value string
	Problem       string
	SourcesClash  bool // it comes of two sources that use the same ids
}

func (f Fault) String() string {
	place := safetext.Visible(f.File)
	if f.Line > 0 {
		place += fmt.Sprintf(", line %d", f.Line)
	}
	if f.Column != "" {
		place += fmt.Sprintf(", column %q", f.Column)
	}
	if f.Value != "" && !strings.HasPrefix(f.Problem, safetext.Quote(f.Value)) {
		place += fmt.Sprintf(", value %q", safetext.Truncate(f.Value, 80, "..."))
	}
	return place + ": " + safetext.Visible(f.Problem)
}

// mostFaults are kept for the message, and then a few for each further file. The rejects file has no such limit.
const (
	mostFaults = 1000
	fewFaults  = 10
)

// FaultsError lists the faulty rows that stopped a load.
type FaultsError struct {
	Faults  []Fault
	More    int // how many faults follow those listed
	Summary Summary
}

func (e *FaultsError) Error() string {
	var lines []string
	for _, fault := range e.Faults {
		lines = append(lines, fault.String())
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("and %d more faults, which --rejects lists in full", e.More))
	}
	lines = append(lines, e.Summary.String(), "nothing was loaded; mend these rows, or skip them with --rejects FILE")
	if e.SourcesClash() {
		lines = append(lines, "if each source has ids of its own, keep them apart with --separate-ids")
	}
	return strings.Join(lines, "\n")
}

// SourcesClash reports whether keeping the sources' ids apart would mend any of the faults.
func (e *FaultsError) SourcesClash() bool {
	return slices.ContainsFunc(e.Faults, func(f Fault) bool { return f.SourcesClash })
}

// RejectsHeader starts a rejects file.
var RejectsHeader = []string{"rejected_from", "line", "column", "value", "problem", "row"}

// Ledger counts rows and keeps their faults.
type Ledger struct {
	Summary
	Notes []string // how things were read; they are kept with the graph

	faults  []Fault
	more    int
	listed  map[string]int // faults, by file
	rejects *csv.Writer

	done  map[*table.File]int64
	total int64
}

// WriteRejects makes faulty rows go to a file, where they would stop the load.
func (l *Ledger) WriteRejects(w io.Writer, name string) {
	l.rejects, l.RejectsFile = csv.NewWriter(w), name
	_ = l.rejects.Write(RejectsHeader) // Flush reports any error
}

// Flush ends the rejects file.
func (l *Ledger) Flush() error {
	l.rejects.Flush()
	return l.rejects.Error()
}

// Warn says what was left out or changed. It is shown with every load.
func (l *Ledger) Warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// Accept counts sound rows.
func (l *Ledger) Accept(rows int) { l.Read, l.Loaded = l.Read+rows, l.Loaded+rows }

// Reject counts one row, and records each of its faults.
func (l *Ledger) Reject(cells []string, faults ...Fault) {
	l.Read, l.Rejected = l.Read+1, l.Rejected+1
	for _, f := range faults {
		switch {
		case l.rejects != nil:
			record := []string{f.File, strconv.Itoa(f.Line), f.Column, f.Value, f.Problem, AsLine(cells)}
			for i := range record {
				record[i] = safetext.Cell(record[i])
			}
			_ = l.rejects.Write(record) // Flush reports any error
		case len(l.faults) < mostFaults || l.listed[f.File] < fewFaults:
			if l.listed == nil {
				l.listed = map[string]int{}
			}
			l.listed[f.File]++
			f.Value = strings.Clone(f.Value[:min(len(f.Value), 1000)])
			l.faults = append(l.faults, f)
		default:
			l.more++
		}
	}
}

// AsLine writes a row as CSV.
func AsLine(cells []string) string {
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // memory cannot fail to be written
	return strings.TrimSuffix(line.String(), "\n")
}

// Faults returns those that stop the load, or nil.
func (l *Ledger) Faults() *FaultsError {
	if len(l.faults) == 0 {
		return nil
	}
	report := l.Summary
	report.Loaded = 0
	return &FaultsError{Faults: l.faults, More: l.more, Summary: report}
}

// Advance returns the bytes read of all files. It never goes back, though a file may be read twice.
func (l *Ledger) Advance(f *table.File) int64 {
	if l.done == nil {
		l.done = map[*table.File]int64{}
	}
	if more := f.Done() - l.done[f]; more > 0 {
		l.done[f], l.total = l.done[f]+more, l.total+more
	}
	return l.total
}

// Note says how something was read.
func (l *Ledger) Note(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}
