package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

// blockSize keeps a batch within a core's cache.
const blockSize = 512 << 10

// blocks cuts delimited text into runs of whole rows.
type blocks struct {
	io.ReadCloser
	mend  func([]byte) ([]byte, error)
	table *Table
	rest  []byte // the start of the next row
	line  int
	ended bool
}

func (r *blocks) fill(b *Batch) (err error) {
	b.data = append(b.data, r.rest...)
	whole := 0
	for whole == 0 && !r.ended {
		if len(b.data) > MaxLine {
			return LineTooLong(r.table.Name(), r.line)
		}
		want := min(max(blockSize, len(b.data)), MaxLine+1-len(b.data))
		b.data, r.ended, err = readMore(r, b.data, want)
		if err != nil {
			return r.table.File.Wrap(err)
		}
		// The last row waits for the next batch, so that it is known for the last if the text ends there.
		whole = wholeRows(bytes.TrimRight(b.data, "\n"), r.table.Delimiter)
	}
	if r.ended {
		whole = len(b.data)
	}
	if whole == 0 {
		return io.EOF
	}
	r.rest, b.data = append(r.rest[:0], b.data[whole:]...), b.data[:whole]
	b.last = r.ended
	line := r.line
	r.line += bytes.Count(b.data, []byte{'\n'})
	b.split = func(b *Batch) (err error) {
		b.data, err = r.mend(b.data)
		if err != nil {
			return err
		}
		return splitRows(b, line)
	}
	return nil
}

// readMore appends up to want bytes. Unlike io.ReadFull, it does not take a truncated archive for a short file.
func readMore(r io.Reader, data []byte, want int) (more []byte, ended bool, err error) {
	end := len(data) + want
	data = slices.Grow(data, want)
	for len(data) < end && err == nil {
		var n int
		n, err = r.Read(data[len(data):end])
		data = data[:len(data)+n]
	}
	if err == io.EOF { // only a bare EOF is a clean end
		return data, true, nil
	}
	return data, false, err
}

// newlines turns \r\n and \r into \n.
type newlines struct {
	text    io.Reader
	afterCR bool
}

func (r *newlines) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	kept := 0
	for at := 0; at < n; {
		if r.afterCR && p[at] == '\n' {
			at++
		}
		end := n
		i := bytes.IndexByte(p[at:n], '\r')
		r.afterCR = i >= 0
		if r.afterCR {
			end = at + i + 1
			p[end-1] = '\n'
		}
		if kept != at {
			copy(p[kept:], p[at:end])
		}
		kept, at = kept+end-at, end
	}
	return kept, err
}

// Wrap names the file in an error met while reading it.
func (f *File) Wrap(err error) error {
	if err == nil {
		return nil
	}
	if limit := (*LimitError)(nil); errors.As(err, &limit) {
		return limit
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%s: the file is cut short", f.Name)
	}
	return fmt.Errorf("%s: %w", f.Name, err)
}
