package tui

import (
	"cmp"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/internal/testkit/terminal"
	"striate/internal/text/safetext"
)

// No script holds a path's separator after a dot or a tilde, so files stay in the test's folder.
var (
	randomScripts = strings.Fields(`⏎ ⏎ ⏎ ⏎ ⏎ ‹esc› ‹esc› ‹tab› ‹tab› ‹up› ‹down› ‹down› ‹down› ‹left› ‹right›
		‹space› ‹pgdown› ‹pgup› ‹home› ‹end› ‹backspace› ‹delete› ‹shift+right› ‹shift+down› ‹f1› ‹f2›
		‹ctrl+z› ‹ctrl+y› ‹ctrl+p› ‹ctrl+n› ‹ctrl+o› ‹ctrl+s› ‹ctrl+e› ‹ctrl+g› ‹ctrl+t› ‹ctrl+k› ‹ctrl+f›
		‹ctrl+r› ‹ctrl+l› ‹ctrl+w› ‹ctrl+x› ? per⏎ horse⏎ dragon⏎ guild⏎ white⏎ >=2⏎ not opt top maren formula⏎
		steps⏎ copy⏎ /scroll⏎ /english⏎ b c e n p s v x y w 1 2 3 4 count⏎ { ( ' 東 é`)
	randomPastes = []string{
		"", "a\nb\r\nc", "\x1b[2J\x07\x00", "\xff\xfe", "👩‍👩‍👧\u202e", "1\t2",
		strings.Repeat("long ", 400), "e\u0301\u0301",
	}
	randomSides = []int{0, 1, 2, 3, 5, 6, 9, 15, 16, 24, 24, 40, 63, 80, 80, 130}
)

func pickOne[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func randomInput(t *testing.T, random *rand.Rand, a *App) []tea.Msg {
	x, y := random.IntN(a.size.X+1), random.IntN(a.size.Y+1)
	switch random.IntN(16) {
	case 0:
		width, height := pickOne(random, randomSides), pickOne(random, randomSides)
		return []tea.Msg{tea.WindowSizeMsg{Width: width, Height: min(height, 50)}}
	case 1:
		return []tea.Msg{tea.PasteMsg{Content: pickOne(random, randomPastes)}}
	case 2:
		return []tea.Msg{tea.MouseClickMsg{X: x, Y: y, Button: tea.MouseLeft}}
	case 3:
		return []tea.Msg{tea.MouseWheelMsg{X: x, Y: y, Button: tea.MouseWheelUp + tea.MouseButton(random.IntN(4))}}
	}
	return terminal.Messages(t, pickOne(random, randomScripts))
}

// STRIATE_RANDOM_SESSIONS raises the number of sessions for a longer hunt.
func TestRandomKeysPastesAndResizesNeverCrash(t *testing.T) {
	count, _ := strconv.Atoi(os.Getenv("STRIATE_RANDOM_SESSIONS"))
	for seed := range cmp.Or(count, 4) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Chdir(t.TempDir())
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			d := driveLimited(t, theme.Look{ASCII: seed%3 == 1, NoColour: seed%4 == 2})
			for range 300 {
				for _, msg := range randomInput(t, random, d.app) {
					d.send(msg)
				}
				checkScreen(t, d.app)
				if random.IntN(2) == 0 {
					d.settle()
					checkScreen(t, d.app)
				}
			}
			if state := d.app.editor.State; !state.Blank() && !state.Report.Valid() {
				t.Errorf("the pattern is not valid: %v", state.Report.Err())
			}
		})
	}
}

// checkScreen fails unless the screen fills the terminal's height, fits its width, and holds no escape but colours.
func checkScreen(t *testing.T, a *App) {
	t.Helper()
	lines := strings.Split(a.View().Content, "\n")
	if len(lines) != a.size.Y && a.size.X > 0 && a.size.Y > 0 {
		t.Fatalf("%d lines at %v:\n%s", len(lines), a.size, strings.Join(lines, "\n"))
	}
	for _, line := range lines {
		if text := colours.ReplaceAllString(line, ""); theme.Width(line) > a.size.X || safetext.Visible(text) != text {
			t.Fatalf("at %v, the line %q in:\n%s", a.size, text, strings.Join(lines, "\n"))
		}
	}
}
