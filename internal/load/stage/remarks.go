package stage

import (
	"fmt"
	"slices"

	"striate/internal/load/ledger"
	"striate/internal/load/table"
)

// remarks gathers what a table's batches say about their lines, by the text.
type remarks []remark

type remark struct {
	table.Remark     // the first
	more         int // further lines with the same text
}

func (r *remarks) add(b *table.Batch) {
	for _, made := range b.Remarks {
		if i := slices.IndexFunc(*r, func(known remark) bool { return known.Text == made.Text }); i >= 0 {
			(*r)[i].more++
		} else {
			*r = append(*r, remark{Remark: made})
		}
	}
}

// warn says each once, though a table may be read under several layouts.
func (r remarks) warn(l *ledger.Ledger, t *table.Table) {
	for _, made := range r {
		place := fmt.Sprintf("%s, line %d", t.Name(), made.Line)
		if made.more > 0 {
			place += fmt.Sprintf(" and %d more", made.more)
		}
		if warning := place + ": " + made.Text; !slices.Contains(l.Warnings, warning) {
			l.Warn("%s", warning)
		}
	}
}
