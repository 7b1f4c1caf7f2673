package pattern_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/schema"
)

// The samples are as each release wrote them, but for two unknown keys, and are never regenerated.
var samples = []string{"testdata/version-1.json", "testdata/version-2.json"}

func contents(tb testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func decode(t *testing.T, text string) pattern.File {
	t.Helper()
	file, err := pattern.Decode([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestEachVersionOpensAndKeepsUnknownKeys(t *testing.T) {
	for _, path := range samples {
		file := decode(t, contents(t, path))
		if file.Notes != "who rang whom" || file.Graph != "town" {
			t.Errorf("%s: got %+v", path, file)
		}
		for _, again := range [][]byte{file.JSON(), pattern.Check(file.Pattern, &schema.Schema{}).Encode("", "")} {
			if bytes.Count(again, []byte(`: "kept"`)) != 2 {
				t.Errorf("%s: got %s", path, again)
			}
		}
	}
}

func TestNamesApplyUntilTheElementsAreEdited(t *testing.T) {
	saved := contents(t, samples[0])
	edited := strings.Replace(saved, `"dir": "O"`, `"dir": "I"`, 1)
	for text, want := range map[string]string{saved: "(A:Person) -calls-> (B:Person)", edited: "(A:1) <-1- (B:1)"} {
		if got := notation.Format(ast.Of(decode(t, text).Pattern)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFilesThatAreRefused(t *testing.T) {
	for text, says := range map[string]string{
		`{"elements": [], "striate": {"version": 99}}`: "version 99",
		`{"elements": [], "striate": {"notes": 1}}`:    `"striate" must be`,
		strings.Repeat(" ", ast.MaxBytes+1):            "larger than",
	} {
		path := filepath.Join(t.TempDir(), "p.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := pattern.ReadFile(path)
		if err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, path := range samples {
		f.Add([]byte(contents(f, path)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := pattern.Decode(data); err == nil {
			if again, err := pattern.Decode(file.JSON()); err != nil || again.Notes != file.Notes {
				t.Errorf("notes %q came back as %q (%v)", file.Notes, again.Notes, err)
			}
		}
	})
}
