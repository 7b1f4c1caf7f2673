package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// unpack copies to a folder the files that .goreleaser.yaml puts in an archive beside the binary. A folder in its list
// brings all that it holds. A ** is not accepted: docs/**/* leaves out docs/a.md.
func unpack(t *testing.T, to string) {
	t.Helper()
	config, err := os.ReadFile(".goreleaser.yaml")
	if err != nil {
		t.Fatal(err)
	}
	copyFile := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(name)
		if err == nil {
			err = os.MkdirAll(filepath.Join(to, filepath.Dir(name)), 0o700)
		}
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(to, name), data, 0o600)
	}
	_, files, _ := strings.Cut(string(config), "    files:\n")
	for _, entry := range regexp.MustCompile(`(?m)^ +- (\S+)$`).FindAllStringSubmatch(files, -1) {
		names, _ := filepath.Glob(entry[1])
		for _, name := range names {
			if err := filepath.WalkDir(name, copyFile); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestReleaseArchiveHoldsEveryPageAndWhatTheTutorialLinksTo(t *testing.T) {
	archive := t.TempDir()
	unpack(t, archive)
	for name, page := range manual(t) {
		needed := []string{name}
		if name == tutorial {
			for _, found := range link.FindAllStringSubmatch(page, -1) {
				if file, _, _ := strings.Cut(found[1], "#"); !strings.Contains(file, "://") {
					needed = append(needed, filepath.Join("docs", file))
				}
			}
		}
		for _, file := range needed {
			if _, err := os.Stat(filepath.Join(archive, file)); err != nil {
				t.Errorf("%s is not in the archive", file)
			}
		}
	}
}
