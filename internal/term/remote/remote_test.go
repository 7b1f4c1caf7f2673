package remote

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
)

func TestTheTerminalShowsEachFrameWhateverCameBefore(t *testing.T) {
	pieces := []string{"a", "  ", "東", "─", "\x1b[38;2;200;30;30mred\x1b[m", "\x1b[7mx\x1b[m"}
	random, size := rand.New(rand.NewPCG(1, 1)), tea.WindowSizeMsg{Width: 8, Height: 4}
	emulator := vt.NewEmulator(size.Width, size.Height)
	go func() { _, _ = io.Copy(io.Discard, emulator) }()
	defer emulator.InputPipe().(io.Closer).Close()
	screen := NewScreen(emulator, colorprofile.ANSI256, new(Lines))
	for range 500 {
		if random.IntN(20) == 0 {
			size = tea.WindowSizeMsg{Width: 4 + random.IntN(8), Height: 1 + random.IntN(5)}
			emulator.Resize(size.Width, size.Height)
		}
		lines, want := make([]string, random.IntN(size.Height+2)), make([]string, size.Height)
		for y := range lines {
			for range random.IntN(8) {
				lines[y] += pieces[random.IntN(len(pieces))]
			}
			if y < size.Height {
				want[y] = strings.TrimRight(ansi.Strip(ansi.Truncate(lines[y], size.Width, "")), " ")
			}
		}
		if err := screen.Draw(strings.Join(lines, "\n"), size); err != nil {
			t.Fatal(err)
		}
		if got := strings.Split(emulator.String(), "\n"); !slices.Equal(got, want) {
			t.Fatalf("at %v the terminal shows %q, want %q", size, got, want)
		}
	}
	if err := screen.Close(); err != nil || emulator.IsAltScreen() {
		t.Errorf("the terminal was not given back: %v", err)
	}
}

func TestOnlyChangedLinesAreSentAndInEachViewersColours(t *testing.T) {
	var lines Lines
	size := tea.WindowSizeMsg{Width: 20, Height: 2}
	for profile, want := range map[colorprofile.Profile]string{
		colorprofile.TrueColor: "38;2;255;0;0m", colorprofile.ANSI256: "38;5;196m", colorprofile.ASCII: "\x1b[mnew",
	} {
		var out strings.Builder
		screen := NewScreen(&out, profile, &lines)
		_ = screen.Draw("same\nold", size)
		out.Reset()
		_ = screen.Draw("same\n\x1b[38;2;255;0;0mnew\x1b[m", size)
		if sent := out.String(); strings.Contains(sent, "same") || !strings.Contains(sent, want) {
			t.Errorf("%v was sent %q", profile, sent)
		}
	}
}
