package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"striate/internal/files/atomicfile"
)

func existing(t *testing.T, perm os.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte("old"), perm); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != content {
		t.Errorf("the file holds %q (%v), want %q", got, err, content)
	}
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder holds %v, want only the file", files)
	}
}

func TestOldFileIsWholeUntilTheNewOneIs(t *testing.T) {
	path, content := existing(t, 0o600), strings.Repeat("new", 100_000)
	err := atomicfile.Write(path, 0o666, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		if got, _ := os.ReadFile(path); string(got) != "old" {
			t.Errorf("during the write the file holds %d bytes", len(got))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, content)
	if info, _ := os.Stat(path); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("permissions became %v", info.Mode())
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path, broken := existing(t, 0o600), errors.New("broken")
	err := atomicfile.Write(path, 0o666, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
}

func TestWriteProtectedFileIsKept(t *testing.T) {
	path := existing(t, 0o444)
	if err := atomicfile.WriteBytes(path, 0o666, []byte("new")); !errors.Is(err, os.ErrPermission) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
}

func TestErrorNamesTheUsersPath(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "file")} {
		err := atomicfile.WriteBytes(path, 0o666, nil)
		said := fmt.Sprint(err)
		if !strings.HasPrefix(said, "cannot write "+path+": ") || strings.Contains(said, ".tmp") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestSymbolicLinkStaysALink(t *testing.T) {
	path, link := existing(t, 0o600), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := atomicfile.WriteUnsynced(link, 0o666, []byte("new")); err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, "new")
}

func TestLeftoverOfAKilledWriterIsRemovedButNotThatOfALiveOne(t *testing.T) {
	path := existing(t, 0o600)
	dir, leftover := filepath.Dir(path), filepath.Join(filepath.Dir(path), ".striate-ABCDEFGHIJKL.tmp")
	otherName := filepath.Join(t.TempDir(), "link") // by which the folder is new to this process
	if err := os.Symlink(dir, otherName); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	hourAgo := time.Now().Add(-time.Hour)
	err := atomicfile.Write(path, 0o666, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err,
			os.WriteFile(leftover, []byte("half"), 0o600), os.Chtimes(leftover, hourAgo, hourAgo),
			atomicfile.WriteBytes(filepath.Join(otherName, "other"), 0o666, nil),
			os.Remove(filepath.Join(dir, "other")))
	})
	if err != nil {
		t.Fatal(err)
	}
	wantOnly(t, path, string(make([]byte, 1<<20)))
}
