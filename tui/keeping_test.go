package tui

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/demo"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
	"striate/internal/tuiapi"
	"striate/sessions"
)

func TestAFailedSaveSaysSoAndAChangedFileIsNotOverwrittenUnasked(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.do("per⏎‹ctrl+s›missing/x⏎", "not saved")
	w.do("‹ctrl+u›x⏎", "Saved x.json")
	d.write("x.json", "theirs")
	w.do("horse⏎‹ctrl+s›", "x.json was changed by someone else")
	w.do("⏎", "Next, from B Horse")
	if d.read("x.json") != "theirs" {
		t.Error("their file was replaced")
	}
	w.do("‹ctrl+s›yes⏎", "● saved")
	if !strings.Contains(d.read("x.json"), `"Rel"`) {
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
	if code := w.WaitExit(); code != 143 || w.FullScreen() {
		t.Errorf("exit code %d, terminal restored: %t", code, !w.FullScreen())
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
	panicking := tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg {
		if press, ok := msg.(tea.KeyPressMsg); ok && press.String() == "f5" {
			panic("on purpose")
		}
		return msg
	})
	fmt.Println(run(context.Background(), tuiapi.Local{StateDir: sessionapi.StateDir()}, panicking))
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
	w.WaitExit()
	if w.FullScreen() || !strings.Contains(w.Output(), "on purpose") {
		t.Errorf("terminal restored: %t; output ends:\n%s", !w.FullScreen(), w.Screen())
	}
	d.open().do("⏎", "Resumed", whiteHerdsEnglish)
}

// fullDisk is a session that can store nothing.
type fullDisk struct{ sessionapi.Session }

func (f fullDisk) State() sessionapi.State {
	state := f.Session.State()
	state.Warning = "no space left on device"
	return state
}

func (fullDisk) SetNotes(_, _ string) error { return syscall.ENOSPC }

func TestQuittingWarnsOnceOfWorkThatCouldNotBeStored(t *testing.T) {
	warnings := map[string]string{"per⏎": "Your work is not saved", "‹ctrl+t›a lead": "notes could not"}
	for script, warning := range warnings {
		d := drive(t, fullDisk{startDemo(t, sessions.Limits{})}, theme.Look{})
		d.keys(script)
		_, cmd := d.app.Update(terminal.Messages(t, "‹ctrl+c›")[0])
		if screen := d.screen(); !strings.Contains(screen, warning) || !strings.Contains(screen, "no space left") {
			t.Errorf("after %s:\n%s", script, screen)
		}
		d.launch(cmd)
		d.keys("")
		if d.sent(tea.QuitMsg{}) {
			t.Errorf("after %s it quit at once", script)
		}
		d.burst("‹ctrl+c›")
		d.until("the app quit", func() bool { return d.sent(tea.QuitMsg{}) })
	}
}

func TestNotesAreStoredWhileTheyAreStillBeingTyped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := driveDemo(t)
		d.keys("‹ctrl+t›")
		for range 15 {
			d.burst("x")
			d.pass(100 * time.Millisecond)
		}
		if stored := d.app.editor.Session.State().Notes; len(stored) < 10 {
			t.Errorf("after 15 letters without a pause, %q is stored", stored)
		}
	})
}

func TestReloadingKeepsThePatternByName(t *testing.T) {
	d := newWorkspace(t)
	const header = "~id,~label,name,town\n"
	d.write("nodes.csv", header+"1,person,Ann,Leeds\n2,person,Bob,York\n")
	w := d.open("--graph", "nodes.csv")
	w.do("person⏎town = Leeds⏎‹ctrl+t›a lead‹esc›", "1 match")
	d.write("nodes.csv", "~id,~label,age,town,name\n0,bank,,Leeds,Big\n1,person,3,Leeds,Ann\n3,person,4,Leeds,Cy\n")
	w.do("/reload⏎", "Any person A whose town is", "2 matches", "Cy", "notes: a lead")
}

func TestAGraphThatIsOverwrittenSaysSoAndThePatternIsKept(t *testing.T) {
	d := newWorkspace(t)
	path := filepath.Join(d.folder, "open.striate")
	if err := errors.Join(demoGraph().Save(path), demo.Generate(2).Save(path+".new")); err != nil {
		t.Fatal(err)
	}
	w := d.launch(120, 30, "--graph", "open.striate")
	w.do("horse⏎", "1,223 matches")
	d.write("open.striate", d.read("open.striate.new"))
	w.do("‹ctrl+r›", "file has changed", "open it again", "Any horse A.")
	w.do("open it again⏎", "Any horse A.", " matches")
	w.WaitGone("1,223 matches")
}

func TestTheMappingIsOpenedAgainAndThePatternKept(t *testing.T) {
	d := newWorkspace(t)
	d.write("calls.csv", "caller,callee,minutes,cell\nann,bob,3,north\nbob,cy,5,south\nann,cy,8,north\n")
	w := d.launch(100, 30, "--graph", "calls.csv")
	w.Wait("What does each row say?")
	w.do("⏎", "all connected")
	w.do("⏎", "Welcome")
	w.do("⏎⏎minutes > 4⏎", "minutes > 4", "2 matches")
	w.do("/mapping⏎", "Open the graph as it is")
	w.do("‹esc›", "minutes > 4", "2 matches")
	w.do("/mapping⏎", "Open the graph as it is")
	w.do("⏎", "minutes > 4", "2 matches")
	w.do("/mapping⏎", "Open the graph as it is")
	w.do("‹down›‹down›‹down›‹right›", "● mutual")
	w.do("⏎", "Open the graph as it is", "● mutual")
	w.do("⏎", "minutes > 4", "2 matches", `switches to: "call" either way`)
}

func TestAChangedTypeAndAChangedPinArePlainOnScreen(t *testing.T) {
	d := newWorkspace(t)
	const header = "~id,~label,name,amount\n"
	d.write("nodes.csv", header+"1,person,Ann,3\n2,person,Bob,10\n")
	w := d.open("--graph", "nodes.csv")
	w.do("ann⏎‹ctrl+s›pin⏎‹ctrl+n›person⏎top 1 amount⏎/save as⏎top⏎", "Saved top.json")
	w.Press("ctrl+c")
	w.WaitExit()

	d.write("nodes.csv", header+"1,person,Zed,three\n2,person,Bob,10\n")
	w = d.open("--graph", "nodes.csv", "pin.json")
	w.Wait(`was "Ann"`, `now "Zed"`)
	w.do("‹ctrl+o›top.json⏎", "amount was of type int")
	w.do("‹tab›‹ctrl+f›", "1 warning")
	w.do("‹tab›/english⏎", "The pattern in English", "as text")
}

// damaged is a session that offers to resume one of which a part is lost.
type damaged struct{ sessionapi.Session }

func (d damaged) Interrupted() []sessionapi.Entry {
	entry := sessionapi.Entry{Pattern: notation.Must("(A:Horse)"), Time: time.Now(), Warning: "Two steps are lost."}
	return []sessionapi.Entry{entry}
}

func TestResumeSaysWhatADamagedAutosaveHasLost(t *testing.T) {
	d := drive(t, damaged{startDemo(t, sessions.Limits{})}, theme.Look{})
	screen := d.screen()
	if !strings.Contains(screen, "Two steps are lost.") || strings.Contains(screen, "Nothing is") {
		t.Errorf("the offer is\n%s", screen)
	}
	d.keys("⏎")
	d.sees("Any horse A.", "Two steps are lost.")
}
