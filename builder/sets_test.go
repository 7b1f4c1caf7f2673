package builder_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/cases/attach"
	"striate/internal/cases/measures"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/measure"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/village"
)

func setOf(name string, ids ...string) *engine.Attachment {
	var refs []engine.Ref
	for _, id := range ids {
		refs = append(refs, engine.Ref{Type: strings.IndexByte("phg", id[0]) + 1, ID: id})
	}
	return attach.NewSet(name, "a list", refs)
}

func showing(tb testing.TB, g *graph.Graph, attachments ...*engine.Attachment) engine.Source {
	tb.Helper()
	source, err := builtin.FromGraph(g).With(tb.Context(), attachments)
	if err != nil {
		tb.Fatal(err)
	}
	return source
}

func TestSetsAndMeasuresInMovesAndSentences(t *testing.T) {
	g := village.Graph("p1 knows p2; p2 knows p1; p2 knows p3; p3 knows p4; p4 knows p5; p5 owns h1; p6 knows p7")
	all := []*engine.Attachment{
		setOf("suspects", "p1", "p6", "p7"), setOf("cleared", "p2", "p6"), setOf("watch list", "p1", "h1"),
	}
	for _, kind := range []measure.Kind{measure.Betweenness, measure.Component} {
		spec := measures.Spec{Kind: kind, Links: []string{"knows"}}
		m, err := measures.Take(t.Context(), builtin.FromGraph(g), spec, engine.Options{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, m.Attachment)
	}
	source := showing(t, g, all...)
	for lines, want := range map[string]string{
		"person⏎in suspects":                         "p1 p6 p7",
		"person⏎susp":                                "p1 p6 p7",
		"suspects⏎not in cleared":                    "p1 p7",
		"person⏎in cleared⏎or in watch list":         "p1 p2 p6",
		"watch list":                                 "h1 p1",
		"person⏎knows cleared":                       "p1 p3 p7",
		"person⏎within 2 of suspects":                "p2 p3 p6 p7",
		"person⏎not within 2 of suspects":            "p1 p4 p5",
		"person⏎within 1 of watch list":              "p2 p5",
		"person⏎within 3 of suspects⏎avoid cleared":  "p2 p6 p7",
		"people within 2 of suspects":                "p2 p3 p6 p7",
		"people within 1 hop of the watch list":      "p2 p5",
		"people in suspects but not in cleared":      "p1 p7",
		"people not in suspects who know a suspect":  "p2",
		"suspects who know each other":               "p6 p7",
		"people who know someone on the watch list":  "p2",
		"top 1 people by betweenness":                "p3",
		"person⏎betweenness > 0":                     "p2 p3 p4",
		"people in component 2":                      "p6 p7",
		"people in the same island as a horse owner": "p1 p2 p3 p4",
	} {
		outcome, err := builder.New(source).Type(t.Context(), strings.Split(lines, "⏎")...)
		if err != nil {
			t.Errorf("%s: %v", lines, err)
			continue
		}
		var ids []string
		for _, e := range ask.Tagged(t, ask.Source(t, source, ast.Of(outcome.Checked.Pattern())), "A") {
			ids = append(ids, e.ID)
		}
		if slices.Sort(ids); strings.Join(ids, " ") != want {
			t.Errorf("%s: %v, want %s", lines, ids, want)
		}
	}
}

func TestASetThatIsMissingIsNeverGuessedAndCanBeReplaced(t *testing.T) {
	g := village.Graph("p1; p2")
	b := builderapi.Of(builder.New(showing(t, g, setOf("cleared in May", "p1"), setOf("cleared in June", "p2"))))
	for _, line := range []string{"not in suspects", "not in cleared"} {
		if _, err := b.Type(t.Context(), "person", line); err == nil {
			t.Errorf("%q was taken", line)
		}
	}
	old, err := builder.New(showing(t, g, setOf("gone", "p1"))).Type(t.Context(), "person", "in gone")
	if err != nil {
		t.Fatal(err)
	}
	offers := b.At(old.Checked.Pattern(), 2).Search("in cleared in may").Offers
	if len(offers) == 0 || offers[0].Words != "in cleared in May" {
		t.Fatalf("the offers are %+v", offers)
	}
	if mended, err := offers[0].Move.Apply(old.Checked.Pattern()); err != nil || mended.Checked.Err() != nil {
		t.Error("the pattern was not mended", err)
	}
}

// BenchmarkEditWithSet measures a whole move, and the check that follows it, on a pattern that tests a set.
func BenchmarkEditWithSet(b *testing.B) {
	const people = 200_000
	ids := make([]string, people)
	for i := range ids {
		ids[i] = fmt.Sprint("p", i)
	}
	g := village.Graph(strings.Join(ids, ";"))
	for _, size := range []int{10, people / 2} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			source := showing(b, g, setOf("suspects", ids[:size]...))
			maker := builderapi.Of(builder.New(source))
			before, err := maker.Type(b.Context(), "person", "in suspects")
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				after, err := maker.At(before.Pattern, 1).Search("knows suspects").Offers[0].Move.Apply(before.Pattern)
				if err != nil || engine.Check(b.Context(), source, after.Pattern).Err() != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
