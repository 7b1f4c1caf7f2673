package load_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/internal/load"
	"striate/internal/load/table"
	"striate/internal/testkit"
)

// loaded gives the graph in a file and the warnings of its load, or the error.
func loaded(t *testing.T, name, data string) string {
	t.Helper()
	inFolderWith(t, map[string]string{name: data})
	return loadedFrom(t, name)
}

func loadedFrom(t *testing.T, source string) string {
	t.Helper()
	g, report, err := load.Open(t.Context(), []string{source}, load.Options{})
	if err != nil {
		return err.Error()
	}
	warnings := slices.DeleteFunc(report.Warnings, func(w string) bool { return strings.HasPrefix(w, "no links") })
	return describe(g) + strings.Join(warnings, "\n")
}

// fuzzFile loads a file. It may be refused by name; what loads must add up.
func fuzzFile(t *testing.T, name, data string) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	g, report, err := load.Open(t.Context(), []string{path}, load.Options{})
	if err != nil && !strings.Contains(err.Error(), name) {
		t.Errorf("the error does not name the file: %v", err)
	}
	if err == nil && (report.Read != report.Loaded || report.Loaded < g.RelCount()) {
		t.Errorf("%v, for\n%s", report, describe(g))
	}
}

// fuzzCases fuzzes one format, starting from the files of the cases whose names start so.
func fuzzCases(f *testing.F, name string, prefixes ...string) {
	for _, prefix := range prefixes {
		paths, _ := filepath.Glob("testdata/" + prefix + "*.txtar")
		for _, path := range paths {
			given, _ := readCase(f, path)
			_, files := filesOf(given)
			for _, file := range slices.Sorted(maps.Keys(files)) {
				f.Add(files[file])
			}
		}
	}
	f.Fuzz(func(t *testing.T, data string) { fuzzFile(t, name, data) })
}

func FuzzGraphML(f *testing.F) { fuzzCases(f, "g.graphml", "graphml") }
func FuzzGEXF(f *testing.F)    { fuzzCases(f, "g.gexf", "gexf") }
func FuzzGML(f *testing.F)     { fuzzCases(f, "g.gml", "gml") }
func FuzzZeek(f *testing.F)    { fuzzCases(f, "z.log", "zeek") }
func FuzzMatrix(f *testing.F)  { fuzzCases(f, "m.csv", "adjacency") }

func FuzzJSONFormats(f *testing.F) {
	f.Add("{}")
	fuzzCases(f, "j.json", "json", "node-link", "stix", "bods", "follow-the-money", "neo4j-json")
}

func repeated(n int, part func(i int) string, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = part(i)
	}
	return strings.Join(parts, separator)
}

func TestEachFormatRefusesWhatIsPastALimitWithinCapsOnMemoryAndTime(t *testing.T) {
	const expands, tooDeep = "expands to more than the limit of 200 times", "nested more than the limit"
	parties := repeated(3000, func(i int) string { return fmt.Sprintf(`"p%d"`, i) }, ",")
	const twoLists = `{"id": "y", "schema": "Payment", "properties": {"payer": [%s], "beneficiary": [%[1]s]}}`
	payment := fmt.Sprintf(twoLists, parties)
	ownKeys := repeated(16_000, func(i int) string { return fmt.Sprintf(`{"k%d": 1}`, i) }, "\n")
	const fullRow = `<table-row number-rows-repeated="9999999">
		<table-cell number-columns-repeated="%d"><p>a</p></table-cell></table-row>`
	for _, c := range []struct{ name, data, want string }{
		{"payment.json", payment, "3000 values of payer and 3000 of beneficiary, which would be 9000000 links"},
		{"deep.json", strings.Repeat(`{"a":`, 1<<16), tooDeep},
		{"values.json", `[{"a": [` + strings.Repeat("0,", 1<<20) + "0]}]", "limit of 250000 values"},
		{"sparse.jsonl", ownKeys, expands},
		{"deep.gml", "graph [ " + strings.Repeat("a [ ", 1<<16), tooDeep},
		{"text.gml", `graph [ a "` + strings.Repeat("a", table.MaxLine+1), "longer than the limit of 16 MiB"},
		{"deep.gexf", "<gexf>" + strings.Repeat("<node>", 1<<16), tooDeep},
		{"rows.ods", spreadsheetOf(fmt.Sprintf(fullRow, 1000)), expands},
		{"wide.ods", spreadsheetOf(fmt.Sprintf(fullRow, 1<<30)), "limit of 16384 columns"},
	} {
		t.Run(c.name, func(t *testing.T) {
			inFolderWith(t, map[string]string{c.name: c.data})
			testkit.RefusedWithinCaps(t, c.want, func() error {
				_, _, err := load.Open(t.Context(), []string{c.name}, load.Options{})
				return err
			})
		})
	}
}
