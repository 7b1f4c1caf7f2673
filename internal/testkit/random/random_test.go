package random_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

func TestASeedAlwaysGivesTheSameCase(t *testing.T) {
	for seed := range uint64(50) {
		if a, b := random.New(seed).String(), random.New(seed).String(); a != b {
			t.Errorf("%s\n%s", a, b)
		}
	}
}

func features(p *ast.Pattern) (found []string) {
	report := check.Check(p, village.Schema)
	for _, e := range p.Elements {
		facts := report.Elements[e.ID]
		isBackward := func(c check.Crossing) bool { return c.Backward }
		backward := slices.ContainsFunc(slices.Concat(facts.Lines...), isBackward)
		found = append(
			found,
			string(e.Kind),
			fmt.Sprint(e.Kind, " ", e.Wrapper),
			fmt.Sprint(e.Kind, " ", e.Quantifier.Kind),
			fmt.Sprint(e.Kind, " ", e.Op),
		)
		for name, present := range map[string]bool{
			"several lines": len(facts.Lines) > 1, "backward line": backward, "narrowed part": len(facts.Narrowed) > 0,
			"latent": e.Latent, "shortest": e.Shortest, "all but": e.K < 0, "red": e.Con != nil && e.Con.Red,
			"type tag " + string(e.Kind): len(e.TypeTags) > 0,
			"per type":                   len(e.Per.EntityTypes)+len(e.Per.RelTypes) > 0,
			"per value":                  len(e.Per.Exprs) > 0, "Null": e.Type != nil && e.Type.Name == "Null",
			"el":     strings.Contains(e.Expr, ".el"),
			"subset": strings.Contains(e.Expr, ".subset"), "≠": len(p.Nonidentical) > 0, "<": len(p.Order) > 0,
		} {
			if present {
				found = append(found, name)
			}
		}
	}
	return found
}

func TestTheFirstSeedsCoverTheLanguage(t *testing.T) {
	wanted := strings.Split(
		"several lines,backward line,narrowed part,"+
			"latent,shortest,all but,red,type tag Untyped,type tag Rel,per type,per value,Null,el,subset,≠,<,Quant O,"+
			"A3 min,A3 max,A3 avg,A3 sum,A3 distinct,A3 set,A3 bag,A3 union,A3 intersection",
		",",
	)
	for _, kind := range ast.Kinds {
		wanted = append(wanted, string(kind))
	}
	for _, wrapper := range ast.Wrappers {
		wanted = append(wanted, "Rel "+string(wrapper), "Path "+string(wrapper))
	}
	for _, kind := range ast.QuantifierKinds {
		wanted = append(wanted, "Quant "+string(kind))
		if kind != ast.All {
			wanted = append(wanted, "HQuant "+string(kind))
		}
	}
	for seed := uint64(0); seed < random.Covering && len(wanted) > 0; seed++ {
		found := features(random.New(seed).Pattern)
		wanted = slices.DeleteFunc(wanted, func(feature string) bool { return slices.Contains(found, feature) })
	}
	if len(wanted) > 0 {
		t.Errorf("never made: %q", wanted)
	}
}

func TestShrinkingKeepsOnlyWhatFails(t *testing.T) {
	c := random.Case{
		Pattern: notation.Must(
			"(~A:Person) ge2(-owns->[{1: n > 1}] (B:Horse) X <-saw- (C) | -knows- (D) | {2: age = 1}) where A≠D",
		),
		Statements: []string{"p1 age=1", "p1 owns h1 n=2", "p1 knows p2"},
	}
	got := random.Shrink(c, func(c random.Case) bool {
		return strings.Contains(c.String(), "X <-saw-") && strings.Contains(c.Graph(), "owns")
	})
	if want := "pattern: (B:Horse) X <-saw- (C)\ngraph:   p1 owns h1"; got.String() != want {
		t.Errorf("got %s", got)
	}
}
