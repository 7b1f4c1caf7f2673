package results

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"striate/schema"
)

func indexes(rows []*Row) (all []int64) {
	for _, row := range rows {
		all = append(all, row.Index)
	}
	return all
}

// expected applies a query on cargo to all the rows at once.
func expected(rows []*Row, cargo *Column, q Query) []int64 {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row *Row) bool { return q.Filter != "" && cargo.read(row)[0].Whole() < 300 })
	slices.SortStableFunc(rows, func(a, b *Row) int {
		switch x, y := cargo.read(a)[0], cargo.read(b)[0]; {
		case q.Sort == "":
			return 0
		case q.Descending || x.IsNull() || y.IsNull():
			return schema.Compare(y, x)
		default:
			return schema.Compare(x, y)
		}
	})
	return indexes(rows)
}

func TestPagesInAnyOrderTogetherEqualTheWhole(t *testing.T) {
	const pageRows = 97
	g := fleet(1500)
	for view, key := range map[View]string{Assignments: "{1}", Entities: "entity cargo int t"} {
		result := match(t, g, "(B:Ship) {1: cargo}")
		plain := pagerOf(t, result, view, Query{})
		all := must(plain.Rows(t.Context(), 0, 10_000))
		for _, q := range []Query{{}, {Sort: key}, {Sort: key, Descending: true}, {Filter: ">= 300"}, {Filter: ">= 300", Sort: key}} {
			q.FilterColumn = key
			want, p := expected(all, plain.Sheet.Column(key), q), pagerOf(t, result, view, q)
			if s, ok := p.source.(*sorted); ok {
				s.size, s.batchSize = 130, 65
			}
			pages := make([][]int64, len(want)/pageRows+3)
			for _, page := range rand.New(rand.NewPCG(1, uint64(len(want)))).Perm(len(pages)) {
				pages[page] = indexes(must(p.Rows(t.Context(), int64(page*pageRows), pageRows)))
			}
			if got := slices.Concat(pages...); !slices.Equal(got, want) || must(p.Count(t.Context())) != int64(len(want)) || len(want) < 900 {
				t.Errorf("%v %+v: the pages hold %d rows, and differ from the %d of the whole", view, q, len(got), len(want))
			}
		}
	}
}

func TestTheFirstPageNeedsNoTotal(t *testing.T) {
	// Eight billion matches, which could not be gone through.
	result := match(t, fleet(2000), "(F:Firm) all(-owns-> (A:Ship) | -owns-> (B:Ship) | -owns-> (C:Ship))")
	for _, q := range []Query{{}, {Filter: "ship 7"}} {
		if rows := must(pagerOf(t, result, Assignments, q).Rows(t.Context(), 0, 50)); len(rows) != 50 {
			t.Errorf("%+v: %d rows", q, len(rows))
		}
	}
}

func TestAFilterIsAppliedOnceAndNotAgainForEachPage(t *testing.T) {
	p := pagerOf(t, match(t, fleet(5000), ownersAndCargo), Assignments, Query{Filter: "ship"})
	must(p.Count(t.Context()))
	f, tested := p.unsorted.(*filtered), 0
	passes := f.passes
	f.passes = func(row *Row) bool { tested++; return passes(row) }
	if rows := must(p.Rows(t.Context(), 4800, 20)); rows[0].Index != 4800 || tested > markEvery+20 {
		t.Errorf("row %d came first, after %d tests", rows[0].Index, tested)
	}
}

func TestAPagerOutlivesACancelledRead(t *testing.T) {
	for _, q := range []Query{{}, {Sort: "{1}"}} {
		p := pagerOf(t, match(t, fleet(100), ownersAndCargo), Assignments, q)
		want := indexes(must(p.Rows(t.Context(), 10, 5)))
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		if rows, err := p.Rows(cancelled, 15, 5); rows != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled read gave %d rows, %v", len(rows), err)
		}
		if got := indexes(must(p.Rows(t.Context(), 10, 5))); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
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
	result := match(b, fleet(1000), shipPairs)
	for name, q := range map[string]Query{"plain": {}, "filtered": {Filter: "astra"}, "sorted": {Sort: "{1}"}} {
		b.Run(name, func(b *testing.B) {
			var early, peak float64
			for b.Loop() {
				p := pagerOf(b, result, Assignments, q)
				for from := int64(0); from < 1_000_000; from += 250 {
					if rows := must(p.Rows(b.Context(), from, 250)); len(rows) != 250 {
						b.Fatalf("%d rows at %d", len(rows), from)
					}
					if from%100_000 == 99_750 {
						peak = max(peak, liveHeap())
						early = cmp.Or(early, peak)
					}
				}
			}
			b.ReportMetric(early, "MiB-at-100k")
			b.ReportMetric(peak, "MiB-peak")
		})
	}
}
