package sessions_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// withoutSpace runs f while no file can grow past a few bytes.
func withoutSpace(t *testing.T, f func() error) error { return withSpace(t, 20, f) }

func withSpace(t *testing.T, bytes int, f func() error) error {
	t.Helper()
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(bytes), Max: limit.Max}))
	defer func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }()
	return f()
}

// inOwnProcess reports whether the test should go on here. The limit is for a whole process,
// and would also stop the files that go test itself writes.
func inOwnProcess(t *testing.T) bool {
	const variable = "STRIATE_TEST_OWN_PROCESS"
	if os.Getenv(variable) != "" {
		return true
	}
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"=1")
	if output, err := child.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return false
}

func TestFullDiskLosesNothing(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	s, path := startLocal(t, t.TempDir()), filepath.Join(t.TempDir(), "p.json")
	build(t, s, "A")
	must(t, s.Save(path, false))
	old := contents(t, path)
	must(t, withoutSpace(t, func() error { return s.Edit(extend(s, "B")) }))
	wantError(t, withoutSpace(t, func() error { return s.Save("", false) }), "not saved", "file too large")
	if state := s.State(); contents(t, path) != old || !state.Unsaved || state.Warning == "" {
		t.Errorf("got %+v", state)
	}

	dir := t.TempDir()
	rooms := openRooms(t, dir)
	guest := join(t, rooms, "case", "ann")
	build(t, guest, "A")
	err := withoutSpace(t, func() error { return guest.Edit(extend(guest, "B")) })
	wantError(t, err, "not applied", "cannot store")
	if strings.Contains(err.Error(), dir) {
		t.Errorf("a guest was shown a path: %v", err)
	}
	wantTags(t, guest.State().Pattern, "A")
	build(t, guest, "C")

	log := contents(t, filepath.Join(dir, "audit.log"))
	wantError(t, withSpace(t, len(log)+20, func() error { return guest.Exported("a cell") }), "cannot write its log")
	must(t, guest.Exported("a row"))
	if lines := readLog(t, dir); len(lines) != strings.Count(log, "\n")+1 {
		t.Errorf("got %+v", lines)
	}

	wantError(t, withoutSpace(t, s.Close), "neither saved nor autosaved")
	for _, folder := range []string{dir, s.stateDir, filepath.Dir(path)} {
		must(t, filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".tmp") {
				t.Errorf("%s was left behind", path)
			}
			return err
		}))
	}
}
