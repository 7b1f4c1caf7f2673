// Package remote draws full screens on remote terminals, a line at a time.
//
// Bubble Tea's renderer parses each frame into cells and compares those, for every viewer, which in a full room costs
// more than all else together. Here a viewer costs a comparison of strings, and the colours of a line are reduced
// once for all who see it.
package remote

import (
	"bytes"
	"io"
	"strings"
	"sync"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/text/safetext"
)

const (
	enter = ansi.SetModeAltScreenSaveCursor + ansi.HideCursor + ansi.ResetModeAutoWrap + ansi.SetModeUnicodeCore +
		ansi.SetModeBracketedPaste + ansi.SetModeMouseButtonEvent + ansi.SetModeMouseExtSgr
	leave = ansi.ResetModeMouseExtSgr + ansi.ResetModeMouseButtonEvent + ansi.ResetModeBracketedPaste +
		ansi.ResetModeUnicodeCore + ansi.SetModeAutoWrap + ansi.ShowCursor + ansi.ResetModeAltScreenSaveCursor

	// maxBytes bounds the lines that a Lines holds. It starts afresh when it is full.
	maxBytes = 4 << 20
)

// Lines holds the lines that a server's screens have been sent. The zero Lines is empty.
type Lines struct {
	mu    sync.Mutex
	sent  map[line]string
	bytes int
}

// line is all that the bytes for a line depend on.
type line struct {
	text    string
	width   int
	profile colorprofile.Profile
}

// encode returns the bytes that replace the cursor's row with a line.
func (ls *Lines) encode(l line) string {
	ls.mu.Lock()
	encoded, known := ls.sent[l]
	ls.mu.Unlock()
	if known {
		return encoded
	}
	var out strings.Builder
	text := ansi.Truncate(l.text, l.width, "")
	_, _ = (&colorprofile.Writer{Forward: &out, Profile: l.profile}).WriteString(text)
	out.WriteString(ansi.ResetStyle)
	// After a full line the cursor is on its last cell, which this would erase.
	if safetext.Width(text) < l.width {
		out.WriteString(ansi.EraseLineRight)
	}
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if ls.sent == nil || ls.bytes > maxBytes {
		ls.sent, ls.bytes = map[line]string{}, 0
	}
	l.text = strings.Clone(l.text) // so as not to keep its whole frame
	ls.sent[l] = out.String()
	ls.bytes += len(l.text) + out.Len()
	return out.String()
}

// Screen is one viewer's terminal. It is also the output for a program that runs with tea.WithoutRenderer,
// so that what the program sends, such as a copy, never lands within a frame.
type Screen struct {
	lines   *Lines
	profile colorprofile.Profile

	mu            sync.Mutex
	out           io.Writer
	width, height int
	shown         []string // nil before the first frame
}

// NewScreen returns a screen that takes over the terminal at its first frame.
func NewScreen(out io.Writer, profile colorprofile.Profile, lines *Lines) *Screen {
	return &Screen{out: out, profile: profile, lines: lines}
}

// Write sends bytes between two frames.
func (s *Screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.out.Write(p)
}

// Draw sends the lines of a view that differ from those on show. Each line must set its own styles.
func (s *Screen) Draw(view string, size tea.WindowSizeMsg) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var frame bytes.Buffer
	if s.shown == nil {
		frame.WriteString(enter + ansi.PushKittyKeyboard(ansi.KittyDisambiguateEscapeCodes))
	}
	if s.shown == nil || size.Width != s.width || size.Height != s.height {
		s.width, s.height, s.shown = size.Width, size.Height, make([]string, size.Height)
		frame.WriteString(ansi.EraseEntireScreen)
	}
	for y := range s.shown {
		var text string
		text, view, _ = strings.Cut(view, "\n")
		if text != s.shown[y] {
			frame.WriteString(ansi.CursorPosition(1, y+1))
			frame.WriteString(s.lines.encode(line{text, s.width, s.profile}))
		}
		s.shown[y] = text
	}
	if frame.Len() == 0 {
		return nil
	}
	_, err := io.WriteString(s.out, ansi.SetModeSynchronizedOutput+frame.String()+ansi.ResetModeSynchronizedOutput)
	return err
}

// Close gives the terminal back as it was.
func (s *Screen) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.shown == nil {
		return nil
	}
	s.shown = nil
	_, err := io.WriteString(s.out, ansi.PopKittyKeyboard(1)+leave)
	return err
}
