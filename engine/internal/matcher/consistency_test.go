package matcher_test

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"striate/engine/internal/matcher"
	"striate/internal/demo"
	"striate/internal/demo/gallery"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
)

// broad are patterns that cost enough on the demo graph to be shared out among the cores.
var broad = []string{
	`(A:Dragon) -fires-> (B:Dragon) -freezes-> (C:Dragon) where A≠C`,
	`(A:Person) -friend- (B:Person) -friend- (C:Person) -friend- (A:Person) where A<B, B<C`,
	`(A:Guild) <-member- (B:Person) -friend- (C:Person) all(-member-> (D:Guild) | X -member-> (A:Guild)) where A≠D`,
	`(A:Person) all(-owns-> (B:Horse) | O -owns-> (C:Dragon) | X -member-> (D:Guild))`,
	`(A:Dragon) -fires->[A2{1} per both ≥ 2; A1{2} per left of right ≥ 1] (B:Dragon)`,
	`(A:Dragon) all[A1{3} per left,${1} of C ≥ 2](-fires->[{1: time}] (~B) | -fires->[{2: ` +
		`time ∈ [${1} .. ${1} + days(300))}] (C))`,
	`all((A:Horse) {1: name} | (B:Horse) {2: name = ${1}}) where A<B`,
	`(A:Person) path(≤ 2; rels offspring>) (B:Person)`,
}

func list(t *testing.T, cursor *matcher.Cursor, most int) (items []*matcher.Item) {
	t.Helper()
	defer cursor.Close()
	for len(items) < most {
		item := must.Get(cursor.Next(t.Context()))
		if item == nil {
			break
		}
		items = append(items, item)
	}
	return items
}

func spell(items []*matcher.Item) (lines []string) {
	for _, item := range items {
		lines = append(lines, fmt.Sprint(item.Entities, item.Links))
	}
	return lines
}

// A count, a union and a listing are three searches with plans of their own, and only the last keeps to one core.
func TestCountsUnionsAndPagesTellOneStory(t *testing.T) {
	patterns := map[string]*ast.Pattern{}
	for _, text := range broad {
		patterns[text] = notation.Must(text)
	}
	for i, example := range gallery.All() {
		patterns[fmt.Sprint("example ", i+1)] = example.Pattern
	}
	for name, p := range patterns {
		t.Run(name, func(t *testing.T) {
			run := func() *matcher.Result {
				return must.Get(
					matcher.Match(t.Context(), demo.Graph(), check.Check(p, demo.Graph().Schema), matcher.Options{}),
				)
			}
			for _, answer := range []matcher.Answer{matcher.AnswerAll, matcher.AnswerEntities} {
				result := run()
				count := must.Get(result.Count(t.Context(), answer))
				items := list(t, result.Cursor(answer), int(count)+1)
				lines := spell(items)
				if distinct := len(
					slices.Compact(slices.Sorted(slices.Values(lines))),
				); int64(len(items)) != count ||
					distinct != len(items) {
					t.Fatalf("%s: counted %d, listed %d of which %d differ", answer, count, len(items), distinct)
				}
				wantUnionOf(t, result, items)
				if paged := pages(t, run(), answer, len(items)/3+1); !slices.Equal(paged, lines) {
					t.Errorf("%s: the pages of another run differ from the whole", answer)
				}
			}
		})
	}
}

func pages(t *testing.T, result *matcher.Result, answer matcher.Answer, size int) (lines []string) {
	t.Helper()
	for {
		cursor := result.Cursor(answer)
		must.Get(cursor.Skip(t.Context(), int64(len(lines))))
		page := list(t, cursor, size)
		lines = append(lines, spell(page)...)
		if len(page) < size {
			return lines
		}
	}
}

func wantUnionOf(t *testing.T, result *matcher.Result, items []*matcher.Item) {
	t.Helper()
	got, rels := must.Get(result.Union(t.Context())), bitset.New(result.Graph.RelCount())
	for i, tag := range result.Tags {
		listed := bitset.New(result.Graph.EntityCount())
		for _, item := range items {
			if e := item.Entities[i]; e != graph.NoEntity {
				listed.Add(e)
			}
		}
		if !slices.Equal(got.Entities[i], listed) {
			t.Errorf(
				"%s has %d entities in the union and %d in the listing",
				tag,
				got.Entities[i].Count(),
				listed.Count(),
			)
		}
	}
	for _, item := range items {
		for _, rel := range slices.Concat(slices.Concat(item.Links...)...) {
			rels.Add(rel)
		}
	}
	if !slices.Equal(got.Rels, rels) {
		t.Errorf("the union has %d relationships and the listing %d", got.Rels.Count(), rels.Count())
	}
}

func TestAResultAnswersSeveralAskersAtOnce(t *testing.T) {
	g := demo.Graph()
	want := must.Get(must.Get(match(t.Context(), g, broad[4], matcher.Options{})).Count(t.Context(), matcher.AnswerAll))
	result := must.Get(match(t.Context(), g, broad[4], matcher.Options{}))
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			items := list(t, result.Cursor(matcher.AnswerAll), int(want)+1)
			if n := must.Get(result.Count(t.Context(), matcher.AnswerAll)); n != want || int64(len(items)) != want {
				t.Errorf("counted %d and listed %d of %d", n, len(items), want)
			}
			wantUnionOf(t, result, items)
		})
	}
	group.Wait()
}
