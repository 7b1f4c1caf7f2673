package check_test

import (
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/village"
)

func checked(text string) *check.Report { return check.Check(notation.Must(text), village.Schema) }

// Each pattern has exactly one fault, whose text starts as given.
var refusals = map[string]string{
	// Structure
	"":                                   "element 0: the pattern is empty",
	"(A) (B)":                            "element 2: an entity cannot stand right of an entity",
	"(A) -owns->":                        "element 2: a relationship needs an entity",
	"all((A) | -owns-> (B))":             "element 3: a relationship cannot stand right of a quantifier",
	"(A) all((B))":                       "element 3: an entity cannot stand right of a quantifier",
	"(A) {1: name} -owns-> (B)":          "element 3: a relationship cannot stand right of an entity's expression",
	"(A) path(≤ 2)[{1: 1}] (B)":          "element 3: a relationship's expression cannot stand below a path",
	"(A) -owns->[A2{1}; {2: n}] (B)":     "element 4: a relationship's expression cannot stand below an aggregator",
	"(A) X all(-owns-> (B))":             "element 2: a quantifier takes no wrapper but O",
	"O (A)":                              "element 1: an entity takes no wrapper",
	"(A) {0: name}":                      "element 2: an entity's expression needs a tag",
	"(A:Person#)":                        "element 1: a concrete entity needs an id",
	"(~A) X -owns-> (B)":                 "element 1: the pattern reports nothing",
	"(~A) -owns->[M2 top 1 left] (~B)":   "element 1: the pattern reports nothing",
	"(A) -owns-> (B) where A≠Z":          `element 1: nonidentical names "Z"`,
	"(A) where A<A":                      "element 1: order compares A with itself",
	"(A) -owns->[M2 top 1 left > 1] (B)": "element 3: an element of type M2 takes no constraint",
	"(A) -owns->[M2 top 0 left] (B)":     "element 3: k cannot be 0",
	"(A) -owns->[all({1: n = 1})] (B)":   "element 3: there is no horizontal all",
	"(A) -owns->[some({1: n = 1}; A2{2} | {3: n = 2})] (B)": "element 5: an aggregator cannot stand in a branch",

	// Quantifiers
	"none((A) | (B))":                                        "element 1: a pattern cannot start with the none",
	"O all((A))":                                             "element 1: the quantifier that starts a pattern cannot be optional",
	"(A) eq0(-owns-> (B) | -knows- (C))":                     "element 2: 0 is out of range",
	"(A) gt2(-owns-> (B) | -knows- (C))":                     "element 2: 2 is out of range",
	"(A) lt1(-owns-> (B) | -knows- (C))":                     "element 2: 1 is out of range",
	"(A) ge1(-owns-> (B) | O -knows- (C) | {1: name})":       "element 2: ge needs 2 or more counted branches, and has 1",
	"(A) range1..3(-owns-> (B) | -knows- (C))":               "element 2: 3 is out of range",
	"(A) range1..1(-owns-> (B) | -knows- (C))":               "element 2: 1 is out of range",
	"(A) notrange2..3(-- (B) | -- (C) | -- (D))":             "element 2: notrange needs 4 or more",
	"(A) -owns->[eq3({1: n = 1} | {2: n > 1} | {3: n})] (B)": "element 3: 3 is out of range",

	// Types
	"(A:Persn) {1: age > 1}":                    `element 1: the schema has no entity type "Persn"; did you mean "Person"?`,
	"(A) -own->[{1: n}] (B)":                    `element 2: the schema has no relationship type "own"; did you mean "owns"?`,
	"(A:Person) <-owns- (B:Horse)":              `element 2: the schema has no "owns" from Horse to Person; it runs the other way`,
	"(A:Town) X -owns-> (B:Horse)":              `element 2: the schema has no "owns" from Town to Horse`,
	"(A:Person) -owns-> (B not Horse)":          "element 3: no type is left for B",
	"(A:Person) -(in knows)-> (B:Person)":       "element 2: no type is left for this relationship",
	"(A:Town) -- (B:Horse)":                     "element 2: no type is left for this relationship",
	"(A) -owns-> (A)":                           "element 2: the schema has no",
	"all((A:Person) | (A:Horse))":               "element 3: A is one entity, which cannot be both Person and Horse",
	"all((A:Person#p1) | (A:Person#p2))":        "element 3: A is one entity, which cannot have both the ids",
	"(A in Town) path(≤ 2; rels owns) (B)":      "element 2: no type is left for A",
	"(A) -owns-> (B as 1) <-owns- (C in ⟨1⟩)":   "element 5: no type is left",
	"(A) -owns-> (B as 1) <-owns- (C as 1)":     "element 5: ⟨1⟩ is already defined by element 3",
	"(A in ⟨1⟩)":                                "element 1: ⟨1⟩ is not defined",
	"(A in ⟨1⟩ as 1)":                           "element 1: ⟨1⟩ refers to itself",
	"(A) all(O -- (B as 1) | -- (C in ⟨1⟩))":    "element 6: ⟨1⟩ is defined in an optional part",
	"(A) some(-(as 1)- (B) | -(in ⟪1⟫)- (C))":   "element 5: ⟪1⟫ is defined in a branch",
	"(A) all(X -(as 1)- (B) | -(not ⟪1⟫)- (C))": "element 5: ⟪1⟫ is defined right of a negator",
	"(A) N -(as 1)- (B) -(in ⟪1⟫)- (C)":         "element 4: ⟪1⟫ has no value",
	"(A as 1) {1: ⟨1⟩ = 2}":                     "element 2: ⟨1⟩ can be used only",

	// Null entities
	"(A:0#x) -saw-> (B)":                        "element 1: A cannot be a Null entity, or name that type: it is concrete",
	"(A:0)":                                     "element 1: A cannot be a Null entity",
	"(A) -saw-> (B:0) -saw-> (C)":               "element 3: B cannot be a Null entity",
	"(A:0) all(-saw-> (B))":                     "element 1: A cannot be a Null entity",
	"(A) some(-saw-> @1 (B:0) | -saw-> @1)":     "element 5: B cannot be a Null entity",
	"(A) -saw->[A1{1} per left of right] (B:0)": "element 4: B cannot be a Null entity, or name that type: it is aggregated",
	"(A) -saw-> (B in Null,Horse) where A≠B":    "element 3: B cannot be a Null entity, or name that type: its tag is used again",
	"(A) -owns-> (B not Null)":                  "element 3: B cannot be a Null entity, or name that type: its link cannot end at one",
	"(A:0) -owns-> (B:Horse)":                   `element 2: the schema has no "owns" from Null`,
	"(A) path(≤ 2; entities Null) (B)":          "element 2: a path cannot pass through a Null entity",

	// Expressions and their tags
	"(A:Person#p1) {1: age > 3}":                                                           "element 2: an expression of a concrete entity takes no constraint",
	"(A) -owns-> (B) {1: ${2}}":                                                            "element 4: {2} is not defined",
	"(A) {1: ${1} > 2}":                                                                    "element 2: {1} is not defined",
	"(A:Person) {1: age + ${1}}":                                                           "element 2: {1} refers to itself",
	"(A:Person) all({1: ${2}} | {2: ${1}})":                                                "element 3: circular reference: elements 3 and 4",
	"(A:Person) all({1: age} | {1: name})":                                                 "element 4: {1} is already defined by element 3",
	"(A:Person) all({1: age} | -knows- (B) {1: age})":                                      "element 6: {1} is already defined by element 3",
	"(A) -owns->[A2{1}; A2{1}] (B)":                                                        "element 4: {1} is already defined by element 3",
	"(A) N -owns->[{1: n}] (B) {2: age = ${1}}":                                            "element 5: {1} is defined among the expressions of a link that must be missing",
	"(A) -owns->[some({1: n = 1} | {2: n = ${1}})] (B)":                                    "element 5: {1} is defined in a branch of a horizontal",
	"(A:Person) none(-owns-> (B) {1: age} | {2: age = ${1}})":                              "element 6: {1} is defined right of a negator or of none",
	"(A) all(some(-owns->[{1: n}] (B)) | -knows-[A3{2} per left sum ${1}] (C))":            "element 8: {1} is defined in a branch",
	"(A) -owns->[{1: n > ${2}}; A3{2} per left avg n] (B)":                                 "element 3: circular reference: elements 3 and 4",
	"(A) all(O -owns->[{1: n}; {2: n > ${3}}] (B) | O -knows-[{3: n}; {4: n > ${1}}] (C))": "element 5: circular reference",
	"(A) all[A1{1} per left of B](O -owns-> (B) {2: age > ${1}})":                          "element 3: circular reference",

	// Aggregators
	"(A) X -owns->[A2{1}] (B)":                                          "element 3: an aggregator cannot stand under a negated link",
	"(A) N -owns->[M2 top 1 left] (B)":                                  "element 3: M2 cannot stand under a link that must be missing",
	"(A) none[A2{1} per left](-owns-> (B))":                             "element 3: A2 counts relationships or paths, and none",
	"(A) path(≤ 2)[R1 top 1 by 1] (B)":                                  "element 3: R1 ranks relationships",
	"(A) -owns->[R1 top 1 by ${1}] (B) {1: age}":                        "element 3: R1 ranks by an expression that reads a property",
	"(A) -owns->[M3 top 1 left by ${1}] (B) {1: color}":                 "element 3: values of type color have no order",
	"(A) -owns->[M2 top 1] (B)":                                         "element 3: M2 needs something to rank",
	"(A) -owns->[A1{1} per left] (B)":                                   "element 3: A1 needs entities to count",
	"(A) -owns->[A1{1} of A + A*B] (B)":                                 "element 3: the products that it counts must all have the same",
	"(A) -owns->[A1{1} per both of right] (B)":                          "element 3: it groups by B, so it cannot also count B",
	"(A) -owns->[M1 top 1 left by A] (B)":                               "element 3: it ranks A, so it cannot also count A",
	"(A) -owns->[M2 per A top 1 left] (B)":                              "element 3: it groups by A, so it cannot also rank A",
	"(A) -owns->[A1{1} of Z] (B)":                                       `element 3: the aggregator names "Z"`,
	"start[A1{1} per left of A] (A)":                                    "element 1: ← stands for the entity on the left",
	"(A) all[A2{1} per right](-owns-> (B) | -- (C))":                    "element 3: → could be B or C",
	"(A) -owns->[A1{1} of C] (B) X <-saw- (C)":                          "element 3: C has no value here",
	"(A) some(-owns->[A1{1} of C] (B) | -knows- (C))":                   "element 4: C has no value here",
	"(A) -likes->[A2{1} per marks.el] (B)":                              "element 3: to group or rank by a multivalued expression",
	"(A) -knows-[A3{2} per both min ${1}] (B) {1: age}":                 "element 3: a property of B cannot be aggregated per B",
	"(A) -knows-[A3{2} per left avg n < ${1}] (B) {1: age}":             "element 3: {2} is a property of A that aggregates over B",
	"(A) -knows-[A3{2} per left avg n] (B) {1: age < ${2}}":             "element 5: {2} is a property of A that aggregates over B",
	"(A) all({1: age < ${2} + 1} | -knows-[A3{2} per right max n] (B))": "element 3: {2} is a property of B that aggregates over A",

	// Paths
	"(A) path() (B)":                                           "element 2: a path needs an upper bound",
	"(A) path(≠ 2) (B)":                                        "element 2: a path needs an upper bound",
	"(A) path(?≤ 2) (B)":                                       "element 2: a path needs an upper bound",
	"(A) path(≤ 0) (B)":                                        "element 2: a path's length is compared with whole numbers of 1 or more",
	"(A) path(≤ 2.5) (B)":                                      "element 2: a path's length is compared with whole numbers",
	"(A) N path(shortest) (B)":                                 "element 2: a negated path cannot be shortest",
	"(A) path(≤ 2; row: S..T (S) N -knows- (T)) (B)":           "element 3: no links lead from the terminal S to T",
	"(A) all(<-lives- (B) | some(-owns-> (C) | -likes-> (D)))": "element 1: no type is left for A",
	"(A:Town) O -owns-> (B:Horse)":                             `element 2: the schema has no "owns" from Town to Horse`,
	"(A) path(≤ 2; row: S..T (S) X -knows- (T)) (B)":           `element 3: the terminal "T" must be an entity of this path pattern`,
	"(A) path(≤ 2; other; row: S..S (S:Horse) {1: age}) (B:Horse) {2: age = ${1}}": "element 7: {1} is defined in a path pattern",
}

func TestEachRuleRefusesItsPattern(t *testing.T) {
	for text, want := range refusals {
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
		"element 5: nothing leads from the start":                 func(p *ast.Pattern) { p.Element(2).Next = []ast.ID{3} },
		"element 4: two elements have this number":                func(p *ast.Pattern) { p.Element(6).ID = 4 },
		"element 0: a pattern begins with a Start":                func(p *ast.Pattern) { p.Elements = p.Elements[1:] },
		"element 1: only a quantifier has several":                func(p *ast.Pattern) { p.Element(1).Next = []ast.ID{2, 5} },
		`unknown element type "Type"; did you mean "Typed"?`:      func(p *ast.Pattern) { p.Element(4).Kind = "Type" },
		`element 2: unknown quantifier "any"`:                     func(p *ast.Pattern) { p.Element(2).Quantifier.Kind = "any" },
		`element 3: dir must be`:                                  func(p *ast.Pattern) { p.Element(3).Dir = "" },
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
	got := checked("(A:Person) all({1: 1 + agee > 3} | -owns-> (B:Hors) | ge3(-knows- (C) | {2: name = 1}))").Err().Error()
	for _, want := range []string{
		"element 3: ", `did you mean "age"?`, "\n    1 + agee\n        ^^^^\n", "element 5: ", "element 6: ", "element 9: ",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestControlCharactersInFaultsAreMadeVisible(t *testing.T) {
	if got := checked("all((A:Person) {1: a\x1b[2J]} | (B\x07:Horse) | (B\x07:Town))").Err().Error(); strings.ContainsAny(got, "\x1b\x07") {
		t.Errorf("%q", got)
	}
}
