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
	frameCost     = time.Millisecond // more than one core takes to draw and send one screen
	typingSpell   = time.Second      // how long after a key its viewer still counts as typing
)

// pacer shares the processors among many screens. One edit causes several messages for each viewer.
// A change to a still screen is drawn at once, and what follows from it waits
// until every other screen has had time for the same. Someone who is typing does not wait.
type pacer struct {
	model   tea.Model
	screens *atomic.Int32 // on the whole server
	show    func(view string)
	size    tea.WindowSizeMsg

	drawn, typed   time.Time
	stale, waiting bool
}

type frameMsg struct{}

func (p *pacer) Init() tea.Cmd { return p.model.Init() }

// View is empty, since the pacer shows the frames itself.
func (p *pacer) View() tea.View { return tea.View{} }

func (p *pacer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if _, due := msg.(frameMsg); due {
		p.waiting = false
		return p, p.draw()
	}
	if size, resized := msg.(tea.WindowSizeMsg); resized {
		p.size = size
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
		p.drawn, p.stale = time.Now(), false
		p.show(p.model.View().Content)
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
