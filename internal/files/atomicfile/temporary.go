package atomicfile

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

const tempPrefix, tempSuffix = ".striate-", ".tmp"

// On Windows a lock would keep out our own writes, and a file that is open cannot be removed anyway.
const locksTemporaries = runtime.GOOS != "windows"

// temporary is a file that is being written. The system drops its lock if the process is killed,
// which tells what is left over from what another process is still writing.
type temporary struct {
	*os.File
	lock *flock.Flock
}

func lockFor(path string) *flock.Flock { return flock.New(path, flock.SetFlag(os.O_RDONLY)) }

func newTemporary(dir string, perm fs.FileMode) (*temporary, error) {
	if _, done := tidied.LoadOrStore(dir, true); !done {
		removeLeftovers(dir)
	}
	name := filepath.Join(dir, tempPrefix+rand.Text()[:12]+tempSuffix)
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return nil, err
	}
	t := &temporary{file, lockFor(name)}
	if locksTemporaries {
		_, _ = t.lock.TryLock() // where there are no locks, nothing is taken for a leftover either
	}
	return t, nil
}

// discard removes the file, unless it has been renamed.
func (t *temporary) discard() {
	t.Close()
	os.Remove(t.Name())
	t.lock.Close()
}

// tidied holds the folders that this process has cleared of leftovers.
var tidied sync.Map

func removeLeftovers(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, tempPrefix) && strings.HasSuffix(name, tempSuffix) {
			removeIfLeftOver(filepath.Join(dir, name))
		}
	}
}

func removeIfLeftOver(path string) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return
	}
	// A writer is unprotected for a moment: before its first byte or, without locks, just before the rename.
	if time.Since(info.ModTime()) < time.Minute && (info.Size() == 0 || !locksTemporaries) {
		return
	}
	if locksTemporaries {
		lock := lockFor(path)
		defer lock.Close()
		if locked, _ := lock.TryLock(); !locked {
			return
		}
	}
	os.Remove(path)
}
