package server

import (
	"cmp"
	"context"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"
)

// A screen costs memory by the cell, so a larger window is drawn at this size.
const maxColumns, maxRows = 500, 200

// window is the size of a client's terminal. Changes are kept from the SSH library, which would
// write them, without a lock, to what a session reads.
type window struct {
	latest  atomic.Pointer[ssh.Window]
	resized chan struct{}
}

func newWindow() *window { return &window{resized: make(chan struct{}, 1)} }

// open notes the first size, unless a change has overtaken it.
func (w *window) open(size ssh.Window) { w.latest.CompareAndSwap(nil, &size) }

// change takes a window-change request. It never waits for the program, since the connection waits for it.
func (w *window) change(payload []byte) bool {
	var size struct{ Columns, Rows, PixelsWide, PixelsHigh uint32 }
	if gossh.Unmarshal(payload, &size) != nil {
		return false
	}
	w.latest.Store(&ssh.Window{Width: int(size.Columns), Height: int(size.Rows)})
	select {
	case w.resized <- struct{}{}:
	default:
	}
	return true
}

func (w *window) relay(ctx context.Context, program *tea.Program) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.resized:
			program.Send(w.size())
		}
	}
}

// size returns the newest size, within bounds. A client that does not know its own sends zeros.
func (w *window) size() tea.WindowSizeMsg {
	latest := w.latest.Load()
	return tea.WindowSizeMsg{
		Width:  min(cmp.Or(max(latest.Width, 0), 80), maxColumns),
		Height: min(cmp.Or(max(latest.Height, 0), 24), maxRows),
	}
}
