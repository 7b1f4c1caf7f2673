// Package local is one person's session on their own machine, with its files and its autosave.
package local

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"striate/engine"
	"striate/internal/cases/questions"
	"striate/internal/cases/sources"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/autosave"
	"striate/sessions/internal/disk"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
	"striate/sessions/internal/slots"
	"striate/sessions/internal/statedir"
)

type session struct {
	*editor.Member
	editor   *editor.Editor
	folder   statedir.Folder
	checksum atomic.Pointer[func() string]
	autosave *autosave.Autosave // belongs to whoever is writing
	inCase   bool               // the autosave is in a case's folder, and outlasts the session

	recording sync.Mutex // a match ends in the background, and must not write to the folder after Close
	stopped   bool
}

// Start begins a session with an empty pattern. If it cannot autosave, it works on and says so in State.Warning.
func Start(source engine.Source, stateDir string, pool *slots.Pool) sessionapi.Session {
	s := &session{folder: statedir.For(stateDir, source.Catalog().Name)}
	s.autosave = autosave.New(s.folder.Autosaves())
	s.watch(source)
	blank := blankHistory(source)
	c := sessionapi.OpenCase(context.Background(), s.folder.Case(), source, sources.Stamp{})
	s.editor = editor.New(editor.Config{Slots: pool, Storage: s}, c, blank)
	s.Member = s.editor.Join(sessionapi.Person{})
	return s
}

func blankHistory(source engine.Source) history.History {
	return history.New(history.Version{Pattern: editor.Blank(source)}, history.Document{})
}

func (s *session) Exported(string) error { return nil }

func (s *session) Fork(string) (sessionapi.Session, error) {
	return nil, errors.New("only a room on a server can be forked; save under a new name instead")
}

func (s *session) Store(_ sessionapi.Person, c history.Change, h history.History, next *sessionapi.State) error {
	next.Path, next.Warning, next.Unsaved = h.Document().Path, "", isUnsaved(h.Document(), next)
	if err := s.autosave.Record(c, h, s.data()); err != nil {
		next.Warning = "not autosaved: " + err.Error()
	}
	return nil
}

func (s *session) Ran(_ sessionapi.Person, file pattern.File, _ error) {
	s.recording.Lock()
	defer s.recording.Unlock()
	if !s.stopped {
		_ = s.folder.AddRun(file) // Store reports a state folder that fails
	}
}

func (s *session) Kept(_ sessionapi.Person, _ string, h history.History, next *sessionapi.State) {
	next.Unsaved = isUnsaved(h.Document(), next)
}

func isUnsaved(doc history.Document, state *sessionapi.State) bool {
	graph := state.Source.Catalog().Name
	if doc.Path != "" {
		return disk.Checksum(state.Checked().Encode(doc.Notes, graph)) != doc.Saved
	}
	return (!state.Blank() || doc.Notes != "") && !questions.Holds(state.Case, state.Checked(), doc.Notes, graph)
}

func (s *session) Recent() []sessionapi.Entry {
	here, elsewhere := s.interrupted()
	return slices.Concat(editor.Questions(s.State().Case), here, elsewhere, s.folder.Saved(), s.folder.Runs())
}

func (s *session) Load(entry sessionapi.Entry) error {
	switch {
	case entry.Autosave != "":
		return s.Write(func(w editor.Writer) error { return s.resume(w, entry.Autosave) })
	case entry.Path != "":
		return s.Open(entry.Path)
	}
	return s.Write(func(w editor.Writer) error {
		return w.Load(entry, history.Document{Number: w.History().UnusedDocument(), Notes: entry.Notes})
	})
}

func (s *session) Close() error {
	if !s.Leave() {
		return nil
	}
	s.recording.Lock()
	s.stopped = true
	s.recording.Unlock()
	defer s.autosave.Release()
	defer s.folder.Prune()
	defer autosave.RemoveStrayLocks(s.folder.Autosaves())
	if s.inCase && s.State().Warning == "" {
		s.autosave.Touch()
		return nil
	}
	err := s.retire(s.autosave, s.editor.History())
	if state := s.State(); err != nil && state.Unsaved && state.Warning != "" {
		return fmt.Errorf("your last changes were neither saved nor autosaved: %w", err)
	}
	return err
}
