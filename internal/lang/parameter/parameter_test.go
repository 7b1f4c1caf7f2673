package parameter_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"striate/internal/demo"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/parameter"
	"striate/internal/testkit"
	"striate/internal/testkit/notation"
	"striate/internal/text/unitext"
	"striate/pattern"
	"striate/schema"
)

var demoSchema = sync.OnceValue(func() *schema.Schema { return demo.Graph().Schema })

// named calls one of an element's constants x, and takes the pattern through a save and a load.
func named(t *testing.T, text string, element ast.ID, constant int) *check.Report {
	t.Helper()
	p := notation.Must(text)
	c := check.Check(p, demoSchema()).Constants(element)[constant]
	p.Element(element).Parameters = []ast.Parameter{{Name: "x", Type: c.TypeName(), Site: c.Site}}
	file, err := pattern.Decode(pattern.Check(pattern.Pattern(ast.Seal(p)), demoSchema()).Encode("", "demo"))
	if err != nil {
		t.Fatal(err)
	}
	report := check.Check(ast.Of(file.Pattern), demoSchema())
	if len(report.Problems) > 0 {
		t.Fatal(report.Problems)
	}
	return report
}

func set(r *check.Report, text string) (*check.Report, error) {
	v, err := parameter.Parse(r.Parameter("x"), text)
	if err != nil {
		return nil, err
	}
	p, err := parameter.Set(r, r.Parameter("x").Constants, parameter.Value{Value: v})
	if err != nil {
		return nil, err
	}
	r = check.Check(p, demoSchema())
	return r, r.Err()
}

func TestAValueTakesItsConstantsPlace(t *testing.T) {
	const froze = "(A:Dragon) -fires->[{1: time %s}] (B:Dragon)"
	at := func(con string) string { return strings.Replace(froze, "%s", con, 1) }
	for _, c := range []struct {
		pattern    string
		element    ast.ID
		constant   int
		text, want string // the pattern, or the error, holds what is wanted
	}{
		{"(A:Horse) {1: weight > 300}", 2, 0, " -5 ", "weight > -5"},
		{"(A:Horse) {1: weight > 300}", 2, 0, "2.5", "not a whole number"},
		{"(A:Horse) {1: weight / 2. > 300}", 2, 1, "2.5", "> 2.5"},
		{"(A:Horse) {1: weight / 2. > 300}", 2, 0, "4", "weight / 4. > 300"},
		{"(A:Horse) {1: weight / 2. > 300}", 2, 0, "NaN", "not a value to compare with"},
		{"(A:Horse) {1: color = white}", 2, 0, "black", "color = black"},
		{"(A:Horse) {1: color = 'white'}", 2, 0, "blak", "not a value of color"},
		{"(A:Horse) {1: weight ∈ [100 .. 200)}", 2, 1, "250", "[100 .. 250)"},
		{"(A:Horse) {1: weight ∈ {1, 2}}", 2, 0, "7", "∈ {7,}"},
		{"(A:Horse) {1: weight ∈ {1, 2}}", 2, 0, "7, x", `item 2: "x" is not`},
		{"(A:Horse) {1: name ∈ {'a', 'b'}}", 2, 0, `c, "d, e"`, "{'c', 'd, e'}"},
		{"(A:Horse) {1: name ∈ {'a', 'b'}}", 2, 0, "c, d\ne\n", "{'c, d', 'e'}"},
		{"(A:Horse) {1: name ∈ {'a', 'b'}}", 2, 0, `[]`, "empty"},
		{"(A:Horse) {1: fold(name) ∈ {'a', 'b'}}", 2, 0, `["É", "C"]`, "{'c', 'e'}"},
		{"(A:Horse) {1: name.toLower = toLower('A')}", 2, 0, "B", "toLower('B')"},
		{"(A:Horse) {1: name matches 'a.*'}", 2, 0, "(", "not a valid regular expression"},
		{at("≥ 1010-01-01"), 3, 0, "1011-02-03", "≥ 1011-02-03 00:00"},
		{at("≤ 1010-01-01 10:00"), 3, 0, "1011-02-03", "≤ 1011-02-03 23:59:59.999999"},
		{at("= 1010-01-01 10:00"), 3, 0, "1011-02-03", "give a time too"},
		{at("> now - days(3)"), 3, 0, "2h", "- 2h"},
		{"(A:Dragon) -fires->[M2 top -3 left] (B:Dragon)", 3, 0, "5", "top -5"},
		{"(A:Dragon) -fires->[M2 top 3 left] (B:Dragon)", 3, 0, "-1", "at least 1"},
		{"(A:Dragon) ge1(-fires-> (B) | -freezes-> (C) | <-owns- (D))", 2, 0, "2", "ge2("},
		{"(A:Dragon) path(≤ 3; rels fires ≤ 1, freezes) (B:Dragon)", 2, 1, "2", "fires ≤ 2"},
	} {
		r, err := set(named(t, c.pattern, c.element, c.constant), c.text)
		got := fmt.Sprint(err)
		if err == nil {
			got = notation.Format(r.Named())
			if r.Parameter("x") == nil {
				t.Errorf("%s lost its parameter", got)
			}
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s with %q: got %s, want %s", c.pattern, c.text, got, c.want)
		}
	}
}

func TestTextIsNeverReadAsAnExpression(t *testing.T) {
	r := named(t, "(A:Horse) {1: name = 'a'}", 2, 0)
	pieces := []string{"'", `"`, "`", "’", "‘", "{1}", "$(1)", " || ", `\`, ")", "name", "\n", "é", ".."}
	testkit.Property(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 8).Draw(t, "pieces"), "")
		after, err := set(r, text)
		if err != nil || after.Elements[2].Con.Right.Value.Text() != unitext.Normal(text) {
			t.Fatal(text, err)
		}
	})
}

func TestAnEditInAnotherToolIsWarnedOf(t *testing.T) {
	for expression, want := range map[string]string{
		"weight + 7 * 2": "cannot be set",
		"weight + 7.5":   "",
		"name || 'a'":    "was of type int when it was named, and is now string",
	} {
		p := named(t, "(A:Horse) {1: weight + 1}", 2, 0).Pattern.Clone()
		p.Element(2).Expr = expression
		r := check.Check(p, demoSchema())
		if got := fmt.Sprint(r.Problems); !r.Valid() || !strings.Contains(got, want) || want == "" && got != "[]" {
			t.Errorf("%s: got %s, want %q", expression, got, want)
		}
	}
}
