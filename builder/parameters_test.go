package builder_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/parameter"
)

// parameters lists each name with its value in each place.
func (u *user) parameters() string {
	var all []string
	for _, p := range u.report().Parameters {
		for _, c := range p.Constants {
			all = append(all, p.Name+"="+parameter.Of(c).Show(c))
		}
	}
	return strings.Join(all, ", ")
}

func TestNamesFollowTheirConstantsThroughEdits(t *testing.T) {
	const twice = "(A:Horse) all({1: weight > 300} | {2: weight < 500})"
	for _, c := range []struct {
		pattern       string
		cursor        ast.ID
		keys          string
		want, removes string
	}{
		{heavy, 4, "parameter kg⏎> 350", "kg=350 Kg", ""},
		{heavy, 4, "parameter kg⏎<", "kg=300 Kg", ""},
		{heavy, 4, "parameter kg⏎200..300", "kg=300 Kg", ""},
		{heavy, 4, "parameter kg⏎100..200", "", "the parameter kg"},
		{heavy, 4, "parameter kg⏎no condition", "", "the parameter kg"},
		{heavy, 4, "parameter kg⏎drop the parameter", "", ""},
		{heavy, 4, "parameter kg⏎parameter mass", "mass=300 Kg", ""},
		{heavy, 4, "100..200⏎parameter from⏎parameter till", "from=100 Kg, till=200 Kg", ""},
		{heavy, 1, "pin Maren Holloway⏎parameter who⏎change guild", "", "the parameter who"},
		{herd, 3, "parameter many⏎overall", "many=5", ""},
	} {
		u := opening(t, c.pattern, c.cursor).keys(c.keys)
		if got, removes := u.parameters(), strings.Join(u.last.Removes, "; "); got != c.want || removes != c.removes {
			t.Errorf("%s: got %q and lost %q, want %q and %q", c.keys, got, removes, c.want, c.removes)
		}
	}

	u := opening(t, twice, 3).keys("parameter kg").at(4).keys("parameter KG")
	u.has("(A:Horse) all({1: weight > 300} | {2: weight < 300})")
	u.keys("< 400").has("(A:Horse) all({1: weight > 400} | {2: weight < 400})")
	if got := fmt.Sprint(u.last.Removes); got != "[the parameter kg in its other places]" {
		t.Errorf("said %s", got)
	}
}

func TestTheFormOffersValuesFromTheData(t *testing.T) {
	u := opening(t, herd, 5).keys("parameter coat").at(3).keys("parameter many")
	u.at(1).keys("pin Maren Holloway⏎parameter who")
	ask := func(name string) *user {
		u.menu = u.builder.Form(sealed(u.pattern))
		return u.keys(name)
	}
	if got := show(ask("coat").search("")); !strings.Contains(got, "coat = black [] ×") {
		t.Errorf("offered\n%s", got)
	}
	if got := ask("many").search("several"); len(got.Offers) > 0 || !strings.Contains(got.Note, "not a whole number") {
		t.Errorf("offered\n%s", show(got))
	}
	ask("many").keys("2k")
	ask("coat").keys("bla")
	other := ask("who").search("").Offers[0]
	u.take(other)
	if got, want := u.parameters(), strings.Replace(other.Words, " = ", "=", 1)+", many=2000, coat=black"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
