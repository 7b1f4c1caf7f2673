// Package atomicfile replaces a file all at once, so that a failure or a crash leaves the old one whole.
// The temporary file of a process that was killed is removed by the next process that writes in its folder.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces, and returns once it is on disk.
// A new file gets perm, less the umask; an existing one keeps its permissions, and a symbolic link stays a link.
// The writer is buffered. An error of write's own is returned as it is.
func Write(path string, perm fs.FileMode, write func(io.Writer) error) error {
	return replace(path, perm, true, write)
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, perm fs.FileMode, data []byte) error {
	return replace(path, perm, true, content(data))
}

// WriteUnsynced is WriteBytes without the wait for the disk: safe if the program dies, but not if the power does.
func WriteUnsynced(path string, perm fs.FileMode, data []byte) error {
	return replace(path, perm, false, content(data))
}

func content(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

func replace(path string, perm fs.FileMode, sync bool, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := replaceable(target)
	if err != nil {
		return failure(path, err)
	}
	temp, err := newTemporary(filepath.Dir(target), perm)
	if err != nil {
		return failure(path, err)
	}
	defer temp.discard()
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	buffer := bufio.NewWriterSize(namedWriter{temp.File, path}, 64<<10)
	if err := write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return failure(path, commit(temp.File, target, sync))
}

// replaceable returns the file that is about to be replaced, or nil. A rename would also replace
// a device or a write-protected file, so those are refused here.
func replaceable(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file")
	case info.Mode().Perm()&0o222 == 0:
		return nil, fs.ErrPermission
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return info, file.Close()
}

func commit(temp *os.File, target string, sync bool) error {
	if sync {
		if err := temp.Sync(); err != nil {
			return err
		}
	}
	if err := temp.Close(); err != nil {
		return err
	}
	if err := os.Rename(temp.Name(), target); err != nil {
		return err
	}
	if sync {
		syncFolder(filepath.Dir(target))
	}
	return nil
}

// syncFolder makes a rename last, on the systems that can sync a folder.
func syncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}

// namedWriter reports a failure under the user's name for the file rather than the temporary one.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(data []byte) (int, error) {
	n, err := w.file.Write(data)
	return n, failure(w.path, err)
}

func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
