package oracle_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/oracle"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

// verdict is what became of one case. It has a fault unless the engine and the oracle agree.
type verdict struct {
	fault, detail    string
	skipped, matched bool
}

// stalled is a fault that would take too long to shrink.
const stalled = "the engine reached a limit"

func judge(c random.Case) verdict {
	g := village.Graph(c.Graph())
	report := check.Check(c.Pattern, g.Schema)
	want, err := oracleOutcome(g, report)
	if errors.Is(err, oracle.ErrTooLarge) {
		return verdict{skipped: true}
	} else if err != nil {
		return verdict{fault: "the oracle failed", detail: err.Error()}
	}
	reports := []*check.Report{report}
	if slices.ContainsFunc(c.Pattern.Elements, hasBranches) && !slices.ContainsFunc(report.Problems, warnsOfOrder) {
		reports = append(reports, check.Check(random.Shuffled(c.Pattern, uint64(len(c.Pattern.Elements))), g.Schema))
	}
	for i, prefix := range []string{"", "shuffled: "}[:len(reports)] {
		if err := reports[i].Err(); err != nil {
			return verdict{fault: prefix + "refused", detail: err.Error()}
		}
		got, err := engineOutcome(g, reports[i])
		if limit := (*engine.LimitError)(nil); errors.As(err, &limit) {
			return verdict{fault: stalled, detail: err.Error()}
		} else if err != nil {
			return verdict{fault: prefix + "the engine failed", detail: err.Error()}
		}
		if aspect, how := got.differsFrom(want); aspect != "" {
			return verdict{fault: prefix + aspect, detail: "the engine has " + how}
		}
	}
	return verdict{matched: len(want["all"]) > 0}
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
		switch v := judge(c); {
		case v.skipped:
			skipped++
		case v.matched:
			matched++
		case v.fault != "":
			small := random.Shrink(c, func(smaller random.Case) bool { return v.fault != stalled && judge(smaller).fault == v.fault })
			t.Errorf("seed %d: %s\n%s\n%.600s", seed, v.fault, small, judge(small).detail)
			if faults--; faults == 0 {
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
	for line := range strings.Lines(string(must(os.ReadFile("testdata/hard.txt")))) {
		text, statements, _ := strings.Cut(strings.TrimSpace(line), " on ")
		c := random.Case{Pattern: notation.Must(text), Statements: []string{statements}}
		if err := check.Check(c.Pattern, village.Schema).Err(); err != nil {
			t.Errorf("%s\n%v", c, err)
		} else if v := judge(c); v.fault != "" || v.skipped {
			t.Errorf("%s\n%s", c, fmt.Sprint(v))
		}
	}
}

// Each line of the file is a pattern of a shape for which the engine has a short cut, which chance would seldom make.
func TestTheEngineAgreesWithTheOracleOnItsShortCuts(t *testing.T) {
	graphs := setting(t, "ORACLE_GRAPHS", 8)
	for line := range strings.Lines(string(must(os.ReadFile("testdata/shortcuts.txt")))) {
		p, matched := notation.Must(strings.TrimSpace(line)), false
		if err := check.Check(p, village.Schema).Err(); err != nil {
			t.Errorf("%s%v", line, err)
			continue
		}
		for seed := range uint64(graphs) {
			c := random.Dense(p, seed)
			v := judge(c)
			if matched = matched || v.matched; v.fault != "" {
				t.Errorf("%s\n%s: %.600s", c, v.fault, v.detail)
				break
			}
		}
		if !matched {
			t.Errorf("no graph has a match for %s", line)
		}
	}
}
