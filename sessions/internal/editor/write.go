package editor

import (
	"time"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/sessionapi"
	"striate/pattern"
	"striate/sessions/internal/history"
)

// Writer changes an editor for one member, while nobody else can.
type Writer struct {
	editor *Editor
	by     sessionapi.Person
	viewer int // as in sessionapi.News
}

// Write runs a change, if the member may make one.
func (m *Member) Write(change func(Writer) error) error {
	if m.person.ReadOnly {
		return sessionapi.ErrReadOnly
	}
	m.editor.writing.Lock()
	defer m.editor.writing.Unlock()
	if m.left {
		return sessionapi.ErrClosed
	}
	return change(m.writer())
}

func (m *Member) writer() Writer { return Writer{m.editor, m.person, m.number} }

// MayWrite says why the member may not change anything, or is nil.
func (m *Member) MayWrite() error { return m.Write(func(Writer) error { return nil }) }

// History returns the history as it stands.
func (w Writer) History() history.History { return w.editor.history }

// SetDocument replaces the present document, without a step.
func (w Writer) SetDocument(doc history.Document) error {
	return w.commit(history.Change{Document: &doc}, sessionapi.Step{}, nil)
}

// Replace makes p the pattern and doc its document, in one step.
func (w Writer) Replace(label string, p *ast.Pattern, doc history.Document) error {
	step, report := w.step(label), w.editor.check(p)
	return w.commit(history.Change{Document: &doc, Step: &step, Version: versionOf(report, doc)}, step, report)
}

// Load is Replace with a copy of an entry's pattern, or a blank one if it has none.
func (w Writer) Load(entry sessionapi.Entry, doc history.Document) error {
	switch {
	case entry.Pattern == nil:
		return w.Replace("new pattern", Blank(w.editor.State().Source), doc)
	case entry.Name == "":
		return w.Replace("load a pattern", entry.Pattern.Clone(), doc)
	}
	return w.Replace("load "+entry.Name, entry.Pattern.Clone(), doc)
}

// Resume replaces the whole history.
func (w Writer) Resume(h history.History) error {
	return w.install(history.Change{}, h, w.step("resume"), w.editor.check(h.Version().Pattern))
}

func (w Writer) step(label string) sessionapi.Step {
	return sessionapi.Step{Label: label, Author: w.by.Name, Time: time.Now().Round(0).UTC()}
}

func versionOf(report *check.Report, doc history.Document) history.Version {
	named := pattern.Checked(check.Seal(report)).Named()
	return history.Version{Pattern: report.Pattern, Document: doc.Number, Named: ast.Of(named)}
}

// commit stores a change and then shows it. The report is of the pattern that it leads to, or nil if that stays.
func (w Writer) commit(c history.Change, latest sessionapi.Step, report *check.Report) error {
	return w.install(c, w.History().With(c), latest, report)
}

func (w Writer) install(c history.Change, h history.History, latest sessionapi.Step, report *check.Report) error {
	e := w.editor
	previous := e.State()
	next := describe(h, previous, report)
	if report != nil {
		next.Latest = latest
	}
	if err := e.Storage.Store(w.by, c, h, &next); err != nil {
		return err
	}
	e.history = h
	if report != nil {
		e.changes.record(previous.Pattern, next.Pattern, lastChange{next.Revision, latest})
	}
	w.publish(next, latest, report != nil)
	return nil
}

// publish makes a state the newest, and tells of the step that led to it, if there was one.
func (w Writer) publish(next sessionapi.State, step sessionapi.Step, rematch bool) {
	e := w.editor
	e.show(func() {
		next.People, next.News = e.state.People, e.state.News
		e.state = next
		if step.Label != "" {
			e.announce(w.viewer, step)
		}
		if rematch {
			e.match.overtake()
			e.match = &match{pattern: e.history.Version().Stored()}
		}
	})
}
