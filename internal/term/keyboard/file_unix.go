//go:build unix

package keyboard

import (
	"errors"
	"os"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/term"
	"golang.org/x/sys/unix"
)

// Local returns the options that give Bubble Tea the input of this process's own terminal.
func Local() []tea.ProgramOption {
	if !term.IsTerminal(os.Stdin.Fd()) {
		return nil // Bubble Tea opens the terminal itself
	}
	return []tea.ProgramOption{tea.WithInput(terminal{os.Stdin, &reader{from: file{os.Stdin}}})}
}

// terminal is still a file to Bubble Tea, which sets its modes and waits on it.
type terminal struct {
	*os.File
	keys *reader
}

func (t terminal) Read(p []byte) (int, error) { return t.keys.Read(p) }

type file struct{ *os.File }

// ready uses select, since poll does not work on the terminals of macOS.
func (f file) ready(wait time.Duration) bool {
	fd, limit := int(f.Fd()), unix.NsecToTimeval(wait.Nanoseconds())
	for {
		var readable unix.FdSet
		readable.Set(fd)
		n, err := unix.Select(fd+1, &readable, nil, nil, &limit)
		if !errors.Is(err, unix.EINTR) {
			return err == nil && n > 0
		}
	}
}
