package sessions

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"striate/internal/files/atomicfile"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/internal/store/graph"
)

// local is one person's session on their own machine.
type local struct {
	*seat
	shelf    shelf
	autosave *autosave // guarded by desk.writing

	recording sync.Mutex // a match ends in the background, and must not write to the shelf after Close
	stopped   bool
}

// Start begins a local session with an empty pattern. It autosaves under stateDir, usually StateDir();
// if it cannot, it works on and says so in State.Warning.
func Start(g *graph.Graph, stateDir string, limits Limits) Session {
	return Session(sessionapi.Seal(start(g, stateDir, limits)))
}

func start(g *graph.Graph, stateDir string, limits Limits) sessionapi.Session {
	l := &local{shelf: newShelf(stateDir, g.Name)}
	l.autosave = l.shelf.newAutosave()
	l.seat = newDesk(g, newRunner(limits), l, newHistory(ast.Blank(g.Schema.Name), document{})).sit(sessionapi.Person{})
	return l
}

func (l *local) Viewer() sessionapi.Viewer { return sessionapi.Viewer{Seat: l.number, Files: true} }

func (l *local) Exported(string) error { return nil }

func (l *local) Fork(string) (sessionapi.Session, error) {
	return nil, errors.New("only a room on a server can be forked; save under a new name instead")
}

func (l *local) keep(_ sessionapi.Person, c change, h history, next *sessionapi.State) error {
	doc := h.document()
	next.Path, next.Warning = doc.Path, ""
	next.Unsaved = !next.Blank() || doc.Notes != ""
	if doc.Path != "" {
		next.Unsaved = checksum(l.encode(next.Report, doc.Notes)) != doc.Saved
	}
	if err := l.autosave.record(c, h); err != nil {
		next.Warning = "not autosaved: " + err.Error()
	}
	return nil
}

func (l *local) ran(_ sessionapi.Person, state sessionapi.State, _ error) {
	l.recording.Lock()
	defer l.recording.Unlock()
	if l.stopped {
		return
	}
	_ = l.shelf.addRun(storedFile{portable(state.Report), state.Notes, l.Graph().Name}) // keep reports a state folder that fails
}

func (l *local) encode(report *check.Report, notes string) []byte {
	return encodeChecked(report, notes, l.Graph().Name)
}

func (l *local) Open(path string) error {
	path = sessionapi.ExpandHome(path)
	file, sum, err := readFile(path)
	if err != nil {
		return err
	}
	if path, err = filepath.Abs(path); err != nil {
		return err
	}
	saved := checksum(l.encode(check.Check(file.Pattern, l.Graph().Schema), file.Notes))
	return l.write(func(d *desk) error {
		l.shelf.addSaved(path)
		doc := document{Number: d.history.unusedDocument(), Notes: file.Notes, Path: path, OnDisk: sum, Saved: saved}
		return l.replace("open "+filepath.Base(path), file.Pattern, doc)
	})
}

func (l *local) Save(path string, overwrite bool) error {
	return l.write(func(d *desk) error {
		doc := d.history.document()
		path = cmp.Or(sessionapi.ExpandHome(path), doc.Path)
		if path == "" {
			return sessionapi.ErrNoPath
		}
		path, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if !overwrite && !holds(path, doc.OnDisk) {
			return &sessionapi.OverwriteError{Path: path, Changed: path == doc.Path}
		}
		data := l.encode(d.current().Report, doc.Notes)
		if err := atomicfile.WriteBytes(path, 0o666, data); err != nil {
			return fmt.Errorf("not saved: %w", err)
		}
		l.shelf.addSaved(path)
		doc.Path, doc.OnDisk, doc.Saved = path, checksum(data), checksum(data)
		return d.commit(l.person, change{document: &doc}, sessionapi.Step{}, nil)
	})
}

func (l *local) Recent() []sessionapi.Entry {
	return append(l.Interrupted(), append(l.shelf.saved(), l.shelf.runs()...)...)
}

func (l *local) Interrupted() []sessionapi.Entry { return l.shelf.interrupted() }

func (l *local) Load(entry sessionapi.Entry) error {
	switch {
	case entry.Autosave != "":
		return l.write(func(*desk) error { return l.resume(entry.Autosave) })
	case entry.Path != "":
		return l.Open(entry.Path)
	}
	return l.write(func(d *desk) error {
		p, label := l.loaded(entry)
		return l.replace(label, p, document{Number: d.history.unusedDocument(), Notes: entry.Notes})
	})
}

// resume takes over an interrupted session's autosave. What this session held goes among the past runs.
func (l *local) resume(path string) error {
	taken, h, err := takeAutosave(path)
	if err != nil {
		return err
	}
	if err := l.retire(l.autosave, l.desk.history); err != nil {
		taken.release()
		return err
	}
	l.autosave = taken
	return l.desk.install(l.person, change{}, h, l.step("resume"), nil)
}

func (l *local) Dismiss(entry sessionapi.Entry) error {
	taken, h, err := takeAutosave(entry.Autosave)
	if err != nil {
		return err
	}
	defer taken.release()
	return l.retire(taken, h)
}

// retire removes an autosave, once its last pattern is safe among the past runs.
func (l *local) retire(a *autosave, h history) error {
	if notes := h.document().Notes; !h.pattern().IsBlank() || notes != "" {
		if err := l.shelf.addRun(storedFile{h.versions[h.at].stored(), notes, l.Graph().Name}); err != nil {
			return err
		}
	}
	a.remove()
	return nil
}

func (l *local) Close() error {
	if !l.desk.leave(l.seat) {
		return nil
	}
	l.recording.Lock()
	l.stopped = true
	l.recording.Unlock()
	defer l.autosave.release()
	defer l.shelf.prune()
	return l.retire(l.autosave, l.desk.history)
}
