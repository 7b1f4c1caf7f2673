package server

import (
	"runtime"
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
)

const (
	shortestFrame = time.Second / theme.FrameRate
	frameCost     = 4 * time.Millisecond // about what one core takes to draw and send one screen
	typingSpell   = time.Second          // how long after a key its viewer still counts as typing
)

// pacer shares the processors among many screens. Bubble Tea draws after every message, and one edit causes
// several for each viewer. Here a change to a still screen is drawn at once, and what follows from it waits
// until every other screen has had time for the same. Someone who is typing does not wait.
type pacer struct {
	model   tea.Model
	screens *atomic.Int32 // on the whole server

	view           tea.View
	drawn, typed   time.Time
	stale, waiting bool
}

type frameMsg struct{}

func (p *pacer) Init() tea.Cmd { return p.model.Init() }

func (p *pacer) View() tea.View { return p.view }

func (p *pacer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if _, due := msg.(frameMsg); due {
		p.waiting = false
		return p, p.draw()
	}
	if isInput(msg) {
		p.typed, p.waiting = time.Now(), p.waiting && p.typing()
	}
	_, cmd := p.model.Update(msg)
	p.stale = true
	if cmd != nil && !p.typing() && time.Since(p.drawn) >= p.gap() {
		cmd = after(p.gap(), cmd)
	}
	return p, tea.Batch(cmd, p.draw())
}

func (p *pacer) typing() bool { return time.Since(p.typed) < typingSpell }

// gap is the least time between two frames.
func (p *pacer) gap() time.Duration {
	if p.typing() {
		return shortestFrame
	}
	return max(shortestFrame, frameCost*time.Duration(p.screens.Load())/time.Duration(runtime.GOMAXPROCS(0)))
}

// draw brings the view up to date, or returns the command that will.
func (p *pacer) draw() tea.Cmd {
	wait := p.gap() - time.Since(p.drawn)
	switch {
	case p.stale && wait <= 0:
		p.view, p.drawn, p.stale = p.model.View(), time.Now(), false
	case p.stale && !p.waiting:
		p.waiting = true
		return after(wait, func() tea.Msg { return frameMsg{} })
	}
	return nil
}

func after(wait time.Duration, cmd tea.Cmd) tea.Cmd {
	return func() tea.Msg {
		time.Sleep(wait)
		return cmd()
	}
}

func isInput(msg tea.Msg) bool {
	switch msg.(type) {
	case tea.KeyMsg, tea.MouseMsg, tea.PasteMsg:
		return true
	}
	return false
}
