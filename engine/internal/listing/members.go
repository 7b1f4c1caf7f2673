package listing

import (
	"context"
	"math"

	"striate/internal/store/bitset"
)

// members is a row for each member of some sets, one set after another.
type members []memberSet

type memberSet struct {
	set bitset.Set
	row func(member uint32) *Row
}

// numbered makes a set of rows that are numbered from 0.
func numbered(count int, row func(uint32) *Row) memberSet {
	set := bitset.New(count)
	set.AddRange(0, uint32(count))
	return memberSet{set, row}
}

func (s members) Open() Cursor { return &memberCursor{rest: s} }

func (s members) Count(context.Context) (n int64, err error) {
	for _, part := range s {
		n += int64(part.set.Count())
	}
	return n, nil
}

type memberCursor struct {
	rest  members
	from  uint32 // in rest[0]
	index int64
}

// advance moves from to just after the next member, if there is one.
func (c *memberCursor) advance() bool {
	for ; len(c.rest) > 0; c.rest, c.from = c.rest[1:], 0 {
		end := uint32(min(64*uint64(len(c.rest[0].set)), math.MaxUint32))
		if next := c.rest[0].set.Next(c.from, end); next < end {
			c.from, c.index = next+1, c.index+1
			return true
		}
	}
	return false
}

func (c *memberCursor) Next(ctx context.Context) (*Row, error) {
	if err := ctx.Err(); err != nil || !c.advance() {
		return nil, err
	}
	row := c.rest[0].row(c.from - 1)
	row.Index = c.index - 1
	return row, nil
}

func (c *memberCursor) Skip(ctx context.Context, n int64) (skipped int64, err error) {
	for skipped < n && c.advance() {
		skipped++
		if skipped%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
	}
	return skipped, ctx.Err()
}

func (c *memberCursor) Close() {}
