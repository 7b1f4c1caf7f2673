package check_test

import (
	"fmt"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

var faultless = []string{
	"(A) all()",
	"(A) <-knows- (B)",
	"(~A) -owns->[A2{1}] (~B)",
	"(A:0) -saw-> (B) <-saw- (C in Null,Person)",
	"(A:Person#p1) all(O -owns->[A1{1} per left of right] (B) | {1: ${1} ≤ 2} | {2: age})",
	"(A:Horse) some({1: age > 9} | {1: age < 3})",
	"(A:Person) some[A3{2} per left distinct ${1} > 1]({1: marks.el} | {3: ${1} = 1} | {4: ${1} > 2})",
	"(A) some[A3{2} per left max ${1}](-owns->[{1: n}] (B) | -knows- (C))",
	"(A) all[A3{1} per left distinct ⟨1⟩](O -likes-> (B as 1))",
	"(A) all(O -owns->[{1: n}] (B) | O -knows-[{2: n > ${1}}] (C))",
	"(A:Person) all({1: age < ${3}} | O -owns->[{2: n > ${1}}; {3: n}] (B))",
	"(A) -owns->[none({1: n = 1} | {2: n = 2}); A2{3} per left > 1] (B)",
	"(A) X -owns-> (B) <-saw-[A2{1} per left > 2] (C)",
	"(A) all(-knows-[A3{1} per left avg n] (~B) | -knows- (C) {2: age > ${1}})",
	"(A:Person) all({1: age} | path(∈ [1 .. ${1}]) (B) | path(> 2; shortest) (C))",
	"(A) path(≤ 5; row: S..T (S) -knows- (T); row: S..T (S:Horse) -likes-> (M) -likes-> (T)) (B)",
	"(A) path(≤ 5; row ≥ 2: S..T (S) all(-owns-> (C) | -child-> (T))) (B) -owns-> (C)",
}

func TestWhatThePaperAllowsPassesWithoutAWord(t *testing.T) {
	for _, text := range faultless {
		if problems := checked(text).Problems; len(problems) > 0 {
			t.Errorf("%s: %v", text, problems)
		}
	}
}

func TestPatternsThatCanNeverMatchGetAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"(A) some(O -owns-> (B))": "some has too few counted branches",
		"(A) notall(-owns-> (B))": "notall has too few counted branches",
		"(A:Horse) all({1: age ≥ 5} | {2: age < 5})": "no value passes both this constraint and that " +
			"of element 3",
		"(A:Horse) all({1: color = grey} | {2: color = white})": "no value passes both",
		"(A) {1: 1 > 2}":                                      "always false",
		"(A) -owns->[A2{1} per left = 0] (B)":                 "what it counts is in every row",
		"(A) O -owns->[A1{1} per left of right < 1] (B)":      "a count of zero passes no constraint but = 0",
		"(A) -knows- (B) -knows- (C) where A<B, B≤C, C<A":     "both before and after",
		"(A:Person#p1) -knows- (B:Person#p1) where A≠B":       "the same concrete entity",
		"(A) all(-owns-> (B) | X -owns-> (B))":                "forbids the relationship that element 3 requires",
		"(A:Horse) all(-(as 1)- (B:Horse) | -(not ⟪1⟫)- (B))": "too few types",
		"(A:Town) path(≤ 3; rels knows) (B)":                  "no relationship that it allows can end at Town",
		"(A) path(< 1) (B)":                                   "at least one relationship",
		"(A) path(≤ 3; row: S..S (S)) (B)":                    `"other" is off`,
		"(A) -owns-> (B in Horse,Town)":                       "Town is listed, but can never match here",
	} {
		if r := checked(text); !r.Valid() || len(r.Problems) != 1 || !strings.Contains(r.Problems[0].String(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, r.Problems, want)
		}
	}
}

func TestAnAnswerThatDependsOnTheOrderOfBranchesGetsAWarning(t *testing.T) {
	for text, warned := range map[string]bool{
		"(A) all(O -owns-> (B) | O -saw-> (B))":                   true,
		"(A) all(some(-owns-> (B)) | some(-saw-> (C))) where B≠C": true,
		"(A) all(O -owns-> (B) | O -saw-> (B) | -likes-> (B))":    false,
		"(A) some(-owns-> (B) | -saw-> (B))":                      false,
		"(A) all(O -likes-> (B) X <-saw- (C) | O <-knows- (C))":   true,
		"(A) all(-owns-> @1 (B) O -likes-> (C) | -saw-> @1)":      false,
	} {
		if got := fmt.Sprint(checked(text).Problems); strings.Contains(got, "order of the branches") != warned {
			t.Errorf("%s: %s", text, got)
		}
	}
}

func TestMisspeltKeysGetAWarning(t *testing.T) {
	p, err := notation.ReadJSON([]byte(`{"nonIdentical": [["A", "B"]], "striate": {}, "elements": [
		{"elNum": 0, "type": "Start", "next": 1}, {"elNum": 1, "type": "Untyped", "eTag": "A", "etypes": [1]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	want := `[element 0: warning: the pattern's key "nonIdentical" is ignored; did you mean "nonidentical"? ` +
		`element 1: warning: the key "etypes" means nothing here and is ignored]`
	if got := fmt.Sprint(check.Check(p, village.Schema).Problems); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAPatternOfAnotherSchemaIsMarkedAndKeptWhole(t *testing.T) {
	p := notation.Must("(A:1) all(-77-> (B:88) | {1: $(9) > 1})")
	p.Schema = "Harbour"
	r := check.Check(p, village.Schema)
	var marked []ast.ID
	for _, problem := range r.Problems {
		marked = append(marked, problem.Element)
	}
	if fmt.Sprint(marked) != "[0 3 4 5]" || r.Valid() || notation.Format(r.Canonical()) != notation.Format(p) {
		t.Errorf("%v\n%s", r.Problems, notation.Format(r.Canonical()))
	}
}

func TestTypesAreInferred(t *testing.T) {
	for text, want := range map[string]string{
		"(A)":                                          "[1 2 3 4]",
		"(A) X -owns-> (B)":                            "[1 3] [1] [2]",
		"(A) -saw-> (B)":                               "[1 0] [4] [2 0]",
		"(A) -saw-> (B) {1: name}":                     "[1 0] [4] [2]",
		"(A) -saw-> (B) where A≠B":                     "[1] [4] [2]",
		"(A:Person) --> (B:Person)":                    "[1] [3 6] [1]",
		"(A:Person) -(not likes)- (B:Person)":          "[1] [2 6] [1]",
		"(A) -likes-> (B) -trades- (C)":                "[1] [3] [1] [5] [3]",
		"(A) -- (A)":                                   "[1 2] [2 3 6] [1 2]",
		"(A) path(≤ 2; rels owns>) (B)":                "[1 3] [2]",
		"(A:Guild) -- (B as 1) -- (C in Town,⟨1⟩)":     "[3] [1 5] [1 2] [1 2 3 4 6 7] [1 2 4]",
		"(A) some(-owns-> (B) | O -likes-> (C:Horse))": "[1 3] [1] [2] [3] [2]",

		"(A) O -owns-> (B)":                        "[1 2 3 4] [1] [2]",
		"(A) O -saw-> (B:Horse)":                   "[1 2 3 4 0] [4] [2]",
		"(A) O -knows- (B) -knows- (A:Person)":     "[1 2 3 4] [2] [1] [2] [1]",
		"(A) some(-owns-> (B) | -lives-> (C))":     "[1 3] [1] [2] [7] [4]",
		"(A) some(<-owns- (B) | <-lives- (C))":     "[2 4] [1] [1 3] [7] [1]",
		"(A) some(-lives-> (B) | {1: name = 'a'})": "[1 2 3 4] [7] [4]",
		"(A) some(X -owns-> (B) | N <-lives- (C))": "[1 3 4] [1] [2] [7] [1]",
		"(A) none(-owns-> (B) | -likes-> (C))":     "[1] [1] [2] [3] [1 2]",
		"(A) some(-owns-> @1 (B) | -knows- @1)":    "[1 3] [1] [1 2] [2]",
		"(A) all(<-owns- (B) | O -likes-> (C))":    "[2] [1] [1 3] [3] [2]",

		"(A) some(all(-knows- (B) | {1: born is null}) | <-owns- (C))": "[1 2] [2] [1] [1] [1 3]",
		"(A) path(≤ 1; other; row = 0: S..S (S) -lives-> (A)) (B)":     "[1 2 3 4] [1] [7] [4] [1 2 3 4 0]",
	} {
		r := checked(text)
		var got []string
		for _, e := range r.Pattern.Elements {
			if e.Kind.IsEntity() || e.Kind == ast.Rel {
				got = append(got, fmt.Sprint(r.Elements[e.ID].Types))
			}
		}
		if strings.Join(got, " ") != want || !r.Valid() {
			t.Errorf("%s: got %s, want %s; %v", text, got, want, r.Err())
		}
	}
}

func TestTheLinesOfAPathPattern(t *testing.T) {
	for text, want := range map[string]string{
		"S..S (S) -knows- (T)":                                    "",
		"S..T (S) -knows- (M) -child-> (T)":                       "knows child",
		"S..T (T) -knows- (M) -child-> (S)":                       "<child <knows",
		"S..T (M) all(-knows- (S) | -child-> (T))":                "<knows child",
		"S..T (S) some(-knows- @1 (T) | -child-> @1)":             "knows, child",
		"S..T (S) all(-knows- (T) | -child-> (T))":                "knows, child",
		"S..T (S) -knows- (T) -child-> (S)":                       "knows, <child",
		"S..T (S) all(-knows- (T) | N -child-> (T))":              "knows",
		"S..T (S) all(-owns-> (C) | -child-> (T) -saw-> (C))":     "child",
		"S..T some((S) -knows- (T) | (T) -saw-> (M) <-owns- (S))": "knows, <owns <saw",
	} {
		r := checked("(A) path(≤ 4; other; row = 1: " + text + ") (B)")
		var lines []string
		for _, line := range r.Elements[3].Lines {
			var links []string
			for _, c := range line {
				links = append(links, map[bool]string{true: "<"}[c.Backward]+r.Elements[c.Link].Element.Type.Name)
			}
			lines = append(lines, strings.Join(links, " "))
		}
		if got := strings.Join(lines, ", "); got != want || !r.Valid() {
			t.Errorf("%s: got %q, want %q; %v", text, got, want, r.Err())
		}
	}
}

func TestABranchThatNoTypeFitsGetsAWarning(t *testing.T) {
	r := checked("(A) all(-knows- (B) | some(-owns-> (C) | <-owns- (D)))")
	want := "[element 8: warning: this can never match: it needs A to be Horse, " +
		"which the rest of the pattern rules out]"
	if got := fmt.Sprint(r.Problems); got != want {
		t.Errorf("got %s", got)
	}
}

func TestFactsAreFilledIn(t *testing.T) {
	r := checked(
		"(A) some[A1{1} of both; A2{2} per left](-owns->[some({3: n = 1} | {4: n}); {5: since}] @1 (B) {6: weight} | " +
			"X -saw-> @1 | none(O -knows- (C) | -likes-> (D)) | N -child-> (E) | path(≤ 3; " +
			"row: S..T (S) -- (M) -- (T)) (F))",
	)
	at := r.Elements
	got := fmt.Sprintln(
		r.Err(),
		at[2].Branches,
		at[3].Counted,
		at[4].Links,
		at[4].Per.Tags,
		at[6].Branches,
		at[6].Join,
		at[10].Host,
		at[12].Hidden,
		at[13].LeftTag,
		at[14].Hidden,
		at[17].Hidden,
		at[19].Hidden,
		at[23].Lines,
		at[28].Segment,
		r.Values[6].Units,
	)
	want := "<nil> [5 14 15 20 22] [[A B] [A C] [A E] [A F]] [5 16 22] [A] [7] " +
		"9 5 false B true false true [[{25 false} {27 false}]] 23 Kg\n"
	if got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestScopeOffersCommonPropertiesAndVisibleTags(t *testing.T) {
	scope := checked("(A) all(-likes-> (B) | -knows-[{1: n}] (C) | X -owns->[{2: n}] (D))").Scope(4)
	var got []string
	for _, property := range scope.Properties {
		got = append(got, fmt.Sprint(property.Name, property.Number))
	}
	_, _, visible := scope.Tag(1)
	_, _, negated := scope.Tag(2)
	if fmt.Sprint(got) != "[name1 age0]" || visible != nil || negated == nil {
		t.Errorf("%v, %v, %v", got, visible, negated)
	}
}

func TestCanonicalUsesNumbersAndSymbols(t *testing.T) {
	given := "(A:Person) -owns->[A3{2} per left,since sum n >= 3] (B in Horse) all({1: color != white} | path(<= 2; " +
		"rels likes <= 1) (C))"
	want := "(A:1) -1->[A3{2} per left,$(2) sum $(1) ≥ 3] (B in 2) all({1: $(2) ≠ #color(2)} | path(≤ 2; " +
		"rels 3 ≤ 1) (C))"
	if got := notation.Format(checked(given).Canonical()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestNamedUsesNamesForNumbers(t *testing.T) {
	given := "(A:0) -4->[{2: $(1) > 1}] (B in 2) all({1: $(2) ≠ #color(2)} | path(≤ 2; rels 3) (C))"
	want := "(A:0) -saw->[{2: n > 1}] (B in Horse) all({1: color ≠ white} | path(≤ 2; rels likes) (C))"
	if got := notation.Format(checked(given).Named()); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func BenchmarkCheck(b *testing.B) {
	p := notation.Must(
		"(A:Person) all({3: age > 30} | -owns->[A1{2} per left of right ≥ 5] (B:Horse) {1: color = white} | " +
			"X -knows- (C) -lives-> (D))",
	)
	b.ReportAllocs()
	for b.Loop() {
		check.Check(p, village.Schema)
	}
}

func TestAConcreteEntityThatTheGraphLacksOrCallsOtherwiseIsNamed(t *testing.T) {
	lookUp := func(_ int, id string) (string, bool) { return "Zoë", id == "p1" }
	for text, want := range map[string]string{
		`(A:Person#p1)`:       `[]`,
		`(A:Person#p1 "p1")`:  `[]`,
		`(A:Person#p1 "ZOE")`: `[]`,
		`(A:Person#p1 "Ada")`: `[element 1: warning: the Person with id "p1" was "Ada" when this was saved, ` +
			`and is now "Zoë": it may be another]`,
		`(A:Horse#h7 "Maple")`: `[element 1: warning: the graph has no Horse "Maple" (id "h7")]`,
	} {
		r := check.OnGraph(notation.Must(text), village.Schema, lookUp)
		if got := fmt.Sprint(r.Problems); got != want || !r.Valid() {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
