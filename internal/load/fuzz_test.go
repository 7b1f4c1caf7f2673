package load_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/load"
	"striate/schema"
)

// FuzzOpen loads a folder of up to a few files. Whatever loads must add up and have a schema that can be saved.
func FuzzOpen(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		given, _ := readCase(f, path)
		f.Add(given)
	}
	f.Fuzz(func(t *testing.T, given string) {
		folder := t.TempDir()
		_, files := filesOf(given)
		for name, text := range files {
			if os.WriteFile(filepath.Join(folder, filepath.Base(name)), []byte(text), 0o600) != nil {
				t.Skip()
			}
		}
		options := load.Options{DateOrder: load.DayFirst, RejectsFile: filepath.Join(t.TempDir(), "rejects.csv")}
		g, report, err := load.Open(t.Context(), []string{folder}, options)
		if err != nil {
			if strings.TrimSpace(err.Error()) == "" {
				t.Error("the error says nothing")
			}
			return
		}
		if report.Read != report.Loaded+report.Rejected || report.Loaded == 0 && g.RelCount() > 0 {
			t.Errorf("%s, for\n%s", report, describe(g))
		}
		for r := range uint32(g.RelCount()) {
			if _, known := g.RelOrigin(r); !known {
				t.Errorf("link %d has no origin in\n%s", r, describe(g))
			}
		}
		saved, err := g.Schema.MarshalJSON()
		if err == nil {
			_, err = schema.Read(saved)
		}
		if err != nil {
			t.Errorf("the schema cannot be saved: %v\n%s", err, describe(g))
		}
	})
}
