package parquet

import (
	"errors"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"

	"striate/internal/lang/calendar"
	"striate/internal/load/infer"
	"striate/internal/load/records"
	"striate/internal/load/table"
	"striate/schema"
)

// cursor reads one column of a row group, page by page.
type cursor struct {
	*leaf
	group int
	pages parquet.Pages
	page  parquet.Page
	fault error

	// What is left of the page, for a column of numbers:
	left   int
	levels []byte  // empty if there are no nulls
	words  []int64 // of those that are not null
	spare  []int64

	// and for any other:
	reader parquet.ValueReader
	values []parquet.Value
	room   [256]parquet.Value
	text   []byte
}

var errTooFewRows = errors.New("it has fewer rows than the file says")

func (c *cursor) close() {
	if c.pages != nil {
		parquet.Release(c.page)
		_ = c.pages.Close() // it was only read
	}
	c.pages, c.page, c.left, c.reader, c.values = nil, nil, 0, nil, nil
}

// nextPage returns io.EOF after the last.
func (c *cursor) nextPage() (err error) {
	parquet.Release(c.page)
	c.page, err = c.pages.ReadPage()
	return err
}

func (c *cursor) readNumbers(into *infer.Stored) error {
	for done := 0; done < len(into.Words); {
		if c.left == 0 {
			if err := c.unpackPage(); err != nil {
				return err
			}
		}
		n := min(c.left, len(into.Words)-done)
		if len(c.levels) == 0 {
			copy(into.Words[done:], c.words[:n])
			c.words = c.words[n:]
		} else {
			c.spread(into, done, n)
		}
		done, c.left = done+n, c.left-n
	}
	return checkCalendar(into)
}

func (c *cursor) spread(into *infer.Stored, from, n int) {
	into.Nulls = append(into.Nulls, make([]bool, len(into.Words)-len(into.Nulls))...)
	defined := byte(c.column.MaxDefinitionLevel())
	for i, level := range c.levels[:n] {
		into.Words[from+i], into.Nulls[from+i] = 0, level != defined
		if level == defined {
			into.Words[from+i], c.words = c.words[0], c.words[1:]
		}
	}
	c.levels = c.levels[n:]
}

// checkCalendar refuses times that no date can hold, such as the infinity of some databases.
func checkCalendar(n *infer.Stored) error {
	if n.Kind != schema.Date && n.Kind != schema.DateTime {
		return nil
	}
	for _, word := range []int64{slices.Min(n.Words), slices.Max(n.Words)} {
		if n.Kind == schema.Date {
			word = min(max(word, -1<<24), 1<<24) * calendar.Day
		}
		if calendar.NewMoment(n.Kind, word).IsNull() {
			return errOutsideCalendar
		}
	}
	return nil
}

var errOutsideCalendar = errors.New("a date is outside the years 1 to 9999; export it as null or as text")

func (c *cursor) unpackPage() error {
	if err := c.nextPage(); err == io.EOF { //nolint:errorlint // the library returns it bare
		return errTooFewRows
	} else if err != nil {
		return err
	}
	c.left, c.levels = int(c.page.NumValues()), nil
	if c.page.NumNulls() > 0 {
		c.levels = c.page.DefinitionLevels()
	}
	data := c.page.Data()
	if dictionary := c.page.Dictionary(); dictionary != nil {
		c.spare = lookUp(c.spare[:0], dictionary.Page().Data(), data.Int32())
	} else {
		c.spare = lookUp(c.spare[:0], data, nil)
	}
	c.words = c.spare
	if c.word != nil {
		for i, stored := range c.words {
			c.words[i] = c.word(stored)
		}
	}
	return nil
}

// lookUp appends the values at some places, or all of them, as words.
func lookUp(words []int64, values encoding.Values, places []int32) []int64 {
	switch values.Kind() {
	case encoding.Int32:
		return appendWords(words, values.Int32(), places)
	case encoding.Double:
		data, _ := values.Data()
		values = encoding.Int64ValuesFromBytes(data)
	default:
	}
	return appendWords(words, values.Int64(), places)
}

func appendWords[T int32 | int64](words []int64, values []T, places []int32) []int64 {
	if places == nil {
		words = slices.Grow(words, len(values))[:len(values)]
		for i, v := range values {
			words[i] = int64(v)
		}
		return words
	}
	words = slices.Grow(words, len(places))[:len(places)]
	for i, place := range places {
		words[i] = int64(values[place])
	}
	return words
}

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
