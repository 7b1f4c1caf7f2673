package local

import (
	"fmt"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/autosave"
	"striate/sessions/internal/editor"
	"striate/sessions/internal/history"
	"striate/sessions/internal/journal"
	"striate/sessions/internal/statedir"
)

func (s *session) Interrupted() []sessionapi.Entry {
	if s.State().HasFolder {
		return nil // a case opens where it was left
	}
	here, _ := s.interrupted()
	return here
}

// interrupted lists the sessions that ended without Close: on this graph, and on others that have its name.
func (s *session) interrupted() (here, elsewhere []sessionapi.Entry) {
	for _, file := range autosave.List(s.folder.Autosaves()) {
		taken, contents, err := autosave.Take(file.Path)
		if err != nil {
			continue
		}
		taken.Release()
		h := s.historyIn(contents)
		entry := statedir.Entry(sessionapi.KindInterrupted, s.fileOf(h), file.Modified, h.Document().Path)
		entry.Autosave, entry.Warning = file.Path, damageIn(contents)
		if s.madeHere(contents) {
			here = append(here, entry)
			continue
		}
		entry.Warning = strings.TrimSpace("It was made on other data with this graph's name. " + entry.Warning)
		elsewhere = append(elsewhere, entry)
	}
	return here, elsewhere
}

// madeHere goes by whether the pattern fits, if the journal does not say which data it was made on.
func (s *session) madeHere(contents journal.Contents) bool {
	if contents.Data != "" && s.data() != "" {
		return contents.Data == s.data()
	}
	last := s.fileOf(s.historyIn(contents)).Pattern
	return ast.Of(last).IsBlank() || pattern.Check(last, s.Source().Catalog().Schema).Err() == nil
}

func damageIn(contents journal.Contents) string {
	const advice = "could not be read. Check the pattern and notes."
	switch {
	case contents.Empty():
		return "The autosave is damaged: none of it could be read."
	case contents.Damaged == 1:
		return "The autosave is damaged: 1 change " + advice
	case contents.Damaged > 1:
		return fmt.Sprintf("The autosave is damaged: %d changes %s", contents.Damaged, advice)
	}
	return ""
}

func (s *session) historyIn(contents journal.Contents) history.History {
	if contents.Empty() {
		return blankHistory(s.Source())
	}
	return contents.History
}

func (s *session) fileOf(h history.History) pattern.File {
	p := pattern.Pattern(ast.Seal(h.Version().Stored()))
	return pattern.File{Pattern: p, Notes: h.Document().Notes, Graph: s.Source().Catalog().Name}
}

// resume takes over an interrupted session's autosave. What this session held goes among the past runs.
func (s *session) resume(w editor.Writer, path string) error {
	taken, contents, err := autosave.Take(path)
	if err != nil {
		return err
	}
	if s.inCase { // which has an autosave of its own
		defer taken.Release()
		last := s.fileOf(s.historyIn(contents))
		doc := history.Document{Number: w.History().UnusedDocument(), Notes: last.Notes}
		return w.Replace("resume", ast.Of(last.Pattern), doc)
	}
	if err := s.retire(s.autosave, w.History()); err != nil {
		taken.Release()
		return err
	}
	s.autosave = taken
	return w.Resume(s.historyIn(contents))
}

func (s *session) Dismiss(entry sessionapi.Entry) error {
	taken, contents, err := autosave.Take(entry.Autosave)
	if err != nil {
		return err
	}
	defer taken.Release()
	return s.retire(taken, s.historyIn(contents))
}

// retire removes an autosave, once its last pattern is safe among the past runs.
func (s *session) retire(a *autosave.Autosave, h history.History) error {
	if last := s.fileOf(h); !ast.Of(last.Pattern).IsBlank() || last.Notes != "" {
		if err := s.folder.AddRun(last); err != nil {
			return err
		}
	}
	a.Remove()
	return nil
}
