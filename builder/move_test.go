package builder_test

import (
	"slices"
	"strings"
	"testing"

	"striate/builder"
	"striate/engine"
	"striate/internal/builderapi"
	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/load/builtin"
	"striate/internal/store/graph"
	"striate/internal/testkit/notation"
	"striate/schema"
)

func TestAMoveIsReplayedOnANewerPatternOrRefusedWithTheReason(t *testing.T) {
	const owner = "(A:Person) -owns-> (B:Horse)"
	for _, c := range []struct {
		name, from, mine string
		at               ast.ID
		theirs, want     string
	}{
		{"both add", owner, "white", 3, ">400kg",
			"(A:Person) -owns-> (B:Horse) all({1: weight > 400} | {2: color = white})"},
		{"tags are handed out again", owner, "A guild", 3, "A dragon",
			"(A:Person) all(-owns-> (B:Horse) | -owns-> (C:Dragon) | -member-> (D:Guild))"},
		{"removed", owner, "white", 3, "delete", "B Horse has been removed"},
		{"its number and tag are another's now", owner, "white", 3, "delete⏎dragon",
			"B Horse has been changed or replaced"},
		{"it is reached by another link now", "(A:Person) -owns-> (B:Dragon)", "white", 3, "delete⏎spotted",
			"B Dragon has been changed or replaced"},
		{"a tag that it names is another's now", "(A:Person) all(-friend- (B:Person) | -offspring-> (C:Person))",
			"different C", 4, "C delete⏎dragon", "C Person has been"},
		{"no longer legal", owner, "hide", 3, "A hide", "the pattern has changed, and now the pattern reports nothing"},
		{"it would remove more", owner, "delete", 3, "white", "would also remove color = white"},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := opening(t, c.from, c.at)
			mine := u.search(c.mine).Offers[0].Move
			outcome, err := mine.Apply(sealed(u.keys(c.theirs).pattern))
			if err == nil {
				u.pattern = ast.Of(outcome.Pattern)
				u.has(c.want)
			} else if !strings.Contains(err.Error(), c.want) {
				t.Errorf("it is refused with %q, want %q", err, c.want)
			}
		})
	}
}

func TestAMoveCountsTheMatchesThatItLeaves(t *testing.T) {
	for _, c := range []struct {
		from      string
		at        ast.ID
		text, tag string
	}{
		{"", 0, "horse", "A"},
		{"(A:Person)", 1, "dragon", "A"},
		{heavy, 3, "white", "B"},
		{heavy, 3, "not", "A"},
		{heavy, 3, ">9t", "B"},
		{"(A:Person) -owns-> (B:Horse)", 3, "top 1 A by number of horses", "A"},
	} {
		u := opening(t, c.from, c.at)
		move := u.search(c.text).Offers[0].Move
		u.apply(move)
		if got, err := move.Remaining(t.Context(), engine.Options{}); err != nil || got != len(u.matches(c.tag)) {
			t.Errorf("%s leaves %d, %v; want %d", move.Words, got, err, len(u.matches(c.tag)))
		}
	}
	if _, err := opening(t, heavy, 3).search("delete").Offers[0].Move.Remaining(t.Context(),
		engine.Options{}); err == nil {
		t.Error("a deletion has a count")
	}
}

func (u *user) direct(move *builderapi.Move, err error) *user {
	u.Helper()
	if err != nil {
		u.Fatal(err)
	}
	u.apply(move)
	return u
}

var maren = engine.Entity{Ref: engine.Ref{Type: demo.Person, ID: "12345678"}, Name: "Maren Holloway"}

func TestEntitiesArePinnedAndExcludedFromTheResults(t *testing.T) {
	u := opening(t, herd, 0)
	all := u.matches("A")
	if got := u.direct(u.builder.Pin(sealed(u.pattern), "A", maren)).matches("A"); !slices.Equal(got,
		[]string{"12345678"}) {
		t.Errorf("pinned, it matches %q", got)
	}
	u = opening(t, herd, 0)
	if got := u.direct(u.builder.Exclude(sealed(u.pattern), "A", maren)).matches("A"); !slices.Equal(got, all[1:]) {
		t.Errorf("with the first of %q excluded, it matches %q", all, got)
	}
	unknown := engine.Entity{Ref: engine.Ref{Type: schema.NullEntity, ID: "1"}}
	if _, err := u.builder.Pin(sealed(u.pattern), "A", unknown); err == nil {
		t.Error("an unknown party was pinned")
	}
	if _, err := u.builder.Pin(sealed(u.pattern), "Z", maren); err == nil {
		t.Error("a tag that is not there was pinned")
	}
}

func TestAPatternStartsFromAnEntityATypeOrALink(t *testing.T) {
	u := opening(t, "", 0)
	starts := func(outcome builderapi.Outcome, err error) *user {
		if err != nil {
			t.Fatal(err)
		}
		u.pattern = ast.Of(outcome.Pattern)
		return u.at(outcome.Cursor)
	}
	starts(u.builder.StartFromEntity(maren)).keys("horse").has(`(A:Person#12345678 "Maren Holloway") -owns-> (B:Horse)`)
	starts(u.builder.StartFromType(demo.Horse)).keys("white").has("(A:Horse) {1: color = white}")
	starts(u.builder.StartFromLink(demo.Owns, demo.Guild,
		demo.Horse)).keys("white").has("(A:Guild) -owns-> (B:Horse) {1: color = white}")
	if _, err := u.builder.StartFromLink(demo.Owns, demo.Horse, demo.Guild); err == nil {
		t.Error("a link that the schema lacks started a pattern")
	}
}

func TestAChartsBarAddsAConstraintAndKeepsThoseThatAreThere(t *testing.T) {
	n := schema.NewInt
	for _, c := range []struct {
		from       string
		at         ast.ID
		expression string
		bar        graph.Range
		want       string
	}{
		{"(A:Horse)", 1, "weight", graph.Range{Low: n(300), High: n(400), Open: schema.OpenHigh},
			"(A:Horse) {1: weight ∈ [300 .. 400)}"},
		{"(A:Horse)", 1, "weight", graph.Range{}, "(A:Horse) {1: weight is null}"},
		{"(A:Person)", 1, "name.first", graph.Range{Low: schema.NewString("O'Hale"), High: schema.NewString("O'Hale")},
			`(A:Person) {1: name.first = "O'Hale"}`},
		{"(A:Person) -friend- (B:Person)", 2, "since", graph.Range{Low: calendar.NewDate(1010, 1, 1)},
			"(A:Person) -friend-[{1: since ≥ 1010-01-01}] (B:Person)"},
		{heavy, 4, "", graph.Range{High: n(400)},
			"(A:Person) -owns-> (B:Horse) all({1: weight > 300} | {2: {1} ≤ 400})"},
		{
			herd, 3, "", graph.Range{Low: n(7), High: n(7)},
			"(A:Person) -owns->[A1{2} per left of right ≥ 5; A1{3} per left of right = 7] (B:Horse) {1: color = white}",
		},
	} {
		u := opening(t, c.from, 0)
		u.direct(u.builder.Constrain(sealed(u.pattern), c.at, c.expression, c.bar.Low, c.bar.High,
			c.bar.Open)).has(c.want)
	}
}

func TestDeletingTheLastEntityLeavesABlankPattern(t *testing.T) {
	u := opening(t, herd, 0)
	u.direct(u.builder.Delete(sealed(u.pattern), 1))
	if !u.pattern.IsBlank() || u.cursor != 0 {
		t.Errorf("it leaves %s with the cursor at %d", notation.WriteJSON(u.pattern), u.cursor)
	}
	if _, err := u.builder.Delete(sealed(u.pattern), 0); err == nil {
		t.Error("something was deleted from a blank pattern")
	}
	u.keys("horse").has("(A:Horse)")
}

func TestTheCursorFollowsToTheNearestElementLeft(t *testing.T) {
	blank, full := opening(t, "", 0).pattern, notation.Must(heavy)
	for _, c := range []struct {
		before, after *ast.Pattern
		from, to      ast.ID
	}{
		{full, full, 4, 4}, {full, full, 0, 0}, {full, notation.Must("(A:Person) -owns-> (B:Horse)"), 4, 3},
		{full, notation.Must("(A:Person) {1: height}"), 4, 1}, {full, blank, 3, 0}, {blank, full, 0, 1},
	} {
		b := builderapi.Of(builder.New(builtin.FromGraph(demoGraph())))
		if got := b.Follow(sealed(c.before), sealed(c.after), c.from); got != c.to {
			t.Errorf("from %d of %s it goes to %d of %s, want %d", c.from, notation.Format(c.before), got,
				notation.Format(c.after), c.to)
		}
	}
}
