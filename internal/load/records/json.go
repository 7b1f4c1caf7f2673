package records

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"striate/internal/load/table"
)

// parser reads JSON. Unlike encoding/json it keeps the order of members and their lines, takes Python's NaN, hands
// over the items of a long list one by one, and returns what it has read of a text that is cut short.
type parser struct {
	text   io.Reader // nil if data is all there is
	data   []byte
	at     int
	err    error // from text
	line   int
	spent  budget
	buffer []byte

	splits func(path string) bool // says which lists outside any other are handed to visit; may be nil
	visit  func(path string, item Value) error
}

// budget is what the current record has taken.
type budget struct{ bytes, values int }

// syntaxError is a fault in one record. Its line is the parser's.
type syntaxError string

func (e syntaxError) Error() string { return string(e) }

const errCutShort = syntaxError("not JSON: it is cut short")

var errTooLong = fmt.Errorf("a line or record is longer than the limit of %d MiB", table.MaxLine>>20)

// more reports whether there is a byte to read.
func (p *parser) more() bool {
	for p.at == len(p.data) && p.text != nil && p.err == nil {
		var n int
		n, p.err = p.text.Read(p.data[:cap(p.data)])
		p.data, p.at = p.data[:n], 0
	}
	return p.at < len(p.data)
}

// peek passes over space, and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.more(); p.at++ {
		switch c := p.data[p.at]; c {
		case '\n':
			p.line++
		case ' ', '\t', '\r':
		default:
			return c
		}
	}
	return 0
}

func (p *parser) expected(what string) error {
	switch {
	case p.more():
		found, _ := utf8.DecodeRune(p.data[p.at:])
		return syntaxError(fmt.Sprintf("not JSON: found %q where %s should be", found, what))
	case p.err != nil && p.err != io.EOF: //nolint:errorlint // only a bare EOF is a clean end
		return p.err
	}
	return errCutShort
}

// inList is the path of all that is inside a list.
const inList = "[]"

func (p *parser) value(path string, depth int) (v Value, err error) {
	first := p.peek()
	v.Line = p.line
	p.spent.values++
	switch {
	case depth > MaxDepth:
		return v, fmt.Errorf("lists and objects are nested more than the limit of %d deep", MaxDepth)
	case p.spent.values > MaxValues:
		return v, fmt.Errorf("a record has more than the limit of %d values", MaxValues)
	case first == '{':
		v.Kind = Object
		err = p.items('}', func() error { return p.member(&v, path, depth) })
	case first == '[' && path != inList && p.splits != nil && p.splits(path):
		err = p.items(']', func() error { return p.handOver(path, depth) })
	case first == '[':
		v.Kind = List
		err = p.items(']', func() error {
			item, err := p.value(inList, depth+1)
			v.Items = append(v.Items, item)
			return err
		})
	case first == '"':
		v.Kind = Text
		v.Text, err = p.quoted()
	default:
		v.Kind, v.Text, err = p.word()
	}
	return v, err
}

func (p *parser) items(closing byte, item func() error) error {
	p.at++
	for done := p.peek() == closing; !done; {
		if err := item(); err != nil {
			return err
		}
		switch p.peek() {
		case ',':
			p.at++
		case closing:
			done = true
		default:
			return p.expected("a comma or " + string(closing))
		}
	}
	p.at++
	return nil
}

func (p *parser) member(object *Value, path string, depth int) error {
	if p.peek() != '"' {
		return p.expected("a key in quotes")
	}
	key, err := p.quoted()
	if err != nil {
		return err
	}
	if p.peek() != ':' {
		return p.expected("a colon")
	}
	p.at++
	if path != inList && p.splits != nil && len(path) < longestPrefix {
		path = strings.TrimPrefix(path+"."+key, ".")
	} else {
		path = inList
	}
	member, err := p.value(path, depth+1)
	member.Key = key
	object.Items = append(object.Items, member)
	return err
}

func (p *parser) handOver(path string, depth int) error {
	outer := p.spent
	p.spent = budget{}
	item, err := p.value(inList, depth+1)
	p.spent = outer
	if err != nil {
		return err
	}
	return p.visit(path, item)
}

// take appends to the buffer up to the first byte that ends a run, and reports whether there was one.
func (p *parser) take(ends *[256]bool) (found bool, err error) {
	for !found && p.more() {
		end := p.at
		for end < len(p.data) && !ends[p.data[end]] {
			end++
		}
		p.spent.bytes += end - p.at + 1
		if p.spent.bytes > table.MaxLine {
			return false, errTooLong
		}
		p.buffer, p.at, found = append(p.buffer, p.data[p.at:end]...), end, end < len(p.data)
	}
	return found, nil
}

func byteSet(members string) (set [256]bool) {
	for _, c := range []byte(members) {
		set[c] = true
	}
	return set
}

var (
	endsText = byteSet("\"\\\n")
	endsWord = byteSet(" \t\r\n,:[]{}\"")
)

func (p *parser) quoted() (text string, err error) {
	p.at++
	p.buffer = append(p.buffer[:0], '"')
	for escaped := false; ; escaped = true {
		found, err := p.take(&endsText)
		if err != nil {
			return "", err
		}
		if !found || p.data[p.at] == '\n' {
			return "", p.expected("a closing quote")
		}
		last := p.data[p.at]
		p.buffer, p.at = append(p.buffer, last), p.at+1
		switch {
		case last == '\\' && p.more():
			p.buffer, p.at = append(p.buffer, p.data[p.at]), p.at+1
		case last == '\\':
		case !escaped:
			return string(p.buffer[1 : len(p.buffer)-1]), nil
		case json.Unmarshal(p.buffer, &text) != nil:
			return "", syntaxError(`not JSON: a text has a wrong escape; write a backslash as \\`)
		default:
			return text, nil
		}
	}
}

func (p *parser) word() (Kind, string, error) {
	p.buffer = p.buffer[:0]
	if _, err := p.take(&endsWord); err != nil {
		return Null, "", err
	}
	switch word := string(p.buffer); {
	case word == "":
		return Null, "", p.expected("a value")
	case word == "null" || word == "NaN":
		return Null, "", nil
	case word == "true" || word == "false" || word == "Infinity" || word == "-Infinity":
		return Text, word, nil
	case json.Valid(p.buffer):
		return Number, word, nil
	default:
		return Null, "", syntaxError(fmt.Sprintf("not JSON: %.20q is no value; text needs double quotes", word))
	}
}
