// Package derive computes the columns that a table lacks: a fixed end, the way that each link goes, a date with its
// time, ids with a prefix, and each of several ends in one cell.
package derive

import (
	"fmt"
	"slices"

	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/table"
)

// Columns returns a layout that has only the roles that can be staged. Where nothing has to be computed, it reads
// the same table.
func Columns(given *layout.Layout, notes *ledger.Ledger) (*layout.Layout, error) {
	d := &deriver{Layout: *given, ledger: notes}
	d.Columns = slices.Clone(given.Columns)
	for _, step := range []func() error{d.joinTimes, d.orient, d.fixEnds, d.splitEnds, d.prefixIDs} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("%s: %w", given.Table.Name(), err)
		}
	}
	return &d.Layout, nil
}

type deriver struct {
	layout.Layout
	ledger *ledger.Ledger
}

func (d *deriver) heading(column int) string { return layout.Heading(d.Table.Header, column) }

// add appends columns that are made from one, or from none if that is -1. They take its heading, which is what
// messages call them, and what its source says of its numbers and times.
func (d *deriver) add(from int, extend table.Extension, columns ...layout.Column) {
	heading, source := "fixed end", table.Column{}
	if from >= 0 {
		heading, source = d.heading(from), d.Table.Column(from)
	}
	sources := make([]table.Column, len(d.Table.Header))
	copy(sources, d.Table.Columns)
	d.Table = d.Table.Extended(slices.Repeat([]string{heading}, len(columns)), extend)
	d.Table.Columns = slices.Concat(sources, slices.Repeat([]table.Column{source}, len(columns)))
	d.Columns = append(d.Columns, columns...)
}

// replace hands a column's role to one that is computed.
func (d *deriver) replace(column int, extend table.Extension) {
	d.add(column, extend, d.Columns[column])
	d.Columns[column] = layout.Column{Role: layout.RoleIgnore}
}

func (d *deriver) fixEnds() error {
	for i, role := range []layout.Role{layout.RoleFrom, layout.RoleTo} {
		id := []string{d.From.Fixed, d.To.Fixed}[i]
		if id == "" {
			continue
		}
		if column := d.Find(role); column >= 0 {
			return fmt.Errorf("the %s end is fixed, so the column %q cannot hold it too", role, d.heading(column))
		}
		d.add(-1, func(_ []string, add func(...string)) (int, string) {
			add(id)
			return 0, ""
		}, layout.Column{Role: role, Allow: infer.Anything})
	}
	return nil
}

func (d *deriver) prefixIDs() error {
	prefix := d.IDPrefix
	for _, role := range []layout.Role{layout.RoleID, layout.RoleFrom, layout.RoleTo} {
		column := d.Find(role)
		if column < 0 || prefix == "" {
			continue
		}
		property := d.Columns[column]
		d.Columns[column].Name = ""
		d.replace(column, func(row []string, add func(...string)) (int, string) {
			if row[column] == "" {
				add("")
			} else {
				add(prefix + row[column])
			}
			return 0, ""
		})
		if property.Name != "" { // an id that is a property too keeps its own spelling there
			property.Role = layout.RoleProperty
			d.Columns[column] = property
		}
	}
	return nil
}
