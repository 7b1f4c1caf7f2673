package casefile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"striate/internal/files/atomicfile"
)

const (
	maxFile = 256 << 20

	local = ".local"

	lockRetry = 20 * time.Millisecond
)

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", maxFile>>20)

// Folder is where a case is kept. It need not exist until something is.
type Folder struct{ Dir string }

// Read returns the case as it stands. It does not wait for a writer: each file is whole, old or new.
// An error names a file from the case's folder, and so may be shown to a guest.
func (f Folder) Read() (Files, error) {
	files := Files{map[key]thing{}}
	for _, kind := range kinds {
		entries, err := os.ReadDir(filepath.Join(f.Dir, kind.folder))
		if err != nil && !isAbsent(err) {
			return Files{}, Fault(kind.folder, err)
		}
		for _, entry := range entries {
			stem, ok := strings.CutSuffix(entry.Name(), kind.suffix)
			if !ok || strings.HasPrefix(stem, ".") || entry.IsDir() {
				continue
			}
			file := path.Join(kind.folder, entry.Name())
			data, err := f.ReadFile(file)
			if errors.Is(err, fs.ErrNotExist) {
				continue // removed since the listing
			}
			if err != nil {
				return Files{}, err
			}
			files.things[key{kind, nameOf(stem)}] = thing{file, data}
		}
	}
	return files, nil
}

// ReadFile reads one file, by its path from the case's folder.
func (f Folder) ReadFile(file string) ([]byte, error) {
	info, err := os.Stat(f.Path(file))
	switch {
	case err != nil:
		return nil, Fault(file, err)
	case !info.Mode().IsRegular():
		return nil, Fault(file, errors.New("it is not an ordinary file"))
	case info.Size() > maxFile:
		return nil, Fault(file, errTooLarge)
	}
	data, err := os.ReadFile(f.Path(file))
	return data, Fault(file, err)
}

// WriteFile replaces one file all at once, and returns when it is on disk. The caller holds the lock.
func (f Folder) WriteFile(file string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(f.Path(file)), 0o777); err != nil {
		return Fault(file, err)
	}
	return Fault(file, errors.Unwrap(atomicfile.WriteBytes(f.Path(file), 0o666, data)))
}

// Path returns the place on this machine of a file in the case.
func (f Folder) Path(file string) string { return filepath.Join(f.Dir, filepath.FromSlash(file)) }

// Update makes a change to the newest files, while no other program can, and returns what came of it.
// If the change fails, nothing is written.
func (f Folder) Update(ctx context.Context, change Change) (Files, error) {
	unlock, err := f.Lock(ctx, "files")
	if err != nil {
		return Files{}, err
	}
	defer unlock()
	before, err := f.Read()
	if err != nil {
		return Files{}, err
	}
	after, err := before.With(change)
	if err != nil {
		return Files{}, err
	}
	// What is new goes first, so that a crash in a renaming leaves two copies rather than none.
	for k, t := range after.things {
		if old, existed := before.things[k]; !existed || !bytes.Equal(old.data, t.data) {
			if err := f.WriteFile(t.path, t.data); err != nil {
				return Files{}, err
			}
		}
	}
	for k, t := range before.things {
		if _, kept := after.things[k]; !kept {
			if err := f.remove(t.path, after); err != nil {
				return Files{}, err
			}
		}
	}
	return after, nil
}

// remove spares a file that the system takes for one that was just written, as when a name changes only its case.
func (f Folder) remove(file string, kept Files) error {
	for _, t := range kept.things {
		if alike(t.path, file) {
			old, _ := os.Stat(f.Path(file))
			if now, err := os.Stat(f.Path(t.path)); err == nil && os.SameFile(old, now) {
				return Fault(file, os.Rename(f.Path(file), f.Path(t.path)))
			}
		}
	}
	return Fault(file, os.Remove(f.Path(file)))
}

// Lock waits until no other program or goroutine holds the lock of that name.
// The system drops it if this one is killed.
func (f Folder) Lock(ctx context.Context, name string) (unlock func(), err error) {
	file, err := f.Local(name + ".lock")
	if err != nil {
		return nil, err
	}
	lock := flock.New(file, flock.SetPermissions(0o666))
	if _, err := lock.TryLockContext(ctx, lockRetry); err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, Fault("lock", err)
	}
	return func() { lock.Close() }, nil
}

// Local returns a path for something that belongs to this machine and not to the case, and that git passes over.
// It makes a new case's folder for its owner alone, since that will hold names from the data.
func (f Folder) Local(name string) (string, error) {
	place, ignore := f.Path(path.Join(local, name)), path.Join(local, ".gitignore")
	if _, err := os.Stat(f.Path(ignore)); err == nil {
		return place, nil
	}
	if err := os.MkdirAll(f.Dir, 0o700); err != nil {
		return "", Fault("folder", err)
	}
	return place, f.WriteFile(ignore, []byte("*\n"))
}

// isAbsent also holds where a folder on the way is a file, since nothing can have been kept there.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

// Fault names the file of a case that an error is about, and no path on this machine. Of nil it returns nil.
func Fault(file string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("the case's %s: %w", file, err)
}
