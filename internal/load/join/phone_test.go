package join_test

import (
	"testing"

	"striate/internal/load/join"
)

func TestACallingCodeJoinsOnlyItsOwnCountrysNumbers(t *testing.T) {
	for _, c := range []struct {
		code join.Difference
		a, b string
		same bool
	}{
		{"+44", "+44 113 496 0101", "01134960101", true},
		{"+44", "+44 (0)113 496 0101", "0044 113 4960101", true},
		{"+44", "441134960101", "1134960101", true},
		{"+1", "+1 202-555-0101", "(202) 555-0101", true},
		{"+44", "0033 1 99 00 01 01", "+33199000101", true},
		{"+91", "+91 9198000101", "9198000101", true},
		{"+44", "+33 113 496 0101", "01134960101", false},
		{"+44", "+33 113 496 0101", "+44 113 496 0101", false},
		{"+44", "012", "12", false},
	} {
		ignore := []join.Difference{c.code}
		if a, b := join.Key(c.a, ignore), join.Key(c.b, ignore); a == b != c.same {
			t.Errorf("ignoring %s, %q gives %q and %q gives %q", c.code, c.a, a, c.b, b)
		}
	}
}

func TestAJoinIgnoresOneWholeCallingCodeAtMost(t *testing.T) {
	for _, ignore := range [][]join.Difference{{"+4"}, {"+441"}, {"44"}, {"+44", "+353"}} {
		if (join.Join{From: "A", To: "B", Ignore: ignore}).Check() == nil {
			t.Errorf("%s is accepted", ignore)
		}
	}
}
