package check_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/lang/check"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/render"
)

var update = flag.Bool("update", false, "redraw the diagrams of docs/language.md")

var diagrams = map[string]string{
	"first":      "(A:Guild) -owns->[{1: df.since.year ≥ 1005}] (B:Horse) {2: weight > 500}",
	"tags":       "(A:Person) all(-member-> (B:Guild) | -friend- (C:Person) -member-> (B:Guild)) where A<C",
	"quantifier": "(A:Guild) ge2(-owns-> (B:Horse) | -owns-> (C:Dragon) | <-member- (D:Person))",
	"combiner":   "(A:Person) some(-owns-> @1 (B:Dragon) {1: color = gold} | -spotted-> @1)",
	"wrappers": "(A:Person) all(X -member-> (B:Guild) | -spotted-> (C:Dragon) | N -owns-> (C:Dragon) | " +
		"O -subject-> (D:Kingdom))",
	"horizontal": "(A:Person) -member->[some({1: df.till is null} | {2: df.duration > years(10)})] (B:Guild)",
	"untyped":    "(A:Guild) all(-owns-> (B as 1) | X -owns-> (C not ⟨1⟩))",
	"path":       "(A:Guild) path(≤ 4; shortest; rels member, friend) (B:Guild) where A<B",
	"table": "(A:Person) path(≤ 4; other; row = 1: S..S (S:Guild); " +
		"row = 0: T..U (T:Person) -offspring- (U:Person)) (B:Kingdom)",
	"count": "(A:Guild) <-member-[A1{1} per left of right ≥ 10] (B:Person)",
	"zero":  "(A:Guild) all(O -owns->[A1{1} per left of right] (B:Dragon) | {1: ${1} < 2})",
	"rank":  "(A:Guild) -owns->[A3{2} per left sum ${1}; M3 top 3 left by ${2}] (B:Horse) {1: weight}",
}

func docPage(t *testing.T, name string) (path, text string) {
	t.Helper()
	path = filepath.Join(testkit.Root(t), "docs", name)
	return path, load(t, path, func(data []byte) (string, error) { return string(data), nil })
}

func TestTheDiagramsOfTheLanguagePageAreCurrent(t *testing.T) {
	path, page := docPage(t, "language.md")
	blocks := regexp.MustCompile("(?s)<!-- diagram: (\\w+) -->\n```text\n.*?```")
	drawn := blocks.ReplaceAllStringFunc(page, func(block string) string {
		name := blocks.FindStringSubmatch(block)[1]
		report := check.Check(notation.Must(diagrams[name]), demo.Graph().Schema)
		if len(report.Problems) > 0 {
			t.Errorf("%s: %v", name, report.Problems)
		}
		picture := render.Draw(pattern.Checked(check.Seal(report)), render.Options{}).Paint(render.Plain)
		return "<!-- diagram: " + name + " -->\n```text\n" + strings.Join(picture, "\n") + "\n```"
	})
	if found := len(blocks.FindAllString(page, -1)); found != len(diagrams) {
		t.Errorf("the page has %d diagrams of %d", found, len(diagrams))
	}
	if *update {
		if err := os.WriteFile(path, []byte(drawn), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if drawn != page {
		t.Error("stale: run go test ./internal/lang/check -run Diagrams -update")
	}
}

func TestThePatternOnTheFormatsPageIsValid(t *testing.T) {
	_, page := docPage(t, "formats.md")
	p, err := notation.ReadJSON([]byte(regexp.MustCompile("(?s)```json\n(.*?)```").FindStringSubmatch(page)[1]))
	if err != nil {
		t.Fatal(err)
	}
	if problems := check.Check(p, demo.Graph().Schema).Problems; len(problems) > 0 {
		t.Error(problems)
	}
}
