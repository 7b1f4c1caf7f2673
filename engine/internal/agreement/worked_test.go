package agreement

import (
	"slices"
	"strings"
	"testing"

	"striate/engine/internal/search"
	"striate/internal/lang/check"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

// The paper's questions on path patterns, and others on paths and types, asked of the village.
// Each answer is the rows of the all answer,
// as the ends of the path and its relationships, which are numbered in the order of the graph's statements.
var workedCases = []struct {
	name, pattern, graph string
	want                 []string
}{
	{
		// r1 is a likes, and r2+r3 passes through a horse.
		// Of the rest, those through p1 and g1 are shorter than r8+r9+r10.
		name: "Q48v2: the shortest paths with no likes and no horse on the way",
		pattern: "(A:Horse#h1) path(shortest; other; row = 0: S..T (S) -likes- (T); " +
			"row = 0: U..U (U:Horse)) (B:Horse#h2) where U≠A, U≠B",
		graph: "h1 likes h2; h1 likes h3; h3 likes h2; p1 owns h1; p1 saw h2; g1 owns h1; g1 owns h2; p2 owns h1; " +
			"p2 knows p3; p3 owns h2; p1 likes h2",
		want: []string{"A=h1 B=h2 r4+r5", "A=h1 B=h2 r6+r7"},
	},
	{
		name: "Q48v2: a longer path is the shortest when the short ones are barred",
		pattern: "(A:Horse#h1) path(shortest; other; row = 0: S..T (S) -likes- (T); " +
			"row = 0: U..U (U:Horse)) (B:Horse#h2) where U≠A, U≠B",
		graph: "h1 likes h2; p1 owns h1; p1 owns h3; p2 owns h3; p2 owns h2; p1 knows p3; p3 knows p4; " +
			"p4 knows p5; p5 saw h2",
		want: []string{"A=h1 B=h2 r2+r6+r7+r8+r9"},
	},
	{
		// r6 (child) and r7 (saw) fit no row, nor do the lives relationships through t3.
		name: "Q56: paths made only of four kinds of step",
		pattern: "(A:Person) all(-lives-> (~B:Town#t1) | path(≤ 6; row ≥ 0: S..T (S:Person) -knows- (T:Person); " +
			"row ≥ 0: S..T (S:Horse) -likes- (T:Horse); " +
			"row ≥ 0: S..T (S:Person) -owns-> (T:Horse); row ≥ 0: S..T (S:Horse) <-owns- (T:Person)) (C:Person) " +
			"-lives-> (~D:Town#t2))",
		graph: "p1 knows p2; p2 owns h1; h2 likes h1; p3 owns h2; p3 knows p2; p1 child p3; p1 saw h2; p1 lives t1; " +
			"p3 lives t2; p1 lives t3; p3 lives t3",
		want: []string{"A=p1 C=p3 r1+r2+r3+r4", "A=p1 C=p3 r1+r5"},
	},
	{
		// r1 alone counts 1; r2+r3 passes Mara; r4+r5 counts 2; r6+r7 counts 1, since r7 points the other way;
		// r8+r9+r10+r11 counts 2 with two other steps. Max and Mia are the ends, so their names do not matter.
		name: "Q57: no M on the way, and two or three steps of two kinds",
		pattern: "(A:Person) all(-lives-> (~B:Town#t1) | path(≤ 6; other; row = 0: U..U (U:Person) {1: name ⊳ 'M'}; " +
			"row ∈ [2 .. 3]: S..T (S:Person) -knows- (T:Person) or S..T (S:Person) -child-> (T:Person)) (C:Person) " +
			"-lives-> (~D:Town#t2)) where U≠A, U≠C",
		graph: "p1 name=Max; p2 name=Mia; p3 name=Mara; p4 name=Ned; p1 knows p2; p1 knows p3; p3 knows p2; " +
			"p1 child p4; p2 knows p4; p1 knows p5; p2 child p5; " +
			"p1 knows p6; p6 owns h1; p7 owns h1; p7 child p2; p1 lives t1; p2 lives t2",
		want: []string{"A=p1 C=p2 r4+r5", "A=p1 C=p2 r8+r9+r10+r11"},
	},
	{
		// r3 goes round p9. As an end, p9 is not passed through; but p1 lives with p9, which is a second way to p2.
		name: "Q58: paths through one person",
		pattern: "(A:Person) all(-lives-> (~B:Town#t1) | path(≤ 6; other; " +
			"row = 1: U..U (U:Person#p9)) (C:Person) -lives-> (~D:Town#t2))",
		graph: "p1 knows p9; p9 child p2; p1 knows p2; p1 lives t1; p9 lives t1; p2 lives t2",
		want:  []string{"A=p1 C=p2 r1+r2", "A=p1 C=p2 r4+r5+r2"},
	},
	{
		// p3 has four neighbours, which makes it a hub here. p4 has four relationships but two neighbours.
		// Only left terminals are tested, so p2 may be a hub.
		name: "Q290: paths that avoid hubs",
		pattern: "(A:Person#p1) path(≤ 10; row > 0: S..T (S) all(path(= 1) (T) | " +
			"path(= 1)[A1{1} per left of right ∈ [1 .. 4)] (U))) (B:Person#p2)",
		graph: "p1 knows p3; p3 knows p2; p3 owns h1; p3 owns h2; p1 knows p4; p4 knows p2; p4 child p2; " +
			"p4 likes p2; p2 owns h3; p2 owns h4",
		want: []string{"A=p1 B=p2 r5+r6", "A=p1 B=p2 r5+r7", "A=p1 B=p2 r5+r8"},
	},
	{
		// p1 to p6 are six generations. All but p6 own h1. p3 does not own h2, which breaks that line.
		name: "Q322: a horse owned by five generations in a row",
		pattern: "(A:Person) path(≤ 999; row ≥ 4: S..T (S:Person) all(-owns-> (C:Horse) | " +
			"-child-> (T:Person))) (B:Person) -owns-> (C:Horse)",
		graph: dynasty,
		want:  []string{"A=p1 B=p5 C=h1 r1+r2+r3+r4 r10"},
	},
	{
		name: "Q323: a horse owned by five generations, with gaps",
		pattern: "(A:Person) all(-owns-> (C:Horse) | path(≤ 999; row ≥ 4: S..T (S:Person) all(-owns-> (C:Horse) | " +
			"-child-> (T:Person)); " +
			"row ≥ 0: S..T (S:Person) -child-> (T:Person)) (B:Person) -owns-> (C:Horse))",
		graph: dynasty,
		want:  []string{"A=p1 B=p5 C=h1 r1+r2+r3+r4 r10 r6", "A=p1 B=p6 C=h2 r1+r2+r3+r4+r5 r11 r15"},
	},
	{
		// Within two steps and through p9, p1 reaches p3 and p4. p2 reaches both too, but neither through p9.
		name: "Q329: more than one person reached through one person",
		pattern: "(A:Person) all(-lives-> (~B:Town#t1) | path(≤ 2; other; " +
			"row = 1: U..U (U:Person#p9))[A1{1} per left of right > 1] (C:Person) -lives-> (~D:Town#t2))",
		graph: "p1 knows p9; p9 knows p3; p9 knows p4; p2 knows p3; p2 knows p4; p1 lives t1; p2 lives t1; " +
			"p3 lives t2; p4 lives t2",
		want: []string{"A=p1 C=p3 r1+r2", "A=p1 C=p4 r1+r3"},
	},
	{
		name: "Q329: one person reached is too few",
		pattern: "(A:Person) all(-lives-> (~B:Town#t1) | path(≤ 2; other; " +
			"row = 1: U..U (U:Person#p9))[A1{1} per left of right > 1] (C:Person) -lives-> (~D:Town#t2))",
		graph: "p1 knows p9; p9 knows p3; p9 child p3; p1 knows p4; p1 lives t1; p3 lives t2; p4 lives t2",
	},
	{
		// r1+r2 and r2+r3 are two places, though they share r2.
		name:    "places of two steps may overlap",
		pattern: "(A:Person#p1) path(≤ 4; row = 2: S..T (S) -child-> (M) -child-> (T)) (B:Person)",
		graph:   dynasty,
		want:    []string{"A=p1 B=p4 r1+r2+r3"},
	},
	{
		name:    "alternative links: a step is either",
		pattern: "(A:Person#p1) path(≤ 3; row: S..T (S) some(-knows- @1 (T) | -child-> @1)) (B:Person)",
		graph:   "p1 knows p2; p2 child p3; p4 child p2; p1 likes p5",
		want:    []string{"A=p1 B=p2 r1", "A=p1 B=p3 r1+r2"},
	},
	{
		name:    "parallel links: a step needs both, and is either",
		pattern: "(A:Person#p1) path(≤ 3; row: S..T (S) all(-knows- (T) | -child-> (T))) (B:Person)",
		graph:   "p1 knows p2; p1 child p2; p2 child p3; p1 likes p2",
		want:    []string{"A=p1 B=p2 r1", "A=p1 B=p2 r2"},
	},
	{
		name:    "links drawn from right to left",
		pattern: "(A:Person#p1) path(≤ 4; row: S..T (T) -child-> (M) -likes-> (S)) (B:Person)",
		graph:   "p3 child p2; p2 likes p1; p1 child p4; p4 likes p5",
		want:    []string{"A=p1 B=p3 r2+r1"},
	},
	{
		name:    "avoiding by value leaves the ends alone",
		pattern: "(A:Person#p1) path(shortest; other; row = 0: U..U (U:Person) {1: age = 9}) (B:Person#p2)",
		graph:   "p1 age=9; p2 age=9; p3 age=9; p1 knows p3; p3 knows p2; p1 knows p4; p4 knows p5; p5 knows p2",
		want:    []string{"A=p1 B=p2 r3+r4+r5"},
	},
	{
		name: "only through a value bars an unknown one and other types",
		pattern: "(A:Person#p1) path(≤ 2; entities Person; other; row = 0: U..U (U:Person) none({1: " +
			"age = 9})) (B:Person#p2)",
		graph: "p3 age=9; p1 knows p3; p3 knows p2; p1 knows p4; p4 knows p2; p1 owns h1; p2 owns h1",
		want:  []string{"A=p1 B=p2 r1+r2"},
	},
	{
		name:    "avoiding by degree",
		pattern: "(A:Person#p1) path(≤ 2; other; row = 0: U..U (U) --[A1{1} per left of right > 2] (V)) (B:Person#p2)",
		graph:   "p1 knows p3; p3 knows p2; p3 owns h1; p1 knows p4; p4 knows p2; p1 owns h2",
		want:    []string{"A=p1 B=p2 r4+r5"},
	},
	{
		name:    "an optional link does not narrow an untyped entity",
		pattern: "(A) all(-owns-> (~B:Horse) | O -lives-> (C))",
		graph:   "g1 owns h1; p1 owns h1; p1 lives t1",
		want:    []string{"A=g1", "A=p1 C=t1 r3"},
	},
	{
		name:    "an untyped entity has any type that one branch allows",
		pattern: "(A) some(-owns-> (~B:Horse) | <-lives- (~C))",
		graph:   "g1 owns h1; p1 lives t1; p2 owns h1",
		want:    []string{"A=g1", "A=p2", "A=t1"},
	},
	{
		name:    "a negated branch fails for a type that its link does not allow",
		pattern: "(A) some(X -owns-> (B:Horse) | <-lives- (~C))",
		graph:   "g1 owns h1; g2; p1 lives t1; t2",
		want:    []string{"A=g2", "A=p1", "A=t1"},
	},
}

const dynasty = "p1 child p2; p2 child p3; p3 child p4; p4 child p5; p5 child p6; " +
	"p1 owns h1; p2 owns h1; p3 owns h1; p4 owns h1; p5 owns h1; p1 owns h2; p2 owns h2; p4 owns h2; " +
	"p5 owns h2; p6 owns h2"

// withoutLinkNumbers turns "A=p1 link2[r1+r2]" into "A=p1 r1+r2".
func withoutLinkNumbers(row string) string {
	return strings.Join(sorted(slice.Map(strings.Fields(row), func(word string) string {
		return strings.TrimSuffix(word[strings.Index(word, "[")+1:], "]")
	})), " ")
}

func TestWorkedCases(t *testing.T) {
	matchers := map[string]func(*graph.Graph, *check.Report) (outcome, error){
		"oracle": oracleOutcome,
		"engine": func(g *graph.Graph, r *check.Report) (outcome, error) { return engineOutcome(g, r) },
		"no rules": func(g *graph.Graph, r *check.Report) (outcome, error) {
			return engineOutcome(g, r, search.Rules...)
		},
	}
	for _, c := range workedCases {
		for name, match := range matchers {
			t.Run(c.name+"/"+name, func(t *testing.T) {
				report := check.Check(notation.Must(c.pattern), village.Schema)
				if len(report.Problems) > 0 {
					t.Fatal(report.Problems)
				}
				o, err := match(village.Graph(c.graph), report)
				if got := sorted(slice.Map(o["all"], withoutLinkNumbers)); err != nil || !slices.Equal(got, c.want) {
					t.Errorf("got %q, %v; want %q", got, err, c.want)
				}
			})
		}
	}
}
