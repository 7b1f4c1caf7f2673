// Package changes compares the answers that one pattern has on two graphs.
package changes

import (
	"context"
	"slices"

	"github.com/zeebo/xxh3"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/identity"
)

// The words for a change.
const (
	New  = "new"
	Gone = "gone"
)

// About how many bytes are held for each row that is compared, and for each entity or link in one that differs.
const (
	keyBytes      = 64
	partBytes     = 400
	defaultMemory = 2 << 30
)

// Comparison finds the rows that only one of two answers has. It is for one goroutine.
type Comparison struct {
	now, old engine.Answer
	room     int64 // bytes
	found    map[engine.Listing]*difference
}

// difference is the new rows, and then those that are gone.
type difference struct {
	rows []engine.Row
	gone int // the place of the first
}

// Compare reads nothing yet. Memory bounds what is held, in bytes; zero is a default.
func Compare(now, old engine.Answer, memory int64) *Comparison {
	if memory == 0 {
		memory = defaultMemory
	}
	return &Comparison{now, old, memory, map[engine.Listing]*difference{}}
}

func (c *Comparison) of(ctx context.Context, listing engine.Listing) (*difference, error) {
	if d := c.found[listing]; d != nil {
		return d, nil
	}
	// Rows are counted, and not just looked up, since links without ids can be alike in everything.
	d, unpaired := &difference{}, map[xxh3.Uint128]int{}
	err := c.each(ctx, c.old, identity.View(listing), func(key xxh3.Uint128, _ *engine.Row) {
		unpaired[key]++
		c.room -= keyBytes
	})
	if err != nil {
		return nil, err
	}
	whole := engine.View{Listing: listing, Whole: true}
	err = c.each(ctx, c.now, whole, func(key xxh3.Uint128, row *engine.Row) {
		if unpaired[key] > 0 {
			unpaired[key]--
		} else {
			c.add(d, row)
		}
	})
	if err != nil {
		return nil, err
	}
	d.gone = len(d.rows)
	err = c.each(ctx, c.old, whole, func(key xxh3.Uint128, row *engine.Row) {
		if unpaired[key] > 0 {
			unpaired[key]--
			c.add(d, row)
		}
	})
	if err != nil {
		return nil, err
	}
	c.found[listing] = d
	return d, nil
}

func (c *Comparison) add(d *difference, row *engine.Row) {
	d.rows = append(d.rows, *row)
	parts := len(row.Entities) + len(row.Per) + 1
	for _, matches := range row.Links {
		parts += len(matches)
	}
	c.room -= int64(parts) * partBytes
}

func (c *Comparison) each(
	ctx context.Context, answer engine.Answer, view engine.View, visit func(xxh3.Uint128, *engine.Row),
) error {
	columns := func(a engine.Answer) identity.Columns { return identity.ColumnsOf(a.Source().Catalog().Schema) }
	shared := columns(c.now).Shared(columns(c.old))
	_, err := sheet.Each(ctx, answer, view, 0, func(row *engine.Row) error {
		visit(xxh3.HashString128(identity.OfRow(answer, view.Listing, row).Key(shared)), row)
		if c.room < 0 {
			return &engine.LimitError{Reason: "the two answers are too large to compare within the memory limit"}
		}
		return nil
	})
	return err
}

// Both returns the rows that are new and then those that are gone, with a first column that says which.
// It is for the formats that are made of a sheet's columns.
func (c *Comparison) Both() engine.Answer {
	return both{side{c.now, c, func(d *difference) []engine.Row { return d.rows }}}
}

// New returns the rows that only the present graph has.
func (c *Comparison) New() engine.Answer {
	return side{c.now, c, func(d *difference) []engine.Row { return d.rows[:d.gone] }}
}

// Gone returns the rows that only the old graph has, in the terms of its schema.
func (c *Comparison) Gone() engine.Answer {
	return side{c.old, c, func(d *difference) []engine.Row { return d.rows[d.gone:] }}
}

// side is an answer with only some of its rows, which are neither sorted nor filtered.
type side struct {
	engine.Answer
	comparison *Comparison
	choose     func(*difference) []engine.Row
}

func (s side) Rows(ctx context.Context, view engine.View) (engine.Table, error) {
	if len(s.Reported().Tags) == 0 {
		view.Listing = engine.Totals
	}
	d, err := s.comparison.of(ctx, view.Listing)
	if err != nil {
		return nil, err
	}
	return table(s.choose(d)), nil
}

// Empty is asked of a union, which is its entities and its relationships.
func (s side) Empty(ctx context.Context) (bool, error) {
	for _, listing := range []engine.Listing{engine.Entities, engine.Relationships} {
		if n, err := sheet.Count(ctx, s, listing); n > 0 || err != nil {
			return false, err
		}
	}
	return true, nil
}

type both struct{ side }

func (b both) Annotate(ctx context.Context, s *sheet.Sheet) error {
	old, err := sheet.Open(ctx, b.comparison.old, s.Listing)
	if err != nil {
		return err
	}
	d, err := b.comparison.of(ctx, s.Listing)
	if err != nil {
		return err
	}
	gone := make(map[*engine.Row]bool, len(d.rows)-d.gone) // a page is a part of d.rows, and not a copy
	for i := d.gone; i < len(d.rows); i++ {
		gone[&d.rows[i]] = true
	}
	if inner, ok := b.Answer.(sheet.Annotator); ok {
		if err := inner.Annotate(ctx, s); err != nil {
			return err
		}
	}
	s.Join(old, func(row *engine.Row) bool { return gone[row] })
	s.Columns = slices.Insert(s.Columns, 0, sheet.Computed("change", func(row *engine.Row) string {
		if gone[row] {
			return Gone
		}
		return New
	}))
	return nil
}

type table []engine.Row

func (t table) Count(context.Context) (int64, error) { return int64(len(t)), nil }
func (t table) Release()                             {}

func (t table) Page(_ context.Context, from int64, n int) ([]engine.Row, error) {
	from = min(from, int64(len(t)))
	return t[from:min(from+int64(n), int64(len(t)))], nil
}
