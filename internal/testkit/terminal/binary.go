package terminal

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"striate/internal/testkit"
)

var binary struct {
	once   sync.Once
	folder string
	err    error
}

// Main runs a package's tests and then removes the binary built for them. Call it from TestMain.
func Main(m *testing.M) {
	m.Run()
	if binary.folder != "" {
		os.RemoveAll(binary.folder)
	}
}

// Binary builds striate, once for a package's tests, and returns its path.
func Binary(tb testing.TB) string {
	tb.Helper()
	root := testkit.Root(tb)
	binary.once.Do(func() {
		binary.folder, binary.err = os.MkdirTemp("", "striate-test")
		if binary.err != nil {
			return
		}
		build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", binary.folder, ".")
		build.Dir = root
		if output, err := build.CombinedOutput(); err != nil {
			binary.err = fmt.Errorf("building striate: %w\n%s", err, output)
		}
	})
	if binary.err != nil {
		tb.Fatal(binary.err)
	}
	return filepath.Join(binary.folder, "striate")
}

// Environ returns the environment of a UTF-8 colour terminal, with state, cache and settings in a scratch folder.
// Extra variables override these.
func Environ(tb testing.TB, extra ...string) []string {
	tb.Helper()
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(strings.Fields("NO_COLOR CLICOLOR CLICOLOR_FORCE COLORTERM TMUX LC_ALL LC_CTYPE"), name)
	})
	scratch := tb.TempDir()
	return slices.Concat(inherited, []string{
		"TERM=xterm-256color", "LANG=C.UTF-8",
		"SSH_CONNECTION=test", // keeps the app away from the clipboard of whoever runs the tests
		"XDG_STATE_HOME=" + filepath.Join(scratch, "state"),
		"XDG_CACHE_HOME=" + filepath.Join(scratch, "cache"),
		"XDG_CONFIG_HOME=" + filepath.Join(scratch, "config"),
	}, extra)
}
