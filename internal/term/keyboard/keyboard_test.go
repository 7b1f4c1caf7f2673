package keyboard

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/field"
)

const (
	pasteStart, pasteEnd = ansi.BracketedPasteStart, ansi.BracketedPasteEnd
	// slow is a delay that outlasts every wait, of ours and of the decoder's.
	slow = 3 * time.Second
)

// events sends pieces through the filter to the real decoder, on a clock of the test's own, and names what comes out.
func events(t *testing.T, delay time.Duration, pieces ...string) (names string) {
	synctest.Test(t, func(t *testing.T) {
		from, to := io.Pipe()
		go func() {
			for _, piece := range pieces {
				_, _ = io.WriteString(to, piece)
				time.Sleep(delay)
			}
			time.Sleep(slow)
			to.Close()
		}()
		decoded := make(chan uv.Event)
		go func() {
			defer close(decoded)
			_ = uv.NewTerminalReader(New(from), "xterm-256color").StreamEvents(t.Context(), decoded)
		}()
		for event := range decoded {
			switch event := event.(type) {
			case uv.KeyPressEvent:
				names += event.String() + " "
			case uv.PasteEvent:
				names += "«" + event.Content + "» "
			case uv.BackgroundColorEvent, uv.MouseClickEvent:
				names += fmt.Sprintf("%T ", event)
			}
		}
	})
	return strings.TrimSpace(names)
}

func TestAPasteIsWholeWhereverItIsDelayed(t *testing.T) {
	const text = "Søren\r東京\t👩‍👩‍👧 Ðƒ˜Ÿ"
	const input = "a" + pasteStart + text + pasteEnd + "b" + ctrlC
	const want = "a «" + text + "» b ctrl+c"
	for cut := 1; cut < len(input); cut++ {
		got := events(t, slow, input[:cut], input[cut:])
		// An escape byte that nothing follows has to count as Esc, but what comes after it is still a paste.
		if input[:cut] == "a"+esc {
			got = strings.Replace(got, "esc ", "", 1)
		}
		if got != want {
			t.Errorf("delayed after %q: %s", input[:cut], got)
		}
	}
	var bytes []string
	for i := range len(input) {
		bytes = append(bytes, input[i:i+1])
	}
	if got := events(t, escWait/2, bytes...); got != want {
		t.Errorf("byte by byte: %s", got)
	}
}

func TestNoStrayByteTakesAKey(t *testing.T) {
	for b := 0x80; b <= 0xff; b++ {
		stray := string([]byte{byte(b)})
		for _, delay := range []time.Duration{0, slow} {
			if got := events(t, delay, stray, "a", stray+"\x1b[A", stray+ctrlC); got != "a up ctrl+c" {
				t.Errorf("after %#x and %v: %s", b, delay, got)
			}
		}
	}
}

func TestKeys(t *testing.T) {
	for _, c := range []struct {
		pieces []string
		want   string
	}{
		{[]string{esc, "a", esc, "[", esc + esc}, "esc a esc [ esc esc"},
		{[]string{"\x1b[1;", "2A", "\xc3", "\xa9"}, "shift+up é"},
		{[]string{"\x1bb\x1b\x7f\x1bOP"}, "alt+b alt+backspace f1"},
		{[]string{"\x1bPa\x1b_b" + esc + ctrlC}, "esc P a esc _ b esc ctrl+c"},
		{[]string{"\x1b]11;rgb:ff", "ff/ffff/ffff\x1b", "\\a"}, "uv.BackgroundColorEvent a"},
		{[]string{"\x1b[<0;3;4M"}, "uv.MouseClickEvent"},
		{[]string{"\x1b[12", ctrlC, "\x1b]11;", ctrlC}, "ctrl+c ctrl+c"},
		{[]string{pasteStart + "no end", ctrlC}, "«no end» ctrl+c"},
		{[]string{pasteStart + "no end\xc3", "\x1b[99;5u"}, "«no end» ctrl+c"},
		{[]string{pasteStart + "no end", esc, "a"}, "«no end» a"},
		{[]string{pasteStart + "a" + ctrlC + "\x1b[2JM\xfcller\x90" + pasteEnd}, "«a[2JM?ller?»"},
	} {
		if got := events(t, slow, c.pieces...); got != c.want {
			t.Errorf("%q gave %s, want %s", c.pieces, got, c.want)
		}
	}
}

func TestAPasteThatIsTooLongIsKeptOnlyAsFarAsShowsThat(t *testing.T) {
	var f filter
	f.feed(pasteStart+strings.Repeat("x", 2*field.Limit)+pasteEnd, 0)
	if want := pasteStart + strings.Repeat("x", field.Limit+1) + pasteEnd; string(f.out) != want {
		t.Errorf("%d bytes passed, want %d", len(f.out), len(want))
	}
}

func FuzzCtrlCAlwaysArrives(f *testing.F) {
	seeds := []string{"", pasteStart, "\x1b[M", "\x1bX\x1b", "\x1b]1\x1b", "\x1b[;_", "\xe2\x82", "\x1bO1"}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, before string) {
		if got := events(t, time.Millisecond, before, ctrlC); !strings.HasSuffix(got, "ctrl+c") {
			t.Errorf("after %q: %s", before, got)
		}
	})
}
