package soak

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
)

var (
	seed     = flag.Uint64("seed", 1, "chooses the moments of the kills, and who does what")
	kills    = flag.Int("kills", 0, "how many times to kill the app, an import or the server")
	clients  = flag.Int("clients", 0, "how many clients to put in one room")
	duration = flag.Duration("duration", 10*time.Minute, "how long the clients work")
	interval = flag.Duration("interval", 500*time.Millisecond, "the time between their edits")
)

func TestMain(m *testing.M) { terminal.Main(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

func upTo(random *rand.Rand, limit time.Duration) time.Duration {
	return time.Duration(random.Int64N(int64(limit)))
}

func writePattern(t *testing.T, path string) {
	must(t, os.WriteFile(path, notation.WriteJSON(notation.Must("(A:Person) -owns-> (B:Horse)")), 0o600))
}

// The work is numbered steps: a note, and then a move that names the pattern. Keys are taken in order,
// so once a screen shows a step's name, its note and its move are both finished.
func noteKeys(step int) string { return fmt.Sprintf("/notes⏎n%d;‹esc›", step) }

// nameKeys lacks the Enter that makes the move.
func nameKeys(step int) string { return fmt.Sprintf("/rename⏎‹ctrl+u›m%d;", step) }

var stepName = regexp.MustCompile(`m(\d+);`)

// lastStep returns the highest step that a text names, or 0.
func lastStep(text string) (last int) {
	for _, found := range stepName.FindAllStringSubmatch(text, -1) {
		step, _ := strconv.Atoi(found[1])
		last = max(last, step)
	}
	return last
}

// wantSteps fails unless the work of the steps from first to last is there.
func wantSteps(t *testing.T, name, notes string, first, last int) {
	t.Helper()
	if lastStep(name) < last {
		t.Fatalf("move %d had finished, but the pattern is %q", last, name)
	}
	for step := first; step <= last; step++ {
		if !strings.Contains(notes, fmt.Sprintf("n%d;", step)) {
			t.Fatalf("note %d had finished, but the notes are %q", step, notes)
		}
	}
}

// wantTidy allows the temporary file of the last kill, and empty ones, which are removed a minute later.
func wantTidy(t *testing.T, dir string) {
	t.Helper()
	left, _ := filepath.Glob(filepath.Join(dir, ".striate-*.tmp"))
	left = slices.DeleteFunc(left, func(path string) bool {
		info, err := os.Stat(path)
		return err != nil || info.Size() == 0
	})
	if len(left) > 1 {
		t.Fatalf("temporary files pile up: %v", left)
	}
}
