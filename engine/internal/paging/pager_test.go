package paging

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"striate/engine/internal/listing"
	"striate/schema"
)

// counting is that many rows, which hold nothing but their Index.
type counting int64

func (n counting) Open() listing.Cursor                 { return &countingCursor{end: int64(n)} }
func (n counting) Count(context.Context) (int64, error) { return int64(n), nil }

type countingCursor struct{ next, end int64 }

func (c *countingCursor) Next(ctx context.Context) (*listing.Row, error) {
	if c.next == c.end || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.next++
	return &listing.Row{Index: c.next - 1}, nil
}

func (c *countingCursor) Skip(ctx context.Context, n int64) (int64, error) {
	n = min(n, c.end-c.next)
	c.next += n
	return n, ctx.Err()
}

func (c *countingCursor) Close() {}

// weight runs from 0 to 999 in no order, and every tenth is null.
func weight(index int64) schema.Value {
	if index%10 == 3 {
		return schema.Value{}
	}
	return schema.NewInt(index * 7919 % 1000)
}

func weights(row *listing.Row) []schema.Value { return []schema.Value{weight(row.Index)} }

func page(t *testing.T, p *Pager, from, n int) (indexes []int64) {
	t.Helper()
	rows, err := p.Page(t.Context(), int64(from), n)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		indexes = append(indexes, row.Index)
	}
	return indexes
}

type choices struct{ filter, sort, descending bool }

func (c choices) pager(whole counting) *Pager {
	var rows listing.Rows = whole
	if c.filter {
		isHeavy := func(row *listing.Row) bool { return weight(row.Index).Whole() >= 300 }
		rows = Filter(rows, func() Test { return isHeavy })
	}
	if c.sort {
		s := Sort(rows, whole, weights, c.descending).(*sorted)
		s.size, s.batchSize, rows = 130, 65, s
	}
	return NewPager(rows)
}

// expected applies the choices to all the rows at once.
func (c choices) expected(whole counting) (indexes []int64) {
	for i := range int64(whole) {
		if !c.filter || weight(i).Whole() >= 300 {
			indexes = append(indexes, i)
		}
	}
	slices.SortStableFunc(indexes, func(a, b int64) int {
		switch x, y := weight(a), weight(b); {
		case !c.sort:
			return 0
		case c.descending || x.IsNull() || y.IsNull():
			return schema.Compare(y, x)
		default:
			return schema.Compare(x, y)
		}
	})
	return indexes
}

func TestPagesInAnyOrderTogetherEqualTheWhole(t *testing.T) {
	const pageRows = 97
	for _, c := range []choices{{}, {sort: true}, {sort: true, descending: true}, {filter: true}, {true, true, false}} {
		want, p := c.expected(1500), c.pager(1500)
		pages := make([][]int64, len(want)/pageRows+3)
		for _, i := range rand.New(rand.NewPCG(1, uint64(len(want)))).Perm(len(pages)) {
			pages[i] = page(t, p, i*pageRows, pageRows)
		}
		count, err := p.Count(t.Context())
		if got := slices.Concat(pages...); !slices.Equal(got, want) || count != int64(len(want)) || err != nil {
			t.Errorf("%+v: the pages hold %d rows and the count is %d, %v; want %d", c, len(got), count, err, len(want))
		}
	}
}

func TestAFilterIsAppliedOnceAndNotAgainForEachPage(t *testing.T) {
	tested := 0
	p := NewPager(Filter(counting(5000), func() Test { return func(*listing.Row) bool { tested++; return true } }))
	if _, err := p.Count(t.Context()); err != nil {
		t.Fatal(err)
	}
	tested = 0
	if rows := page(t, p, 4800, 20); rows[0] != 4800 || tested > markEvery+20 {
		t.Errorf("row %d came first, after %d tests", rows[0], tested)
	}
}

func TestAPagerOutlivesACancelledRead(t *testing.T) {
	for _, c := range []choices{{}, {sort: true}} {
		p := c.pager(100)
		want := page(t, p, 10, 5)
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		if rows, err := p.Page(cancelled, 15, 5); rows != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled read gave %d rows, %v", len(rows), err)
		}
		if got := page(t, p, 10, 5); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
