package local

import (
	"context"
	"errors"
	"sync"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/sessionapi"
	"striate/sessions/internal/autosave"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
)

// Reload has nothing to do: the program that started the session reads its graph, and gives it to UseCase.
func (s *session) Reload(context.Context) error { return nil }

func (s *session) UseCase(label string, c sessionapi.Case) error {
	before := s.State()
	if c.Graph.Base != before.Base {
		s.watch(c.Graph.Base)
	}
	s.editor.SetCase(sessionapi.Person{}, label, func() sessionapi.Case { return c })
	if c.Folder == before.Folder || !s.State().HasFolder {
		return nil
	}
	return s.Write(func(w editor.Writer) error { return s.moveInto(w, c.Folder) })
}

// watch takes the checksum of the data in the background. It may read the whole graph, which no move should wait for.
func (s *session) watch(source engine.Source) {
	checksum := sync.OnceValue(func() string {
		sum, _ := source.Checksum(context.Background())
		return sum
	})
	s.checksum.Store(&checksum)
	go checksum()
}

// data returns the graph's checksum, or "" if it cannot be had.
func (s *session) data() string { return (*s.checksum.Load())() }

// moveInto autosaves in a case's own folder from now on. A session that has not begun takes up where the case was left.
func (s *session) moveInto(w editor.Writer, folder casefile.Folder) error {
	dir, err := folder.Local("autosave")
	if err != nil {
		return err
	}
	h := w.History()
	s.autosave.Remove()
	s.autosave, s.inCase = autosave.New(dir), true
	if len(h.Steps) > 0 || h.Document().Notes != "" {
		return s.autosave.Record(history.Change{}, h, s.data())
	}
	resumed := false
	for _, file := range autosave.List(dir) {
		taken, contents, takeErr := autosave.Take(file.Path)
		switch {
		case takeErr != nil: // it is open in another window
		case resumed:
			_ = s.retire(taken, s.historyIn(contents)) // if that fails, it stays where it is
			taken.Release()
		default:
			s.autosave, resumed = taken, true
			err = w.Resume(s.historyIn(contents))
			if damage := damageIn(contents); err == nil && damage != "" {
				err = errors.New(damage)
			}
		}
	}
	return err
}
