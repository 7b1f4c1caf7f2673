// Package notes is the dialogue in which a pattern's notes are written.
package notes

import (
	"errors"
	"image"
	"slices"
	"strings"
	"time"
	"unicode"

	"charm.land/bubbles/v2/textarea"
	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/tui/internal/job"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

const (
	// storePause is how long a change waits for others before the notes are stored.
	storePause = time.Second
	// maxLines is the most that a textarea holds. It would drop further lines without a word.
	maxLines = 10000
)

var errTooManyLines = errors.New("notes of more than 10,000 lines cannot be edited here")

// Model is the dialogue.
type Model struct {
	jobs    *job.Runner
	theme   *theme.Theme
	session sessionapi.Session
	size    image.Point // with the frame

	area    textarea.Model
	lines   []string // the area as it is drawn
	seen    string   // the session's notes that the text grew from
	shown   string   // those notes as the area holds them, which is without tabs or control characters
	storing job.Job
}

// New opens a session's notes.
func New(jobs *job.Runner, t *theme.Theme, session sessionapi.Session) *Model {
	area := textarea.New()
	area.Prompt, area.ShowLineNumbers, area.MaxHeight, area.MaxWidth = "", false, 0, 0
	area.SetStyles(textarea.Styles{Focused: textarea.StyleState{Selection: t.Inverse.Style}})
	// These would use the clipboard of the machine that the app runs on, which may be a server.
	area.KeyMap.Paste.Unbind()
	area.KeyMap.CopySelection.Unbind()
	area.Focus()
	m := &Model{jobs: jobs, theme: t, session: session, area: area}
	m.Refresh()
	return m
}

func (m *Model) edited() bool { return m.area.Value() != m.shown }

// Refresh takes the session's notes, unless the user has written something that is not stored yet.
func (m *Model) Refresh() {
	if newest := m.session.State().Notes; newest != m.seen && !m.edited() {
		m.area.SetValue(field.UnixLines(newest))
		m.seen, m.shown = newest, m.area.Value()
	}
}

// Update takes one input. It returns a request, or nil.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	if wheel, turned := msg.(tea.MouseWheelMsg); turned {
		msg = tea.KeyPressMsg{Code: map[int]rune{-1: tea.KeyUp, 1: tea.KeyDown}[keys.Direction(wheel).Y]}
	}
	lines := max(m.area.LineCount(), strings.Count(m.seen, "\n")+1)
	if paste, pasted := msg.(tea.PasteMsg); pasted {
		paste.Content = field.UnixLines(paste.Content)
		msg, lines = paste, lines+strings.Count(paste.Content, "\n")
	}
	switch {
	case keys.Pressed(msg, keys.Up, keys.Down, keys.PageUp, keys.PageDown):
	case m.session.Viewer().ReadOnly:
		return request.Failure(sessionapi.ErrReadOnly)
	case lines > maxLines:
		return request.Failure(errTooManyLines)
	}
	m.area, _ = m.area.Update(msg)
	if !m.storing.Running() && m.edited() {
		m.jobs.After(&m.storing, storePause, func() {
			if err := m.store(); err != nil {
				m.jobs.Send(request.Failure(err))
			}
		})
	}
	return nil
}

// store writes the text. If a colleague has written meanwhile, both are kept.
func (m *Model) store() error {
	m.storing.Stop()
	for m.edited() {
		text := m.area.Value()
		err := m.session.SetNotes(m.seen, text)
		switch {
		case errors.Is(err, sessionapi.ErrNotesChanged):
			theirs := m.session.State().Notes
			m.area.SetValue(merge(m.shown, theirs, text))
			m.seen, m.shown = theirs, theirs
			m.jobs.Send(request.Notice{Text: "A colleague wrote at the same time. Both are kept."})
		case err != nil:
			return err
		default:
			m.seen, m.shown = text, text
		}
	}
	return nil
}

// merge makes in their text the changes that led from seen to ours: lines that went go, and new ones come last.
func merge(seen, theirs, ours string) string {
	before, mine := strings.Split(seen, "\n"), strings.Split(ours, "\n")
	merged := slices.DeleteFunc(strings.Split(strings.TrimRight(theirs, "\n"), "\n"), func(line string) bool {
		return line != "" && slices.Contains(before, line) && !slices.Contains(mine, line)
	})
	for _, line := range mine {
		if !slices.Contains(before, line) && !slices.Contains(merged, line) {
			merged = append(merged, line)
		}
	}
	return strings.Join(merged, "\n")
}

// SetSize takes the size, with the frame. The area is drawn here, since a textarea changes as it draws.
func (m *Model) SetSize(size image.Point) {
	width, height := theme.Inside(size.X, size.Y)
	if size != m.size {
		m.size = size
		m.area.SetWidth(width)
		m.area.SetHeight(height)
	}
	m.area, _ = m.area.Update(nil) // scrolls to the caret
	m.lines = strings.Split(strings.Map(harmless, m.area.View()), "\n")
}

// harmless hides the marks that would reorder a line. The area holds no control characters, so any are its own.
func harmless(r rune) rune {
	if safetext.Hidden(r) && !unicode.IsControl(r) {
		return '?'
	}
	return r
}

// View draws the dialogue with its frame.
func (m *Model) View() []string {
	pane := theme.Pane{Title: "Notes", Focused: true, Width: m.size.X, Height: m.size.Y, Lines: m.lines}
	if m.session.Viewer().Room != "" {
		pane.Note = m.theme.Dim.Render("shared with the room")
	}
	return m.theme.Frame(pane)
}

// Hints lists the dialogue's keys.
func (m *Model) Hints() []theme.Hint {
	return theme.HintsOf("type", "to write", "esc", "keep and close")
}

// Close stores what was written. If that fails the dialogue should stay open.
func (m *Model) Close() error { return m.store() }
