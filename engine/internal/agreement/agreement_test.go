package agreement

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine/internal/matcher"
	"striate/engine/internal/search"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oracle"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

// comparison is what became of one case. It has a fault unless the engine and the oracle agree.
type comparison struct {
	fault, detail    string
	skipped, matched bool
}

// stalled is a fault that would take too long to shrink.
const stalled = "the engine reached a limit"

// trial is one way to run the engine on a case.
type trial struct {
	name   string
	report *check.Report
	skip   []search.Rule
}

func compare(c random.Case) comparison {
	g := village.Graph(c.Graph())
	report := check.Check(c.Pattern, g.Schema)
	want, err := oracleOutcome(g, report)
	if errors.Is(err, oracle.ErrTooLarge) {
		return comparison{skipped: true}
	} else if err != nil {
		return comparison{fault: "the oracle failed", detail: err.Error()}
	}
	some := someRules(uint64(len(c.Pattern.Elements)), uint64(len(c.Graph())))
	shuffled := report
	if slices.ContainsFunc(c.Pattern.Elements, hasBranches) && !slices.ContainsFunc(report.Problems, warnsOfOrder) {
		shuffled = check.Check(random.Shuffled(c.Pattern, uint64(len(c.Pattern.Elements))), g.Schema)
	}
	trials := []trial{
		{"", report, nil}, {"with no rules: ", report, search.Rules}, {"shuffled, with some rules: ", shuffled, some},
	}
	for _, t := range trials {
		if err := t.report.Err(); err != nil {
			return comparison{fault: t.name + "refused", detail: err.Error()}
		}
		got, err := engineOutcome(g, t.report, t.skip...)
		if _, atLimit := errors.AsType[*matcher.LimitError](err); atLimit {
			return comparison{fault: stalled, detail: t.name + err.Error()}
		} else if err != nil {
			return comparison{fault: t.name + "the engine failed", detail: fmt.Sprintf("without %q: %v", t.skip, err)}
		}
		if aspect, how := got.differsFrom(want); aspect != "" {
			return comparison{fault: t.name + aspect, detail: fmt.Sprintf("without %q, the engine has %s", t.skip, how)}
		}
	}
	return comparison{matched: len(want["all"]) > 0}
}

// someRules draws about a third of the rules.
func someRules(seed1, seed2 uint64) []search.Rule {
	dice := rand.New(rand.NewPCG(seed1, seed2))
	return slices.DeleteFunc(slices.Clone(search.Rules), func(search.Rule) bool { return dice.IntN(3) > 0 })
}

func hasBranches(e ast.Element) bool {
	return max(len(e.Next), len(e.Chained), len(e.Segments)) > 1
}

func warnsOfOrder(p check.Problem) bool { return strings.Contains(p.Message, "order of the branches") }

// ORACLE_CASES, ORACLE_SEED and ORACLE_FAULTS set how many cases run, the first seed, and how many faults end the run.
func TestTheEngineAgreesWithTheOracleOnRandomPatterns(t *testing.T) {
	first, cases := setting(t, "ORACLE_SEED", 0), setting(t, "ORACLE_CASES", random.Covering)
	faults, skipped, matched := setting(t, "ORACLE_FAULTS", 5), 0, 0
	for seed := first; seed < first+cases; seed++ {
		c := random.New(uint64(seed))
		switch v := compare(c); {
		case v.skipped:
			skipped++
		case v.matched:
			matched++
		case v.fault != "":
			failsAlike := func(smaller random.Case) bool {
				return v.fault != stalled && compare(smaller).fault == v.fault
			}
			small := random.Shrink(c, failsAlike)
			t.Errorf("seed %d: %s\n%s\n%.1500s", seed, v.fault, small, compare(small).detail)
			faults--
			if faults == 0 {
				t.FailNow()
			}
		}
	}
	t.Logf("%d cases: %d with an answer that is not empty, %d too large for the oracle", cases, matched, skipped)
	if cases >= random.Covering && (matched < cases/3 || skipped > cases/50) {
		t.Error("too few cases tell anything")
	}
}

// Each line of the file is a pattern and a graph on which the two once differed.
func TestTheEngineAgreesWithTheOracleOnHardCases(t *testing.T) {
	for line := range strings.Lines(string(must.Get(os.ReadFile("testdata/hard.txt")))) {
		text, statements, _ := strings.Cut(strings.TrimSpace(line), " on ")
		c := random.Case{Pattern: notation.Must(text), Statements: []string{statements}}
		if err := check.Check(c.Pattern, village.Schema).Err(); err != nil {
			t.Errorf("%s\n%v", c, err)
		} else if v := compare(c); v.fault != "" || v.skipped {
			t.Errorf("%s\n%s", c, fmt.Sprint(v))
		}
	}
}

// Each line of the file has a shape that one of the rules serves, and that chance would seldom make.
func TestTheEngineAgreesWithTheOracleOnItsShortCuts(t *testing.T) {
	graphs := setting(t, "ORACLE_GRAPHS", 8)
	for line := range strings.Lines(string(must.Get(os.ReadFile("testdata/shortcuts.txt")))) {
		p, matched := notation.Must(strings.TrimSpace(line)), false
		if err := check.Check(p, village.Schema).Err(); err != nil {
			t.Errorf("%s%v", line, err)
			continue
		}
		for seed := range uint64(graphs) {
			c := random.Dense(p, seed)
			v := compare(c)
			matched = matched || v.matched
			if v.fault != "" {
				t.Errorf("%s\n%s: %.1500s", c, v.fault, v.detail)
				break
			}
		}
		if !matched {
			t.Errorf("no graph has a match for %s", line)
		}
	}
}
