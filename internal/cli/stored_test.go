package cli_test

import (
	"os"
	"regexp"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
)

// copySamples is `samples`. The files in testdata/stored are as the releases wrote them, and are never written again:
// a new version of a format gets a new sample beside the old.
func copySamples(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(os.CopyFS(ts.MkAbs("."), os.DirFS("testdata/stored")))
}

var storedVersion = regexp.MustCompile(`("(?:version|striateMapping)": ?)\d+`)

// refusesLater is `refusesLater FILE COMMAND...`. While the file has a later version, the command has to fail, say why
// and leave the file alone.
func refusesLater(ts *testscript.TestScript, _ bool, args []string) {
	path, sample := ts.MkAbs(args[0]), ts.ReadFile(args[0])
	later := storedVersion.ReplaceAllString(sample, "${1}99")
	ts.Check(os.WriteFile(path, []byte(later), 0o600))
	exits(ts, false, append([]string{"1"}, args[1:]...))
	said := ts.ReadFile("stderr")
	if !strings.Contains(said, "has version 99") || ts.ReadFile(args[0]) != later {
		ts.Fatalf("%s was changed, or its version was not given as the reason", args[0])
	}
	ts.Check(os.WriteFile(path, []byte(sample), 0o600))
}
