// Package autosave keeps the journal of a local session under a lock. The system drops the lock when the process
// ends in any way, so a journal that can be locked is one that was interrupted.
package autosave

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"striate/sessions/internal/disk"
	"striate/sessions/internal/history"
	"striate/sessions/internal/journal"
)

const lockSuffix = ".lock"

// Autosave is one session's journal.
type Autosave struct {
	journal journal.Journal
	lock    *flock.Flock
}

// New returns an autosave in a folder. Nothing is written before the first change.
func New(dir string) *Autosave {
	return at(filepath.Join(dir, strings.ToLower(rand.Text())+journal.Suffix))
}

func at(path string) *Autosave {
	return &Autosave{journal.Journal{Path: path}, flock.New(path + lockSuffix)}
}

// List returns the autosaves in a folder, newest first, with those of sessions that are still running.
func List(dir string) []disk.File { return disk.List(dir, journal.Suffix) }

// Take locks and reads the journal of a session that is no longer running.
func Take(path string) (*Autosave, journal.Contents, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, journal.Contents{}, errors.New("that session has already been resumed or dismissed")
	}
	a := at(path)
	if locked, err := a.lock.TryLock(); err == nil && !locked {
		return nil, journal.Contents{}, errors.New("that session is open in another window")
	}
	contents, err := journal.Read(path)
	if err != nil {
		a.Release()
		return nil, journal.Contents{}, fmt.Errorf("%s: %w", path, disk.Cause(err))
	}
	return a, contents, nil
}

// Record stores the change that led to h, on the graph with that checksum.
func (a *Autosave) Record(c history.Change, h history.History, data string) error {
	if !a.lock.Locked() {
		if err := os.MkdirAll(filepath.Dir(a.journal.Path), 0o700); err != nil {
			return err
		}
		_, _ = a.lock.TryLock() // a file system without locks should still get the work
	}
	a.journal.Data = data
	return a.journal.Record(c, h)
}

// Release leaves the journal for another session to take.
func (a *Autosave) Release() {
	a.journal.Close()
	a.lock.Close()
	if _, err := os.Stat(a.journal.Path); err != nil {
		os.Remove(a.lock.Path())
	}
}

// Touch makes the journal the newest in its folder.
func (a *Autosave) Touch() { _ = os.Chtimes(a.journal.Path, time.Time{}, time.Now()) }

// Remove deletes the journal.
func (a *Autosave) Remove() {
	a.journal.Close()
	os.Remove(a.journal.Path)
	a.Release()
}

// RemoveStrayLocks tidies up after sessions that were killed before they had a journal.
func RemoveStrayLocks(dir string) {
	for _, file := range disk.List(dir, lockSuffix) {
		a := at(strings.TrimSuffix(file.Path, lockSuffix))
		if _, err := os.Stat(a.journal.Path); err == nil || time.Since(file.Modified) < time.Minute {
			continue
		}
		if locked, _ := a.lock.TryLock(); locked {
			a.Release()
		}
	}
}
