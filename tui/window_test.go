package tui

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
)

const (
	whiteHerds        = "per⏎horse⏎white⏎>=5⏎"
	whiteHerdsEnglish = "Any person A who owns at least 5 horses B whose color is white."
)

// workspace is a working folder and a state folder in which the real binary is started, perhaps several times.
type workspace struct {
	testing.TB
	folder string
	env    []string
}

// window is the real binary in an emulated terminal.
type window struct {
	*terminal.Terminal
	process *os.Process
}

func newWorkspace(tb testing.TB, env ...string) workspace {
	return workspace{tb, tb.TempDir(), terminal.Environ(tb, env...)}
}

func (d workspace) command(args ...string) *exec.Cmd {
	cmd := exec.Command(terminal.Binary(d.TB), args...)
	cmd.Dir, cmd.Env = d.folder, d.env
	return cmd
}

// launch starts the app and waits only until it holds the terminal, which is when keys stop being echoed.
func (d workspace) launch(width, height int, args ...string) window {
	d.Helper()
	cmd := d.command(args...)
	term := terminal.Start(d.TB, cmd, width, height)
	term.Until("the app's screen", func(string) bool { return term.FullScreen() })
	return window{term, cmd.Process}
}

func (d workspace) open(args ...string) window {
	d.Helper()
	return d.launch(80, 24, args...)
}

func (d workspace) output(args ...string) string {
	d.Helper()
	output, err := d.command(args...).Output()
	if err != nil {
		d.Fatalf("striate %v: %v", args, err)
	}
	return strings.TrimSpace(string(output))
}

func (d workspace) write(name, content string) {
	d.Helper()
	if err := os.WriteFile(filepath.Join(d.folder, name), []byte(content), 0o600); err != nil {
		d.Fatal(err)
	}
}

func (d workspace) writePattern(name, text string) {
	d.Helper()
	d.write(name, string(notation.WriteJSON(notation.Must(text))))
}

func (d workspace) read(name string) string {
	d.Helper()
	content, err := os.ReadFile(filepath.Join(d.folder, name))
	if err != nil {
		d.Fatal(err)
	}
	return string(content)
}

// do types a script and waits for what it should lead to.
func (w window) do(script string, texts ...string) string {
	w.Type(script)
	return w.Wait(texts...)
}
