package results

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/internal/schema"
)

// sortedChunk is how many sorted rows are held at once.
const sortedChunk = 20_000

// ranked is a row with its sort key.
type ranked struct {
	key schema.Value
	row *Row
}

// sorted is a source in the order of one column. It holds one chunk of it, and finds the next chunk, or the one
// before, by another pass that keeps the rows nearest to that chunk's edge. Only one cursor may read it at a time.
type sorted struct {
	source     source
	by         *Column
	descending bool
	size       int64 // of a chunk

	total   int64 // negative before the first pass
	edges   map[int64][2]ranked
	current int64
	rows    []ranked // of the current chunk
}

func newSorted(s source, by *Column, descending bool, size int64) *sorted {
	return &sorted{source: s, by: by, descending: descending, size: size, total: -1, current: -1, edges: map[int64][2]ranked{}}
}

// rank takes the first of a cell's values in the order of the sort. Text sorts whatever its case, and categories
// that have no order of their own sort by name.
func (s *sorted) rank(row *Row) ranked {
	best := ranked{row: row}
	for _, v := range s.by.read(row) {
		if v.Kind() == schema.String || v.Kind() == schema.Categorical && !s.by.Type.Ordinal {
			v = schema.NewString(strings.ToLower(schema.Spell(s.by.Type, v)))
		}
		if candidate := (ranked{v, row}); s.compare(candidate, best) < 0 {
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
	return cmp.Or(order, cmp.Compare(a.row.Index, b.row.Index))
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
	keep, order, edge := s.size, s.compare, s.edges[chunk-1][1]
	if chunk > 0 && !s.isKnown(chunk-1) {
		order, edge = func(a, b ranked) int { return s.compare(b, a) }, s.edges[chunk+1][0]
		keep = min(s.size, s.total-chunk*s.size)
	}
	var kept []ranked
	var worst ranked // no row after it can be kept
	var total int64
	trim := func() {
		slices.SortFunc(kept, order)
		kept = slices.Delete(kept, min(int(keep), len(kept)), len(kept))
	}
	err := each(ctx, s.source, func(row *Row) error {
		total++
		if r := s.rank(row); (edge.row == nil || order(edge, r) < 0) && (worst.row == nil || order(r, worst) < 0) {
			if kept = append(kept, r); int64(len(kept)) == 2*keep {
				trim()
				worst = kept[keep-1]
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	trim()
	slices.SortFunc(kept, s.compare)
	if s.total, s.current, s.rows = total, chunk, kept; len(kept) > 0 {
		s.edges[chunk] = [2]ranked{kept[0], kept[len(kept)-1]}
	}
	return nil
}

// at returns the row at a place in the order, or nil past the end.
func (s *sorted) at(ctx context.Context, place int64) (*Row, error) {
	for s.total < 0 || place < s.total {
		if s.current == place/s.size {
			return s.rows[place%s.size].row, ctx.Err()
		}
		if err := s.load(ctx, s.stepToward(place/s.size)); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

func (s *sorted) open() cursor { return &sortCursor{sorted: s} }

func (s *sorted) count(ctx context.Context) (int64, error) { return s.source.count(ctx) }

type sortCursor struct {
	*sorted
	place int64
}

func (c *sortCursor) next(ctx context.Context) (*Row, error) {
	c.place++
	return c.at(ctx, c.place-1)
}

func (c *sortCursor) skip(ctx context.Context, n int64) (int64, error) {
	if c.total < 0 {
		if err := c.load(ctx, 0); err != nil {
			return 0, err
		}
	}
	n = max(min(n, c.total-c.place), 0)
	c.place += n
	return n, nil
}

func (c *sortCursor) close() {}
