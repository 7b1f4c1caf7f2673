// Package upload puts a graph on a cluster.
package upload

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/stored"
	"striate/internal/store/graph"
)

const (
	tablesAtOnce = 4
	tidyTime     = time.Minute
)

// Options say how the rows travel. With no Folder they go through the coordinator, which any catalog allows.
type Options struct {
	Folder   string // where to write Parquet files, for a Hive catalog to read in place
	Location string // what the cluster calls that folder; by default, its own path as a file: URI

	Progress func(step string, done, total int64) // in rows; never called from two goroutines at once
}

// upload is one call of Graph.
type upload struct {
	Options
	client   *client.Client
	graph    *graph.Graph
	existing []string // the schema's tables, before

	mutex       sync.Mutex
	begun       []string // the tables of this generation that may exist
	done, total int64
}

// Graph writes a graph to the client's schema, and makes that if need be. A graph that was imported there before stays
// whole until the new one is, and no other table is touched. The warnings say what could not be tidied away.
func Graph(ctx context.Context, c *client.Client, g *graph.Graph, options Options) (warnings []string, err error) {
	u := &upload{Options: options, client: c, graph: g, total: int64(g.EntityCount() + g.RelCount())}
	if u.existing, err = c.Tables(ctx); err != nil {
		return nil, err
	}
	last, old := int64(0), []string(nil)
	for _, table := range u.existing {
		if generation, ours := stored.GenerationOf(table); ours {
			last, old = max(last, generation), append(old, table)
		}
	}
	if slices.Contains(u.existing, stored.ManifestTable) {
		err = c.Query(ctx, "SELECT max(generation) FROM "+c.Table(stored.ManifestTable), func(row client.Row) error {
			last = max(last, row.Int(0))
			return nil
		})
	} else if len(u.existing) == 0 {
		err = c.Exec(ctx, "CREATE SCHEMA IF NOT EXISTS "+c.Schema())
	}
	if err != nil {
		return nil, err
	}
	var manifest *stored.Manifest
	err = g.Guard(func() (err error) {
		manifest, err = stored.ManifestOf(g, last+1)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := u.write(ctx, manifest.Tables(g.Schema)); err != nil {
		return u.drop(ctx, u.begun), err
	}
	// If this fails, it may yet have taken effect, so both generations stay for the next import to drop.
	if err := u.commit(ctx, manifest); err != nil {
		return nil, err
	}
	return u.drop(ctx, old), nil
}

func (u *upload) write(ctx context.Context, all []stored.Table) error {
	group, own := errgroup.WithContext(ctx)
	group.SetLimit(tablesAtOnce)
	for _, t := range all {
		group.Go(func() error {
			if own.Err() != nil {
				return own.Err()
			}
			write := u.insert
			if u.Folder != "" {
				write = u.register
			}
			return u.graph.Guard(func() error { return write(own, t) })
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return u.verify(ctx, all)
}

// create is not cancelled, so that it is known whether there is a table to drop. One that another import has just
// made is not ours.
func (u *upload) create(ctx context.Context, t stored.Table, with string) error {
	columns := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		columns[i] = sqltext.Name(c.Name) + " " + sqltext.Type(c.Type)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), tidyTime)
	defer cancel()
	err := u.client.Exec(ctx, "CREATE TABLE "+u.client.Table(t.Name)+" ("+strings.Join(columns, ", ")+")"+with)
	if err == nil {
		u.mutex.Lock()
		defer u.mutex.Unlock()
		u.begun = append(u.begun, t.Name)
	}
	return err
}

// insert sends a table in statements that stay under the cluster's usual limit of a million characters.
func (u *upload) insert(ctx context.Context, t stored.Table) error {
	const batch = 700_000
	if err := u.create(ctx, t, ""); err != nil {
		return err
	}
	read, rows, sent := t.Reader(u.graph), sqltext.NewValues(t.Columns), int64(0)
	for place := range t.Count {
		rows.Add(read(place))
		if rows.Size() < batch && place < t.Count-1 {
			continue
		}
		if err := u.client.Exec(ctx, "INSERT INTO "+u.client.Table(t.Name)+" SELECT * FROM "+rows.Take()); err != nil {
			return err
		}
		u.advance(t, place+1-sent)
		sent = place + 1
	}
	return nil
}

func (u *upload) advance(t stored.Table, rows int64) {
	u.mutex.Lock()
	defer u.mutex.Unlock()
	u.done += rows
	if u.Progress != nil {
		u.Progress("writing "+t.Name, u.done, u.total)
	}
}

// verify finds out above all a folder that the cluster does not share, where it would see an empty table.
func (u *upload) verify(ctx context.Context, all []stored.Table) error {
	from := make([]string, len(all))
	for i, t := range all {
		from[i] = u.client.Table(t.Name)
	}
	counts, err := u.client.Count(ctx, from)
	for i, count := range counts {
		if count != all[i].Count {
			err = fmt.Errorf("the cluster finds %d rows in %s, where %d were written", count, all[i].Name, all[i].Count)
			if u.Folder != "" {
				err = fmt.Errorf("%w: every node must see %s as %s", err, u.Folder, u.location())
			}
			break
		}
	}
	return err
}

func (u *upload) commit(ctx context.Context, m *stored.Manifest) error {
	text, err := json.Marshal(m)
	if err != nil {
		return err
	}
	into := "CREATE TABLE " + u.client.Table(stored.ManifestTable) + " AS"
	if slices.Contains(u.existing, stored.ManifestTable) {
		into = "INSERT INTO " + u.client.Table(stored.ManifestTable)
	}
	return u.client.Exec(ctx, fmt.Sprintf("%s SELECT BIGINT '%d' AS generation, VARCHAR %s AS manifest",
		into, m.Generation, sqltext.Text(string(text))))
}

// drop goes on after the user has interrupted.
func (u *upload) drop(ctx context.Context, tables []string) (warnings []string) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), tidyTime)
	defer cancel()
	for i, table := range tables {
		err := u.client.Exec(ctx, "DROP TABLE IF EXISTS "+u.client.Table(table))
		if err = errors.Join(err, u.removeFiles(table)); err != nil {
			return []string{fmt.Sprintf("%s and %d more tables that no graph uses are left for the next import to "+
				"drop: %v", table, len(tables)-i-1, err)}
		}
	}
	return nil
}
