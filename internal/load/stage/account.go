package stage

import (
	"cmp"
	"slices"

	"striate/internal/load/format"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/table"
)

// account enters a batch's rows in the ledger, its faults in the order of their lines.
func (r *reader) account(w *work) {
	w.dropFaulty()
	flaws := w.Flaws
	if r.PartOfTable && r.links {
		flaws = nil // the layout for its entities has had them
	}
	rejectFlawsBefore := func(line int) {
		for ; len(flaws) > 0 && (line < 0 || flaws[0].Line < line); flaws = flaws[1:] {
			r.stage.ledger.Reject(flaws[0].Cells, r.faultOf(flaws[0]))
		}
	}
	slices.SortStableFunc(w.faults, func(a, b rowFault) int {
		return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
	})
	for rest := w.faults; len(rest) > 0; {
		row := rest[0].row
		var faults []ledger.Fault
		for ; len(rest) > 0 && rest[0].row == row; rest = rest[1:] {
			column := rest[0].column
			faults = append(faults, ledger.Fault{
				File: r.Table.Name(), Line: w.Line(row), Column: layout.Heading(r.Table.Header, column),
				Value: w.Text(row, column), Problem: rest[0].problem, SourcesClash: rest[0].sourcesClash,
			})
		}
		rejectFlawsBefore(w.Line(row))
		r.stage.ledger.Reject(r.Table.Stored(w.Row(row)), faults...)
	}
	rejectFlawsBefore(-1)
	made, repeats, splits := 0, 0, r.splits()
	for row, t := range w.targets {
		if t == nil {
			continue
		}
		made++
		if splits && row > 0 && w.Line(row) == w.Line(row-1) { // one row with several ends in a cell
			repeats++
		}
	}
	r.rows += made
	r.stage.ledger.Accept(made - repeats)
	r.remarks.add(w.Batch)
	if last := w.Len() - 1; last >= 0 && r.Table.HeaderLine > 0 {
		r.total = 0
		if w.targets[last] != nil && table.NamesATotal(w.Row(last)) {
			r.total = w.Line(last)
		}
	}
	r.stage.progress(r.Table.File)
}

// faultOf gives the whole row as the value where the faulty cell is missing.
func (r *reader) faultOf(flaw table.Flaw) ledger.Fault {
	column := layout.Heading(r.Table.Stored(r.Table.Header), flaw.Column)
	fault := ledger.Fault{File: r.Table.Name(), Line: flaw.Line, Column: column, Problem: flaw.Problem}
	if flaw.Column < len(flaw.Cells) {
		fault.Value = flaw.Cells[flaw.Column]
	} else {
		fault.Value = ledger.AsLine(flaw.Cells)
	}
	return fault
}

func (r *reader) summarise() {
	name, what := r.Table.Name(), format.Count(r.rows, "entity", "entities")
	if r.links {
		what = format.Count(r.rows, "link", "links")
	}
	if r.Format != "" {
		r.stage.ledger.Note("%s: %s (%s)", name, what, r.Format)
	}
	if r.Table.Titles > 0 {
		r.stage.ledger.Note("%s: the header is on line %d, and what is above it is passed over",
			name, r.Table.HeaderLine)
	}
	r.remarks.warn(r.stage.ledger, r.Table)
	if r.total > 0 {
		r.stage.ledger.Warn("%s, line %d: the last row looks like a total, and is loaded like any other", name, r.total)
	}
	if r.unknown > 0 {
		r.stage.ledger.Warn("%s: %s empty, and loaded as an unknown party",
			name, format.Count(r.unknown, "end is", "ends are"))
	}
	if r.sharesFirstID != nil {
		r.stage.ledger.Warn("%s and %s both have the id 1, which is taken for one entity; "+
			"if each source numbers its own, use --separate-ids", r.sharesFirstID.Table.Name(), name)
	}
	if r.shared > 0 {
		r.stage.ledger.Warn("%s: %s also in an earlier file; each is one entity with its first values, "+
			"and %s among its labels", name, format.Count(r.shared, "id is", "ids are"), r.TypeName)
	}
}

func (r *reader) splits() bool {
	return slices.ContainsFunc(r.Columns, func(c layout.Column) bool { return c.Split != "" })
}
