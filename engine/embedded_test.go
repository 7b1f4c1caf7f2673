package engine_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/schema"
)

func checked(t *testing.T, s engine.Source, text string) pattern.Checked {
	t.Helper()
	return engine.Check(t.Context(), s, pattern.Pattern(ast.Seal(notation.Must(text))))
}

func summaryOf(t *testing.T, answer engine.Answer, key string) engine.Summary {
	t.Helper()
	column := must.Get(sheet.Open(t.Context(), answer, engine.Matches)).Column(key)
	return must.Get(answer.Summary(t.Context(), engine.View{}, column.Column))
}

func TestFewValuesAreCountedOneByOne(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo)
	for key, want := range map[string]string{"A": "Astra 2, borea 1, 0 null", "{1}": "-40 1, 900 1, 1 null"} {
		s, got := summaryOf(t, answer, key), ""
		for _, b := range s.Buckets {
			got += fmt.Sprint(cmp.Or(b.Entity.Name, valuetext.Show(schema.IntType, b.Low)), " ", b.Count, ", ")
		}
		if got := fmt.Sprint(got, s.Nulls, " null"); got != want {
			t.Errorf("%s: got %s, want %s", key, got, want)
		}
	}
	s := summaryOf(t, ask.Graph(t, harbour.Fleet(150), harbour.OwnersAndCargo), "B")
	if len(s.Buckets) != 100 || s.Others != 50 || s.OtherValues != 50 {
		t.Errorf("%d buckets, and %d of %d other values", len(s.Buckets), s.Others, s.OtherValues)
	}
}

func TestABucketsConstraintLeavesExactlyItsRows(t *testing.T) {
	answer := ask.Graph(t, harbour.Fleet(400), harbour.OwnersAndCargo)
	s, p := summaryOf(t, answer, "{1}"), answer.Pattern().Pattern()
	if len(s.Buckets) != 10 || s.Rows != 400 || s.Nulls != 40 {
		t.Fatalf("%d rows and %d nulls, in %d buckets", s.Rows, s.Nulls, len(s.Buckets))
	}
	for i, b := range append(s.Buckets, engine.Bucket{Count: s.Nulls}) {
		move := must.Get(builderapi.Of(builder.New(answer.Source())).Constrain(p, 3, "cargo", b.Low, b.High, b.Open))
		narrowed := ask.Source(t, answer.Source(), ast.Of(must.Get(move.Apply(p)).Pattern))
		if left := ask.Count(t, narrowed, engine.Matches); left != b.Count {
			t.Errorf("bucket %d shows %d and leaves %d", i, b.Count, left)
		}
	}
}

func TestTheFirstPageNeedsNoTotal(t *testing.T) {
	// Eight billion matches, which could not be gone through.
	answer := ask.Graph(t, harbour.Fleet(2000), "(F:Firm) all(-owns-> (A:Ship) | -owns-> (B:Ship) | -owns-> (C:Ship))")
	for _, filter := range []string{"", "ship 7"} {
		matches := must.Get(sheet.Open(t.Context(), answer, engine.Matches))
		selection := must.Get(matches.Select(sheet.Query{Filter: filter}))
		table := must.Get(selection.Rows(t.Context()))
		if rows := must.Get(table.Page(t.Context(), 0, 50)); len(rows) != 50 {
			t.Errorf("%q: %d rows", filter, len(rows))
		}
		table.Release()
	}
}

func TestNeighboursAreNotCappedOrRepeated(t *testing.T) {
	s, firm := builtin.FromGraph(harbour.Fleet(2000)), engine.Ref{Type: harbour.Firm, ID: "f"}
	owned, seen := must.Get(s.Degrees(t.Context(), []engine.Ref{firm}))[0][0], map[engine.Ref]int{}
	for from := int64(0); from < 2400; from += 300 {
		for _, link := range must.Get(s.Neighbours(t.Context(), firm, owned, from, 300)) {
			seen[link.To.Ref]++
		}
	}
	if len(seen) != 2000 || owned.Count != 2000 || slices.Max(slices.Collect(maps.Values(seen))) != 1 {
		t.Errorf("%d distinct neighbours of %d", len(seen), owned.Count)
	}
}

func TestHoldsTellsAValueFromOneBetweenTwoOthers(t *testing.T) {
	s, cargo := builtin.FromGraph(harbour.Graph()), engine.Property{Type: harbour.Ship, Path: []string{"cargo"}}
	values := []schema.Value{schema.NewInt(900), schema.NewFloat(-40), schema.NewInt(430), schema.NewString("900"), {}}
	if got := fmt.Sprint(must.Get(s.Holds(t.Context(), cargo, values))); got != "[true true false false false]" {
		t.Errorf("got %s", got)
	}
	if _, err := s.Holds(t.Context(), engine.Property{Type: harbour.Ship, Path: []string{"crew"}}, values); err == nil {
		t.Error("a property that is not there was read")
	}
}

func TestAPatternCheckedAgainstAnotherSchemaIsRefused(t *testing.T) {
	one, other := builtin.FromGraph(harbour.Graph()), must.Get(engine.Open(t.Context(), "testdata/fleet"))
	for _, p := range []pattern.Checked{checked(t, other, "(A:Ship)"), {}} {
		if _, err := one.Match(t.Context(), p, engine.Options{}); err == nil {
			t.Error("it was matched")
		}
	}
}

func TestAViewThatDoesNotFitTheRowsIsRefused(t *testing.T) {
	answer := ask.Graph(t, harbour.Graph(), harbour.OwnersAndCargo)
	for _, c := range []engine.Column{
		{Index: 2, Type: schema.StringType}, {Link: true, Index: 1, Type: schema.StringType}, {Field: engine.FieldID},
		{Field: engine.FieldValue, Index: -1, Type: schema.IntType},
	} {
		if _, err := answer.Rows(t.Context(), engine.View{Sort: &c}); err == nil {
			t.Errorf("%+v was accepted", c)
		}
	}
}

func TestALimitCrossesTheSeamAsALimitError(t *testing.T) {
	answer := ask.Graph(t, harbour.Fleet(2000), harbour.ShipPairs)
	late, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	_, err := must.Get(answer.Rows(t.Context(), engine.View{})).Page(late, 3_000_000, 1)
	if _, ok := errors.AsType[*engine.LimitError](err); !ok {
		t.Errorf("got %v", err)
	}
}

func TestASnapshotClosedDuringACallOutlastsThatCall(t *testing.T) {
	path := filepath.Join(t.TempDir(), "harbour.striate")
	must.Do(harbour.Graph().Save(path))
	s := must.Get(engine.Open(t.Context(), path))
	answer := ask.Source(t, s, notation.Must("(A:Firm) {1: name}"))
	var names []string
	must.Do(answer.Calculated(t.Context(), 1, func(per []engine.Owner, v schema.Value) bool {
		names = append(names, per[0].Entity.Name, v.Text())
		return s.Close() == nil
	}))
	if got := strings.Join(names, " "); got != "Astra Astra borea borea Cirrus Cirrus" {
		t.Errorf("got %s", got)
	}
	if _, err := answer.Count(t.Context(), 1); !strings.Contains(fmt.Sprint(err), "closed") {
		t.Errorf("after Close: %v", err)
	}
}

func TestReadingAPropertyOnWhichRowsDisagreedIsWarnedOfThere(t *testing.T) {
	g := harbour.Graph()
	g.Disagreements = []graph.Disagreement{{
		EntityType: harbour.Firm, Property: "note", Entities: 2, Example: "as in f1",
		Links: []graph.LinkValue{
			{RelType: harbour.Owns, Property: "owner note"},
			{RelType: harbour.Trades, Property: "to note", AtTarget: true},
		},
	}}
	const disagree = "'s note is only the first that the data gave: its rows disagree for 2 firms (as in f1); " +
		"for each row's own value, use "
	const either = "owner note of owns or to note of trades"
	for text, want := range map[string]string{
		"(A:Firm) {1: name}":                          "",
		"(A:Ship) {1: name}":                          "",
		"(A:Firm) {1: note = 'x'}":                    "element 2: A" + disagree + either,
		"(A:Firm) {1: name = note}":                   "element 2: A" + disagree + either,
		"(A:Ship) <-owns- (B:Firm) {1: note.length}":  "element 4: B" + disagree + "owner note of owns",
		"(A:Firm) X -trades- (B:Firm) {1: note = ''}": "element 4: B" + disagree + "to note of trades",
	} {
		got := strings.Join(checked(t, builtin.FromGraph(g), text).Warnings(), "\n")
		if strings.Replace(got, "warning: ", "", 1) != want {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func liveHeap() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// BenchmarkPagingAMillionRows reads every page, and reports the live heap after a tenth of them and at its peak.
func BenchmarkPagingAMillionRows(b *testing.B) {
	s := must.Get(sheet.Open(b.Context(), ask.Graph(b, harbour.Fleet(1000), harbour.ShipPairs), engine.Matches))
	for name, q := range map[string]sheet.Query{"plain": {}, "filtered": {Filter: "astra"}, "sorted": {Sort: "{1}"}} {
		b.Run(name, func(b *testing.B) {
			var early, peak float64
			for b.Loop() {
				table := must.Get(must.Get(s.Select(q)).Rows(b.Context()))
				for from := int64(0); from < 1_000_000; from += 250 {
					if rows := must.Get(table.Page(b.Context(), from, 250)); len(rows) != 250 {
						b.Fatalf("%d rows at %d", len(rows), from)
					}
					if from%100_000 == 99_750 {
						peak = max(peak, liveHeap())
						early = cmp.Or(early, peak)
					}
				}
				table.Release()
			}
			b.ReportMetric(early, "MiB-at-100k")
			b.ReportMetric(peak, "MiB-peak")
		})
	}
}
