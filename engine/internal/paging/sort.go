package paging

import (
	"cmp"
	"context"
	"slices"

	"striate/engine/internal/listing"
	"striate/schema"
)

const (
	sortedChunk = 250_000 // keys that are held at once
	sortedBatch = 10_000  // rows that are held at once
)

// ranked is a row's sort key and Index.
type ranked struct {
	key   schema.Value
	index int64
}

// sorted is a source in the order of one column. It holds one chunk of the order, and finds the next chunk, or the one
// before, by another pass that keeps the keys nearest to that chunk's edge. Only one cursor may read it at a time.
type sorted struct {
	source     listing.Rows
	whole      listing.Rows // the source before any filter, where a row's Index is its place
	keysOf     func(*listing.Row) []schema.Value
	descending bool
	size       int64 // of a chunk
	batchSize  int64 // which divides it

	total   int64 // negative before the first pass
	edges   map[int64][2]ranked
	current int64
	keys    []ranked // of the current chunk
	batch   int64
	rows    []*listing.Row // of that batch
}

// Sort orders rows by the first of each one's keys in that order. whole is the listing that they were filtered from.
// Only one goroutine calls keys at a time.
func Sort(rows, whole listing.Rows, keys func(*listing.Row) []schema.Value, descending bool) listing.Rows {
	return &sorted{
		source: rows, whole: whole, keysOf: keys, descending: descending, size: sortedChunk, batchSize: sortedBatch,
		total: -1, current: -1, batch: -1, edges: map[int64][2]ranked{},
	}
}

func (s *sorted) rank(row *listing.Row) ranked {
	best := ranked{index: row.Index}
	for _, v := range s.keysOf(row) {
		if candidate := (ranked{v, row.Index}); s.compare(candidate, best) < 0 {
			best = candidate
		}
	}
	return best
}

// compare puts nulls last either way, and keeps equal rows in the source's order.
func (s *sorted) compare(a, b ranked) int {
	order := schema.Compare(a.key, b.key)
	if s.descending || a.key.IsNull() || b.key.IsNull() {
		order = -order
	}
	return cmp.Or(order, cmp.Compare(a.index, b.index))
}

func (s *sorted) lastChunk() int64 { return (s.total - 1) / s.size }

func (s *sorted) isKnown(chunk int64) bool {
	_, known := s.edges[chunk]
	return known
}

// stepToward returns the chunk nearest to the wanted one that a single pass can find.
func (s *sorted) stepToward(wanted int64) int64 {
	for distance := int64(0); ; distance++ {
		if below := wanted - distance; below == 0 || s.isKnown(below-1) {
			return below
		}
		if above := wanted + distance; s.total >= 0 && (above == s.lastChunk() || s.isKnown(above+1)) {
			return above
		}
	}
}

// load finds a chunk that is the first, the last, or next to a known one.
func (s *sorted) load(ctx context.Context, chunk int64) error {
	keep, order, edge, hasEdge := s.size, s.compare, s.edges[chunk-1][1], chunk > 0
	if chunk > 0 && !s.isKnown(chunk-1) {
		order = func(a, b ranked) int { return s.compare(b, a) }
		edge, hasEdge = s.edges[chunk+1][0], s.isKnown(chunk+1)
		keep = min(s.size, s.total-chunk*s.size)
	}
	var kept []ranked
	var total int64
	trimmed := false // once it is, no key after kept[keep-1] can be kept
	err := listing.Each(ctx, s.source, func(row *listing.Row) (err error) {
		total++
		if r := s.rank(row); (!hasEdge || order(edge, r) < 0) && (!trimmed || order(r, kept[keep-1]) < 0) {
			kept = append(kept, r)
			if int64(len(kept)) == 2*keep {
				kept, trimmed, err = kept[:keep], true, sortUntilDone(ctx, kept, order)
			}
		}
		return err
	})
	if err := cmp.Or(err, sortUntilDone(ctx, kept, order)); err != nil {
		return err
	}
	kept = slices.Clone(kept[:min(int(keep), len(kept))])
	if len(kept) > 0 && s.compare(kept[0], kept[len(kept)-1]) > 0 {
		slices.Reverse(kept)
	}
	s.total, s.current, s.keys = total, chunk, kept
	if len(kept) > 0 {
		s.edges[chunk] = [2]ranked{kept[0], kept[len(kept)-1]}
	}
	return nil
}

// sortUntilDone gives up soon after ctx ends: from then on all keys count as equal, which a sort is quick with.
func sortUntilDone(ctx context.Context, keys []ranked, order func(a, b ranked) int) error {
	compared, ended := 0, ctx.Err() != nil
	slices.SortFunc(keys, func(a, b ranked) int {
		compared++
		if compared%(1<<12) == 0 {
			ended = ctx.Err() != nil
		}
		if ended {
			return 0
		}
		return order(a, b)
	})
	return ctx.Err()
}

// fetch reads the rows of a batch of the current chunk, in one pass that skips all others.
func (s *sorted) fetch(ctx context.Context, batch int64) error {
	keys := s.keys[batch*s.batchSize%s.size:]
	places := make([]int, min(int(s.batchSize), len(keys)))
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(a, b int) int { return cmp.Compare(keys[a].index, keys[b].index) })
	c, rows, read := s.whole.Open(), make([]*listing.Row, len(places)), int64(0)
	defer c.Close()
	for _, place := range places {
		_, err := c.Skip(ctx, keys[place].index-read)
		if err == nil {
			rows[place], err = c.Next(ctx)
		}
		if err != nil {
			return err
		}
		read = keys[place].index + 1
	}
	s.batch, s.rows = batch, rows
	return nil
}

// at returns the row at a place in the order, or nil past the end.
func (s *sorted) at(ctx context.Context, place int64) (_ *listing.Row, err error) {
	for err == nil && (s.total < 0 || place < s.total) {
		switch {
		case s.batch == place/s.batchSize:
			return s.rows[place%s.batchSize], ctx.Err()
		case s.current == place/s.size:
			err = s.fetch(ctx, place/s.batchSize)
		default:
			err = s.load(ctx, s.stepToward(place/s.size))
		}
	}
	return nil, err
}

func (s *sorted) Open() listing.Cursor { return &sortCursor{sorted: s} }

func (s *sorted) Count(ctx context.Context) (int64, error) { return s.source.Count(ctx) }

type sortCursor struct {
	*sorted
	place int64
}

func (c *sortCursor) Next(ctx context.Context) (*listing.Row, error) {
	c.place++
	return c.at(ctx, c.place-1)
}

func (c *sortCursor) Skip(ctx context.Context, n int64) (int64, error) {
	if c.total < 0 {
		if err := c.load(ctx, 0); err != nil {
			return 0, err
		}
	}
	n = max(min(n, c.total-c.place), 0)
	c.place += n
	return n, nil
}

func (c *sortCursor) Close() {}
