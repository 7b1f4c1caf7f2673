package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// anotherModule copies a program into a module of its own, which requires this one, and returns its folder.
func anotherModule(t *testing.T, program string) string {
	t.Helper()
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(program)); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"go.mod", "go.sum"} { // with the same versions, nothing is fetched
		data, err := os.ReadFile(name)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), data, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	goCommand(t, folder, "mod", "edit", "-module=outside", "-require=striate@v0.0.0", "-replace=striate="+root)
	return folder
}

func goCommand(t *testing.T, folder string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir, command.Stderr = folder, &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, &stderr)
	}
	return strings.ReplaceAll(string(output), "\r\n", "\n")
}

func TestAProgramInAnotherModuleBuildsDrawsMatchesSavesAndEmbeds(t *testing.T) {
	got := goCommand(t, anotherModule(t, "testdata/outside"), "run", ".", "bank", t.TempDir())
	const english = "Any account A that sent a wire of more than 9,000 to an account B."
	for _, want := range []string{
		"[A Account]", english + "\n", "Harbour Imports", "12500", "9900", "saved: " + english,
		"the app shows it: true",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
	if strings.Contains(got, "400") {
		t.Errorf("the small wire is in:\n%s", got)
	}
}
