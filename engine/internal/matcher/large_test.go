package matcher_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/engine/internal/matcher"
	"striate/internal/testkit/must"
	"striate/internal/testkit/village"
)

// The graph is large enough for the engine to fetch ahead, leap along a run, and weed and forget as it goes.
// p1 owns every horse, and the first half of them twice more. Each horse likes the next, round a ring. p2 owns one.
// As many other people own nothing, so the planner does not expect a hub.
func TestAnswersOnAHubAndALongRing(t *testing.T) {
	const horses = 70_000
	var text strings.Builder
	text.WriteString("h7 color=white; h69999 color=white; p2 owns h0; p1 knows p2; p3 knows p1")
	for horse := range horses {
		fmt.Fprintf(&text, "; p1 owns h%d n=1; p1 owns h%d n=1; h%d likes h%d", horse, horse/2, horse, (horse+1)%horses)
		fmt.Fprintf(&text, "; p%d lives t1", 4+horse)
	}
	g := village.Graph(text.String())
	for text, want := range map[string]int64{
		`(~A:Person#p1) -owns-> (B:Horse)`:                                              horses,
		`(A:Person) -owns->[A1{1} per left of right = 70000] (~B:Horse)`:                1,
		`(A:Person) -owns->[A2{1} per left = 140000] (~B:Horse)`:                        1,
		`(A:Person) -owns->[A2{1} per both = 3] (B:Horse)`:                              horses / 2,
		`(A:Person) -owns->[A2{1} per both = 3; A2{2} per left = 105000] (B:Horse)`:     horses / 2,
		`(A:Person) -owns->[A2{1} per both = 3] (B:Horse) {2: color ?≠ white}`:          horses/2 - 1,
		`(A:Person) -owns->[{1: n}; A1{2} per ${1} of B = 70000] (~B)`:                  1,
		`(A:Person) X -owns-> (B:Horse) {1: color = white}`:                             horses + 2,
		`(A:Horse) -likes-> (B:Horse) -likes-> (C:Horse) <-owns- (D:Person) where A≠C`:  horses + 1,
		`(A:Person) -knows- (B:Person) O -owns-> (C:Horse) {1: color = white}`:          6,
		`(A:Horse#h0) path(shortest; rels likes>)[A2{1} per left = 1] (B:Horse#h69999)`: 1,

		`(A:Horse) <-owns- (B:Person) -owns-> (C:Horse) where A≠C`: horses * (horses - 1),

		`(A:Person) all(-owns-> (B:Horse) {1: color = white} | -owns-> (C:Horse) -likes-> (B))`:     2,
		`(A:Horse) <-owns- (B:Person) -owns->[{1: n % 2 = 0}] (C:Horse)`:                            0,
		`(A:Horse) <-owns- (B:Person) all(-owns-> (C:Horse) | X -owns->[{1: n % 2 = 0}] (D:Horse))`: horses*horses + 1,

		`(A:Horse) <-owns- (B:Person) -owns-> (C:Horse) X -likes-> (A:Horse)`: horses*(horses-1) + 1,
	} {
		t.Run(text, func(t *testing.T) {
			result := must.Get(match(t.Context(), g, text, matcher.Options{}))
			if got := must.Get(result.Count(t.Context(), matcher.AnswerEntities)); got != want {
				t.Errorf("got %d, want %d\n%s", got, want, result.Explain())
			}
			union, page := must.Get(result.Union(t.Context())), list(t, result.Cursor(matcher.AnswerEntities), 3)
			if some := union.Entities[0].Count() > 0; some != (want > 0) || int64(len(page)) != min(want, 3) {
				t.Errorf("the union has matches: %v; the first page has %d", some, len(page))
			}
		})
	}
}
