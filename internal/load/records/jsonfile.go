package records

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// JSONExtensions are those of files that hold one of the formats in JSON.
var JSONExtensions = strings.Fields(".json .jsonl .ndjson .ijson .ftm")

// Start is what the start of a file shows of its JSON.
type Start struct {
	First   Value // as much of it as is in the start; null if the file is not JSON
	Several bool  // the file is a run of records with no list around them
	Whole   bool  // the start holds all of First
	lines   bool  // each is on a line of its own
}

// Record returns the first record, whether or not a list is around it.
func (s Start) Record() Value {
	if s.First.Kind == List && len(s.First.Items) > 0 {
		return s.First.Items[0]
	}
	return s.First
}

// Peek looks at an input's start. The first few lines of JSON lines may be faulty.
func Peek(in *format.Input) Start {
	const faultyLines = 8
	head, named := in.Head, slices.Contains(JSONExtensions, in.Extension)
	start := peekAt(head)
	for n := 0; n < faultyLines && named && !start.sound; n++ {
		_, head, _ = bytes.Cut(head, []byte{'\n'})
		if later := peekAt(head); later.lines && bytes.HasPrefix(head, []byte("{")) {
			later.Several = true
			return later.Start
		}
	}
	start.Several = start.Several || named && in.Extension != ".json" && start.lines
	start.lines = start.lines && start.Several
	return start.Start
}

type peeked struct {
	Start
	sound bool
}

func peekAt(head []byte) (found peeked) {
	p := &parser{data: head, line: 1}
	if first := p.peek(); first != '{' && first != '[' {
		return found
	}
	v, err := p.value("", 0)
	found.First = v
	if record := found.Record(); record.Kind != Object || len(record.Items) == 0 && err != nil {
		return peeked{}
	}
	found.Whole = err == nil
	oneLine := p.line == 1
	next := p.peek()
	found.sound, found.Several = err == nil || errors.Is(err, errCutShort), err == nil && next != 0
	found.lines = oneLine && v.Kind == Object && err == nil && next != ',' && next != ']' && (next == 0 || p.line > 1)
	return found
}

// Fault is what a visitor returns for a record that it cannot use. The record counts as a faulty row.
type Fault string

func (f Fault) Error() string { return string(f) }

// JSON says how to go through a file.
type JSON struct {
	// Splits reports whether a list, at a path such as graph.nodes, holds records. One that is the whole file does.
	Splits func(path string) bool
	// Visit takes each record with its list's path. An object that is the file, or one of a run, has the empty path,
	// and comes after the records that were split from it.
	Visit func(path string, record Value) error
}

// Read goes through a file.
func (j JSON) Read(ctx context.Context, in *format.Input, sink format.Sink) error {
	p := &parser{line: 1}
	p.splits = func(path string) bool { return path == "" || j.Splits != nil && j.Splits(path) }
	p.visit = func(path string, record Value) error {
		err := j.Visit(path, record)
		if fault, ok := errors.AsType[Fault](err); ok {
			sink.Reject(in.File, record.Line, record.String(), string(fault))
			return nil
		}
		return err
	}
	return in.ReadText(ctx, sink, func(text io.Reader) (err error) {
		head := bufio.NewReaderSize(text, headSize)
		if peeked, _ := head.Peek(headSize); startOf(in, peeked).lines { // a fault in reading comes again
			err = p.eachLine(head, in.File, sink)
		} else {
			p.text, p.data = head, make([]byte, 0, headSize)
			err = p.eachValue()
		}
		if _, ok := errors.AsType[syntaxError](err); ok {
			err = fmt.Errorf("%w; mend it, or export the file again", err)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", p.line, err)
		}
		return nil
	})
}

const headSize = 128 << 10

func startOf(in *format.Input, head []byte) Start {
	again := *in
	again.Head = bytes.TrimSpace(head)
	return Peek(&again)
}

func (p *parser) eachValue() error {
	for p.peek(); p.more(); p.peek() {
		p.spent = budget{}
		isList := p.peek() == '['
		v, err := p.value("", 0)
		if err == nil && !isList {
			err = p.visit("", v)
		}
		if err != nil {
			return err
		}
	}
	if p.err == io.EOF { //nolint:errorlint // only a bare EOF is a clean end
		return nil
	}
	return p.err
}

// eachLine goes on after a line that is not JSON, so that all are reported at once.
func (p *parser) eachLine(text io.Reader, file *table.File, sink format.Sink) error {
	return EachLine(file, text, func(line int, data []byte) error {
		p.line, p.data, p.at, p.spent = line, data, 0, budget{}
		p.peek()
		if !p.more() {
			return nil
		}
		v, err := p.value("", 0)
		p.peek()
		if err == nil && p.more() {
			err = p.expected("the end of the line")
		}
		if syntax, ok := errors.AsType[syntaxError](err); ok {
			sink.Reject(file, line, string(data), string(syntax))
			return nil
		}
		if err != nil || v.Kind == Null {
			return err
		}
		return p.visit("", v)
	})
}

// EachLine visits the lines of a text, from 1, within the limit on their length.
func EachLine(file *table.File, text io.Reader, visit func(line int, data []byte) error) error {
	lines, line := bufio.NewScanner(text), 1
	lines.Buffer(nil, table.MaxLine)
	for ; lines.Scan(); line++ {
		if err := visit(line, lines.Bytes()); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return table.LineTooLong(file.Name, line)
	}
	return lines.Err()
}
