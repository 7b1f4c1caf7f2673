// Package textfile turns the bytes of a text file into UTF-8, whichever program saved it.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Encoding is a way to store text as bytes. The zero Encoding is UTF-8.
type Encoding struct {
	name     string
	encoding encoding.Encoding // nil for UTF-8, which needs no decoding
}

// String returns the encoding's usual name, such as "utf-16le". Lookup accepts it.
func (e Encoding) String() string {
	if e.name == "" {
		return "utf-8"
	}
	return e.name
}

// Lookup finds an encoding by any of its usual names, such as "latin1", "cp1251" or "shift_jis".
func Lookup(name string) (Encoding, error) {
	for _, known := range []Encoding{utf32LE, utf32BE, mixed} {
		if known.name == name {
			return known, nil
		}
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return Encoding{}, fmt.Errorf("unknown encoding %q; try utf-8, utf-16le or windows-1252", name)
	}
	if found == unicode.UTF8 {
		return Encoding{}, nil
	}
	name, err = htmlindex.Name(found)
	return Encoding{name, found}, err
}

// Reader decodes a stream from its start, and drops a byte order mark.
func (e Encoding) Reader(r io.Reader) io.Reader {
	if e.encoding != nil {
		r = transform.NewReader(r, e.encoding.NewDecoder())
	}
	buffered := bufio.NewReaderSize(r, chunkSize)
	head, err := buffered.Peek(len(byteOrderMark))
	if err != nil && !errors.Is(err, io.EOF) {
		return failedReader{err}
	}
	if string(head) == byteOrderMark {
		_, _ = buffered.Discard(len(head)) // cannot fail: the bytes were peeked
	}
	return buffered
}

type failedReader struct{ err error }

func (f failedReader) Read([]byte) (int, error) { return 0, f.err }

// Decode returns a file's text as UTF-8, without a byte order mark. It may return a part of data itself.
func Decode(data []byte) []byte {
	found, _ := Detect(bytes.NewReader(data)) // memory cannot fail to be read
	if found.encoding != nil {
		data, _ = found.encoding.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	}
	return bytes.TrimPrefix(data, []byte(byteOrderMark))
}

// ReadFile returns a file's text as UTF-8. It refuses a file of more than limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d bytes", path, limit)
	}
	return Decode(data), nil
}
