package keyboard

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/field"
)

const (
	esc   = "\x1b"
	ctrlC = "\x03"
	// escKey is the spelling of Esc that cannot be taken for the start of a sequence.
	escKey = "\x1b[27u"
	// longestSequence is more than any key or reply of a terminal needs.
	longestSequence = 128
	// stalled is how long a paste must have been silent before Esc ends it.
	stalled = time.Second
)

// The spellings of two keys: plain, in the kitty protocol, and under xterm's modifyOtherKeys.
var (
	interruptKeys = []string{ctrlC, "\x1b[99;5u", "\x1b[27;5;99~"}
	escapeKeys    = []string{esc, escKey}
)

// filter turns bytes, in whatever pieces they come, into whole characters and whole sequences.
type filter struct {
	out      []byte
	held     string // the start of a character or of a sequence
	pasting  bool
	pasted   int  // bytes of this paste so far
	afterEsc bool // the last thing passed on was an escape byte that nothing followed in time
}

// feed takes the next piece, which came after a silence.
func (f *filter) feed(piece string, silence time.Duration) {
	// A paste whose end was lost must not keep the keyboard. Within a piece these bytes are pasted text.
	switch {
	case f.pasting && slices.Contains(interruptKeys, piece):
		f.endPaste()
	case f.pasting && slices.Contains(escapeKeys, piece) && silence > stalled:
		f.endPaste()
		f.afterEsc = true
		return
	case f.afterEsc && continuesPasteMark(piece):
		f.held = esc
	}
	rest := f.held + piece
	for rest != "" {
		take := f.takeKey
		if f.pasting {
			take = f.takePasted
		}
		n := take(rest)
		if n == 0 {
			break
		}
		rest = rest[n:]
	}
	f.held, f.afterEsc = rest, false
}

func continuesPasteMark(piece string) bool {
	start := esc + piece[:min(len(piece), len(ansi.BracketedPasteStart)-1)]
	return len(piece) > 1 && (begins(start, ansi.BracketedPasteStart) || begins(start, ansi.BracketedPasteEnd))
}

// begins reports whether a text is the start of a mark.
func begins(text, mark string) bool { return strings.HasPrefix(mark, text) }

// undecided reports whether only time can tell if what is held is the Esc key.
func (f *filter) undecided() bool { return f.held == esc && !f.pasting }

// pressEsc decides that it is.
func (f *filter) pressEsc() {
	f.pass(escKey)
	f.held, f.afterEsc = "", true
}

func (f *filter) pass(text string) { f.out = append(f.out, text...) }

func (f *filter) endPaste() {
	f.pass(ansi.BracketedPasteEnd)
	f.held, f.pasting = "", false
}

// takePasted passes on the character at the start of a paste's rest. It returns its length, or 0 if it is not whole.
func (f *filter) takePasted(rest string) int {
	switch {
	case strings.HasPrefix(rest, ansi.BracketedPasteEnd):
		f.endPaste()
		return len(ansi.BracketedPasteEnd)
	case begins(rest, ansi.BracketedPasteEnd), !utf8.FullRuneInString(rest):
		return 0
	}
	r, n := utf8.DecodeRuneInString(rest)
	text := rest[:n]
	switch {
	case f.pasted > field.Limit, unicode.IsControl(r) && !strings.ContainsRune("\t\r\n", r):
		text = "" // what has passed of a paste that is too long is enough to have it refused
	case r == utf8.RuneError:
		text = "?" // so that a letter in another encoding does not vanish unseen
	}
	f.pasted += len(text)
	f.pass(text)
	return n
}

// takeKey passes on the character or sequence at the start of rest. It returns its length, or 0 if it is not whole.
func (f *filter) takeKey(rest string) int {
	if strings.HasPrefix(rest, esc) {
		return f.takeSequence(rest)
	}
	if !utf8.FullRuneInString(rest) {
		return 0
	}
	r, n := utf8.DecodeRuneInString(rest)
	if r != utf8.RuneError {
		f.pass(rest[:n])
	}
	return n
}

var (
	// A whole key with modifiers, a report of the mouse in either form, or a reply to one of Bubble Tea's questions.
	sequence = regexp.MustCompile(`^\x1b(\[M[ -~]{3}|\[[0-?]*[ -/]*[@-~]|O\d*[@-~]|\]\d[ -~]*(\a|\x1b\\))`)
	// The start of one, up to the end of what has come or to a byte that cannot belong to it.
	sequenceStart = regexp.MustCompile(`^\x1b(\[[0-?]*[ -/]*|O\d*|\](\d[ -~]*(\x1b$)?)?)?`)
)

func (f *filter) takeSequence(rest string) int {
	rest = rest[:min(len(rest), longestSequence+1)]
	whole, start := sequence.FindString(rest), sequenceStart.FindString(rest)
	switch {
	case whole == ansi.BracketedPasteEnd: // of a paste that was ended already
		return len(whole)
	case whole != "":
		f.pass(whole)
		f.pasting, f.pasted = whole == ansi.BracketedPasteStart, 0
		return len(whole)
	case start == rest && len(rest) <= longestSequence:
		return 0
	case start != esc: // it broke off
		return len(start)
	case withAlt(rest[1]):
		f.pass(rest[:2])
		return 2
	}
	f.pass(escKey)
	return 1
}

// withAlt reports whether an escape byte before this one means Alt, and not Esc. After P, X, ^ and _ the decoder
// would swallow keys in wait for the end of a string.
func withAlt(b byte) bool { return ' ' <= b && b <= ansi.DEL && !strings.ContainsRune("PX^_", rune(b)) }
