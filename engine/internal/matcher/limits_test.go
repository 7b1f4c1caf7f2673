package matcher_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"striate/engine/internal/matcher"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

// crowd is people who all know each other, the first of whom has sixty marks and a horse.
func crowd(people int) *graph.Graph {
	var text strings.Builder
	text.WriteString("p0 marks=[0")
	for mark := 1; mark < 60; mark++ {
		fmt.Fprint(&text, ",", mark)
	}
	text.WriteString("]; p0 owns h1")
	for a := range people {
		for b := range a {
			fmt.Fprintf(&text, "; p%d knows p%d", a, b)
		}
	}
	return village.Graph(text.String())
}

func match(ctx context.Context, g *graph.Graph, text string, options matcher.Options) (*matcher.Result, error) {
	return matcher.Match(ctx, g, check.Check(notation.Must(text), g.Schema), options)
}

func countAll(ctx context.Context, r *matcher.Result) error {
	_, err := r.Count(ctx, matcher.AnswerAll)
	return err
}

func union(ctx context.Context, r *matcher.Result) error {
	_, err := r.Union(ctx)
	return err
}

func firstItem(ctx context.Context, r *matcher.Result) error {
	cursor := r.Cursor(matcher.AnswerEntities)
	defer cursor.Close()
	_, err := cursor.Next(ctx)
	return err
}

// explosions have too many matches ever to finish on a crowd. hoards says that they also keep what they find.
var explosions = []struct {
	name, pattern string
	ask           func(context.Context, *matcher.Result) error
	element       ast.ID
	hoards        bool
}{
	{"subsets that never pass", `(A:Person) {1: marks.subset.sum < 0}`, union, 2, false},
	{"subsets as values", `(A:Person) {1: marks.subset}`, firstItem, 2, true},
	{"counting long paths", `(A:Person) path(≤ 20) (B:Person)`, countAll, 2, false},
	{"the union of long paths", `(A:Person#p1) path(= 20) (B:Person#p2)`, union, 2, false},
	{"long paths in one item", `(A:Person#p1) path(≤ 20) (B:Person#p2)`, firstItem, 2, true},
	{"long paths under an aggregator", `(A:Person) path(≤ 20)[A2{1} per left > 5] (B:Person)`, union, 2, false},
	{"long paths under a negator", `(A:Person#p1) X path(≤ 20; rels knows ≥ 21) (B:Person)`, union, 2, false},
}

func explode(
	ctx context.Context,
	text string,
	options matcher.Options,
	ask func(context.Context, *matcher.Result) error,
) error {
	result, err := match(ctx, crowd(30), text, options)
	if err != nil {
		return err
	}
	return ask(ctx, result)
}

func wantLimit(t *testing.T, err error, element ast.ID, bound string) {
	t.Helper()
	limit, ok := errors.AsType[*matcher.LimitError](err)
	if !ok || limit.Element != element || !strings.Contains(limit.Reason, bound) {
		t.Errorf("got %v, want the %s at element %d", err, bound, element)
	}
}

// fuse is a context that ends after some work, however busy the machine is.
type fuse struct {
	context.Context
	tried atomic.Int64
	end   error
}

const fuseLength = 50_000

func (f *fuse) Err() error {
	if f.tried.Load() > fuseLength {
		return f.end
	}
	return nil
}

func TestAnExplosionStopsAtTheTimeLimitAndNamesItsElement(t *testing.T) {
	for _, c := range explosions {
		t.Run(c.name, func(t *testing.T) {
			ctx := &fuse{Context: t.Context(), end: context.DeadlineExceeded}
			wantLimit(t, explode(ctx, c.pattern, matcher.Options{Tried: &ctx.tried}, c.ask), c.element, "time limit")
		})
	}
}

func TestAnExplosionStopsAtTheMemoryLimitAndNamesItsElement(t *testing.T) {
	for _, c := range explosions {
		if c.hoards {
			t.Run(c.name, func(t *testing.T) {
				wantLimit(
					t,
					explode(t.Context(), c.pattern, matcher.Options{Memory: 4 << 20}, c.ask),
					c.element,
					"memory limit of 4 MiB",
				)
			})
		}
	}
}

func TestAnExplosionShowsProgressAndStopsSoonAfterItIsCancelled(t *testing.T) {
	for _, c := range explosions {
		t.Run(c.name, func(t *testing.T) {
			ctx := &fuse{Context: t.Context(), end: context.Canceled}
			if err := explode(
				ctx,
				c.pattern,
				matcher.Options{Tried: &ctx.tried},
				c.ask,
			); !errors.Is(
				err,
				context.Canceled,
			) {
				t.Fatalf("got %v", err)
			}
			if more := ctx.tried.Load() - fuseLength; more > 10_000*int64(runtime.GOMAXPROCS(0)) {
				t.Errorf("it tried %d more candidates", more)
			}
		})
	}
}

func TestWorkOnBatchesStopsSoonAfterItIsCancelled(t *testing.T) {
	chain := "(A:Person) " + repeated(6, "-knows- (B#:Person)", " ")
	for _, text := range []string{
		chain + " where A<B6, B1<B5, B2<B4",
		"start[A1{1} per A,B1,B2,B3,B4,B5 of B6 > 99] " + chain,
		"start[A1{1} per A of B1*B2*B3*B4*B5*B6 > 1] " + chain + " where A<B6, B1<B5, B2<B4",
	} {
		ctx := &fuse{Context: t.Context(), end: context.Canceled}
		err := explode(ctx, text, matcher.Options{Tried: &ctx.tried}, countAll)
		more := ctx.tried.Load() - fuseLength
		if !errors.Is(err, context.Canceled) || more > 10_000*int64(runtime.GOMAXPROCS(0)) {
			t.Errorf("%s: %v after %d more candidates", text, err, more)
		}
	}
}

func TestAStoppedQuestionCanBeAskedAgain(t *testing.T) {
	late := &fuse{Context: t.Context(), end: context.DeadlineExceeded}
	options := matcher.Options{Tried: &late.tried}
	result := must.Get(match(late, crowd(10), `(A:Person#p1) path(≤ 9) (B:Person#p2)`, options))
	wantLimit(t, countAll(late, result), 2, "time limit")
	// The sum of 8!/k!, for each number k of the other people that a path leaves out.
	if n := must.Get(result.Count(t.Context(), matcher.AnswerAll)); n != 109_601 {
		t.Errorf("got %d paths", n)
	}
}

func TestCountsMultiplyUntilTheyNoLongerFit(t *testing.T) {
	star := func(rays int) *matcher.Result {
		var branches []string
		for i := range rays {
			branches = append(branches, fmt.Sprintf("-knows- (B%d:Person)", i))
		}
		return must.Get(
			match(t.Context(), crowd(101), "(A:Person#p1) all("+strings.Join(branches, " | ")+")", matcher.Options{}),
		)
	}
	if n := must.Get(star(9).Count(t.Context(), matcher.AnswerAll)); n != 1e18 {
		t.Errorf("got %d", n)
	}
	if limit, ok := errors.AsType[*matcher.LimitError](
		countAll(t.Context(), star(10)),
	); !ok ||
		!strings.Contains(limit.Reason, "64-bit") {
		t.Errorf("got %v", limit)
	}
}

func TestAPathBoundedByANullIsNotSearched(t *testing.T) {
	for _, path := range []string{"path(≤ ${1})", "path(shortest; rels knows ≤ ${1})"} {
		result, err := match(
			t.Context(),
			crowd(30),
			"(A:Person) all({1: age} | "+path+" (B:Person))",
			matcher.Options{},
		)
		if err != nil {
			t.Fatal(err)
		}
		if n, err := result.Count(t.Context(), matcher.AnswerAll); n != 0 || err != nil {
			t.Errorf("%s has %d matches, %v", path, n, err)
		}
	}
}

func TestAPathIsNotSoughtWhereAllWaysAreBarred(t *testing.T) {
	for _, table := range []string{
		"other; row = 0: U..U (U:Person#p0)",
		"other; row = 0: U..U (U:Person) -owns-> (V)",
		"other; row = 0: S..T (S) -owns-> (T)",
		"row: S..T (S) -knows- (T)",
	} {
		late := &fuse{Context: t.Context(), end: context.DeadlineExceeded}
		text := "(A:Person#p1) path(shortest; " + table + ") (B:Horse)"
		result := must.Get(match(late, crowd(30), text, matcher.Options{Tried: &late.tried}))
		if n, err := result.Count(late, matcher.AnswerAll); n != 0 || err != nil {
			t.Errorf("%s has %d matches, %v", table, n, err)
		}
	}
}

// countdown is a context that runs out of time when it has been asked often enough.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// On a graph with no links no candidate is tried, so only planning can notice that time is up.
func TestTheTimeLimitCoversPlanning(t *testing.T) {
	g := village.Graph("p1")
	for _, text := range []string{
		"(A:Person) " + repeated(60, "-knows- (B#:Person)", " "),
		"(A:Person) " + repeated(60, "O -knows- (B#:Person)", " "),
		"(A:Person) " + repeated(40, "-knows-[A1{#} per left of right] (B#:Person)", " "),
	} {
		for _, left := range []int64{0, 20, 200} {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(left)
			result, err := match(ctx, g, text, matcher.Options{})
			if err == nil {
				err = countAll(ctx, result)
			}
			if limit, ok := errors.AsType[*matcher.LimitError](
				err,
			); !ok ||
				!strings.Contains(limit.Reason, "time limit") {
				t.Errorf("%.60s… after %d looks at the clock: %v", text, left, err)
			}
		}
	}
}

func TestAConditionOnEachLinkOfAPathReadsOnlyThatLink(t *testing.T) {
	const people = 60
	var tried atomic.Int64
	text := "(A:Person#p1) path(≤ 2; rels knows; row: S..T (S) -knows-[{1: n is null}] (T)) (B:Person)"
	result := must.Get(match(t.Context(), crowd(people), text, matcher.Options{Tried: &tried}))
	paths := must.Get(result.Count(t.Context(), matcher.AnswerAll))
	if paths != (people-1)*(people-1) || tried.Load() > 50*paths {
		t.Errorf("%d candidates for %d paths", tried.Load(), paths)
	}
}
