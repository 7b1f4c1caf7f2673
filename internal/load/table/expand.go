package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
)

// An archive may expand to FreeExpansion bytes plus MaxExpansion times its own size. Real tables stay under 50 times.
const (
	MaxExpansion  = 200
	FreeExpansion = 32 << 20
	MaxMembers    = 100_000
)

func expandsTooFar(stored int64, expanded uint64) bool {
	return expanded > uint64(FreeExpansion+MaxExpansion*stored)
}

func expansionError(name string) error {
	const problem = "it expands to more than the limit of %d times its size; if you trust it, unpack it first"
	return &LimitError{File: name, Problem: fmt.Sprintf(problem, MaxExpansion)}
}

// CheckExpansion goes by the sizes that a zip declares, which archive/zip holds it to.
func CheckExpansion(name string, archive *zip.Reader, stored int64) error {
	if len(archive.File) > MaxMembers {
		return &LimitError{File: name, Problem: fmt.Sprintf("it holds more than the limit of %d files", MaxMembers)}
	}
	var total uint64
	for _, member := range archive.File {
		total += member.UncompressedSize64
		if expandsTooFar(stored, member.UncompressedSize64) || expandsTooFar(stored, total) {
			return expansionError(name)
		}
	}
	return nil
}

type readCloser struct {
	io.Reader
	io.Closer
}

// Open returns the file's bytes, unpacked if they are gzipped.
func (f *File) Open() (io.ReadCloser, error) {
	stored, err := f.stored()
	if err != nil {
		return nil, f.Wrap(err)
	}
	counted := &counter{file: f, stored: stored}
	buffered := bufio.NewReader(counted)
	if magic, _ := buffered.Peek(2); string(magic) != gzipMagic {
		return readCloser{buffered, stored}, nil
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		_ = stored.Close()
		return nil, f.Wrap(err)
	}
	return readCloser{&expansion{packed: counted, unpacked: unpacked}, stored}, nil
}

type counter struct {
	file   *File
	stored io.Reader
	total  int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.stored.Read(p)
	c.total += int64(n)
	c.file.read.Store(c.total)
	return n, err
}

// expansion measures against the bytes read so far, so that a refusal comes early.
type expansion struct {
	packed   *counter
	unpacked io.Reader
	total    uint64
}

func (e *expansion) Read(p []byte) (int, error) {
	n, err := e.unpacked.Read(p)
	e.total += uint64(n)
	if expandsTooFar(e.packed.file.share(e.packed.total), e.total) {
		return 0, expansionError(e.packed.file.Name)
	}
	return n, err
}

// ReadAll returns all that Open gives.
func (f *File) ReadAll() ([]byte, error) {
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := io.ReadAll(r)
	return data, f.Wrap(err)
}

// StartsWith reports whether what Open gives starts with some bytes.
func (f *File) StartsWith(magic string) bool { return startsWith(f.Open, magic) }

func startsWith(open func() (io.ReadCloser, error), magic string) bool {
	r, err := open()
	if err != nil {
		return false
	}
	defer func() { _ = r.Close() }()
	start := make([]byte, len(magic))
	_, err = io.ReadFull(r, start)
	return err == nil && string(start) == magic
}

// IsPlain reports whether OnDisk holds the very bytes that Open gives.
func (f *File) IsPlain() bool { return f.OnDisk != "" && !f.member && !startsWith(f.stored, gzipMagic) }

const gzipMagic = "\x1f\x8b"

// Seekable is a file that can be read in any order.
type Seekable interface {
	io.ReaderAt
	io.Closer
}

// OpenAt gives what Open does, in any order. A file that is packed is unpacked into memory.
func (f *File) OpenAt() (opened Seekable, size int64, err error) {
	if f.IsPlain() {
		opened, err = os.Open(f.OnDisk)
		return opened, f.Size, f.Wrap(err)
	}
	data, err := f.ReadAll()
	return struct {
		io.ReaderAt
		io.Closer
	}{bytes.NewReader(data), io.NopCloser(nil)}, int64(len(data)), err
}
