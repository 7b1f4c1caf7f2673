package folder

import (
	"context"
	"errors"
	"slices"
	"strings"

	"striate/internal/load/table"
)

// scan reads the file as people save tables, and visits its sound rows. It reports whether that was all of them.
func (r *row) scan(required []string, visit func(*row)) (whole bool) {
	var listing table.Listing
	defer listing.Close()
	t, err := openTable(&listing, r.file, required[0])
	if err == nil {
		r.line = t.HeaderLine
		if !r.readHeader(t.Header, required) {
			return false
		}
		err = t.Scan(context.Background(), func(b *table.Batch) error {
			b.InOrder(func() { r.readBatch(b, t.Header, visit) })
			return nil
		})
		r.isTotal = t.IsTotal(r.cells)
	}
	if limit, ok := errors.AsType[*table.LimitError](err); ok {
		r.faults.add(Fault{File: r.file, Line: limit.Line, Problem: limit.Problem})
	} else if err != nil {
		r.faults.add(Fault{File: r.file, Problem: strings.TrimPrefix(err.Error(), r.file+": ")})
	}
	return err == nil && !r.flawed
}

// openTable takes for the header the first row that has the given column.
func openTable(listing *table.Listing, path, column string) (*table.Table, error) {
	if err := listing.Add(path); err != nil {
		return nil, err
	}
	text, err := listing.Files[0].Text(nil)
	if err != nil {
		return nil, err
	}
	t, err := text.Table(func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool {
			return strings.EqualFold(strings.TrimSpace(cell), column)
		})
	})
	if t == nil && err == nil {
		err = errors.New("the file is empty; even a type with no rows needs a header")
	}
	return t, err
}

// readBatch goes through rows and flaws together, so that faults are in order of line.
func (r *row) readBatch(b *table.Batch, header []string, visit func(*row)) {
	flaws := b.Flaws
	for i := 0; i < b.Len() || len(flaws) > 0; {
		if len(flaws) > 0 && (i == b.Len() || flaws[0].Line < b.Line(i)) {
			r.line, r.flawed = flaws[0].Line, true
			column := ""
			if flaws[0].Column < len(header) {
				column = header[flaws[0].Column]
			}
			r.fault(column, flaws[0].Problem)
			flaws = flaws[1:]
			continue
		}
		r.line, r.cells = b.Line(i), b.Row(i)
		for place, title := range header {
			if title == "" && r.cells[place] != "" {
				r.fault("", quote(r.cells[place])+" is in a column with no name")
			}
		}
		visit(r)
		i++
	}
}
