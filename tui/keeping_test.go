package tui

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/testkit/terminal"
	"striate/sessions"
)

func TestAFailedSaveSaysSoAndAChangedFileIsNotOverwrittenUnasked(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.do("per⏎‹ctrl+s›missing/x⏎", "not saved")
	w.do("‹ctrl+u›x⏎", "Saved x.json")
	d.write("x.json", "theirs")
	w.do("horse⏎‹ctrl+s›", "x.json was changed by someone else")
	if w.do("⏎", "Next, from B Horse"); d.read("x.json") != "theirs" {
		t.Error("their file was replaced")
	}
	if w.do("‹ctrl+s›yes⏎", "● saved"); !strings.Contains(d.read("x.json"), `"Rel"`) {
		t.Error("the file was not replaced when asked")
	}
}

func TestBrowserFindsExamplesSavedPatternsAndRuns(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.do("‹ctrl+o›rimefang", "Preview: ", "example")
	w.do("⏎", "Rimefang", "match")
	w.do("‹ctrl+n›guild⏎rename⏎All the guilds⏎‹ctrl+t›ask the almoner‹esc›‹ctrl+s›⏎", "Saved all-the-guilds.json")
	w.do("‹ctrl+n›landmark⏎", "21 matches")
	w.Press("ctrl+q")
	w.WaitExit()

	w = d.open()
	w.do("‹ctrl+o›almoner", "Preview: All the guilds", "Any guild A.")
	w.do("⏎", "notes: ask the almoner", "12 matches", "● saved")
	w.do("‹ctrl+o›any landmark a. run⏎", "21 matches")
	w.do("‹ctrl+o›./all⏎", "12 matches")
}

func TestSIGTERMRestoresTheTerminalAndKeepsTheWork(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.do(whiteHerds+"‹ctrl+t›half a thought", "half a thought")
	if err := w.process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if w.WaitExit(); w.FullScreen() {
		t.Error("the terminal was not restored")
	}
	w = d.open()
	w.Wait("was cut off", whiteHerdsEnglish)
	w.do("⏎", "22 matches", "notes: half a thought")
	w.do("‹ctrl+z›", "owns a horse B whose color is white")
}

// Each move names the pattern with the next number, so the header says which move finished last.
func TestKillAtRandomPointsFindsTheLastFinishedMove(t *testing.T) {
	d, random := newWorkspace(t), rand.New(rand.NewPCG(9, 9))
	move := regexp.MustCompile(`› move(\d+)`)
	shown := func(screen string) (n int) {
		if found := move.FindStringSubmatch(screen); found != nil {
			n, _ = strconv.Atoi(found[1])
		}
		return n
	}
	w := d.open()
	w.do(whiteHerds+"/rename⏎move1⏎", "› move1")
	for last, round := 1, 0; round < 8; round++ {
		const burst = 8
		for i := range burst {
			w.Type(fmt.Sprintf("/rename⏎‹ctrl+u›move%d⏎", last+1+i))
		}
		reached := last + random.IntN(burst/2)
		w.Until("a later move", func(screen string) bool { return shown(screen) >= reached })
		<-time.After(time.Duration(random.IntN(3000)) * time.Microsecond)
		w.Kill()
		seen := max(shown(w.Screen()), reached)

		w = d.open()
		resumed := shown(w.do("⏎", "Resumed", whiteHerdsEnglish, "› move"))
		if resumed < seen || resumed > last+burst {
			t.Fatalf("move %d was on the screen, and move %d was resumed", seen, resumed)
		}
		last = resumed
	}
}

const panickingVariable = "STRIATE_TEST_PANICKING_APP"

// runPanickingApp is the app with one key that panics, in a process of its own.
func runPanickingApp() {
	err := Run(context.Background(), Local{StateDir: sessions.StateDir()}, tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg {
		if press, ok := msg.(tea.KeyPressMsg); ok && press.String() == "f5" {
			panic("on purpose")
		}
		return msg
	}))
	fmt.Println(err)
	os.Exit(1)
}

func TestAPanicRestoresTheTerminalAndKeepsTheWork(t *testing.T) {
	d := newWorkspace(t)
	cmd := exec.Command(os.Args[0])
	cmd.Env = append([]string{panickingVariable + "=1"}, d.env...)
	w := window{Terminal: terminal.Start(t, cmd, 200, 24)}
	w.Wait("Welcome")
	w.do(whiteHerds, whiteHerdsEnglish)
	w.do("‹f5›", "your work is kept")
	if w.WaitExit(); w.FullScreen() || !strings.Contains(w.Output(), "on purpose") {
		t.Errorf("terminal restored: %t; output ends:\n%s", !w.FullScreen(), w.Screen())
	}
	d.open().do("⏎", "Resumed", whiteHerdsEnglish)
}
