package server_test

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/charmbracelet/x/vt"
	gossh "golang.org/x/crypto/ssh"

	"striate/internal/text/safetext"
)

// screen is a client with a terminal that costs no process, so that a test can have many.
type screen struct {
	tb      testing.TB
	session *gossh.Session
	keys    io.Writer
	stderr  strings.Builder

	mu       sync.Mutex
	emulator *vt.Emulator
	raw      strings.Builder
}

type window struct {
	width, height int
	term          string
	environ       map[string]string
}

var standard = window{width: 100, height: 30, term: "xterm-256color"}

// openTerminal starts a command on a terminal whose output the caller has yet to read.
func openTerminal(
	tb testing.TB, client *gossh.Client, w window, line string, stderr io.Writer,
) (*gossh.Session, io.Writer, io.Reader) {
	tb.Helper()
	session, err := client.NewSession()
	must(tb, err)
	for name, value := range w.environ {
		must(tb, session.Setenv(name, value))
	}
	must(tb, session.RequestPty(w.term, w.height, w.width, nil))
	keys, err := session.StdinPipe()
	must(tb, err)
	output, err := session.StdoutPipe()
	must(tb, err)
	session.Stderr = stderr
	if line == "" {
		must(tb, session.Shell())
	} else {
		must(tb, session.Start(line))
	}
	return session, keys, output
}

func (s *testServer) open(u user, w window, line string) *screen {
	s.tb.Helper()
	return s.openOn(s.dial(u), w, line)
}

func (s *testServer) openOn(client *gossh.Client, w window, line string) *screen {
	s.tb.Helper()
	c := &screen{tb: s.tb, emulator: vt.NewEmulator(w.width, w.height)}
	var output io.Reader
	c.session, c.keys, output = openTerminal(s.tb, client, w, line, &c.stderr)
	replies := c.emulator.InputPipe().(io.Closer)
	go func() {
		defer replies.Close()
		_, _ = io.Copy(c, output)
	}()
	go func() {
		_, _ = io.Copy(io.Discard, c.emulator)
	}()
	return c
}

func (c *screen) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.raw.Write(data)
	return c.emulator.Write(data)
}

func (c *screen) text() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.emulator.String()
}

func (c *screen) output() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.raw.String()
}

func (c *screen) send(keys string) { _, _ = fmt.Fprint(c.keys, strings.ReplaceAll(keys, "⏎", "\r")) }

func (c *screen) wait(texts ...string) (shown string) {
	c.tb.Helper()
	found := false
	defer func() {
		if !found {
			c.tb.Log("the screen:\n" + shown)
		}
	}()
	eventually(c.tb, fmt.Sprintf("the screen shows %q", texts), func() bool {
		shown = c.text()
		for _, text := range texts {
			if !strings.Contains(shown, text) {
				return false
			}
		}
		return true
	})
	found = true
	return shown
}

// end waits for the server to end the session.
func (c *screen) end() outcome {
	code := exitCode(c.session.Wait())
	return outcome{code: code, stderr: c.stderr.String()}
}

// Keys as a terminal sends them. Escape is in the form that cannot be taken for Alt with the next key.
const (
	ctrlC  = "\x03"
	ctrlL  = "\x0c"
	ctrlT  = "\x14"
	ctrlY  = "\x19"
	ctrlZ  = "\x1a"
	escape = "\x1b[27u"
	left   = "\x1b[D"
	right  = "\x1b[C"
)

func (c *screen) resize(width, height int) {
	c.mu.Lock()
	c.emulator.Resize(width, height)
	c.mu.Unlock()
	must(c.tb, c.session.WindowChange(height, width))
}

// waitForWidth waits until a frame's top edge spans exactly that many cells.
func (c *screen) waitForWidth(width int) {
	c.tb.Helper()
	eventually(c.tb, fmt.Sprint("a frame is ", width, " wide"), func() bool { return frameWidth(c.text()) == width })
}

func frameWidth(screen string) int {
	for line := range strings.Lines(screen) {
		line = strings.TrimSpace(line)
		if strings.HasSuffix(line, "╮") {
			return safetext.Width(line)
		}
	}
	return 0
}
