package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A folder in the archive's list brings all that it holds. A ** is not accepted: docs/**/* leaves out docs/a.md.
func TestReleaseArchiveHoldsEveryPage(t *testing.T) {
	config, err := os.ReadFile(".goreleaser.yaml")
	if err != nil {
		t.Fatal(err)
	}
	_, files, _ := strings.Cut(string(config), "    files:\n")
	entries := regexp.MustCompile(`(?m)^ +- (\S+)$`).FindAllStringSubmatch(files, -1)
	err = fs.WalkDir(os.DirFS("."), "docs", func(page string, entry fs.DirEntry, err error) error {
		includes := func(listed []string) bool {
			matches, _ := path.Match(listed[1], page)
			return matches || strings.HasPrefix(page, listed[1]+"/")
		}
		if err == nil && !entry.IsDir() && !slices.ContainsFunc(entries, includes) {
			t.Errorf("%s is not in the archive", page)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
