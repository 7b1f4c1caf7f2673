package merges_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/resolve/merges"
	"striate/internal/testkit"
)

// decide reads "a=b" as the same and "a/b" as not.
func decide(text string) (d merges.Decisions) {
	for word := range strings.FieldsSeq(text) {
		d = d.With(merges.Decision{Pair: merges.Pair{Type: "t", ID1: word[:1], ID2: word[2:]}, Same: word[1] == '='})
	}
	return d
}

func TestGroups(t *testing.T) {
	for text, want := range map[string]string{
		"a=b b=c d=e":     "[abc de] []",
		"a=b b=c a=c":     "[abc] []",
		"a/c a=b b=c":     "[ab] [bc]",
		"a=b b=c c/a":     "[ab] [bc]",
		"a=b c=d a/d b=c": "[ab cd] [bc]",
		"a=b b/a":         "[] []",
		"a/b b=a":         "[ab] []",
	} {
		groups, stopped := decide(text).Groups()
		var joined, left []string
		for _, g := range groups {
			joined = append(joined, strings.Join(slices.Sorted(slices.Values(g.IDs)), ""))
		}
		for _, s := range stopped {
			left = append(left, s.ID1+s.ID2)
		}
		if got := fmt.Sprint(joined, left); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNoGroupHoldsAPairThatIsNotTheSame(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		d := decide(strings.Join(rapid.SliceOf(rapid.StringMatching(`[a-d][==/][e-h]`)).Draw(t, "said"), " "))
		groups, stopped := d.Groups()
		for _, decision := range d {
			together := slices.ContainsFunc(groups, func(g merges.Group) bool {
				return slices.Contains(g.IDs, decision.ID1) && slices.Contains(g.IDs, decision.ID2)
			})
			held := slices.ContainsFunc(stopped, func(s merges.Stopped) bool { return s.Pair == decision.Pair })
			if together != (decision.Same && !held) {
				t.Fatalf("%v: together %v, stopped %v", decision, together, held)
			}
		}
	})
}
