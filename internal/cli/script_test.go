package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"striate/internal/cli"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"striate": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Values[windowKey{}] = &window{test: env.T().(testing.TB), environ: env.Vars}
			return errors.Join(os.CopyFS(env.WorkDir+"/town", os.DirFS("testdata/town")),
				os.CopyFS(env.WorkDir+"/version-1", os.DirFS("testdata/case-version-1")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"pattern": writePattern, "exits": exits, "app": startApp, "keys": typeKeys, "crash": killApp,
			"samples": copySamples, "refusesLater": refusesLater,
		},
	})
}

// writePattern is `pattern FILE NOTATION`.
func writePattern(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), notation.WriteJSON(notation.Must(strings.Join(args[1:], " "))), 0o600))
}

// exits is `exits CODE COMMAND...`.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit %d, want %s", code, args[0])
	}
}

// window is a script's app, in an emulated terminal.
type window struct {
	*terminal.Terminal
	test    testing.TB
	environ []string
}

type windowKey struct{}

func windowOf(ts *testscript.TestScript) *window { return ts.Value(windowKey{}).(*window) }

// startApp is `app ARGUMENT...`.
func startApp(ts *testscript.TestScript, _ bool, args []string) {
	w, cmd := windowOf(ts), exec.Command("striate", args...)
	cmd.Dir = ts.MkAbs(".")
	cmd.Env = append(slices.Clone(w.environ), "TERM=xterm-256color", "LANG=C.UTF-8",
		"XDG_STATE_HOME="+ts.MkAbs("state"), "STRIATE_USER="+ts.Getenv("STRIATE_USER"))
	w.Terminal = terminal.Start(w.test, cmd, 80, 24)
	w.Until("the app's screen", func(string) bool { return w.FullScreen() })
}

// typeKeys is `keys SCRIPT TEXT...`, which waits until the screen has the texts.
func typeKeys(ts *testscript.TestScript, _ bool, args []string) {
	windowOf(ts).Type(args[0])
	windowOf(ts).Wait(args[1:]...)
}

// killApp is `crash`.
func killApp(ts *testscript.TestScript, _ bool, _ []string) { windowOf(ts).Kill() }
