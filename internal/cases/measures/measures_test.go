package measures_test

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/cases/casefile"
	"striate/internal/cases/measures"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/measure"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/naive"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
	"striate/pattern"
)

func take(t *testing.T, source engine.Source, spec measures.Spec) *engine.Attachment {
	t.Helper()
	return must.Get(measures.Take(t.Context(), source, spec, engine.Options{}, nil)).Attachment
}

func values(a *engine.Attachment) string {
	var all []string
	for i, ref := range a.Refs {
		all = append(all, fmt.Sprint(ref.ID, "=", a.Values[i].Float()))
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}

func TestThePublishedFigures(t *testing.T) {
	type figure struct {
		spec   measures.Spec
		name   string
		want   float64
		within float64
	}
	routes := []string{"route"}
	for folder, figures := range map[string][]figure{
		"asoiaf": {
			{measures.Spec{Kind: measure.Betweenness}, "Jon Snow", 60_635.834, 5e-4},
			{measures.Spec{Kind: measure.Betweenness}, "Tyrion Lannister", 51_189.943, 5e-4},
			{measures.Spec{Kind: measure.PageRank}, "Jon Snow", 0.019000, 5e-7},
			{measures.Spec{Kind: measure.PageRank}, "Tyrion Lannister", 0.018365, 5e-7},
			{measures.Spec{Kind: measure.PageRank, Weight: "weight"}, "Jon Snow", 0.035705, 5e-7},
			{measures.Spec{Kind: measure.PageRank, Weight: "weight"}, "Tyrion Lannister", 0.032911, 5e-7},
			{measures.Spec{Kind: measure.Degree}, "Tyrion Lannister", 122, 0},
			{measures.Spec{Kind: measure.Component}, "", 1, 0},
		},
		"air-routes": {
			{measures.Spec{Kind: measure.Betweenness, Links: routes}, "ANC", 779_320.701, 5e-4},
			{measures.Spec{Kind: measure.PageRank, Links: routes}, "IST", 0.004735, 5e-7},
			{measures.Spec{Kind: measure.Degree, Links: routes, Direction: measure.Out}, "FRA", 310, 0},
			{measures.Spec{Kind: measure.Component, Links: routes}, "", 34, 0},
		},
	} {
		source := must.Get(engine.Open(t.Context(), testkit.Shared(t, "data", folder)))
		for _, f := range figures {
			a, got := take(t, source, f.spec), 0.0
			for i, e := range must.Get(source.Describe(t.Context(), a.Refs)) {
				if f.name == "" || e.Name == f.name { // with no name, the greatest value
					got = max(got, a.Values[i].Float())
				}
			}
			if math.Abs(got-f.want) > f.within {
				t.Errorf("%s, %s of %q: %v, want %v", folder, a.Name, f.name, got, f.want)
			}
		}
	}
}

func TestModularityOnAPublicGraph(t *testing.T) {
	source := must.Get(engine.Open(t.Context(), testkit.Shared(t, "data", "asoiaf")))
	about := take(t, source, measures.Spec{Kind: measure.Community}).About
	stated := regexp.MustCompile(`modularity (\S+)`).FindStringSubmatch(about)[1]
	if must.Get(strconv.ParseFloat(stated, 64)) < 0.60 {
		t.Error(about)
	}
}

const street = "p1 likes p2 n=2; p1 likes p2 n=3; p2 likes p3; p3 knows p4 n=1; p4 owns h1 n=5; _ saw h1; p1 saw h2; g1"

func question(t *testing.T, source engine.Source, text string) []byte {
	t.Helper()
	checked := engine.Check(t.Context(), source, pattern.Pattern(ast.Seal(notation.Must(text))))
	return must.Get(measures.QuestionOf(t.Context(), source, checked))
}

func TestWhatIsMeasuredIsNamedAndStated(t *testing.T) {
	source := builtin.FromGraph(village.Graph(street))
	for _, c := range []struct {
		spec                measures.Spec
		name, values, about string
	}{
		{measures.Spec{Kind: measure.Degree, Links: []string{"LIKES"}, Direction: measure.Both},
			"degree over likes", "p1=2 p2=3 p3=1 p4=0", "undirected (arrows ignored), unweighted"},
		{measures.Spec{Kind: measure.Degree, Links: []string{"likes"}, Direction: measure.In, Weight: "N"},
			"degree over likes by n against arrows", "p1=0 p2=5 p3=0 p4=0", "1 link with no n left out"},
		{measures.Spec{Kind: measure.Degree, Links: []string{"saw"}},
			"degree over saw", "h1=0 h2=1 p1=1 p2=0 p3=0 p4=0", "1 link with an unknown party left out"},
		{measures.Spec{Kind: measure.Betweenness, Links: []string{"owns", "likes", "knows"}},
			"betweenness over knows, likes, owns", "h1=0 h2=0 p1=0 p2=3 p3=4 p4=3", "knows taken both ways"},
		{measures.Spec{Kind: measure.Betweenness, Links: []string{"likes"}, Samples: 1},
			"betweenness over likes", "", "estimated from a sample of 1 of 2 starting points"},
	} {
		a := take(t, source, c.spec)
		if a.Name != c.name || c.values != "" && values(a) != c.values || !strings.Contains(a.About, c.about) {
			t.Errorf("%s: %s; %s\nwant %+v", a.Name, values(a), a.About, c)
		}
	}
}

func TestAnAnswerIsMeasuredAloneOnAnySource(t *testing.T) {
	g := village.Graph(street)
	for _, source := range []engine.Source{builtin.FromGraph(g), naive.New(g)} {
		for text, want := range map[string]string{
			"(A:Person) -likes->[{1: n > 2}] (B:Person)":                                   "p1=1 p2=1",
			`(A:Person#p2 "p2") path(shortest; rels likes, knows, owns) (B:Horse#h1 "h1")`: "h1=1 p2=1 p3=2 p4=2",
		} {
			spec := measures.Spec{Kind: measure.Degree, Question: question(t, source, text)}
			if got := values(take(t, source, spec)); got != want {
				t.Errorf("%s: %s, want %s", text, got, want)
			}
		}
	}
}

func TestWhatCannotBeMeasuredIsRefused(t *testing.T) {
	source := builtin.FromGraph(village.Graph(street))
	for want, spec := range map[string]measures.Spec{
		`did you mean "likes"`:     {Kind: measure.Degree, Links: []string{"lkies"}},
		`no links of a type`:       {Kind: measure.Degree, Links: []string{"child"}},
		`no number or duration`:    {Kind: measure.Degree, Links: []string{"owns"}, Weight: "since"},
		`takes the direction both`: {Kind: measure.Community, Direction: measure.Out},
		`the answer has no links`:  {Kind: measure.Degree, Question: question(t, source, "(A:Person)")},
	} {
		_, err := measures.Take(t.Context(), source, spec, engine.Options{}, nil)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
}

func keep(t *testing.T, files casefile.Files, source engine.Source, spec measures.Spec) casefile.Files {
	t.Helper()
	m := must.Get(measures.Take(t.Context(), source, spec, engine.Options{}, nil))
	return must.Get(files.With(must.Get(m.Put(t.Context(), source))))
}

func shown(source engine.Source) (all []string) {
	for _, a := range source.Catalog().Attached {
		all = append(all, a.Property().Label()+": "+values(a.Attachment))
	}
	return all
}

func TestAKeptMeasureIsTakenAgainOfNewData(t *testing.T) {
	old := builtin.FromGraph(village.Graph("p1 likes p2 n=1; p1 child p2"))
	files := keep(t, casefile.Files{}, old, measures.Spec{Kind: measure.Component, Links: []string{"child"}})
	files = keep(t, files, old, measures.Spec{
		Kind: measure.Degree, Question: question(t, old, "(A:Person) -likes->[{1: n > 0}] (B:Person)"),
	})
	if got := shown(must.Get(measures.Layer(t.Context(), old, files))); !slices.Equal(got,
		[]string{"component: p1=1 p2=1", "degree: p1=1 p2=1"}) {
		t.Error(got)
	}
	fresh := builtin.FromGraph(village.Graph("p1 likes p2 n=1; p3 likes p2 n=1; p4 likes p2"))
	layered, want := must.Get(measures.Layer(t.Context(), fresh, files)), []string{"degree: p1=1 p2=2 p3=1"}
	if warnings := layered.Catalog().Warnings; !slices.Equal(shown(layered), want) || len(warnings) != 1 ||
		!strings.Contains(warnings[0], `"component over child" is left out`) {
		t.Error(shown(layered), warnings)
	}
	renewed := must.Get(files.With(measures.Renew(t.Context(), layered)))
	if renewed.Equal(files) || !slices.Equal(shown(must.Get(measures.Layer(t.Context(), fresh, renewed))), want) {
		t.Error("the new values were not stored")
	}
}

func TestTwoOfAKindGoByTheirWholeNames(t *testing.T) {
	source, files := builtin.FromGraph(village.Graph("p1 likes p2; p1 child p1")), casefile.Files{}
	for _, links := range []string{"child", "likes"} {
		files = keep(t, files, source, measures.Spec{Kind: measure.Degree, Links: []string{links}})
	}
	if got := shown(must.Get(measures.Layer(t.Context(), source, files))); !slices.Equal(got,
		[]string{"degree over child: p1=2 p2=0", "degree over likes: p1=1 p2=1"}) {
		t.Error(got)
	}
}

func TestVersion1IsRead(t *testing.T) {
	source := builtin.FromGraph(village.Graph("p1 likes p2"))
	sample := string(must.Get(os.ReadFile("testdata/version1.jsonl")))
	sample = strings.Replace(sample, "CHECKSUM", must.Get(source.Checksum(t.Context())), 1)
	layer := func(name, data string) (engine.Source, error) {
		return measures.Layer(t.Context(), source, must.Get(casefile.Files{}.With(func(d *casefile.Draft) error {
			return d.Put(casefile.Measures, name, []byte(data))
		})))
	}
	const name = "degree over likes by n along arrows"
	if got := shown(must.Get(layer(name, sample))); !slices.Equal(got, []string{"degree: p1=7.5 p2=0"}) {
		t.Error(got)
	}
	for name, data := range map[string]string{"renamed": sample, name: sample + "{"} {
		if _, err := layer(name, data); !strings.Contains(fmt.Sprint(err), casefile.Measures.Path(name)) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
