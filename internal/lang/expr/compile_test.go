package expr

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/expr/internal/syntax"
	"striate/internal/lang/operator"
	"striate/internal/testkit"
	"striate/schema"
)

var evaluations = map[string]string{
	"2 + cargo * 2 - 2":                      "500",
	"-cargo % 100":                           "-50",
	"10 - 3 - 2":                             "5",
	"1-2":                                    "-1",
	"(100 + 200) × 3":                        "900",
	"cargo / 100.":                           "2.5f",
	"-1.78e-6":                               "-1.78e-06f",
	"3.days":                                 "3d",
	"1.5.hours":                              "1h 30min",
	"[8..10].set":                            "{8, 9, 10}",
	"(3...5.).low":                           "3f",
	"$(1).$(.1) ‖ ' ' || master.family":      "'Ida Voss'",
	"$(1).$(2)":                              "'Voss'",
	"`launch date`.year + LAUNCHED.Month":    "1995",
	"charter.since":                          "2001-01-01",
	"charter.till":                           "null",
	"(2018-04-05 .. 2018-05-05).since":       "2018-04-05",
	"(2018-04-05 .. 2018-05-05T00:00).$(.1)": "2018-04-05 00:00",
	"[1 .. null]":                            "null",
	"{1,} | {2,} & {3,} ^ {4,}":              "{1, 4}",
	"flags.list.invsort.at(1)":               "'PA'",
	"mates.el.given":                         "'Per'",
	"mates.el.family":                        "null",
	"max({charter.till, launched})":          "1990-05-17",
	"max(charter.till, launched)":            "null",
	`'it''s' ‖ "a\b" ‖ “c”`:                  `"it'sa\bc"`,
	"#hull(2)":                               "oak",
	"#hull(glass fibre)":                     "glass fibre",
	"`glass fibre`":                          "glass fibre",
	"now":                                    "1970-01-01 01:00",
	"-1d 2h":                                 "-1d 2h",
	"hull.length + risk.length":              "null",
	"hull ‖ '!'":                             "'oak!'",
	"null + 1":                               "null",
	"[0001-01-01 .. 9999-12-31].set.count":   "too large",
}

func TestExpressions(t *testing.T) {
	for source, want := range evaluations {
		if got := outcome(mustCompile(t, source)); got != want {
			t.Errorf("%s = %s, want %s", source, got, want)
		}
	}
}

func TestVastFansYieldTheirFirstValuesAtOnce(t *testing.T) {
	for _, source := range []string{"[1 .. 60].set.subset", "[1 .. 9223372036854775807].set.el"} {
		if values, err := evaluate(mustCompile(t, source)); err != nil || len(values) != 100 {
			t.Errorf("%s: %d values, %v", source, len(values), err)
		}
	}
}

func TestUnitsAreCarried(t *testing.T) {
	for source, want := range map[string]string{
		"cargo": "t", "-cargo + 1": "t", "cargo / 100.": "", "2 * cargo + 1": "",
		"cargo + beam": "", "cargo / beam": "t/m", "cargo / 100. * beam": "", "(cargo / 10).round": "",
		"cargo / beam * beam": "t", "beam * beam": "m·m", "1 / beam": "", "cargo / cargo": "", "beam.round": "m",
		"{cargo, 1}.avg": "t", "[cargo].count": "", "berth.dist(berth) / voyage.hours": "Km/h", "days(cargo)": "",
		"voyage.days": "days",
	} {
		if got := mustCompile(t, source).Units; got != want {
			t.Errorf("%s is in %q, want %q", source, got, want)
		}
	}
}

func TestFaultsPointAtTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"(cargo + 1", "(", "this ( is never closed"},
		{"cargo +", "", "a value is missing at the end"},
		{"1 + crago", "crago", `Ship has no property "crago"; did you mean "cargo"?`},
		{"$(99)", "$(99)", "Ship has no property 99"},
		{"cargo.rond", "rond", `unknown function "rond"; did you mean "round"?`},
		{"master.famly", "famly", `fullName has no sub-property or function "famly"; did you mean "family"?`},
		{"cargo.$(.1)", "$(.1)", "int has no sub-property 1"},
		{"cargo + 'a'", "+", "+ does not apply to int and string"},
		{"length(5)", "length", "length does not take (int); it takes (string)"},
		{"{1, 'a'}", "'a'", "string cannot stand together with int"},
		{"[oak .. steel]", "[oak .. steel]", "an interval needs ends that have an order, and hull has none"},
		{"date('990-13-45')", "'990-13-45'", `"990-13-45" is not a date; write a real day as YYYY-MM-DD`},
		{"99999999999999999999", "99999999999999999999", `"99999999999999999999" is too large for an int`},
		{"#hull(9)", "#hull(9)", `"9" is not a value of hull`},
		{"#hul(1)", "#hul(1)", `there is no categorical type "hul"; did you mean "hull"?`},
		{"'open", "'open", "the quote ' is never closed"},
		{"cargo > 5", ">", "'>' cannot stand inside an expression; a comparison belongs in the constraint"},
		{"1 + ${7}", "${7}", "{7} is not defined"},
		{"⟨1⟩ + 1", "⟨1⟩", "the type tag ⟨1⟩ can only be a whole expression, as in distinct ⟨1⟩"},
		{"`\x1b[2J`", "`\x1b[2J`", `Ship has no property "\x1b[2J"`},
		{strings.Repeat("(", 5000), "(", "the expression is nested more than the limit of 200 levels"},
		{"1" + strings.Repeat("+1", 5000), "+", "the expression is nested more than the limit of 200 levels"},
		{strings.Repeat(" ", syntax.MaxLength+1), "", "the expression is longer than the limit of 1048576 bytes"},
	} {
		_, err := Compile(c[0], scopeWith())
		fault, ok := errors.AsType[*Error](err)
		if !ok || fault.Source[fault.Start:fault.End] != c[1] || fault.Message != c[2] {
			t.Errorf("%.40s: got %.200v", c[0], err)
		}
	}
}

func TestConstraintsAreReadOrRefused(t *testing.T) {
	for _, c := range [][4]string{
		{"cargo", "!=", "1", "≠"},
		{"cargo", "not in", "[1 .. 2]", "∉"},
		{"flags", "contains", "'NO'", "∋"},
		{"flags", "contains", "{'NO'}", "⊇"},
		{"master.given", "Contains", "'d'", "⊇"},
		{"hull", "=", "cargo", "="},
		{"hull", "=", "oka", `"oka" is not a value of hull; did you mean "oak"?`},
		{"hull", "=", "'oka'", `"oka" is not a value of hull; did you mean "oak"?`},
		{"hull", "<", "'oak'", "< does not apply to hull, whose values have no order"},
		{"hull", "<", "master.given", "< does not apply to hull, whose values have no order"},
		{"hull", "<", "oak", "< does not apply to hull, whose values have no order"},
		{"hull", "=", "#risk(10)", "= cannot compare hull with risk; write a value by its name"},
		{"master.given", "=", "oak", `Ship has no property "oak"; put text in 'quotes'`},
		{"launched", ">", "1990", "> cannot compare date with int; write a date like 2020-01-31"},
		{"cargo", "⊳", "1", "⊳ does not apply to int"},
		{"master.given", "matches", "'(['", "not a valid regular expression: missing closing ]"},
		{"cargo", "containz", "1", `unknown operator "containz"; did you mean "contains"?`},
		{"cargo", "=", " ", "= needs a right side"},
		{"cargo", "is null", "1", `"is null" takes no right side`},
	} {
		constraint, err := CompileConstraint(mustCompile(t, c[0]).Type, operator.Comparison(c[1]), c[2], false,
			scopeWith())
		if err != nil && err.Error() != c[3] || err == nil && string(constraint.Op) != c[3] {
			t.Errorf("%q: got %+v, %v", c, constraint, err)
		}
	}
}

func TestOperatorsForATypeAreThoseThatCanCompile(t *testing.T) {
	for source, want := range map[string]string{
		"hull":    "= ≠ ∈ ∉ is null not null",
		"risk":    "= ≠ < ≤ > ≥ ∈ ∉ is null not null",
		"charter": "= ≠ ∈ ∉ ∋ ∌ ⊇ ⊉ ⊃ ⊅ ⊆ ⊈ ⊂ ⊄ is null not null",
	} {
		var symbols []string
		for _, o := range OperatorsFor(mustCompile(t, source).Type) {
			symbols = append(symbols, string(o.Symbol))
		}
		if got := strings.Join(symbols, " "); got != want {
			t.Errorf("%s takes %s", source, got)
		}
	}
}

func TestSpellings(t *testing.T) {
	hull := testSchema.DataTypeNamed("hull")
	for _, c := range []struct {
		expected                           *schema.Type
		source, canonical, named, readable string
	}{
		{nil, "master.given || {1}", "$(1).$(.1) ‖ ${1}", "master.given ‖ {1}", "master.given ‖ {1}"},
		{nil, "$(1).$(1).TOLOWER", "$(1).$(.1).toLower", "master.given.toLower", "master.given.toLower"},
		{nil, "$(4) - date('970-1-1')", "$(4) - date('0970-01-01')", "`launch date` - 0970-01-01",
			"launch date - 0970-01-01"},
		{nil, "now - 90min", "now() - duration('PT1H30M')", "now() - 1h 30min", "now() - 1h 30min"},
		{nil, "duration('P1Y').days", "duration('P1Y').days", "duration('P1Y').days", "1y.days"},
		{hull, "{oak, #hull(3)}", "{#hull(2), #hull(3)}", "{oak, `glass fibre`}", "{oak, glass fibre}"},
		{hull, "cargo", "#hull(4)", "#hull(cargo)", "cargo"},
		{nil, "<<2>>", "⟪2⟫", "⟪2⟫", "⟪2⟫"},
		{nil, "$(99) + $(3) + ${9}", "$(99) + $(3) + ${9}", "$(99) + cargo + {9}", "$(99) + cargo + {9}"},
		{nil, "($(3)", "($(3)", "($(3)", "($(3)"},
	} {
		scope := scopeWith(operand(t, "'a'"))
		got := [3]string{
			Canonical(c.source, c.expected, scope), Named(c.source, c.expected, scope),
			Readable(c.source, c.expected, scope),
		}
		if got != [3]string{c.canonical, c.named, c.readable} {
			t.Errorf("%s: got %q", c.source, got)
		}
	}
}

func TestTagsAreFoundOutsideText(t *testing.T) {
	const source = "${2} + {10} * '${3}'.length + {4,}.sum + ${2} ?"
	if got := Tags(source); !slices.Equal(got, []int{2, 10}) {
		t.Errorf("tags are %v", got)
	}
}

func TestCompletion(t *testing.T) {
	for typed, want := range map[string]string{
		"1 + car":                "1 + cargo",
		"lau":                    "`launch date`",
		"`launch d":              "`launch date`",
		"master.":                "master.given | master.family",
		"2 * (launched + 1d).ye": "2 * (launched + 1d).year | 2 * (launched + 1d).yearsSinceEpoch",
		"max(1, flags.co":        "max(1, flags.count",
		"berth.":                 "berth.dist(",
		"charter.s":              "charter.since | charter.set",
		"1 + {":                  "1 + {1}",
		"no":                     "now()",
		"'car":                   "",
		"cargo ":                 "",
		".":                      "",
		"nothing.":               "",
	} {
		var got []string
		for _, c := range Complete(typed+")", len(typed), nil, scopeWith(operand(t, "1")), 1, 2) {
			got = append(got, typed[:c.Start]+c.Text)
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("%s: got %q", typed, got)
		}
	}
}

// expressionsIn collects every "expr" and "exprs" of a pattern's JSON.
func expressionsIn(key string, raw json.RawMessage, found map[string]bool) {
	var text string
	var list []json.RawMessage
	var object map[string]json.RawMessage
	switch {
	case json.Unmarshal(raw, &text) == nil && strings.HasPrefix(key, "expr") && text != "":
		found[text] = true
	case json.Unmarshal(raw, &list) == nil:
		for _, item := range list {
			expressionsIn(key, item, found)
		}
	case json.Unmarshal(raw, &object) == nil:
		for key, item := range object {
			expressionsIn(key, item, found)
		}
	}
}

func TestEveryExpressionOfTheAuthorAndOfTheConformanceCasesParses(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t), "*", "patterns", "*.json"))
	found := map[string]bool{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		expressionsIn("", data, found)
	}
	if len(found) < 100 {
		t.Fatalf("only %d expressions in %d files", len(found), len(paths))
	}
	for source := range found {
		if _, err := syntax.Parse(source); err != nil {
			t.Errorf("%s: %s", source, err.Message)
		}
	}
}

// FuzzCompile checks that nothing panics, that a fault lies within the text, and that respelling keeps the meaning.
func FuzzCompile(f *testing.F) {
	for source := range evaluations {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		scope := scopeWith(operand(t, "[1, 2]"))
		Complete(source, len(source)/2, nil, scope, 1)
		Tags(source)
		node, err := Compile(source, scope)
		if fault, ok := errors.AsType[*Error](err); ok {
			_ = fault.Source[fault.Start:fault.End]
			Readable(source, nil, scope)
			return
		}
		outcome(node, operand(t, "[1, 2]").Value)
		for _, respelled := range []string{Canonical(source, nil, scope), Named(source, nil, scope)} {
			if again, err := Compile(respelled, scope); err != nil || !again.Equal(node) {
				t.Errorf("%q became %q, which differs: %v", source, respelled, err)
			}
		}
	})
}

func TestQuotedNamesAreCategories(t *testing.T) {
	for _, c := range [][3]string{
		{"hull", "=", "'Oak'"}, {"hull", "in", "{'steel', 'oak'}"}, {"grave", ">", "'slight'"},
		{"{oak,}", "contains", "'oak'"},
	} {
		left := operand(t, c[0])
		constraint, err := CompileConstraint(left.Type, operator.Comparison(c[1]), c[2], false, scopeWith())
		if err != nil || innermost(constraint.Right.Type) != innermost(left.Type) ||
			!constraint.Holds(left.Value, constraint.Right.Value) {
			t.Errorf("%q: %+v, %v", c, constraint, err)
		}
	}
}
