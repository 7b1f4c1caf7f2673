package notation_test

import (
	"reflect"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/testkit/notation"
)

var samples = []string{
	"(A:Person) -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white}",
	"(~A:1#p1 \"Ada Lee\") XN <-`friend of`- (B not Horse,⟨1⟩ as 2) where A≠B, A<B, B≤A",
	"(A) --> (B as 1) -- (C) <-(in fires,⟪2⟫ as 1)- (D:0)",
	"start[M3 per ⟨1⟩ top -1 A,${1} by ${2} + 1; M1 bottom 2 both by B*C + D*E] all((A) | {1: x ?∈ [1 .. 2)})",
	"(A) O range2..3[A2{1} per left > 2](-a-> @1 (B) {2: n = '|;)'} | -b-> @1 | {3: d is null})",
	"(A) -r->[{1: a}; ge2({2: a > 1}; {3: b not null} | some({4: c = 1} | {5: c = 2}); {6: d = 1}); R1 top 1 by a] (B)",
	"(A) -r->[some({1: a = 1} | none({2: a = 2} | {3: a = 3})); A3{4} per both sum a > 2] (B)",
	"(A) path(≤ 6; shortest; rels a, b> = 1; entities C ≥ 1; other; row = 2: S..T (S) -a- (T) or U..U (U:G); " +
		"row: V..V (V))[M2 top 1 left] (B)",
}

func TestFormatGivesBackWhatWasParsed(t *testing.T) {
	for _, text := range samples {
		if got := notation.Format(notation.Must(text)); got != text {
			t.Errorf("got  %s\nwant %s", got, text)
		}
	}
}

func TestElementsAreNumberedAsTheyAppear(t *testing.T) {
	want := []ast.Element{
		{ID: 0, Kind: ast.Start, Next: []ast.ID{1}},
		{ID: 1, Kind: ast.Untyped, Tag: "A", Next: []ast.ID{2}},
		{ID: 2, Kind: ast.Rel, Dir: ast.In, Wrapper: ast.O, Chained: []ast.ID{3}, Next: []ast.ID{4}},
		{ID: 3, Kind: ast.A2, ValueTag: 1, Per: ast.Key{Tags: []string{"<"}}, Con: &ast.Constraint{Op: ">", Expr: "2"}},
		{ID: 4, Kind: ast.Typed, Tag: "B", Type: &ast.TypeRef{Name: "Horse"}},
	}
	if got := notation.Must("(A) O <--[A2{1} per left > 2] (B:Horse)").Elements; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range samples {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := notation.Parse(text); (p == nil) == (err == nil) {
			t.Errorf("pattern %v with error %v", p, err)
		}
	})
}
