package expr_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/expr"
	"striate/internal/testkit/oncluster"
	"striate/schema"
)

func TestFunctionsGiveTheSameOnACluster(t *testing.T) { askCluster(t, expr.FunctionCases(t)) }

func TestComparisonsGiveTheSameOnACluster(t *testing.T) { askCluster(t, expr.ComparisonCases(t)) }

func askCluster(t *testing.T, cases []expr.SQLCase) {
	cluster, seen := oncluster.Schema(t), map[string]bool{}
	cases = slices.DeleteFunc(cases, func(c expr.SQLCase) bool {
		repeated := seen[c.SQL]
		seen[c.SQL] = true
		return repeated
	})
	var ask func(batch []expr.SQLCase)
	ask = func(batch []expr.SQLCase) {
		var columns []string
		for _, c := range batch {
			columns = append(columns, "CAST("+c.SQL+" AS "+sqltext.Type(c.Type)+")")
		}
		err := cluster.Query(t.Context(), "SELECT "+strings.Join(columns, ",\n"), func(row client.Row) error {
			for i, c := range batch {
				if got, err := row.Value(i, c.Type); err != nil || !nearlyEqual(got, c.Want) {
					t.Errorf("%s: got %s, %v from\n%s", c.Name, sqltext.Literal(c.Type, got), err, c.SQL)
				}
			}
			return nil
		})
		switch {
		case err != nil && len(batch) > 1:
			ask(batch[:len(batch)/2])
			ask(batch[len(batch)/2:])
		case err != nil:
			t.Errorf("%s: %v in\n%s", batch[0].Name, err, batch[0].SQL)
		}
	}
	for batch := range slices.Chunk(cases, 32) {
		ask(batch)
	}
}

// nearlyEqual forgives the last digits, in which Java's sines differ from Go's.
func nearlyEqual(a, b schema.Value) bool {
	floats := a.Kind() == schema.Float && b.Kind() == schema.Float
	return schema.Equal(a, b) || floats && math.Abs(a.Float()-b.Float()) <= 1e-14*math.Abs(b.Float())
}
