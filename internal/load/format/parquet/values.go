package parquet

import (
	"io"

	"striate/internal/load/infer"
	"striate/internal/load/records"
	"striate/internal/load/table"
)

// peek makes sure of a next value. It returns io.EOF at the end of the row group.
func (c *cursor) peek() error {
	for len(c.values) == 0 {
		if c.reader == nil {
			if err := c.nextPage(); err != nil {
				return err
			}
			c.reader = c.page.Values()
		}
		n, err := c.reader.ReadValues(c.room[:])
		if err != nil && err != io.EOF { //nolint:errorlint // the library returns it bare
			return err
		}
		c.values = c.room[:n]
		if n == 0 {
			c.reader = nil
		}
	}
	return nil
}

// readText returns the next row's cell, which the next call overwrites.
func (c *cursor) readText() ([]byte, error) {
	if c.isString {
		return c.readString()
	}
	if err := c.peek(); err == io.EOF { //nolint:errorlint // peek returns it bare
		return nil, errTooFewRows
	} else if err != nil {
		return nil, err
	}
	if c.column.MaxRepetitionLevel() > 0 {
		return c.readList()
	}
	return c.take(), nil
}

func (c *cursor) take() []byte {
	v := c.values[0]
	c.values, c.text = c.values[1:], c.text[:0]
	switch {
	case v.IsNull():
	case c.spell != nil:
		c.text = c.spell(c.text, v)
	case c.word != nil:
		c.text = (&infer.Stored{Kind: c.kind, Words: []int64{c.word(wholeOf(v))}}).AppendText(c.text, 0)
	default:
		c.text = (&infer.Stored{Kind: c.kind, Words: []int64{wholeOf(v)}}).AppendText(c.text, 0)
	}
	return c.text
}

// readList takes values up to the first that starts another row.
func (c *cursor) readList() ([]byte, error) {
	var items []records.Field
	for size := 0; size <= table.MaxCell; {
		text := string(c.take())
		items = append(items, records.Field{Text: text, Number: c.kind.IsNumber() || c.fractions})
		size += max(len(text), len("null"))
		err := c.peek()
		if err != nil && err != io.EOF { //nolint:errorlint // peek returns it bare
			return nil, err
		}
		if err != nil || c.values[0].RepetitionLevel() == 0 {
			break
		}
	}
	if len(items) == 1 && items[0].Text == "" {
		return nil, nil
	}
	return []byte(records.Joined("", items).Text), nil
}
