package terminal

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
)

var keySequences = map[string]string{
	"enter": "\r", "tab": "\t", "shift+tab": "\x1b[Z", "backspace": "\x7f", "space": " ",
	// The unambiguous spelling: a bare escape followed at once by a letter would be read as Alt and that letter.
	"esc": "\x1b[27u",
	"up":  "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D",
	"shift+up": "\x1b[1;2A", "shift+down": "\x1b[1;2B", "shift+right": "\x1b[1;2C", "shift+left": "\x1b[1;2D",
	"home": "\x1b[H", "end": "\x1b[F", "pgup": "\x1b[5~", "pgdown": "\x1b[6~", "delete": "\x1b[3~",
	"f1": "\x1bOP", "f2": "\x1bOQ", "f3": "\x1bOR", "f4": "\x1bOS", "f5": "\x1b[15~",
}

var namedKey = regexp.MustCompile(`‹[^›]+›`)

// Bytes returns what a terminal sends for a script of keys. A newline or ⏎ is Enter, and any other key
// is named between angle quotes: ‹esc›, ‹down›, ‹pgdown›, ‹shift+tab›, ‹ctrl+s›.
func Bytes(tb testing.TB, script string) string {
	tb.Helper()
	script = strings.NewReplacer("\n", "\r", "⏎", "\r").Replace(script)
	return namedKey.ReplaceAllStringFunc(script, func(quoted string) string {
		name := strings.Trim(quoted, "‹›")
		letter, control := strings.CutPrefix(name, "ctrl+")
		switch sequence, named := keySequences[name]; {
		case named:
			return sequence
		case len([]rune(letter)) != 1:
			tb.Fatalf("no key is called %q", name)
		case control:
			return string(letter[0] & 0x1f)
		}
		return letter
	})
}

// Type sends a script of keys, as Bytes reads it, all at once.
func (t *Terminal) Type(script string) {
	t.tb.Helper()
	t.send(Bytes(t.tb, script))
}

// Press sends keys by name.
func (t *Terminal) Press(names ...string) {
	t.tb.Helper()
	for _, name := range names {
		t.Type("‹" + name + "›")
	}
}

// Paste sends text as a terminal does when it is pasted.
func (t *Terminal) Paste(text string) {
	t.tb.Helper()
	t.send(ansi.BracketedPasteStart + text + ansi.BracketedPasteEnd)
}

// Trickle sends pieces of input with a pause after each, as a slow link does.
func (t *Terminal) Trickle(pause time.Duration, pieces ...string) {
	t.tb.Helper()
	for _, piece := range pieces {
		t.send(piece)
		<-time.After(pause)
	}
}

// Click clicks the left button on a cell, counted from 0.
func (t *Terminal) Click(x, y int) {
	t.tb.Helper()
	t.send(fmt.Sprintf("\x1b[<0;%[1]d;%[2]dM\x1b[<0;%[1]d;%[2]dm", x+1, y+1))
}

// ClickOn waits for a text and clicks on the first place that shows it.
func (t *Terminal) ClickOn(text string) {
	t.tb.Helper()
	before, _, _ := strings.Cut(t.Wait(text), text)
	t.Click(ansi.StringWidth(before[strings.LastIndexByte(before, '\n')+1:]), strings.Count(before, "\n"))
}

// Wheel turns the mouse wheel one notch over a cell.
func (t *Terminal) Wheel(x, y int, down bool) {
	t.tb.Helper()
	button := 64
	if down {
		button++
	}
	t.send(fmt.Sprintf("\x1b[<%d;%d;%dM", button, x+1, y+1))
}

func (t *Terminal) send(bytes string) {
	t.tb.Helper()
	if _, err := io.WriteString(t.input, bytes); err != nil {
		t.tb.Fatalf("typing %q: %v\n%s", bytes, err, t.Screen())
	}
}
