package existing

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/stored"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
)

const (
	mostUnnamed   = 50 // tables that are looked at though no mapping names them
	queriesAtOnce = 4
)

// sample returns the first rows of each table, as text.
func (r *reader) sample(ctx context.Context) ([]*table.Table, error) {
	names, err := r.listTables(ctx)
	if err != nil {
		return nil, err
	}
	var samples []*table.Table
	var skipped []bool
	for _, name := range names {
		t := &table.Table{File: &table.File{Name: name, Path: name, OnDisk: r.standIn()}}
		entries := r.Mapping.EntriesFor(t, true, nil)
		if entries != nil || len(names) <= mostUnnamed {
			samples = append(samples, t)
			reads := func(e mapping.Table) bool { return !e.Skip }
			skipped = append(skipped, entries != nil && !slices.ContainsFunc(entries, reads))
		}
	}
	if samples == nil {
		return nil, fmt.Errorf(`%s has %d tables: name those to use in a --mapping, as {"file": %q}`,
			r.client.Address, len(names), names[0])
	}
	if err := r.checkNamed(samples); err != nil {
		return nil, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(queriesAtOnce)
	for i, t := range samples {
		group.Go(func() (err error) {
			samples[i], err = r.firstRows(ctx, t.File, skipped[i])
			return err
		})
	}
	return samples, group.Wait()
}

// checkNamed refuses a mapping whose table has gone, since the graph would merely lack its rows.
func (r *reader) checkNamed(samples []*table.Table) error {
	for _, entry := range r.Mapping.Tables {
		alone := mapping.Mapping{Tables: []mapping.Table{entry}}
		named := func(t *table.Table) bool { return alone.EntriesFor(t, true, nil) != nil }
		if entry.File != "" && !entry.Skip && !slices.ContainsFunc(samples, named) {
			return fmt.Errorf("the mapping names the table %q, which %s does not have", entry.File, r.client.Address)
		}
	}
	return nil
}

func (r *reader) listTables(ctx context.Context) ([]string, error) {
	statement := fmt.Sprintf("SELECT table_name, column_name, data_type FROM %s.information_schema.columns "+
		"WHERE table_schema = %s ORDER BY table_name, ordinal_position",
		sqltext.Name(r.client.Address.Catalog), sqltext.Text(r.client.Address.Schema))
	r.columns = map[string][]column{}
	unfinished := false
	err := r.client.Query(ctx, statement, func(row client.Row) error {
		name := row.Text(0)
		if _, ours := stored.GenerationOf(name); ours || name == stored.ManifestTable {
			unfinished = true
		} else {
			r.columns[name] = append(r.columns[name], newColumn(row.Text(1), row.Text(2)))
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case len(r.columns) == 0 && unfinished:
		return nil, fmt.Errorf("%s has no tables but an import's; if that did not finish, run it again",
			r.client.Address)
	case len(r.columns) == 0:
		return nil, fmt.Errorf("%s does not exist, or has no table that %s may read", r.client.Address,
			r.client.Address.User)
	}
	return slices.Sorted(maps.Keys(r.columns)), nil
}

// firstRows reads none of a table that the mapping skips, which the user may not be allowed to read.
func (r *reader) firstRows(ctx context.Context, file *table.File, skipped bool) (*table.Table, error) {
	var header, texts []string
	var declared []table.Column
	for _, c := range r.columns[file.Name] {
		header, texts = append(header, c.name), append(texts, c.text())
		declared = append(declared, table.Column{Type: c.of, Stored: true})
	}
	var rows table.Memory
	if !skipped {
		statement := fmt.Sprintf("SELECT %s FROM %s LIMIT %d",
			strings.Join(texts, ", "), r.client.Table(file.Name), table.SampleRows)
		line := 0
		err := r.client.Query(ctx, statement, func(row client.Row) error {
			cells := make([]string, row.Len())
			for i := range cells {
				cells[i] = row.Text(i)
			}
			line++
			rows.Add(line, cells)
			return nil
		})
		if err != nil {
			return nil, fmt.Errorf("table %q: %w", file.Name, err)
		}
	}
	t := rows.Table(file, header)
	t.Columns, t.Rows = declared, true
	return t, nil
}
