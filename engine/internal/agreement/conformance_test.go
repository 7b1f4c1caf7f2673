package agreement

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"striate/internal/lang/check"
	"striate/internal/load/folder"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/internal/testkit"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oracle"
	"striate/schema"
)

type conformanceAnswer struct {
	Entities      map[string][]string
	Relationships []string
	Values        map[int][]float64
	Count         *int
}

// Set ORACLE_EFFORT to let the oracle finish more of the cases.
func TestTheOracleGivesTheConformanceAnswers(t *testing.T) {
	suite := testkit.Shared(t, "conformance")
	options := oracle.Options{
		Now:    time.Date(1012, 1, 1, 0, 0, 0, 0, time.UTC),
		Effort: setting(t, "ORACLE_EFFORT", 20_000),
	}
	graphs, finished, all := map[string]*graph.Graph{}, 0, 0
	for _, file := range must.Get(filepath.Glob(filepath.Join(suite, "answers", "*.json"))) {
		var wanted map[string]conformanceAnswer
		must.Do(json.Unmarshal(must.Get(os.ReadFile(file)), &wanted))
		p := must.Get(notation.ReadJSON(must.Get(os.ReadFile(filepath.Join(suite, "patterns", filepath.Base(file))))))
		for name, want := range wanted {
			if graphs[name] == nil {
				graphs[name] = must.Get(folder.Read(t.Context(), filepath.Join(suite, "graphs", name)))
			}
			all++
			got, err := oracle.Match(graphs[name], check.Check(p, graphs[name].Schema), options)
			if errors.Is(err, oracle.ErrTooLarge) {
				continue
			}
			finished++
			if difference := want.difference(graphs[name], got); difference != "" {
				t.Errorf("%s on %s: %.400s", filepath.Base(file), name, difference)
			}
		}
	}
	t.Logf("the oracle finished %d of %d answers", finished, all)
	if finished < all/2 {
		t.Error("too few to tell")
	}
}

func (want conformanceAnswer) difference(g *graph.Graph, got *oracle.Answers) string {
	gotFacts, wantFacts := slice.Map(got.Rels, g.RelID), slices.Clone(want.Relationships)
	for tag, entities := range got.Tagged {
		for _, e := range entities {
			if g.EntityType(e) != schema.NullEntity {
				gotFacts = append(gotFacts, tag+":"+g.EntityID(e))
			}
		}
	}
	for tag, ids := range want.Entities {
		wantFacts = append(wantFacts, slice.Map(ids, func(id string) string { return tag + ":" + id })...)
	}
	if want.Count != nil {
		gotFacts, wantFacts = append(
			gotFacts,
			fmt.Sprint("count ", len(got.Entities)),
		), append(
			wantFacts,
			fmt.Sprint("count ", *want.Count),
		)
	}
	for tag, numbers := range want.Values {
		wantFacts = append(
			wantFacts,
			slice.Map(numbers, func(n float64) string { return fmt.Sprintf("{%d}=%v", tag, n) })...)
		for _, c := range got.Calculated[tag] {
			n := c.Value.Float()
			if i := slices.IndexFunc(numbers, func(other float64) bool { return math.Abs(other-n) < 1e-5 }); i >= 0 {
				n = numbers[i]
			}
			if !c.Value.IsNull() {
				gotFacts = append(gotFacts, fmt.Sprintf("{%d}=%v", tag, n))
			}
		}
	}
	return difference(slices.Compact(sorted(gotFacts)), slices.Compact(sorted(wantFacts)))
}

func sorted(texts []string) []string { return slices.Sorted(slices.Values(texts)) }

// difference describes how two sorted lists differ, repeats included, or is empty.
func difference(got, want []string) string {
	var extra, missing []string
	for len(got) > 0 || len(want) > 0 {
		switch {
		case len(want) == 0 || len(got) > 0 && got[0] < want[0]:
			extra, got = append(extra, got[0]), got[1:]
		case len(got) == 0 || want[0] < got[0]:
			missing, want = append(missing, want[0]), want[1:]
		default:
			got, want = got[1:], want[1:]
		}
	}
	if len(extra)+len(missing) == 0 {
		return ""
	}
	return "extra: " + strings.Join(extra, " | ") + "\nmissing: " + strings.Join(missing, " | ")
}

func setting(t *testing.T, name string, usual int) int {
	t.Helper()
	if text := os.Getenv(name); text != "" {
		if _, err := fmt.Sscan(text, &usual); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
	}
	return usual
}
