package tui

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	tea "charm.land/bubbletea/v2"

	"striate/internal/demo/gallery"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit"
	"striate/internal/testkit/terminal"
	"striate/sessions"
	"striate/tui/internal/request"
)

var update = flag.Bool("update", false, "rewrite the golden screens, docs/keys.md and docs/screenshot.svg")

func compareWithFile(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || string(want) != got {
		t.Errorf("%s differs; if that is intended, run go test ./tui -update. Now:\n%s\nBefore:\n%s", path, got, want)
	}
}

// elapsed is the part of the results' title that differs from run to run, and all that it can push about.
var elapsed = regexp.MustCompile(`(Results: \d+ \w+, [\d,]+ match(?:es)?).*?( page [\d/]+ .)?(?m:$)`)

// uncounted is a title that lacks its pages, or the number of people that the totals are for.
var uncounted = regexp.MustCompile(`counting|Results: [\d,]+ match`)

func TestGoldenScreens(t *testing.T) {
	for _, c := range []struct {
		name, script  string
		width, height int
		look          theme.Look
	}{
		{"welcome", "", 80, 24, theme.Look{}},
		{"searching", whiteHerds + "‹left›‹left›dra", 80, 24, theme.Look{}},
		{"match-wide", whiteHerds + "‹left›‹left›dragon⏎‹tab›⏎", 132, 36, theme.Look{Light: true}},
		{"delete-ascii", whiteHerds + "‹left›‹delete›", 80, 24, theme.Look{NoColour: true, ASCII: true}},
		{"schema", "‹ctrl+g›", 80, 24, theme.Look{NoColour: true}},
		{"chart-ascii", whiteHerds + "‹tab›5+‹down›⏎", 80, 24, theme.Look{NoColour: true, ASCII: true}},
		{"timeline", whiteHerds + "‹tab›7r]", 80, 24, theme.Look{}},
		{"narrow", whiteHerds + "‹ctrl+e›", 44, 18, theme.Look{}},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := drive(t, startDemo(t, sessions.Limits{}), c.look)
			d.send(tea.WindowSizeMsg{Width: c.width, Height: c.height})
			d.keys(c.script)
			d.settleCounts()
			d.until("all counted", func() bool { return !uncounted.MatchString(d.screen()) })
			screen := elapsed.ReplaceAllString(d.screen(), "$1$2")
			compareWithFile(t, filepath.Join("testdata", c.name+".txt"), screen+"\n")
		})
	}
}

// Letters outside ASCII are the data's, as in Søren.
func TestEveryExampleAndListIsPureASCIIWhenAsked(t *testing.T) {
	d := drive(t, startDemo(t, sessions.Limits{}), theme.Look{ASCII: true})
	d.send(tea.WindowSizeMsg{Width: 160, Height: 150})
	check := func(script string) {
		d.keys(script)
		for line := range strings.Lines(d.screen()) {
			if strings.ContainsFunc(line, func(r rune) bool { return r > '~' && !unicode.IsLetter(r) }) {
				t.Fatalf("after %s: %s", script, line)
			}
		}
	}
	for _, script := range []string{"", "?", "‹esc›‹ctrl+g›", "‹ctrl+o›", "‹f2›", "‹esc›"} {
		check(script)
	}
	for i, example := range gallery.All() {
		d.app.serve(request.Load{Entry: sessionapi.Entry{Pattern: example.Pattern}})
		check([]string{"‹right›", "‹right›‹down›", "‹tab›⏎", "‹right›‹right›", "‹tab›3"}[i%5])
	}
}

// The picture is of two screens: the sentence before Enter, and the chart of its answer.
func TestScreenshot(t *testing.T) {
	const sentence, width, hints = "women in the Masons who own a dragon frozen by Rimefang", 106, 2
	typed := newWorkspace(t, "COLORTERM=truecolor").launch(width, 66)
	typed.do(sentence, "Preview: 10 people A", "Rimefang (D)")
	drawn := newWorkspace(t, "COLORTERM=truecolor").launch(width, 19)
	drawn.do(sentence+"⏎chart⏎/Signe B⏎", "22 entities, 30 links", "Signe Brightmore  Person")
	picture := string(terminal.Picture(hints, typed.Terminal, drawn.Terminal))
	for _, text := range []string{">women<", ">Dragon<", ">Umbagoth<"} {
		if !strings.Contains(strings.ReplaceAll(picture, "]", ""), text) {
			t.Errorf("the picture lacks %s", text)
		}
	}
	if *update {
		compareWithFile(t, filepath.Join(testkit.Root(t), "docs", "screenshot.svg"), picture)
	}
}

var (
	tutorialStep = regexp.MustCompile("(?m)^\\| `(.+?)` \\|.*\\| `(.+)` \\|$|" +
		"^```sh\n((?:.+\n)+?)```|^\\$ striate (--graph data)$|^\\$ (striate (?:case|duplicates) .+)$")
	tutorialKeys = strings.NewReplacer("←", "‹left›", "→", "‹right›", "↓", "‹down›", "` `", "")
	tutorialKey  = regexp.MustCompile(`\b(ctrl\+.|tab|esc|delete|pgdown)\b`)
)

// The tutorial's tables have keys in their first column, and what the screen then shows in their last.
// Between them it runs commands, and starts the app on other data. All this has only the binary, in an empty folder.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testkit.Root(t), "docs", "tutorial.md"))
	steps := tutorialStep.FindAllStringSubmatch(string(page), -1)
	if err != nil || len(steps) < 15 {
		t.Fatalf("%d steps: %v", len(steps), err)
	}
	d := newWorkspace(t, "PATH="+filepath.Dir(terminal.Binary(t))+string(os.PathListSeparator)+os.Getenv("PATH"))
	w := d.open()
	for _, step := range steps {
		switch keys, shown, commands, arguments := step[1], step[2], step[3]+step[5], step[4]; {
		case commands != "":
			shell := exec.Command("sh", "-ec", commands)
			shell.Dir, shell.Env = d.folder, d.env
			output, err := shell.CombinedOutput()
			if hasNews := shell.ProcessState.ExitCode() == 4; err != nil && !hasNews {
				t.Fatalf("%v\n%s", err, output)
			}
		case arguments != "":
			w = d.open(strings.Fields(arguments)...)
		default:
			w.do(tutorialKeys.Replace(tutorialKey.ReplaceAllString(keys, "‹$1›")), shown)
		}
	}
}
