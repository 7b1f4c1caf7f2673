package welcome

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/tui/internal/palette"
	"striate/tui/internal/request"
)

func (m *Model) findInterrupted() {
	m.interrupted = nil
	if entries := m.session.Interrupted(); len(entries) > 0 && m.offering() {
		m.interrupted = &entries[0]
	}
}

func (m *Model) offering() bool { return m.session.State().Blank() }

// Choices returns the offer to resume, if there is one. As the palette's first line it never swallows a key.
func (m *Model) Choices() []palette.Choice {
	if m.interrupted == nil || !m.offering() {
		return nil
	}
	return []palette.Choice{{
		Words: "resume where you were", Help: "Bring back the pattern, its notes and its undo history",
		Pick: request.Load{Entry: *m.interrupted, Notice: "Resumed, with the undo history."},
	}}
}

// Withdraw ends the offer for now. The session that was cut off is offered again at the next start.
func (m *Model) Withdraw() { m.interrupted = nil }

// Dismiss leaves the session on offer in the history, and offers the next. It returns a request, or nil.
func (m *Model) Dismiss() tea.Msg {
	if m.interrupted == nil || !m.offering() {
		return nil
	}
	if err := m.session.Dismiss(*m.interrupted); err != nil {
		return request.Failure(err)
	}
	m.findInterrupted()
	return request.Reset{}
}

func (m *Model) viewResumeOffer(width, height int) []string {
	t, entry := m.theme, m.interrupted
	cutOff := "Your last session was cut off " + theme.Ago(entry.Time) + "."
	news := t.Paragraph(cutOff+" Nothing is lost.", t.Strong, width)
	if entry.Warning != "" {
		news = append(t.Paragraph(cutOff, t.Strong, width), t.Paragraph(entry.Warning, t.Warning, width)...)
	}
	lines := slices.Concat(
		[]string{""},
		news,
		t.Instruction("Press `enter` to resume it, or `esc` to leave it in the history (`ctrl+o`).", width),
		[]string{""},
	)
	english := m.english(entry.Pattern)
	return append(lines, t.Outline(english, t.Dim, width, height-len(lines))...)
}
