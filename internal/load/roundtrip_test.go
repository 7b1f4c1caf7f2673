package load_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"striate/internal/demo"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/render"
	"striate/schema"
)

func exportGraphML(t *testing.T, g *graph.Graph) string {
	t.Helper()
	var text strings.Builder
	branches := "(A) | (B) -- (C)"
	if g.Entities(schema.NullEntity).Len() > 0 {
		branches += " | (D) -- (N:0)"
	}
	everything := ask.Graph(t, g, "all("+branches+")")
	options := render.ExportOptions{Format: "graphml", Union: true}
	if _, _, err := render.Export(t.Context(), &text, everything, options); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func sameGraph(t *testing.T, got, want *graph.Graph) {
	t.Helper()
	sameText(t, describe(got), describe(want))
	gotSchema, _ := got.Schema.MarshalJSON()
	wantSchema, _ := want.Schema.MarshalJSON()
	sameText(t, string(gotSchema), string(wantSchema))
	for r := range uint32(want.RelCount()) {
		if got.RelID(r) != want.RelID(r) {
			t.Fatalf("a link's id is %q, not %q", got.RelID(r), want.RelID(r))
		}
	}
}

func TestExportedGraphMLImportsToTheSameGraph(t *testing.T) {
	graphs := map[string]*graph.Graph{"demo": demo.Graph()}
	cases := []string{
		"neo4j-admin-spaces-labels-types-and-arrays", "gephi-with-both-directions", "follow-the-money", "neptune",
	}
	for _, name := range cases {
		given, _ := readCase(t, filepath.Join("testdata", name+".txtar"))
		t.Run("load "+name, func(t *testing.T) {
			_, files := filesOf(given)
			inFolderWith(t, files)
			graphs[name] = mustOpen(t, load.Options{}, ".")
		})
	}
	for name, g := range graphs {
		t.Run(name, func(t *testing.T) {
			inFolderWith(t, map[string]string{"out.graphml": exportGraphML(t, g)})
			sameGraph(t, mustOpen(t, load.Options{}, "out.graphml"), g)
		})
	}
}

func TestChangedExportIsInferredAndLosesNothing(t *testing.T) {
	inFolderWith(t, map[string]string{"edges.csv": "source,target\na,b\n"})
	exported := exportGraphML(t, mustOpen(t, load.Options{}, "."))
	changed := strings.Replace(exported, "</node>", `<data key="rank">3</data></node>`, 1)
	inFolderWith(t, map[string]string{"out.graphml": changed})
	g, report, err := load.Open(t.Context(), []string{"."}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(describe(g), "rank: int") ||
		!strings.Contains(report.String(), `the schema has no property "rank"`) {
		t.Errorf("got\n%s%s", describe(g), report)
	}
}

func TestSnapshotsAndGraphFoldersMergeWithTables(t *testing.T) {
	inFolderWith(t, map[string]string{
		"first/Person.csv":              "id,born:date\n1,1970-01-02\n2,\n",
		"first/Person_knows_Person.csv": "Person.id,Person.id\n1,2\n",
		"Person_calls_Person.csv":       "Person.id,Person.id,seconds\n2,1,60\n",
		"folder/Person.csv":             "id,born\n1,1970-01-02\n2,\n", "folder/knows.csv": "from,to\n1,2\n",
	})
	first := mustOpen(t, load.Options{}, "first")
	declared, err := first.Schema.MarshalJSON()
	written := os.WriteFile("folder/schema.json", declared, 0o600)
	if err := errors.Join(err, first.Save("first.striate"), written); err != nil {
		t.Fatal(err)
	}
	for _, source := range []string{"first.striate", "folder"} {
		alone, report, err := load.Open(t.Context(), []string{source}, load.Options{})
		if err != nil || report != nil {
			t.Fatal(report, err)
		}
		sameText(t, describe(alone), describe(first))
		if err := alone.Close(); err != nil {
			t.Fatal(err)
		}
		merged := mustOpen(t, load.Options{}, source, "Person_calls_Person.csv")
		sameText(t, describe(merged), describe(first)+"calls -> {seconds: int}\n  Person 2 -> Person 1 | 60\n")
		if got, want := describeOrigins(merged), describeOrigins(mustOpen(t, load.Options{}, source)); want == "" ||
			got != want+"calls: Person_calls_Person.csv, line 2 ... Person_calls_Person.csv, line 2\n" ||
			!strings.Contains(want, "/Person.csv, line 3") {
			t.Errorf("%s has the origins\n%s\nand with a table\n%s", source, want, got)
		}
	}
}
