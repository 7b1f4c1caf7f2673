package builder_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/load"
	"striate/internal/load/builtin"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
)

// publicQuestion is asked of a public graph. Its counts were worked out from the files by another program.
type publicQuestion struct {
	Graph, Words, Keys, Cypher string
	Counts                     []int // of A, for each fair reading of the words
	Unclear                    bool  // the words are refused, since they have two readings
}

func publicSource(t *testing.T, name string) engine.Source {
	t.Helper()
	var options load.Options
	if strings.HasPrefix(name, "fincen") {
		options.MappingFile = testkit.Shared(t, "sentences", "fincen.mapping.json")
	}
	g, _, err := load.Open(t.Context(), []string{testkit.Shared(t, "data", name)}, options)
	if err != nil {
		t.Fatal(err)
	}
	return builtin.FromGraph(g)
}

func (q publicQuestion) expect(t *testing.T, source engine.Source, b builderapi.Builder, lines ...string) {
	t.Helper()
	outcome, err := b.Type(t.Context(), lines...)
	if err != nil {
		t.Errorf("%q: %v", lines, err)
		return
	}
	answer, err := source.Match(t.Context(), outcome.Checked, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := len(ask.Tagged(t, answer, "A")); !slices.Contains(q.Counts, got) {
		t.Errorf("%q gives %d, not %v", lines, got, q.Counts)
	}
}

func TestQuestionsOnPublicGraphs(t *testing.T) {
	var questions []publicQuestion
	data, err := os.ReadFile("testdata/public-questions.json")
	if err == nil {
		err = json.Unmarshal(data, &questions)
	}
	if err != nil {
		t.Fatal(err)
	}
	var shares []float64
	var source engine.Source
	var b builderapi.Builder
	for i, q := range questions {
		if i == 0 || q.Graph != questions[i-1].Graph {
			source = publicSource(t, q.Graph)
			b = builderapi.Of(builder.New(source))
		}
		if !q.Unclear {
			q.expect(t, source, b, q.Words)
		} else if _, err := b.Type(t.Context(), q.Words); err == nil {
			t.Errorf("%q is taken one way without asking", q.Words)
		}
		q.expect(t, source, b, strings.Split(strings.TrimSuffix(q.Keys, "⏎"), "⏎")...)
		shares = append(shares, float64(utf8.RuneCountInString(q.Keys))/float64(len(q.Cypher)))
	}
	slices.Sort(shares)
	median := (shares[(len(shares)-1)/2] + shares[len(shares)/2]) / 2
	t.Logf("the median question takes %.1f%% as many keys as its Cypher", 100*median)
	if median > 0.25 {
		t.Errorf("that is more than a quarter")
	}
}
