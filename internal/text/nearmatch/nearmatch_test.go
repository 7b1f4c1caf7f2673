package nearmatch_test

import (
	"strings"
	"testing"

	"striate/internal/text/nearmatch"
)

func TestOnlyAPlausibleSlipIsSuggested(t *testing.T) {
	names := []string{"height", "weight", "birthDate", "id", "Größe"}
	for typed, want := range map[string]string{
		"hieght": "height", "wieght": "weight", "birth_date": "birthDate", "birth": "birthDate", "größ": "Größe",
		"x": "", "sparkle": "", "": "", strings.Repeat("height", 1000): "",
	} {
		if got, ok := nearmatch.Closest(typed, names); got != want || ok != (want != "") {
			t.Errorf("%.20q: got %q", typed, got)
		}
	}
	if got := nearmatch.Hint("ab", []string{"a\x1bb"}); got != `; did you mean "a\x1bb"?` {
		t.Errorf("the hint is %s", got)
	}
}
