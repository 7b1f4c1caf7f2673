package folder

import (
	"fmt"
	"strings"

	"striate/internal/text/safetext"
)

// Fault is one thing wrong with a folder.
type Fault struct {
	File    string
	Line    int    // zero if the fault is the whole file's
	Column  string // empty if it is the whole row's
	Problem string // it quotes the value
}

func (f Fault) String() string {
	place := f.File
	if f.Line > 0 {
		place += fmt.Sprintf(", line %d", f.Line)
	}
	if f.Column != "" {
		place += ", column " + f.Column
	}
	return safetext.Visible(place + ": " + f.Problem)
}

// FaultsError holds the faults that one pass over a folder found.
type FaultsError struct {
	Faults []Fault // the first maxFaults
	Total  int
}

const maxFaults = 1000

func (e *FaultsError) add(f Fault) {
	e.Total++
	if len(e.Faults) < maxFaults {
		e.Faults = append(e.Faults, f)
	}
}

func (e *FaultsError) Error() string {
	if e.Total == 1 {
		return e.Faults[0].String()
	}
	lines := []string{fmt.Sprintf("%d faults, so nothing was loaded:", e.Total)}
	for _, f := range e.Faults {
		lines = append(lines, "  "+f.String())
	}
	if more := e.Total - len(e.Faults); more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	return strings.Join(lines, "\n")
}

func quote(value string) string { return `"` + safetext.Truncate(value, 80, "…") + `"` }
