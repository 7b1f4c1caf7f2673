package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"striate/internal/cases/casefile"
)

// File is a file on disk or in a zip.
type File struct {
	Name   string // for messages
	Path   string // with slashes, from the folder or zip that was named; without any .gz
	Root   string // the name of that folder
	OnDisk string // its own path, or its zip's
	Size   int64  // as stored
	Named  bool   // by the user, rather than found in a folder or zip

	stored func() (io.ReadCloser, error)
	member bool // of a zip
	beside func(suffix string) *File
	full   int64 // what stored gives in all
	read   atomic.Int64
	cells  uint64 // bytes in the rows that were made from it
}

// Done returns how much of Size the latest reading has covered.
func (f *File) Done() int64 { return f.share(f.read.Load()) }

// Reached is for a format that does not read the file from start to end. The part is from 0 to 1.
func (f *File) Reached(part float64) { f.read.Store(int64(part * float64(f.full))) }

// Sibling returns the file beside this one whose name goes on with a suffix, or nil.
func (f *File) Sibling(suffix string) *File {
	if f.beside == nil {
		return nil
	}
	return f.beside(suffix)
}

func (f *File) share(read int64) int64 {
	return int64(float64(f.Size) * float64(read) / float64(max(f.full, 1)))
}

// Listing is the files under some paths. They can be opened until it is closed.
type Listing struct {
	Files    []*File
	archives []io.Closer
}

// Close releases the archives.
func (l *Listing) Close() {
	for _, archive := range l.archives {
		_ = archive.Close() // it was only read
	}
}

// Add lists a file, or all that a folder or zip holds, except hidden files and cases.
func (l *Listing) Add(name string) error {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: no such file or folder", name)
	case err != nil:
		return err
	case info.IsDir():
		return l.addFolder(name)
	case !info.Mode().IsRegular():
		return l.addPipe(name)
	}
	return l.addFile(name, filepath.Base(name), info.Size(), true)
}

func (l *Listing) addFolder(root string) error {
	before := len(l.Files)
	defer func() {
		absolute, _ := filepath.Abs(root) // without it the folder has no name, which is allowed
		for _, f := range l.Files[before:] {
			f.Root = filepath.Base(absolute)
		}
	}()
	return fs.WalkDir(os.DirFS(root), ".", func(relative string, entry fs.DirEntry, err error) error {
		name := filepath.Join(root, relative)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", root, err)
		case relative != "." && entry.IsDir() && (hidden(entry.Name()) || casefile.Is(name)):
			return fs.SkipDir
		case entry.IsDir() || hidden(entry.Name()):
			return nil
		}
		info, err := os.Stat(name)
		if err != nil || !info.Mode().IsRegular() {
			return err
		}
		return l.addFile(name, relative, info.Size(), false)
	})
}

// hidden covers the files that systems and spreadsheets leave beside people's own.
func hidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX" || name == "_SUCCESS"
}

func (l *Listing) addFile(name, relative string, size int64, named bool) error {
	if strings.EqualFold(path.Ext(relative), ".zip") {
		return l.addZip(name, relative, size, named)
	}
	f := fileOnDisk(name, size)
	f.Path, f.Named = relative, named
	l.add(f)
	return nil
}

func fileOnDisk(name string, size int64) *File {
	f := &File{Name: name, OnDisk: name, Size: size, full: size}
	f.stored = func() (io.ReadCloser, error) { return os.Open(name) }
	f.beside = func(suffix string) *File {
		if info, err := os.Stat(name + suffix); err == nil && info.Mode().IsRegular() {
			return fileOnDisk(name+suffix, info.Size())
		}
		return nil
	}
	return f
}

// addPipe keeps what a pipe gives, since a table is read more than once.
func (l *Listing) addPipe(name string) error {
	pipe, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = pipe.Close() }()
	data, err := io.ReadAll(io.LimitReader(pipe, maxPipe+1))
	if err != nil {
		return err
	}
	if len(data) > maxPipe {
		problem := fmt.Sprintf("a pipe may give up to %d MiB; save it as a file", maxPipe>>20)
		return &LimitError{File: name, Problem: problem}
	}
	l.add(FileOf(name, data))
	return nil
}

const maxPipe = 256 << 20

// FileOf makes a file of bytes in memory.
func FileOf(name string, data []byte) *File {
	size := int64(len(data))
	stored := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }
	return &File{Name: name, Path: filepath.Base(name), Size: size, full: size, Named: true, stored: stored}
}

func (l *Listing) add(f *File) {
	if strings.EqualFold(path.Ext(f.Path), ".gz") {
		f.Path = f.Path[:len(f.Path)-len(".gz")]
	}
	l.Files = append(l.Files, f)
}

func (l *Listing) addZip(name, relative string, size int64, named bool) error {
	archive, err := zip.OpenReader(name)
	if err != nil {
		return fmt.Errorf("%s: not a zip that can be read: %w", name, err)
	}
	l.archives = append(l.archives, archive)
	if err := CheckExpansion(name, &archive.Reader, size); err != nil {
		return err
	}
	members := slices.Clone(archive.File)
	slices.SortFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	inZip := map[string]*File{}
	for _, member := range members {
		inside := path.Clean(strings.ReplaceAll(member.Name, `\`, "/"))
		if member.FileInfo().IsDir() || slices.ContainsFunc(strings.Split(inside, "/"), hidden) {
			continue
		}
		if member.Flags&zipEncrypted != 0 {
			return fmt.Errorf("%s: the zip has a password; unpack it first", name)
		}
		f := &File{Name: name + "/" + inside, OnDisk: name, Path: inside, stored: member.Open, member: true}
		inZip[inside] = f
		f.beside = func(suffix string) *File { return inZip[inside+suffix] }
		f.Size, f.full = min(int64(member.CompressedSize64), size), int64(member.UncompressedSize64)
		if !named {
			f.Path = path.Join(path.Dir(relative), inside)
		}
		l.add(f)
	}
	return nil
}

const zipEncrypted = 1
