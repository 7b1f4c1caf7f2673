package phrase_test

import (
	"strings"
	"testing"

	"striate/builder/internal/phrase"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/schema"
)

var (
	weight   = phrase.Subject{Type: schema.IntType, Units: "Kg"}
	height   = phrase.Subject{Type: schema.IntType, Units: "cm"}
	amount   = phrase.Subject{Type: schema.FloatType}
	day      = phrase.Subject{Type: schema.DateType}
	moment   = phrase.Subject{Type: schema.DateTimeType}
	duration = phrase.Subject{Type: schema.DurationType}
	name     = phrase.Subject{Type: schema.StringType}
	names    = phrase.Subject{Type: schema.Of(schema.Set, schema.StringType)}
	subjects = []phrase.Subject{
		weight, height, amount, day, moment, duration, name, names, {Type: datatype.DateFrame},
	}
)

func readings(s phrase.Subject, text string) []phrase.Reading {
	for _, c := range append(phrase.Comparisons(text), phrase.Juxtapositions(text)...) {
		if c.Subject == "" {
			return s.Read(c)
		}
	}
	return nil
}

func TestValuesAreReadAsPeopleTypeThem(t *testing.T) {
	for _, c := range []struct {
		subject    phrase.Subject
		text, want string
	}{
		{weight, "450kg", "= 450"}, {weight, ">0.45 t", "> 450"}, {weight, "at most 1,200", "≤ 1200"},
		{weight, "5m", ""}, {weight, "3 apples", ""},
		{weight, "300-400", "∈ [300 .. 400]"}, {weight, "not between 400 and 300", "∉ [300 .. 400]"},
		{weight, "-5..-2", "∈ [-5 .. -2]"},
		{weight, "1, 2.5", "∈ {1., 2.5}"}, {weight, "1\nx\n3", ""}, {weight, "9007199254740993", "= 9007199254740993"},
		{height, "1.8m", "= 180"}, {height, "> five or unknown", "?> 5"}, {height, "unknown", "is null"},
		{height, "is not null", "not null"},
		{amount, ">=1.5m", "≥ 1500000"}, {amount, "<10k", "< 10000"}, {amount, "2.5", "= 2.5"},
		{duration, ">10min", "> duration('PT10M')"}, {duration, "over 1h 30m", "> duration('PT1H30M')"},
		{duration, "2 days", "= duration('P2D')"},
		{duration, "2..5 days", "∈ [duration('P2D') .. duration('P5D')]"}, {duration, "10", ""}, {duration, "10ms", ""},
		{day, "1011", "∈ [date('1011-01-01') .. date('1011-12-31')]"}, {day, "after 1011", "> date('1011-12-31')"},
		{day, "before 970", "< date('0970-01-01')"}, {day, "feb 2020", "∈ [date('2020-02-01') .. date('2020-02-29')]"},
		{day, "Mar 25, 2015", "= date('2015-03-25')"}, {day, "24/08/2017", "= date('2017-08-24')"},
		{day, "2021-02-29", ""},
		{day, "3/4/2017", "= date('2017-04-03') | = date('2017-03-04')"},
		{day, "1010-1012", "∈ [date('1010-01-01') .. date('1012-12-31')]"},
		{day, "last 30 days", "∈ [now() - duration('P30D') .. now()]"},
		{moment, "1011-03-02", "∈ [datetime('1011-03-02T00:00:00') .. datetime('1011-03-03T00:00:00'))"},
		{moment, "<=1011", "< datetime('1012-01-01T00:00:00')"},
		{moment, ">1011-03-02 14:30", "> datetime('1011-03-02T14:30:00')"},
		{name, "O'Hale", `= "O'Hale"`}, {name, "'a, b'", "= 'a, b'"}, {name, "a, b", "∈ {'a', 'b'} | = 'a, b'"},
		{name, "starts with 007", "⊳ '007'"}, {name, "does not contain x", "⊉ 'x'"}, {name, "a\na", "∈ {'a',}"},
		{names, "Fox", "∋ 'Fox'"}, {names, "not Fox", "∌ 'Fox'"},
	} {
		var got []string
		for _, r := range readings(c.subject, c.text) {
			written := strings.TrimSpace(string(r.Constraint.Op) + " " + r.Constraint.Expr)
			if r.Constraint.Red {
				written = "?" + written
			}
			got = append(got, written)
		}
		if strings.Join(got, " | ") != c.want {
			t.Errorf("%q for %s is read as %q, want %q", c.text, c.subject.Type, got, c.want)
		}
	}
}

func TestAnOperatorInQuotesOrBracketsDoesNotSplit(t *testing.T) {
	got := phrase.Comparisons("max(a, '<') ‖ `b = c` >= 'x > y'")
	if len(got) != 1 || got[0].Subject != "max(a, '<') ‖ `b = c`" || got[0].Op != "≥" || got[0].Value != "'x > y'" {
		t.Errorf("it is split as %+v", got)
	}
}

func TestBetterMatchesScoreHigher(t *testing.T) {
	last := 1000
	for _, words := range []string{"horse", "owns → Horse", "raceHorse", "horsebox", "seahorse", "ho r se", "house"} {
		score := phrase.Split("horse").Score(phrase.Split(words), phrase.Text{})
		if score >= last || (score == 0) != (words == "house") {
			t.Errorf("%q scores %d after %d", words, score, last)
		}
		last = score
	}
}

// Whatever is typed is data: each reading's right side compiles to a constant, or to a span that ends now.
func FuzzRead(f *testing.F) {
	for _, text := range []string{
		">10min", "1011", "450kg", "a\nb", "'\\'", "between 1 and 2", "') ‖ name ‖ ('", "last week", "9999", "1e99t",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, s := range subjects {
			for _, r := range readings(s, text) {
				if r.Values == nil {
					continue
				}
				if node, err := expr.Compile(r.Constraint.Expr, expr.Scope{}); len(text) < 1000 &&
					(err != nil || node.Kind != expr.Constant) {
					t.Fatalf("%q for %s is read as %q: %v", text, s.Type, r.Constraint.Expr, err)
				}
			}
		}
		for _, i := range phrase.Split(text).Marks(phrase.Split(text + " İx")) {
			if i >= len(text+" İx") {
				t.Fatalf("byte %d is marked", i)
			}
		}
	})
}
