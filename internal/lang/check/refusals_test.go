package check_test

import (
	"os"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

func checked(text string) *check.Report { return check.Check(notation.Must(text), village.Schema) }

// Each pattern in the file has exactly one fault, whose text starts as given.
func refusals(tb testing.TB) map[string]string {
	data, err := os.ReadFile("testdata/refusals.txt")
	if err != nil {
		tb.Fatal(err)
	}
	cases := map[string]string{}
	for line := range strings.Lines(string(data)) {
		if text, want, isCase := strings.Cut(strings.TrimRight(line, "\r\n"), " ⇒ "); isCase {
			cases[text] = want
		}
	}
	return cases
}

func TestEachRuleRefusesItsPattern(t *testing.T) {
	for text, want := range refusals(t) {
		var faults []string
		for _, problem := range checked(text).Problems {
			if !problem.Warning {
				faults = append(faults, problem.String())
			}
		}
		// R1 under a path also lacks a property to read.
		if len(faults) == 0 || !strings.HasPrefix(faults[0], want) || len(faults) > 1 && !strings.Contains(want, "R1") {
			t.Errorf("%s\ngot  %q\nwant %s", text, faults, want)
		}
	}
}

func TestBrokenPointersAreRefused(t *testing.T) {
	for want, damage := range map[string]func(p *ast.Pattern){
		"element 2: it points to element 9, which does not exist": func(p *ast.Pattern) { p.Element(2).Next[0] = 9 },
		"element 3: it points back to element 1":                  func(p *ast.Pattern) { p.Element(3).Next[0] = 1 },
		"element 4: several elements point to it":                 func(p *ast.Pattern) { p.Element(5).Next[0] = 4 },
		"element 5: nothing leads from the start": func(p *ast.Pattern) {
			p.Element(2).Next = []ast.ID{3}
		},
		"element 4: two elements have this number": func(p *ast.Pattern) { p.Element(6).ID = 4 },
		"element 0: a pattern begins with a Start": func(p *ast.Pattern) { p.Elements = p.Elements[1:] },
		"element 1: only a quantifier has several": func(p *ast.Pattern) {
			p.Element(1).Next = []ast.ID{2, 5}
		},
		`unknown element type "Type"; did you mean "Typed"?`: func(p *ast.Pattern) { p.Element(4).Kind = "Type" },
		`element 2: unknown quantifier "any"`: func(p *ast.Pattern) {
			p.Element(2).Quantifier.Kind = "any"
		},
		`element 3: dir must be`: func(p *ast.Pattern) { p.Element(3).Dir = "" },
	} {
		p := notation.Must("(A) all(-owns-> (B) | -knows- (C))")
		damage(p)
		if err := check.Check(p, village.Schema).Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCombinersCannotRepeatAPatternWithoutBound(t *testing.T) {
	text := "(Z)"
	for _, name := range strings.Split("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMN", "") {
		text = "(T" + name + ") all(-knows- @" + name + " " + text + " | -likes- @" + name + ")"
	}
	if err := checked(text).Err(); err == nil || !strings.Contains(err.Error(), "which is the limit") {
		t.Errorf("got %v", err)
	}
}

func TestEveryFaultIsListedAtOnceWithACaret(t *testing.T) {
	got := checked(
		"(A:Person) all({1: 1 + agee > 3} | -owns-> (B:Hors) | ge3(-knows- (C) | {2: name = 1}))",
	).Err().Error()
	for _, want := range []string{
		"element 3: ", `did you mean "age"?`, "\n    1 + agee\n        ^^^^\n",
		"element 5: ", "element 6: ", "element 9: ",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestControlCharactersInFaultsAreMadeVisible(t *testing.T) {
	if got := checked(
		"all((A:Person) {1: a\x1b[2J]} | (B\x07:Horse) | (B\x07:Town))",
	).Err().Error(); strings.ContainsAny(
		got,
		"\x1b\x07",
	) {
		t.Errorf("%q", got)
	}
}
