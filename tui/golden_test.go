package tui

import (
	"flag"
	"fmt"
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
	"striate/tui/internal/command"
	"striate/tui/internal/importscreen"
	"striate/tui/internal/keyhelp"
	"striate/tui/internal/keys"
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
var elapsed = regexp.MustCompile(`(Results: [\d,]+ match(?:es)?).*?( page [\d/]+ .)?(?m:$)`)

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
			d.until("the pages counted", func() bool { return !strings.Contains(d.screen(), "counting") })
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

func TestKeysPageIsMadeFromTheBindings(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Keys\n\nThe app shows the same list under `?` or `f1`. " + keyhelp.Mouse + "\n" +
		"`go test ./tui -run KeysPage -update` remakes this page from the key bindings.\n")
	importing := keyhelp.Section{
		Title: "Importing a table", Intro: "These apply while the app asks how to read a file.",
		Keys: importscreen.Keys(),
	}
	for _, section := range append(keyhelp.Sections(command.All), importing) {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n| key | does |\n|---|---|\n", section.Title, section.Intro)
		for _, binding := range section.Keys {
			help := binding.Help()
			fmt.Fprintf(&page, "| `%s` | %s |\n", strings.ReplaceAll(help.Key, "  ", "` or `"), help.Desc)
		}
	}
	compareWithFile(t, filepath.Join(testkit.Root(t), "docs", "keys.md"), page.String())
}

func TestNoKeyHasTwoMeanings(t *testing.T) {
	bindings := keys.Building()
	for _, c := range command.All {
		bindings = append(bindings, c.Binding())
	}
	meanings := map[string]string{}
	for _, binding := range bindings {
		for _, name := range binding.Keys() {
			if other, taken := meanings[name]; taken {
				t.Errorf("%s means both %q and %q", name, other, binding.Help().Desc)
			}
			meanings[name] = binding.Help().Desc
		}
	}
}

func TestScreenshot(t *testing.T) {
	w := newWorkspace(t, "COLORTERM=truecolor").launch(100, 32)
	w.do("per⏎horse⏎white⏎>=2⏎‹left›‹left›dragon⏎frozen by rimefang⏎")
	w.do(strings.Repeat("‹left›", 5)+"gui", "Rimefang (D)", "Leaves ", "matches")
	w.WaitMatch(`> gui .*\n(?:│ . [^│]* [\d,]+ ││.*\n){9}`)
	picture := string(w.Picture())
	if !strings.Contains(picture, ">Horse<") {
		t.Errorf("the picture lacks the diagram:\n%s", picture)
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
