// Package terminal drives a real program in an emulated terminal. It waits for what the screen shows, and never sleeps.
package terminal

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// patience is long enough for a loaded machine; only a failing test waits for all of it.
const patience = 60 * time.Second

// Terminal is a running program and its screen.
type Terminal struct {
	tb     testing.TB
	cmd    *exec.Cmd
	input  io.Writer
	resize func(*pty.Winsize) error

	changed chan struct{}
	ended   chan struct{} // closed when the program has ended and all its output is on the screen

	mu     sync.Mutex
	screen *vt.Emulator
	output []byte
}

// Start runs a command in a terminal of that size, and kills it at the end of the test.
// It skips the test where the system has no pseudo-terminals.
func Start(tb testing.TB, cmd *exec.Cmd, width, height int) *Terminal {
	tb.Helper()
	if cmd.Env == nil {
		cmd.Env = Environ(tb)
	}
	file, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
	if err == pty.ErrUnsupported { //nolint:errorlint // never wrapped
		tb.Skip("skipped: no pseudo-terminals on this system")
	} else if err != nil {
		tb.Fatal(err)
	}
	t := &Terminal{
		tb: tb, cmd: cmd, input: file, screen: vt.NewEmulator(width, height),
		resize:  func(size *pty.Winsize) error { return pty.Setsize(file, size) },
		changed: make(chan struct{}, 1), ended: make(chan struct{}),
	}
	go t.answerQueries()
	go t.show(file)
	tb.Cleanup(func() {
		t.Kill()
		file.Close()
		t.screen.InputPipe().(io.Closer).Close()
	})
	return t
}

// answerQueries passes on the emulator's replies, and drains them once the program has gone.
func (t *Terminal) answerQueries() {
	_, _ = io.Copy(t.input, t.screen)
	_, _ = io.Copy(io.Discard, t.screen)
}

func (t *Terminal) show(output io.Reader) {
	defer close(t.ended)
	buffer := make([]byte, 1<<16)
	for {
		n, err := output.Read(buffer)
		t.mu.Lock()
		t.output = append(t.output, buffer[:n]...)
		_, _ = t.screen.Write(buffer[:n])
		t.mu.Unlock()
		select {
		case t.changed <- struct{}{}:
		default:
		}
		if err != nil {
			_ = t.cmd.Wait()
			return
		}
	}
}

// Screen returns the text on the screen, without spaces at the ends of lines.
func (t *Terminal) Screen() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.screen.String()
}

// Output returns every byte that the program has written.
func (t *Terminal) Output() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.output)
}

// FullScreen reports whether the program holds the alternate screen.
func (t *Terminal) FullScreen() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.screen.IsAltScreen()
}

// Resize changes the terminal's size.
func (t *Terminal) Resize(width, height int) {
	t.tb.Helper()
	t.mu.Lock()
	t.screen.Resize(width, height)
	t.mu.Unlock()
	if err := t.resize(&pty.Winsize{Cols: uint16(width), Rows: uint16(height)}); err != nil {
		t.tb.Fatal(err)
	}
}

// Until waits for a screen that passes the test, and returns it. What names it in a failure.
func (t *Terminal) Until(what string, passes func(screen string) bool) string {
	t.tb.Helper()
	deadline := time.After(patience)
	for ended := false; ; {
		screen := t.Screen()
		if passes(screen) {
			return screen
		}
		if ended {
			t.tb.Fatalf("the program ended (%v) before the screen showed %s:\n%s", t.cmd.ProcessState, what, screen)
		}
		select {
		case <-t.changed:
		case <-t.ended:
			ended = true
		case <-deadline:
			t.tb.Fatalf("the screen never showed %s:\n%s", what, screen)
		}
	}
}

// Wait waits until the screen shows all the texts at once, and returns it.
func (t *Terminal) Wait(texts ...string) string {
	t.tb.Helper()
	return t.Until("«"+strings.Join(texts, "» and «")+"»", func(screen string) bool {
		for _, text := range texts {
			if !strings.Contains(screen, text) {
				return false
			}
		}
		return true
	})
}

// WaitGone waits until the screen does not show the text.
func (t *Terminal) WaitGone(text string) string {
	t.tb.Helper()
	return t.Until("no «"+text+"»", func(screen string) bool { return !strings.Contains(screen, text) })
}

// WaitMatch waits until the screen matches a regular expression, and returns the match and its groups.
func (t *Terminal) WaitMatch(expression string) []string {
	t.tb.Helper()
	pattern := regexp.MustCompile(expression)
	return pattern.FindStringSubmatch(t.Until("a match of "+expression, pattern.MatchString))
}

// WaitExit waits for the program to end, and returns its exit code.
func (t *Terminal) WaitExit() int {
	t.tb.Helper()
	select {
	case <-t.ended:
	case <-time.After(patience):
		t.tb.Fatalf("the program never ended:\n%s", t.Screen())
	}
	return t.cmd.ProcessState.ExitCode()
}

// Signal sends the program a signal, waits for it to end, and returns its exit code.
func (t *Terminal) Signal(signal os.Signal) int {
	t.tb.Helper()
	_ = t.cmd.Process.Signal(signal)
	return t.WaitExit()
}

// Kill ends the program without warning, as kill -9 does.
func (t *Terminal) Kill() {
	t.tb.Helper()
	t.Signal(os.Kill)
}
