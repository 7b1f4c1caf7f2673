package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// topLevel lists the public packages. Each may import only those before it.
var topLevel = []string{"schema", "pattern", "engine", "builder", "render", "sessions", "tui", "query"}

var parsed = sync.OnceValues(func() (map[string][]*ast.File, error) {
	files := map[string][]*ast.File{}
	return files, filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || name == "bench":
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		folder := path.Dir(filepath.ToSlash(name))
		files[folder] = append(files[folder], file)
		return err
	})
})

// packages returns the module's code, without its tests, by folder.
func packages(t *testing.T) map[string][]*ast.File {
	t.Helper()
	files, err := parsed()
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// imports lists the folders of this module that a package imports.
func imports(t *testing.T, folder string) []string {
	t.Helper()
	var folders []string
	for _, file := range packages(t)[folder] {
		for _, imported := range file.Imports {
			importPath, _ := strconv.Unquote(imported.Path.Value)
			if own, found := strings.CutPrefix(importPath, "striate/"); found && !slices.Contains(folders, own) {
				folders = append(folders, own)
			}
		}
	}
	return folders
}

func under(folder string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool {
		return folder == root || strings.HasPrefix(folder, root+"/")
	})
}

// routeTo returns a chain of imports from a package to one under a root, through none under those to avoid.
func routeTo(t *testing.T, from, root string, avoid []string, seen map[string]bool) []string {
	t.Helper()
	if under(from, root) {
		return []string{from}
	}
	if seen[from] || under(from, avoid...) {
		return nil
	}
	seen[from] = true
	for _, next := range imports(t, from) {
		if route := routeTo(t, next, root, avoid, seen); route != nil {
			return append([]string{from}, route...)
		}
	}
	return nil
}

func TestNothingAboveTheSeamImportsTheStore(t *testing.T) {
	makeSources := []string{"engine", "internal/load", "internal/demo"}
	if routeTo(t, "engine", "internal/store", nil, map[string]bool{}) == nil {
		t.Fatal("the store is not where this test looks for it")
	}
	for folder := range packages(t) {
		if !under(folder, "tui", "builder", "render", "sessions", "query", "internal/server") {
			continue
		}
		if route := routeTo(t, folder, "internal/store", makeSources, map[string]bool{}); route != nil {
			t.Error(strings.Join(route, " imports "))
		}
	}
}

func TestATopLevelPackageImportsOnlyThoseBeforeIt(t *testing.T) {
	for i, name := range topLevel {
		for _, later := range topLevel[i+1:] {
			if route := routeTo(t, name, later, nil, map[string]bool{}); route != nil {
				t.Error(strings.Join(route, " imports "))
			}
		}
	}
}

func TestEachTopLevelPackageHasAnExample(t *testing.T) {
	for _, name := range topLevel {
		if found, _ := filepath.Glob(name + "/example*_test.go"); len(found) == 0 {
			t.Errorf("%s has no example_test.go", name)
		}
	}
}
