package gml

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"

	"striate/internal/load/records"
	"striate/internal/load/table"
)

// parser reads pairs of a key and a value, which is a number, a text in quotes, or more pairs in brackets.
type parser struct {
	text          *bufio.Reader
	line          int
	bytes, values int // of the current record
}

type tokenKind uint8

const (
	end tokenKind = iota
	word
	quoted
	opening
	closing
)

type token struct {
	kind tokenKind
	text string
}

var errCutShort = errors.New("the GML is cut short; copy or export the file again")

// until reads up to a byte that stops it, which it leaves. It reports whether there was one.
func (p *parser) until(stops func(byte) bool, into *strings.Builder) (found bool, err error) {
	for {
		c, err := p.text.ReadByte()
		switch {
		case err == io.EOF: // only a bare EOF is a clean end
			return false, nil
		case err != nil:
			return false, err
		case stops(c):
			return true, p.text.UnreadByte()
		case c == '\n':
			p.line++
		}
		if into != nil {
			p.bytes++
			if p.bytes > table.MaxLine {
				return false, fmt.Errorf("a line or record is longer than the limit of %d MiB", table.MaxLine>>20)
			}
			into.WriteByte(c)
		}
	}
}

func (p *parser) token() (token, error) {
	var text strings.Builder
	for {
		if found, err := p.until(func(c byte) bool { return c > ' ' }, nil); !found || err != nil {
			return token{}, err
		}
		first, _ := p.text.ReadByte() // it has just been seen
		switch first {
		case '[':
			return token{kind: opening}, nil
		case ']':
			return token{kind: closing}, nil
		case '"':
			if found, err := p.until(func(c byte) bool { return c == '"' }, &text); !found || err != nil {
				return token{}, cmp.Or(err, errCutShort)
			}
			_, err := p.text.Discard(1)
			return token{quoted, entity.ReplaceAllStringFunc(text.String(), html.UnescapeString)}, err
		case '#':
			if _, err := p.until(func(c byte) bool { return c == '\n' }, nil); err != nil {
				return token{}, err
			}
		default:
			text.WriteByte(first)
			_, err := p.until(func(c byte) bool { return c <= ' ' || c == '[' || c == ']' || c == '"' }, &text)
			return token{word, text.String()}, err
		}
	}
}

// entity must end in a semicolon, or the &copy of an address would become a sign.
var entity = regexp.MustCompile(`&#?\w+;`)

// pairs calls readValue after each key, up to a closing bracket if it is inside one.
func (p *parser) pairs(inside bool, readValue func(key string) error) error {
	for {
		key, err := p.token()
		switch {
		case err != nil:
			return err
		case key.kind == end && inside:
			return errCutShort
		case key.kind == end || key.kind == closing && inside:
			return nil
		case key.kind != word:
			return errors.New("not GML: a key should be here; look for a stray quote or bracket")
		}
		if err := readValue(key.text); err != nil {
			return err
		}
	}
}

func (p *parser) record() (records.Value, error) {
	p.bytes, p.values = 0, 0
	return p.value(0)
}

func (p *parser) value(depth int) (records.Value, error) {
	t, err := p.token()
	v := records.Value{Kind: records.Text, Text: t.text, Line: p.line}
	p.values++
	switch {
	case err != nil || t.kind == quoted:
		return v, err
	case t.kind == word && strings.EqualFold(t.text, "nan"):
		return records.Value{}, nil
	case t.kind == word:
		return number(t.text), nil
	case t.kind == end:
		return v, errCutShort
	case t.kind == closing:
		return v, errors.New("not GML: the key before this ] has no value")
	case depth > records.MaxDepth:
		return v, fmt.Errorf("brackets are nested more than the limit of %d deep", records.MaxDepth)
	}
	v.Kind = records.Object
	err = p.pairs(true, func(key string) error {
		if p.values > records.MaxValues {
			return fmt.Errorf("a record has more than the limit of %d values", records.MaxValues)
		}
		member, err := p.value(depth + 1)
		member.Key = key
		v.Items = append(v.Items, member)
		return err
	})
	return v, err
}

// number respells +5 and 1.E3, which are numbers here but not in a table. A bare word is taken as text.
func number(text string) records.Value {
	v := records.TextOrNumber("", strings.TrimPrefix(text, "+"))
	if n, err := strconv.ParseFloat(text, 64); err == nil && v.Kind == records.Text && strings.Contains(text, ".") {
		v = records.TextOrNumber("", strconv.FormatFloat(n, 'f', -1, 64))
	}
	return v
}
