package sessions

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"striate/internal/files/atomicfile"
	"striate/internal/sessionapi"
)

const (
	maxShelved      = 200 // past runs, and saved files, for each graph
	bookmarkVersion = 1

	autosaveFolder = "autosave"
	runsFolder     = "runs"
	savedFolder    = "saved"
)

// StateDir returns the folder in which Striate keeps a user's work: under $XDG_STATE_HOME or the system's equivalent.
func StateDir() string {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "striate")
	}
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return filepath.Join(cmp.Or(os.Getenv("LocalAppData"), home), "striate")
	case "darwin":
		return filepath.Join(home, "Library", "Application Support", "striate")
	}
	return filepath.Join(home, ".local", "state", "striate")
}

// shelf is the state folder of one graph. Each item is a file of its own, so several windows can share it.
type shelf struct{ dir string }

// bookmark points at a file that was saved or opened.
type bookmark struct {
	Version int    `json:"version"`
	Path    string `json:"path"`
}

type shelved struct {
	path string
	time time.Time
}

func newShelf(stateDir, graphName string) shelf {
	return shelf{filepath.Join(stateDir, "graphs", checksum([]byte(graphName)))}
}

func (s shelf) newAutosave() *autosave {
	return newAutosave(filepath.Join(s.dir, autosaveFolder, strings.ToLower(rand.Text())+historySuffix))
}

// add names an item after its content, so that adding it again only makes it the newest.
func (s shelf) add(folder string, data []byte) error {
	dir := filepath.Join(s.dir, folder)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return atomicfile.WriteUnsynced(filepath.Join(dir, checksum(data)+sessionapi.PatternSuffix), 0o600, data)
}

func (s shelf) addRun(file storedFile) error { return s.add(runsFolder, file.Encode()) }

// addSaved is a convenience, and the file is safe without it.
func (s shelf) addSaved(path string) {
	_ = s.add(savedFolder, marshal(bookmark{bookmarkVersion, path}))
}

// listFolder returns the files with a suffix, newest first.
func listFolder(dir, suffix string) []shelved {
	files, _ := os.ReadDir(dir)
	var items []shelved
	for _, file := range files {
		if info, err := file.Info(); err == nil && strings.HasSuffix(file.Name(), suffix) {
			items = append(items, shelved{filepath.Join(dir, file.Name()), info.ModTime()})
		}
	}
	slices.SortStableFunc(items, func(a, b shelved) int { return b.time.Compare(a.time) })
	return items
}

func (s shelf) list(folder string) []shelved {
	return listFolder(filepath.Join(s.dir, folder), sessionapi.PatternSuffix)
}

func (s shelf) prune() {
	for _, folder := range []string{runsFolder, savedFolder} {
		items := s.list(folder)
		for _, item := range items[min(len(items), maxShelved):] {
			os.Remove(item.path)
		}
	}
}

func (s shelf) runs() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range s.list(runsFolder) {
		if file, err := readStored(item.path); err == nil {
			entries = append(entries, file.entry(sessionapi.KindRun, item.time, ""))
		}
	}
	return entries
}

func (s shelf) saved() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range s.list(savedFolder) {
		var mark bookmark
		data, _ := readBytes(item.path)
		if json.Unmarshal(data, &mark) != nil || mark.Version != bookmarkVersion {
			continue
		}
		if info, err := os.Stat(mark.Path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if file, err := readStored(mark.Path); err == nil {
			entries = append(entries, file.entry(sessionapi.KindSaved, item.time, mark.Path))
		}
	}
	return entries
}

func (s shelf) interrupted() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range listFolder(filepath.Join(s.dir, autosaveFolder), historySuffix) {
		a, h, err := takeAutosave(item.path)
		if err != nil {
			continue
		}
		a.release()
		entry := storedFile{Pattern: h.pattern(), Notes: h.document().Notes}.entry(sessionapi.KindInterrupted, item.time, h.document().Path)
		entry.Autosave = item.path
		entries = append(entries, entry)
	}
	return entries
}

func (f storedFile) entry(kind sessionapi.EntryKind, when time.Time, path string) sessionapi.Entry {
	name := f.Pattern.Name
	if name == "" && path != "" {
		name = strings.TrimSuffix(filepath.Base(path), sessionapi.PatternSuffix)
	}
	return sessionapi.Entry{Kind: kind, Name: name, Notes: f.Notes, Pattern: f.Pattern, Time: when, Path: path}
}
