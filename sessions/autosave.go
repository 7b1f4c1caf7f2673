package sessions

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// autosave is a local session's journal. The system drops its lock when the process ends in any way,
// so a journal that can be locked is one that was interrupted.
type autosave struct {
	journal journal
	lock    *flock.Flock
}

func newAutosave(path string) *autosave {
	return &autosave{journal{path: path}, flock.New(path + ".lock")}
}

func (a *autosave) record(c change, h history) error {
	if a.journal.file == nil {
		if err := os.MkdirAll(filepath.Dir(a.journal.path), 0o700); err != nil {
			return err
		}
		_, _ = a.lock.TryLock() // a file system without locks should still get the work
	}
	return a.journal.record(c, h)
}

// takeAutosave locks and reads the journal of a session that is no longer running.
func takeAutosave(path string) (*autosave, history, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, history{}, errors.New("that session has already been resumed or dismissed")
	}
	a := newAutosave(path)
	if locked, err := a.lock.TryLock(); err == nil && !locked {
		return nil, history{}, errors.New("that session is open in another window")
	}
	h, err := readJournal(path)
	if err != nil {
		a.release()
		return nil, history{}, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	return a, h, nil
}

func (a *autosave) release() {
	a.journal.close()
	a.lock.Close()
}

func (a *autosave) remove() {
	a.journal.close()
	os.Remove(a.journal.path)
	a.lock.Close()
	os.Remove(a.lock.Path())
}
