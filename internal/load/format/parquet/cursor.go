package parquet

import (
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"

	"striate/internal/lang/calendar"
	"striate/internal/load/infer"
	"striate/schema"
)

// cursor reads one column of a row group, page by page.
type cursor struct {
	*leaf
	group int
	pages parquet.Pages
	page  parquet.Page
	fault error

	// What is left of the page, for a column of numbers or of strings:
	left    int
	levels  []byte  // empty if there are no nulls
	words   []int64 // the numbers that are not null, or the places of such strings
	spare   []int64
	strings []byte // of the page or its dictionary, end to end
	offsets []uint32
	isUTF8  bool               // all of them together are
	checked parquet.Dictionary // that isUTF8 is known for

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
	values := c.page.Data()
	var places []int32
	dictionary := c.page.Dictionary()
	if dictionary != nil {
		places, values = values.Int32(), dictionary.Page().Data()
	}
	if c.isString {
		c.strings, c.offsets = values.ByteArray()
		if dictionary == nil || dictionary != c.checked {
			c.isUTF8, c.checked = utf8.Valid(c.strings), dictionary
		}
		c.spare = placesOf(c.spare[:0], places, len(c.offsets)-1)
	} else {
		c.spare = lookUp(c.spare[:0], values, places)
	}
	c.words = c.spare
	if c.word != nil {
		for i, stored := range c.words {
			c.words[i] = c.word(stored)
		}
	}
	return nil
}

// placesOf appends some places, or else all of that many.
func placesOf(words []int64, places []int32, all int) []int64 {
	if places != nil {
		return appendWords(words, places, nil)
	}
	for place := range all {
		words = append(words, int64(place))
	}
	return words
}

// readString is readText for a plain column of strings, which it does not copy.
func (c *cursor) readString() ([]byte, error) {
	for c.left == 0 {
		if err := c.unpackPage(); err != nil {
			return nil, err
		}
	}
	c.left--
	if len(c.levels) > 0 {
		level := c.levels[0]
		c.levels = c.levels[1:]
		if int(level) != c.column.MaxDefinitionLevel() {
			return nil, nil
		}
	}
	place := c.words[0]
	c.words = c.words[1:]
	from, to := c.offsets[place], c.offsets[place+1]
	startsRune := func(at uint32) bool { return int(at) == len(c.strings) || utf8.RuneStart(c.strings[at]) }
	text := c.strings[from:to]
	if !c.isUTF8 || !startsRune(from) || !startsRune(to) {
		return spellBytes(nil, parquet.ByteArrayValue(text)), nil
	}
	return text, nil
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
