package export

import (
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"striate/engine"
	"striate/internal/load"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
	"striate/schema"
)

func saved(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must.Do(os.WriteFile(path, []byte(text), 0o600))
	return path
}

// oddNames has a link with no direction, and names that XML cannot hold as they are.
func oddNames() *graph.Graph {
	properties := []schema.Property{
		{Number: 1, Name: "a\x01b", Type: schema.IntType},
		{Number: 2, Name: "two\nlines\uffff", Type: schema.StringType},
	}
	pairs := []schema.Pair{{From: 1, To: 1}}
	b := graph.NewBuilder("odd", &schema.Schema{
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Thing\x02", Properties: properties}},
		RelationshipTypes: []*schema.RelationshipType{{Number: 1, Name: "near\x03", Pairs: pairs,
			Properties: properties}},
	})
	values := []schema.Value{schema.NewInt(7), schema.NewString("x")}
	must.Do(b.AddRel(1, "n", must.Get(b.AddEntity(1, "p", values...)), must.Get(b.AddEntity(1, "q")), values...))
	return must.Get(b.Build())
}

func TestGraphMLReadsBackWhateverThePropertiesAreCalled(t *testing.T) {
	path := saved(t, "odd.graphml", exported(t, ask.Graph(t, oddNames(), "(A) -- (B)"), Options{Format: "graphml"}))
	again, report, err := load.Open(t.Context(), []string{path}, load.Options{})
	if err != nil || len(report.Warnings) > 0 {
		t.Fatal(err, report)
	}
	sameText(t, contents(t, again), contents(t, oddNames()))
}

func TestNetworkXReadsOurGraphML(t *testing.T) {
	const script = `import sys, networkx
g = networkx.read_graphml(sys.argv[1])
print(g.is_directed(), len(g), g.size(), sum(d["striate.directed"] for _, _, d in g.edges(data=True)))`
	pythons := []string{"python3", "/usr/bin/python3"} // Debian's packages are for the second
	pythons = slices.DeleteFunc(pythons, func(python string) bool {
		return exec.CommandContext(t.Context(), python, "-c", "import networkx").Run() != nil
	})
	if len(pythons) == 0 {
		t.Skip("python3 with NetworkX is not installed")
	}
	for want, answer := range map[string]engine.Answer{
		"True 7 8 5":  ask.Graph(t, harbour.Graph(hostile), "(A) -- (B)"),
		"False 3 3 0": ask.Graph(t, harbour.Graph(), "(A) -trades- (B)"),
		"False 2 1 0": ask.Graph(t, oddNames(), "(A) -- (B)"),
	} {
		path := saved(t, "out.graphml", exported(t, answer, Options{Format: "graphml"}))
		out, err := exec.CommandContext(t.Context(), pythons[0], "-c", script, path).CombinedOutput()
		if strings.TrimSpace(string(out)) != want {
			t.Errorf("got %s (%v), want %s", out, err, want)
		}
	}
}

func TestGraphMLNeverMixesEdgesWithAndWithoutDirection(t *testing.T) {
	for text, want := range map[string]string{"(A) -- (B)": "directed", "(A) -trades- (B)": "undirected"} {
		got := exported(t, ask.Graph(t, harbour.Graph(), text), Options{Format: "graphml"})
		if !strings.Contains(got, `edgedefault="`+want+`"`) || strings.Contains(got, " directed=") {
			t.Errorf("%s:\n%s", text, got)
		}
	}
}

func TestCSVHasAByteOrderMarkOnlyOnRequest(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph("Ålesund"), "(A:Firm)")
	sameText(t, exported(t, answer, Options{Format: "csv-bom"}), "\ufeff"+exported(t, answer, Options{Format: "csv"}))
}

func TestAWorkbookKeepsTypesAndRunsNoText(t *testing.T) {
	const text = "(A:Firm#f1) all({1: note} | -owns->[{2: term.since}] (B:Ship) all({3: cargo} | {4: cargo * 10^15}))"
	for note, want := range map[string]string{"=1+1 Ålesund": "=1+1 Ålesund", "_x0041_ 007\x1b": `_x0041_ 007\x1b`} {
		answer := ask.Graph(t, harbour.Graph(note), strings.Replace(text, "10^15", "1000000000000000", 1))
		book := must.Get(excelize.OpenReader(strings.NewReader(exported(t, answer, Options{Format: "xlsx", Limit: 1}))))
		var got []string
		for i, cell := range must.Get(book.GetRows("matches"))[1] {
			name := must.Get(excelize.CoordinatesToCellName(i+1, 2))
			if must.Get(book.GetCellType("matches", name)) == excelize.CellTypeInlineString {
				cell = "'" + cell
			}
			got = append(got, cell+must.Get(book.GetCellFormula("matches", name)))
		}
		sameText(t, strings.Join(got, "|"), "'Astra|'f1|'"+want+"|'o1|2001-01-01|'Tern|'s1|900|'900000000000000000|"+
			"'TRUNCATED at a limit of 1: there are more rows")
	}
}

func TestAWorkbookRefusesACellThatItWouldCut(t *testing.T) {
	var out strings.Builder
	answer := ask.Graph(t, harbour.Graph(strings.Repeat("é", 40_000)), "(A:Firm)")
	if _, err := write(t.Context(), &out, answer, Options{Format: "xlsx"}); out.Len() > 0 ||
		!strings.Contains(fmt.Sprint(err), `in row 2, "A note" is longer`) {
		t.Errorf("%v, after %d bytes", err, out.Len())
	}
}

func TestEveryExportCanTellWhereAFactWasRead(t *testing.T) {
	b := graph.NewBuilder("calls", &schema.Schema{
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Phone"}},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "call", Directional: true, Pairs: []schema.Pair{{From: 1, To: 1}}},
		},
	})
	must.Do(b.AddRel(1, "c", must.Get(b.AddEntity(1, "p")), must.Get(b.AddEntity(1, "q"))))
	b.EntityOrigins(1).Append(graph.Origin{File: "case.xlsx", Sheet: "Phones", Line: 2, Rows: true}, 2)
	b.RelOrigins(1).Append(graph.Origin{File: "calls.csv", Line: 12}, 1)
	answer := ask.Graph(t, must.Get(b.Build()), "(A) -call-> (B)")
	for _, format := range textFormats {
		got := exported(t, answer, Options{Format: format, Origins: true})
		if !strings.Contains(got, "calls.csv, line 12") || !strings.Contains(got, "case.xlsx, sheet Phones, row 3") {
			t.Errorf("%s:\n%s", format, got)
		}
	}
	unasked := must.Get(csv.NewReader(strings.NewReader(exported(t, answer, Options{Format: "csv"}))).ReadAll())
	sameText(t, strings.Join(unasked[0], ","), "A Phone,A id,call id,B Phone,B id")
}

func TestAWideColumnGoesToTheEndOfATable(t *testing.T) {
	long := strings.Repeat("x", 100)
	got := exported(t, ask.Graph(t, harbour.Graph(long), "(A:Firm) all({1: note} | -owns-> (B:Ship#s1))"), Options{})
	sameText(t, got, "A Firm  B Ship  {1} note\nAstra   Tern    "+long+"\n")
}
