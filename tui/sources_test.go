package tui

import (
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/naive"
	"striate/sessions"
)

// varying is what the same keys need not give twice: times, counts that arrive late, and the room that those take.
var varying = regexp.MustCompile(` in \d+ ms|─+| +\d* *│|autosaved|saving`)

func TestTheAppShowsTheSameOnASecondSource(t *testing.T) {
	var drivers []*driver
	for _, source := range []engine.Source{builtin.FromGraph(harbour.Graph()), naive.New(harbour.Graph())} {
		d := drive(t, sessionapi.Of(sessions.Start(source, t.TempDir(), sessions.Limits{})), theme.Look{})
		d.send(tea.WindowSizeMsg{Width: 120, Height: 40})
		drivers = append(drivers, d)
	}
	for _, step := range [][2]string{
		{"firm⏎ship⏎", "3 pairs, 4 links"},
		{"‹tab›‹right›s", "3 pairs, 4 links"},
		{"f", "4 links, 3 pairs"},
		{"2", "5 entities"},
		{"3", "4 links"},
		{"1/sk⏎", "2 filtered matches"},
		{"‹esc›f‹left›b", "A Firm in 3 matches"},
		{"‹esc›e", "A Firm: "},
		{"‹esc›⏎", "3 pairs, 4 links"},
		{"x", "≠"},
		{"‹ctrl+n›tern⏎owns⏎", "Astra"},
		{"‹ctrl+n›ship⏎cargo>1000⏎", `Without "cargo > 1000" there would be 3 matches.`},
		{"‹ctrl+g›", "trades"},
	} {
		var screens []string
		for _, d := range drivers {
			d.keys(step[0])
			d.until(step[1], func() bool { return strings.Contains(d.screen(), step[1]) })
			d.settleCounts()
			screens = append(screens, varying.ReplaceAllString(d.screen(), ""))
		}
		if screens[0] != screens[1] {
			t.Fatalf("after %s the embedded source gives\n%s\nand the naive one\n%s", step[0], screens[0], screens[1])
		}
	}
}
