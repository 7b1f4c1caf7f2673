package cli_test

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"striate/internal/cli"
	"striate/internal/testkit/notation"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"striate": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata/script",
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir+"/town", os.DirFS("testdata/town")) },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"pattern": writePattern, "exits": exits},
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
