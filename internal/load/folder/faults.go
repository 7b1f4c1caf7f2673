package folder

import (
	"fmt"
	"strings"

	"striate/internal/load/ledger"
)

// FaultsError holds the faults that one pass over a folder found.
type FaultsError struct {
	Faults []ledger.Fault
	More   int // how many follow those listed
}

func (e *FaultsError) Error() string {
	if len(e.Faults) == 1 {
		return e.Faults[0].String()
	}
	lines := []string{fmt.Sprintf("%d faults, so nothing was loaded:", len(e.Faults)+e.More)}
	for _, f := range e.Faults {
		lines = append(lines, "  "+f.String())
	}
	if e.More > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", e.More))
	}
	return strings.Join(lines, "\n")
}
