// Package statedir keeps the past runs and the list of saved files of one graph.
// Each item is a file of its own, so several windows can share the folder.
package statedir

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"time"

	"striate/internal/cases/casefile"
	"striate/internal/files/atomicfile"
	"striate/internal/files/jsonfile"
	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/disk"
)

// MaxRecent is how many past runs, and how many saved files, are remembered for each graph.
const MaxRecent = 200

const (
	bookmarkVersion = 1

	runsFolder  = "runs"
	savedFolder = "saved"
)

// Folder is the part of the state directory for one graph name.
type Folder struct{ dir string }

// bookmark points at a file that was saved or opened.
type bookmark struct {
	Version int    `json:"version"`
	Path    string `json:"path"`
}

// For returns a graph's folder, which need not exist yet.
func For(stateDir, graphName string) Folder {
	return Folder{filepath.Join(stateDir, "graphs", disk.Checksum([]byte(graphName)))}
}

// Autosaves returns the folder for autosaves.
func (f Folder) Autosaves() string { return filepath.Join(f.dir, "autosave") }

// Case returns the case of a session that has no folder of its own.
func (f Folder) Case() casefile.Folder { return casefile.Folder{Dir: filepath.Join(f.dir, "case")} }

// add names an item after its content, so that adding it again only makes it the newest.
func (f Folder) add(folder string, data []byte) error {
	dir := filepath.Join(f.dir, folder)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return atomicfile.WriteUnsynced(filepath.Join(dir, disk.Checksum(data)+sessionapi.PatternSuffix), 0o600, data)
}

// AddRun remembers a pattern.
func (f Folder) AddRun(file pattern.File) error { return f.add(runsFolder, file.JSON()) }

// AddSaved remembers a path. That is a convenience, and the file is safe without it.
func (f Folder) AddSaved(path string) {
	_ = f.add(savedFolder, jsonfile.Line(bookmark{bookmarkVersion, path}))
}

func (f Folder) list(folder string) []disk.File {
	return disk.List(filepath.Join(f.dir, folder), sessionapi.PatternSuffix)
}

// Prune forgets all but the newest runs and saved files.
func (f Folder) Prune() {
	for _, folder := range []string{runsFolder, savedFolder} {
		items := f.list(folder)
		for _, item := range items[min(len(items), MaxRecent):] {
			os.Remove(item.Path)
		}
	}
}

// Runs returns the past runs, newest first.
func (f Folder) Runs() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range f.list(runsFolder) {
		if file, err := pattern.ReadFile(item.Path); err == nil {
			entries = append(entries, Entry(sessionapi.KindRun, file, item.Modified, ""))
		}
	}
	return entries
}

// Saved returns the saved files that can still be read, newest first.
func (f Folder) Saved() []sessionapi.Entry {
	var entries []sessionapi.Entry
	for _, item := range f.list(savedFolder) {
		var mark bookmark
		data, _ := disk.Read(item.Path)
		if json.Unmarshal(data, &mark) != nil || mark.Version != bookmarkVersion {
			continue
		}
		if info, err := os.Stat(mark.Path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if file, err := pattern.ReadFile(mark.Path); err == nil {
			entries = append(entries, Entry(sessionapi.KindSaved, file, item.Modified, mark.Path))
		}
	}
	return entries
}

// Entry describes a stored pattern. One without a name takes that of its path, which may be empty.
func Entry(kind sessionapi.EntryKind, file pattern.File, when time.Time, path string) sessionapi.Entry {
	p := ast.Of(file.Pattern)
	name := p.Name
	if name == "" && path != "" {
		name = strings.TrimSuffix(filepath.Base(path), sessionapi.PatternSuffix)
	}
	return sessionapi.Entry{Kind: kind, Name: name, Notes: file.Notes, Pattern: p, Time: when, Path: path}
}
