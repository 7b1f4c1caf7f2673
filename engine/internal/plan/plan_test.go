package plan_test

import (
	"flag"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/random"
	"striate/internal/testkit/village"
)

var update = flag.Bool("update", false, "rewrite the printed plans")

func lower(t *testing.T, pattern *ast.Pattern) *plan.Plan {
	t.Helper()
	report := check.Check(pattern, village.Schema)
	if err := report.Err(); err != nil {
		t.Fatal(err)
	}
	p, err := plan.Lower(t.Context(), report)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Each file of the archive is a pattern on one line, and then its plan.
func TestPlansPrintAsTheyDid(t *testing.T) {
	const path = "testdata/plans.txtar"
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range archive.Files {
		text, _, _ := strings.Cut(string(file.Data), "\n")
		got := text + "\n\n" + lower(t, notation.Must(text)).String() + "\n"
		if got != string(file.Data) && !*update {
			t.Errorf("%s: got\n%s\nwant\n%s", file.Name, got, file.Data)
		}
		archive.Files[i].Data = []byte(got)
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestOnePatternAlwaysGivesOnePlan(t *testing.T) {
	for seed := range uint64(300) {
		c := random.New(seed)
		a, b := lower(t, c.Pattern), lower(t, c.Pattern)
		if a.String() != b.String() {
			t.Fatalf("%s\ngives\n%s\nand\n%s", c, a, b)
		}
	}
}

func TestAPlanHoldsNoCodeAndHidesNothing(t *testing.T) {
	seen := map[reflect.Type]bool{}
	var visit func(reflect.Type)
	visit = func(of reflect.Type) {
		if seen[of] || of.PkgPath() == "striate/schema" {
			return
		}
		seen[of] = true
		switch of.Kind() {
		case reflect.Func:
			t.Errorf("a plan holds a %s", of)
		case reflect.Pointer, reflect.Slice, reflect.Map:
			visit(of.Elem())
		case reflect.Struct:
			for field := range of.Fields() {
				if !field.IsExported() {
					t.Errorf("%s hides %s", of, field.Name)
				}
				visit(field.Type)
			}
		default:
		}
	}
	visit(reflect.TypeFor[struct {
		plan.Plan
		Factors struct {
			Scan     plan.Scan
			Link     plan.Link
			Path     plan.Path
			Fan      plan.Fan
			Merge    plan.Merge
			Optional plan.Optional
			Test     plan.Test
		}
		Conds struct {
			Compare    plan.Compare
			Pair       plan.Pair
			OfType     plan.OfType
			IsEntity   plan.IsEntity
			SameValue  plan.SameValue
			IsBound    plan.IsBound
			Kept       plan.Kept
			Quantified plan.Quantified
			Exists     plan.Exists
		}
	}]())
}
