package export

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/text/safetext"
)

// hostile would run as a formula, clear a terminal, reorder a line and open a script.
const hostile = "=cmd|'/c calc'!A1 \x1b[2J\u009b\u202e<script>&\"\n"

var textFormats = []string{"table", "csv", "json", "graphml", "html"}

func write(ctx context.Context, w io.Writer, answer engine.Answer, options Options) (Summary, error) {
	options.English = func() string { return "Any firm A" }
	options.SVG = func() []byte { return []byte(`<?xml version="1.0"?><svg/>`) }
	return Write(ctx, w, answer, options)
}

func exported(t testing.TB, answer engine.Answer, options Options) string {
	t.Helper()
	var out strings.Builder
	must.Get(write(t.Context(), &out, answer, options))
	return out.String()
}

func sameText(t *testing.T, got, want string) {
	t.Helper()
	if got != strings.TrimPrefix(want, "\n") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCSVKeepsNullsEmptyTextAndNumbersApart(t *testing.T) {
	const text = "(A:Firm) all({1: note} | -owns->[{2: term.since}] (B:Ship) {3: cargo})"
	got := exported(t, ask.Graph(t, harbour.Graph(), text), Options{Format: "csv"})
	sameText(t, got, `
A Firm,A id,{1} note,owns id,{2} term.since,B Ship,B id,{3} cargo (t)
Astra,f1,"",o1,2001-01-01,Tern,s1,900
Astra,f1,"","[""o2"", ""o3""]","[""2002-01-01"", ""2005-01-01""]",Skua,s2,-40
borea,f2,,o4,,Ship 7001,7001,
`)
}

type resultJSON struct {
	Pattern     struct{ Elements []json.RawMessage }
	Truncated   *bool
	Calculated  []calculatedJSON
	Assignments []struct {
		Entities []struct {
			ETag               []string
			EID                string
			Properties         []calculatedJSON
			AttachedProperties []calculatedJSON
		}
		Relationships []struct {
			RID, EID1, EID2    string
			AttachedProperties []calculatedJSON
		}
		AttachedProperties []calculatedJSON
	}
}

type calculatedJSON struct {
	Tag   string
	Per   map[string]string
	Value json.RawMessage
}

func (c calculatedJSON) String() string { return fmt.Sprintf("{%s}=%s", c.Tag, c.Value) }

func readJSON(t *testing.T, text string) (r resultJSON) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &r); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return r
}

func TestJSONAttachesEachValueToWhatItBelongsTo(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), "(A:Firm#f1) all({4: name.length} |"+
		" -owns->[{1: term.since.year}; A2{2} per left] (B:Ship#s2) {3: cargo + ${4}})")
	for _, union := range []bool{true, false} {
		r := readJSON(t, exported(t, answer, Options{Format: "json", Union: union, Limit: 1}))
		a := r.Assignments[0]
		got := fmt.Sprint(len(r.Assignments), r.Calculated, r.Calculated[0].Per, a.Entities[0].ETag,
			a.Entities[0].AttachedProperties,
			a.Entities[1].AttachedProperties, a.Relationships, a.AttachedProperties, *r.Truncated,
			len(r.Pattern.Elements))
		sameText(t, got, "1 [{2}=2] map[A:f1] [A] [{2}=2 {4}=5] []"+
			" [{o2 f1 s2 [{1}=2002]} {o3 f1 s2 [{1}=2005]}] [{3}=-35] false 9")
	}
}

func TestJSONListsAnEntityOnceWithAllItsTags(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), "(A:Firm#f2) -trades- (B:Firm#f2)")
	r := readJSON(t, exported(t, answer, Options{Format: "json"}))
	entities := r.Assignments[0].Entities
	if len(entities) != 1 || !slices.Equal(entities[0].ETag, []string{"A", "B"}) {
		t.Errorf("got %+v", entities)
	}
}

var forms = []Options{{Union: true}, {}, {Listing: engine.Assignments}}

func TestAnEmptyAnswerExportsAsEmpty(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), "(A:Firm) -owns-> (B:Ship) {1: cargo > 1000}")
	for _, form := range forms {
		for _, format := range textFormats {
			var out strings.Builder
			form.Format = format
			if summary := must.Get(write(t.Context(), &out, answer, form)); summary != (Summary{}) {
				t.Errorf("%+v: %+v", form, summary)
			}
			if format == "json" && len(readJSON(t, out.String()).Assignments) != 0 {
				t.Errorf("%+v: %s", form, &out)
			}
		}
	}
}

func TestEveryExportStatesTruncationExactlyWhenRowsAreLeftOut(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo)
	marks := map[string]string{"table": "TRUNCATED", "csv": "TRUNCATED", "html": "TRUNCATED",
		"json": `"truncated": true`, "graphml": `"truncated">true`}
	for _, format := range textFormats {
		for limit, want := range map[int64]bool{2: true, 3: false, 0: false} {
			var out strings.Builder
			summary := must.Get(write(t.Context(), &out, answer, Options{Format: format, Limit: limit}))
			text := out.String()
			if summary.Truncated != want || strings.Contains(text, marks[format]) != want ||
				strings.Contains(text, "7001") == want {
				t.Errorf("%s with limit %d: %+v\n%s", format, limit, summary, text)
			}
		}
	}
}

func TestAFilteredExportSaysSo(t *testing.T) {
	for _, format := range []string{"table", "csv", "html"} {
		options := Options{Format: format, Query: sheet.Query{Filter: "= 900", FilterColumn: "{1}"}}
		text := exported(t, ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo), options)
		if !strings.Contains(text, "FILTERED: only the rows that pass {1} cargo (t) = 900") ||
			strings.Contains(text, "Skua") {
			t.Errorf("%s:\n%s", format, text)
		}
	}
}

func TestDataStaysTextInEveryExport(t *testing.T) {
	g, p := harbour.Graph(hostile), notation.Must("(A:Firm#f1) {1: note}")
	g.Name, p.Name = hostile, hostile
	answer := ask.Source(t, builtin.FromGraph(g), p)
	for _, format := range textFormats {
		text := exported(t, answer, Options{Format: format})
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && safetext.Hidden(r) }) {
			t.Errorf("%s lets a control character through: %q", format, text)
		}
		var kept bool
		switch format {
		case "table":
			kept = strings.Contains(text, safetext.Visible(hostile))
		case "csv":
			rows := must.Get(csv.NewReader(strings.NewReader(text)).ReadAll())
			kept = rows[1][2] == "'"+safetext.VisibleLines(hostile)
		case "json":
			var value string
			must.Do(json.Unmarshal(readJSON(t, text).Assignments[0].Entities[0].Properties[1].Value, &value))
			kept = value == hostile
		case "graphml":
			var file struct {
				Data []string `xml:"graph>node>data"`
			}
			must.Do(xml.Unmarshal([]byte(text), &file))
			kept = slices.Contains(file.Data, strings.ReplaceAll(hostile, "\x1b", `\x1b`))
		case "html":
			kept = !strings.Contains(text, "<script") && strings.Contains(text, "&lt;script&gt;&amp;")
		}
		if !kept {
			t.Errorf("%s does not keep the text:\n%s", format, text)
		}
	}
}

func TestTheReportStandsAlone(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo)
	text := exported(t, answer, Options{Format: "html", Time: time.Date(2024, 5, 6, 7, 8, 9, 0, time.UTC)})
	for _, want := range []string{"<svg", "Any firm A", "harbour", harbour.Graph().Checksum(),
		"2024-05-06 07:08:09 +00:00", "<td>Tern</td>", "Rows: 3"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if strings.Contains(text, "src=") || strings.Contains(text, "href=") {
		t.Error("the report refers to another file")
	}
}

// contents lists every relationship of a graph with its ends, and all their properties.
func contents(t *testing.T, g *graph.Graph) string {
	t.Helper()
	options := Options{Format: "csv", Union: true,
		Query: sheet.Query{Chosen: map[string]bool{"entity name string": true}}}
	lines := slices.Collect(strings.Lines(exported(t, ask.Graph(t, g, "(A) -- (B)"), options)))
	slices.Sort(lines)
	return strings.Join(lines, "") + string(must.Get(g.Schema.MarshalJSON()))
}

func TestGraphMLReadsBackAsTheSameGraph(t *testing.T) {
	g := harbour.Graph("two\r\nlines <&> \u202e")
	path := filepath.Join(t.TempDir(), "all.graphml")
	text := exported(t, ask.Graph(t, g, "(A) -- (B)"), Options{Format: "graphml"})
	must.Do(os.WriteFile(path, []byte(text), 0o600))
	again, _, err := load.Open(t.Context(), []string{path}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	sameText(t, contents(t, again), contents(t, g))
}

// stopper ends a run at its first write, as a timeout would part-way through.
type stopper struct {
	strings.Builder
	stop func()
}

func (s *stopper) Write(data []byte) (int, error) {
	s.stop()
	return s.Builder.Write(data)
}

func TestAnExportThatStopsNeverPassesForTheWhole(t *testing.T) {
	answer := ask.Graph(t, harbour.Firms(1200, strings.Repeat("x", 5000)), "(A:Firm)")
	for _, format := range textFormats {
		ctx, cancel := context.WithCancel(t.Context())
		out := &stopper{stop: cancel}
		_, err := write(ctx, out, answer, Options{Format: format})
		text := out.String()
		saysSo := strings.Contains(text[max(len(text)-200, 0):], "INCOMPLETE")
		if !errors.Is(err, context.Canceled) || !saysSo || json.Valid([]byte(text)) {
			t.Errorf("%s stopped part-way: %v, after %d bytes", format, err, len(text))
		}
		out.Reset()
		if _, err := write(ctx, out, answer, Options{Format: format}); err == nil || out.Len() > 0 {
			t.Errorf("%s stopped at once: %v, after %d bytes", format, err, out.Len())
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestAFailedWriteEndsTheExport(t *testing.T) {
	for _, answer := range []engine.Answer{ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo),
		ask.Graph(t, harbour.Fleet(3000), harbour.ShipPairs)} {
		summary, err := write(t.Context(), fullDisk{}, answer, Options{Format: "json"})
		if !errors.Is(err, errFull) || summary.Items > 100_000 {
			t.Errorf("%v after %d items", err, summary.Items)
		}
	}
}
