package matcher_test

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"striate/engine/internal/matcher"
	"striate/internal/lang/check"
	"striate/internal/load/folder"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/schema"
)

type knownAnswer struct {
	Entities      map[string][]string
	Relationships []string
	Values        map[string][]float64
	Count         *int64
}

func TestConformanceAnswers(t *testing.T) {
	suite := testkit.Shared(t, "conformance")
	files, err := filepath.Glob(filepath.Join(suite, "answers", "*.json"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no answers: %v", err)
	}
	graphs := map[string]*graph.Graph{}
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".json"), func(t *testing.T) {
			text := must.Get(os.ReadFile(filepath.Join(suite, "patterns", filepath.Base(file))))
			p := must.Get(notation.ReadJSON(text))
			var answers map[string]knownAnswer
			if err := json.Unmarshal(must.Get(os.ReadFile(file)), &answers); err != nil {
				t.Fatal(err)
			}
			for _, name := range slices.Sorted(maps.Keys(answers)) {
				if graphs[name] == nil {
					graphs[name] = must.Get(folder.Read(t.Context(), filepath.Join(suite, "graphs", name)))
				}
				g, now := graphs[name], time.Date(1012, 1, 1, 0, 0, 0, 0, time.UTC)
				result := must.Get(matcher.Match(t.Context(), g, check.Check(p, g.Schema), matcher.Options{Now: now}))
				compareAnswer(t, result, answers[name])
				if t.Failed() {
					t.Fatalf("on %s:\n%s", name, result.Explain())
				}
			}
		})
	}
}

func compareAnswer(t *testing.T, result *matcher.Result, want knownAnswer) {
	t.Helper()
	g, union := result.Graph, must.Get(result.Union(t.Context()))
	var got, wanted []string
	for i, tag := range result.Tags {
		for e := range union.Entities[i].All() {
			if g.EntityType(e) != schema.NullEntity {
				got = append(got, tag+":"+g.EntityID(e))
			}
		}
	}
	for r := range union.Rels.All() {
		got = append(got, g.RelID(r))
	}
	for tag, ids := range want.Entities {
		for _, id := range ids {
			wanted = append(wanted, tag+":"+id)
		}
	}
	wanted = append(wanted, want.Relationships...)
	slices.Sort(got)
	if !slices.Equal(got, slices.Sorted(slices.Values(wanted))) {
		t.Errorf("the union has %d members, want %d", len(got), len(wanted))
	}
	for tag, numbers := range want.Values {
		compareValues(t, result, must.Get(strconv.Atoi(tag)), numbers)
	}
	if want.Count == nil {
		return
	}
	cursor := result.Cursor(matcher.AnswerEntities)
	defer cursor.Close()
	counted, listed := must.Get(
		result.Count(t.Context(), matcher.AnswerEntities),
	), must.Get(
		cursor.Skip(t.Context(), math.MaxInt64),
	)
	if counted != *want.Count || listed != *want.Count {
		t.Errorf("counted %d items and listed %d, want %d", counted, listed, *want.Count)
	}
}

func compareValues(t *testing.T, result *matcher.Result, tag int, want []float64) {
	t.Helper()
	var got []float64
	if err := result.Calculated(t.Context(), tag, func(c matcher.Calculated) bool {
		if !c.Value.IsNull() {
			got = append(got, c.Value.Float())
		}
		return true
	}); err != nil {
		t.Fatal(err)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }
	slices.Sort(got)
	slices.Sort(want)
	got = slices.CompactFunc(got, near)
	if !slices.EqualFunc(got, slices.CompactFunc(want, near), near) {
		t.Errorf("{%d} takes %v, want %v", tag, got, want)
	}
}
