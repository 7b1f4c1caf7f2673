package check_test

import (
	"strings"
	"testing"

	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

func TestALongListIsReadOnce(t *testing.T) {
	for _, text := range []string{
		"(A:Person) {1: name ∈ {" + numbered(5000, "'name %d', ") + "'last'}}",
		"(A:Horse) {1: weight ∉ [" + numbered(5000, "-%d, ") + "0]}",
	} {
		p := notation.Must(text)
		allocations := testing.AllocsPerRun(3, func() {
			r := check.Check(p, village.Schema)
			r.Canonical()
			r.Named()
		})
		if allocations > 500 {
			t.Errorf("checking and respelling %.40s… again takes %v allocations", text, allocations)
		}
	}
}

func TestALongListMeansWhatItDoesWhereItStands(t *testing.T) {
	numbers := numbered(5000, "%d, ")
	for _, c := range []struct{ text, want string }{
		{"(A:Person) {1: age ∈ {" + numbers + "0}}", ""},
		{"(A:Person) {1: name ∈ {" + numbers + "0}}", "cannot compare"},
		{"(A:Person) {1: age = {" + numbers + "0}}", "cannot compare"},
		{"(A:Horse) {1: age ∈ {" + numbers + "weight}}", ""},
		{"(A:Person) {1: age ∈ {" + numbers + "weight}}", "no property"},
	} {
		err := checked(c.text).Err()
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30s…: got %v, want %q", c.text, err, c.want)
		}
	}
}
