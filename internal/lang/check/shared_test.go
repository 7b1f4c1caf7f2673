package check_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/lang/check"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/schema"
)

func load[T any](t *testing.T, path string, read func([]byte) (T, error)) T {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	value, err := read(data)
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return value
}

// checkFolder checks each pattern of a shared folder, by its name.
func checkFolder(t *testing.T, folder string) map[string]*check.Report {
	t.Helper()
	s := load(t, testkit.Shared(t, "conformance", "graphs", "sparse-1", "schema.json"), schema.Read)
	files, _ := filepath.Glob(filepath.Join(testkit.Shared(t, folder), "*.json"))
	reports := map[string]*check.Report{}
	for _, file := range files {
		if name := strings.TrimSuffix(filepath.Base(file), ".json"); name != "A001" { // a result, not a pattern
			reports[name] = check.Check(load(t, file, notation.ReadJSON), s)
		}
	}
	if len(reports) == 0 {
		t.Fatalf("no patterns in %s", folder)
	}
	return reports
}

func TestPublishedPatternsAreValid(t *testing.T) {
	faulty := map[string]string{
		"Q038": "no type is left",
		"Q366": "too few types",
		"Q368": "too few types",
		"Q052": "too few types",
	}
	for _, folder := range []string{"conformance/patterns", "v1/patterns"} {
		for name, r := range checkFolder(t, folder) {
			if want := faulty[name]; want == "" && len(r.Problems) > 0 ||
				want != "" && (len(r.Problems) != 1 || !strings.Contains(r.Problems[0].String(), want)) {
				t.Errorf("%s/%s: %v", folder, name, r.Problems)
			}
			again := check.Check(check.Check(r.Named(), r.Schema).Canonical(), r.Schema)
			if again.Valid() != r.Valid() ||
				!bytes.Equal(notation.WriteJSON(again.Named()), notation.WriteJSON(r.Named())) {
				t.Errorf("%s/%s: it changes on the way from names to numbers and back: %v", folder, name, again.Err())
			}
		}
	}
}

func TestEachInvalidConformancePatternIsRefusedForItsOwnRule(t *testing.T) {
	rules := map[string]string{
		"aggregate-per-owner":         "cannot be aggregated per",
		"aggregator-under-negator":    "under a negated link",
		"bad-date":                    "date",
		"bad-regex":                   "regular expression",
		"circular-reference":          "circular reference",
		"constraint-on-concrete":      "concrete entity takes no constraint",
		"count-of-absent-link":        "must be missing",
		"count-of-own-key":            "cannot also count",
		"cycle":                       "makes a cycle",
		"dangling-next":               "does not exist",
		"expression-below-aggregator": "below an aggregator",
		"negated-shortest":            "cannot be shortest",
		"no-type-left":                "no type is left",
		"none-at-start":               "cannot start with",
		"nothing-reported":            "reports nothing",
		"null-in-the-middle":          "exactly one link",
		"order-on-nominal":            "order",
		"pair-not-in-schema":          `has no "owns"`,
		"property-not-common":         "property",
		"quantifier-out-of-range":     "out of range",
		"repeated-number":             "two elements have",
		"same-tag-two-types":          "cannot be both",
		"self-reference":              "refers to itself",
		"sum-of-dates":                "sum",
		"tag-across-some":             "in a branch",
		"tag-out-of-negator":          "right of a negator",
		"top-zero":                    "k cannot be 0",
		"type-mismatch":               "string",
		"type-tag-across-some":        "in a branch",
		"type-tag-out-of-negator":     "right of a negator",
		"unbounded-path":              "upper bound",
		"unclosed-expression":         "^",
		"undefined-tag":               "is not defined",
		"unknown-element":             "unknown element type",
		"unknown-entity-type":         "no entity type",
		"unknown-function":            "function",
		"unknown-property":            "property",
		"wrong-direction":             "runs the other way",
	}
	for name, r := range checkFolder(t, "conformance/invalid") {
		t.Logf("%s: %v", name, r.Err())
		if err := r.Err(); err == nil || !strings.Contains(err.Error(), rules[name]) {
			t.Errorf("%s: got %v, want %q", name, err, rules[name])
		}
	}
}
