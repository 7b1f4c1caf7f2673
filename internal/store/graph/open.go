package graph

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"github.com/edsrzf/mmap-go"
)

// ErrChanged says that a snapshot was written to while it was open. The graph answers nothing more.
var ErrChanged = errors.New("the snapshot file has changed since it was opened")

// Open opens a snapshot, and checks every byte of it first.
func Open(path string) (*Graph, error) {
	// Windows lets nobody replace a file that is open or mapped.
	return open(path, runtime.GOOS != "windows")
}

func open(path string, mapped bool) (*Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if !IsSnapshot(path) {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, ErrNotSnapshot), file.Close())
	}
	if mapped {
		return openMapped(file)
	}
	defer file.Close()
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return decodeFile(path, data, false)
}

func decodeFile(path string, data []byte, mapped bool) (*Graph, error) {
	g, err := decodeSnapshot(data, mapped)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return g, nil
}

// openMapped takes over the file.
func openMapped(file *os.File) (g *Graph, err error) {
	f := &mappedFile{file: file}
	f.opened, err = fingerprintOf(file)
	if err == nil {
		f.data, err = mmap.Map(file, mmap.RDONLY, 0)
	}
	if err != nil {
		return nil, errors.Join(
			fmt.Errorf("%s: cannot map the snapshot into memory: %w", file.Name(), err),
			file.Close(),
		)
	}
	err = f.guard(func() (err error) {
		g, err = decodeFile(file.Name(), f.data, true)
		return err
	})
	if err != nil {
		return nil, errors.Join(err, f.close())
	}
	g.file = f
	return g, nil
}

// Guard runs code that reads the graph. If the graph's file is overwritten or closed before read returns,
// Guard says so instead, and whatever read found must be dropped.
//
// Reading a file that has been cut short is a memory fault, which Guard contains on the calling goroutine.
// Another goroutine needs its own Guard, or must call debug.SetPanicOnFault and hand its panics to this one.
func (g *Graph) Guard(read func() error) error {
	if g.file == nil {
		return read()
	}
	return g.file.guard(read)
}

// Close releases a snapshot's memory, after which every Guard fails. It does nothing to a graph that was built.
func (g *Graph) Close() error {
	if g.file == nil {
		return nil
	}
	return g.file.close()
}

// mappedFile is a snapshot that is mapped into memory. It stays open, so that a new file that merely takes
// its name, which does no harm, is not taken for a change.
type mappedFile struct {
	file    *os.File
	data    mmap.MMap
	opened  fingerprint
	changed atomic.Bool // for good: what was worked out meanwhile may have been kept
	closed  atomic.Bool
}

// A fingerprint tells the contents of a file apart. The trailer's checksums do so where a copy sets the time back.
type fingerprint struct {
	size, modified int64
	trailer        [trailerSize]byte
}

func fingerprintOf(file *os.File) (fingerprint, error) {
	info, err := file.Stat()
	if err != nil {
		return fingerprint{}, err
	}
	found := fingerprint{size: info.Size(), modified: info.ModTime().UnixNano()}
	if found.size >= trailerSize {
		_, err = file.ReadAt(found.trailer[:], found.size-trailerSize)
	}
	return found, err
}

func (f *mappedFile) guard(read func() error) (err error) {
	if err := f.check(); err != nil {
		return err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := f.check(); cause != nil {
			_ = recover() // another file's bytes can make any reader panic
			err = cause
		}
	}()
	return read()
}

func (f *mappedFile) check() error {
	if now, err := fingerprintOf(f.file); err != nil || now != f.opened {
		f.changed.Store(true)
	}
	switch {
	case f.closed.Load():
		return fmt.Errorf("%s: %w", f.file.Name(), fs.ErrClosed)
	case f.changed.Load():
		return fmt.Errorf("%s: %w; open it again", f.file.Name(), ErrChanged)
	default:
		return nil
	}
}

func (f *mappedFile) close() error {
	if f.closed.Swap(true) {
		return nil
	}
	return errors.Join(f.data.Unmap(), f.file.Close())
}
