package results

import (
	"context"
	"math"

	"striate/engine"
	"striate/internal/store/bitset"
)

// source is rows in an order that never changes.
type source interface {
	open() cursor
	count(ctx context.Context) (int64, error)
}

// cursor reads a source from its start. An error ends it.
type cursor interface {
	next(ctx context.Context) (*Row, error) // nil at the end
	skip(ctx context.Context, n int64) (int64, error)
	close()
}

// each visits every row of a source.
func each(ctx context.Context, s source, visit func(*Row) error) error {
	c := s.open()
	defer c.close()
	for {
		row, err := c.next(ctx)
		if row == nil || err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// items is the items of an answer.
type items struct {
	result *engine.Result
	answer engine.Form
}

func (s items) open() cursor { return &itemCursor{cursor: s.result.Cursor(s.answer)} }

func (s items) count(ctx context.Context) (int64, error) { return s.result.Count(ctx, s.answer) }

type itemCursor struct {
	cursor *engine.Cursor
	index  int64
}

func (c *itemCursor) next(ctx context.Context) (*Row, error) {
	item, err := c.cursor.Next(ctx)
	if item == nil || err != nil {
		return nil, err
	}
	c.index++
	return &Row{Index: c.index - 1, Item: item}, nil
}

func (c *itemCursor) skip(ctx context.Context, n int64) (int64, error) {
	skipped, err := c.cursor.Skip(ctx, n)
	c.index += skipped
	return skipped, err
}

func (c *itemCursor) close() { c.cursor.Close() }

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

func (s members) open() cursor { return &memberCursor{rest: s} }

func (s members) count(context.Context) (n int64, err error) {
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
		if c.from = c.rest[0].set.Next(c.from, end); c.from < end {
			c.from, c.index = c.from+1, c.index+1
			return true
		}
	}
	return false
}

func (c *memberCursor) next(ctx context.Context) (*Row, error) {
	if err := ctx.Err(); err != nil || !c.advance() {
		return nil, err
	}
	row := c.rest[0].row(c.from - 1)
	row.Index = c.index - 1
	return row, nil
}

func (c *memberCursor) skip(ctx context.Context, n int64) (skipped int64, err error) {
	for skipped < n && c.advance() {
		if skipped++; skipped%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
	}
	return skipped, ctx.Err()
}

func (c *memberCursor) close() {}
