package render

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/schema"
)

// eachShared checks every pattern that reads in a folder of the conformance suite.
func eachShared(t *testing.T, folder string, test func(t *testing.T, report *check.Report)) {
	t.Helper()
	s, err := schema.Read(must.Get(os.ReadFile(testkit.Shared(t, "conformance", "graphs", "dense-1", "schema.json"))))
	if err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "conformance", folder), "*.json"))
	if len(files) == 0 {
		t.Fatal("no patterns in ", folder)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			p, err := notation.ReadJSON(must.Get(os.ReadFile(file)))
			if err != nil && folder == "invalid" {
				t.Skip("it does not read: ", err)
			} else if err != nil {
				t.Fatal(err)
			}
			test(t, check.Check(p, s))
		})
	}
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

func TestEveryConformancePatternDrawsInEveryMode(t *testing.T) {
	eachShared(t, "patterns", func(t *testing.T, report *check.Report) {
		for _, options := range modes {
			d := inspect(t, report, options)
			if text := strings.Join(d.Paint(renderapi.View{}), "\n"); options.ASCII && !isASCII(text) {
				t.Errorf("not ASCII:\n%s", text)
			}
		}
		withMatch := Options{
			Counts: map[string]int{"A": 3, "B": 123456789},
			Names:  map[string]string{"A": "Maren Holloway", "C": "山田 太郎"},
			Values: map[int]string{1: "1011-05-02", 2: "7"},
		}
		d := inspect(t, report, withMatch)
		svgText(t, d.SVG(English(sealed(report))))
	})
}

func TestEveryInvalidPatternDrawsWithItsFaultMarked(t *testing.T) {
	eachShared(t, "invalid", func(t *testing.T, report *check.Report) {
		for _, options := range modes {
			if text := strings.Join(inspect(t, report, options).Paint(renderapi.View{}),
				"\n"); !regexp.MustCompile(`!($|[^=&])`).MatchString(text) {
				t.Errorf("nothing is marked for %v:\n%s", report.Err(), text)
			}
		}
	})
}

func TestEveryConformancePatternReadsInEnglish(t *testing.T) {
	eachShared(t, "patterns", expectGrammar)
}
