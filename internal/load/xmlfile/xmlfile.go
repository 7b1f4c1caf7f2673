// Package xmlfile reads the XML of any format within the limits on nesting and on the size of one record.
package xmlfile

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"

	"striate/internal/load/format"
	"striate/internal/load/table"
)

// MaxDepth is how deep elements may be nested.
const MaxDepth = 1000

// Decoder reads one document.
type Decoder struct {
	file    *table.File
	text    io.Reader
	decoder *xml.Decoder
	depth   int
	line    int // where the current record starts
	left    int // bytes that it may still take
}

// New reads text, which is in UTF-8 whatever it declares, from a file.
func New(file *table.File, text io.Reader) *Decoder {
	d := &Decoder{file: file, text: text}
	d.decoder = xml.NewDecoder(limited{d})
	d.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d
}

type limited struct{ *Decoder }

func (r limited) Read(into []byte) (int, error) {
	if r.left <= 0 {
		return 0, table.LineTooLong(r.file.Name, r.line)
	}
	n, err := r.text.Read(into)
	r.left -= n
	return n, err
}

var declaredEncoding = regexp.MustCompile(
	`^\s*<\?xml[^>]*encoding=["']((?i:iso|latin|windows|cp|koi|shift|euc|gb|big)[^"']*)`)

// Read hands a decoder for an input to a function, and names the file in its error.
func Read(ctx context.Context, in *format.Input, sink format.Sink, read func(*Decoder) error) error {
	if m := declaredEncoding.FindSubmatch(in.Head); m != nil {
		if err := in.Text.Declare(string(m[1])); err != nil {
			return in.Wrap(err)
		}
	}
	return in.ReadText(ctx, sink, func(text io.Reader) error { return read(New(in.File, text)) })
}

// HasRoot reports whether an input is XML whose outermost element has the name.
func HasRoot(in *format.Input, name string) bool {
	if !bytes.HasPrefix(in.Head, []byte("<")) {
		return false
	}
	root := ""
	_ = New(in.File, bytes.NewReader(in.Head)).Walk(func(start xml.StartElement) error { // the head is cut short
		root = start.Name.Local
		return io.EOF
	}, nil)
	return root == name
}

// Line returns the line that the decoder has reached.
func (d *Decoder) Line() int {
	line, _ := d.decoder.InputPos()
	return line
}

func (d *Decoder) startRecord() { d.line, d.left = d.Line(), table.MaxLine }

func (d *Decoder) token() (xml.Token, error) {
	token, err := d.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		d.depth++
		if d.depth > MaxDepth {
			return nil, fmt.Errorf("line %d: elements are nested more than the limit of %d deep", d.Line(), MaxDepth)
		}
	case xml.EndElement:
		d.depth--
	}
	return token, explain(err)
}

func explain(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return err
	case syntax.Msg == "unexpected EOF":
		return fmt.Errorf("line %d: the XML is cut short; copy or export the file again", syntax.Line)
	}
	return fmt.Errorf("line %d: not valid XML: %s; mend it, or export the file again", syntax.Line, syntax.Msg)
}

// Walk goes through the document. An element that start reads or skips gets no call of end, which may be nil.
func (d *Decoder) Walk(start func(xml.StartElement) error, end func(name string) error) error {
	for {
		d.startRecord()
		token, err := d.token()
		if err == io.EOF { //nolint:errorlint // the decoder returns it bare
			return nil
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = start(token)
		case xml.EndElement:
			if end != nil {
				err = end(token.Name.Local)
			}
		}
		if err != nil {
			return err
		}
	}
}

// Skip passes over the rest of the element that has just started, however large it is.
func (d *Decoder) Skip() error {
	for depth := d.depth; d.depth >= depth; {
		d.startRecord()
		if _, err := d.token(); err != nil {
			return err
		}
	}
	return nil
}

// Decode reads the element that has just started into a struct.
func Decode[T any](d *Decoder, start xml.StartElement, into *T) error {
	d.depth--
	return explain(d.decoder.DecodeElement(into, &start))
}

// Attribute returns the first with the name, in any namespace.
func Attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
