package casefile_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"striate/internal/cases/casefile"
)

func put(kind casefile.Kind, name, data string) casefile.Change {
	return func(d *casefile.Draft) error { return d.Put(kind, name, []byte(data)) }
}

func TestAnyNameStaysInsideItsFolderAndComesBack(t *testing.T) {
	folder := casefile.Folder{Dir: filepath.Join(t.TempDir(), "case")}
	names := []string{"../../up", `a\b:c*?"<>|`, "100%", "%2F", ".hidden", "dot.", "con", "NUL.x", "Ça va 東京", ".."}
	for _, name := range names {
		if _, err := folder.Update(t.Context(), put(casefile.Sets, name, name)); err != nil {
			t.Fatalf("%q: %v", name, err)
		}
	}
	files, err := folder.Read()
	if got := files.Names(casefile.Sets); err != nil || !slices.Equal(got, slices.Sorted(slices.Values(names))) {
		t.Errorf("got %q, %v", got, err)
	}
	if entries, _ := os.ReadDir(folder.Path("sets")); len(entries) != len(names) {
		t.Errorf("%d files for %d names", len(entries), len(names))
	}
	for _, name := range []string{"", " a", "a\nb", "\x1b[2J", strings.Repeat("/", 70), "CON"} {
		if _, err := folder.Update(t.Context(), put(casefile.Sets, name, "x")); err == nil {
			t.Errorf("%q was taken as a name", name)
		}
	}
}

// Each Update takes the system's lock afresh, as another program would.
func TestWritersAtOneTimeLoseNothing(t *testing.T) {
	const writers = 8
	folder := casefile.Folder{Dir: t.TempDir()}
	var all sync.WaitGroup
	for range writers {
		all.Go(func() {
			_, err := folder.Update(t.Context(), func(d *casefile.Draft) error {
				return d.Put(casefile.Notes, "tally", append(slices.Clone(d.Get(casefile.Notes, "tally")), '|'))
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if files, err := folder.Read(); err != nil || len(files.Get(casefile.Notes, "tally")) != writers {
		t.Errorf("got %q, %v", files.Get(casefile.Notes, "tally"), err)
	}
}

func TestAChangeThatFailsWritesNothing(t *testing.T) {
	folder, refused := casefile.Folder{Dir: t.TempDir()}, errors.New("refused")
	_, err := folder.Update(t.Context(), func(d *casefile.Draft) error {
		return errors.Join(d.Put(casefile.Sets, "a", []byte("x")), refused)
	})
	if files, _ := folder.Read(); !errors.Is(err, refused) || !files.Empty() {
		t.Errorf("%v, with the sets %q", err, files.Names(casefile.Sets))
	}
}

func TestADamagedFileIsRefusedWithItsPlace(t *testing.T) {
	type item struct{ N int }
	for data, want := range map[string]string{
		"{\"version\":1}\r\n\r\n{\"N\":1}":     "",
		"":                                     "f: it is empty",
		"{\"N\":1}\n":                          `f, line 1: it has no "version"`,
		"{\"version\":2,\"N\":[]}\n":           "version 2, and this Striate reads up to version 1",
		"{\"version\":1}\n<<<<<<< HEAD\n":      "f, line 2: column 1: not valid JSON",
		"{\"version\":1}\n{}\n{\"N\":\"1\"}\n": "f, line 3: column 8: N must be a whole number",
	} {
		_, _, err := casefile.DecodeLines[casefile.Versioned, item]("f", []byte(data), 1)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", data, err, want)
		}
	}
}
