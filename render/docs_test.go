package render

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
)

func example(t *testing.T, path string) *check.Report {
	t.Helper()
	p, err := notation.ReadJSON(must.Get(os.ReadFile(filepath.Join(testkit.Root(t), path))))
	if err != nil {
		t.Fatal(err)
	}
	return check.Check(p, demo.Graph().Schema)
}

func TestThePicturesInTheManualAreCurrent(t *testing.T) {
	docs := filepath.Join(testkit.Root(t), "docs")
	page := strings.ReplaceAll(string(must.Get(os.ReadFile(filepath.Join(docs, "diagram.md")))), "\r\n", "\n")
	blocks := regexp.MustCompile("\\$ striate draw (.*)(examples/\\S+)\n([^`]*)```").FindAllStringSubmatch(page, -1)
	if len(blocks) == 0 {
		t.Fatal("the page has no pictures")
	}
	for _, block := range blocks {
		report := example(t, block[2])
		options := Options{
			Compact: strings.Contains(block[1], "--compact"), ASCII: strings.Contains(block[1], "--ascii"),
		}
		picture, english, _ := strings.Cut(block[3], "\n\n")
		if want := painted(draw(sealed(report), options), renderapi.View{}); picture != want ||
			strings.TrimSpace(english) != English(sealed(report)) {
			t.Errorf("%s is now:\n%s\n\n%s", block[2], want, English(sealed(report)))
		}
	}
	report := example(t, "examples/14-two-warning-signs.json")
	expectFile(t, filepath.Join(docs, "diagram.svg"),
		string(draw(sealed(report), Options{}).SVG(English(sealed(report)))))
}
