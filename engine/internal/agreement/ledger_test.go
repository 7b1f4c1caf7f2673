package agreement

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"striate/engine/internal/matcher"
	"striate/engine/internal/search"
	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/internal/testkit/notation"
	"striate/schema"
)

// The ledger has what the village lacks: money, times, hubs, and numbers that are too large or no numbers at all.
var ledgerSchema = func() *schema.Schema {
	properties := func(names string, types ...*schema.Type) (all []schema.Property) {
		for i, name := range strings.Fields(names) {
			all = append(all, schema.Property{Number: i + 1, Name: name, Display: name, Type: types[i]})
		}
		return all
	}
	text, whole, float := schema.StringType, schema.IntType, schema.FloatType
	holder := properties("name country balance", text, text, float)
	payment := properties("amount time n rate odd huge", float, schema.DateTimeType, whole, float, float, whole)
	return &schema.Schema{
		EntityTypes: []*schema.EntityType{
			{Number: 1, Name: "Shop", Properties: holder}, {Number: 2, Name: "Account", Properties: holder},
		},
		RelationshipTypes: []*schema.RelationshipType{
			{Number: 1, Name: "knows", Pairs: []schema.Pair{{From: 2, To: 2}}},
			{
				Number: 2, Name: "pays", Directional: true, Pairs: []schema.Pair{{From: 2, To: 1}, {From: 2, To: 2}},
				Properties: payment,
			},
		},
	}
}()

func ledger(seed uint64, accounts, payments int) *graph.Graph {
	dice, b := rand.New(rand.NewPCG(seed, 3)), graph.NewBuilder("ledger", ledgerSchema)
	someNull := func(values ...schema.Value) []schema.Value {
		for i := range values {
			if dice.IntN(12) == 0 {
				values[i] = schema.Value{}
			}
		}
		return values
	}
	text := func(words string) string { return strings.Fields(words)[dice.IntN(len(strings.Fields(words)))] }
	money := func() schema.Value { return schema.NewFloat(math.Round(6000*dice.ExpFloat64()-300) / 100) }
	const shops = 3
	var refs []graph.Ref
	for i := range shops + accounts {
		name := text("An Ann Bo MUL Mül mu") + text("a la ler n ULA") + strings.Repeat(text("x y n a"), dice.IntN(9))
		values := someNull(schema.NewString(name), schema.NewString(text("de DE fr it no se uk")), money())
		refs = append(refs, must.Get(b.AddEntity(1+min(i/shops, 1), fmt.Sprint("e", i), values...)))
	}
	account := func() graph.Ref { return refs[shops+int(float64(accounts)*math.Pow(dice.Float64(), 2))] }
	must.Do(b.AddRel(1, "k", account(), account()))
	odd := []float64{0, 1, -1, 1e-30, 1e30, math.Inf(1), math.NaN()}[:3+seed%5]
	for i := range payments {
		to := account()
		if dice.IntN(20) == 0 {
			to = refs[dice.IntN(shops)]
		}
		time := int64(dice.IntN(payments)-payments/2) * (400 * calendar.Day / int64(payments))
		must.Do(b.AddRel(2, fmt.Sprint("r", i), account(), to, someNull(
			money(), schema.NewWhole(schema.DateTime, time), schema.NewInt(dice.Int64N(7)-2),
			schema.NewFloat(dice.NormFloat64()), schema.NewFloat(odd[dice.IntN(len(odd))]),
			schema.NewInt(int64(dice.Uint64())),
		)...))
	}
	return must.Get(b.Build())
}

func ledgerQuestions(t *testing.T, ask func(t *testing.T, report *check.Report)) {
	t.Helper()
	for i, line := range strings.Split(strings.TrimSpace(string(must.Get(os.ReadFile("testdata/ledger.txt")))), "\n") {
		t.Run(fmt.Sprint("line ", i+1), func(t *testing.T) {
			report := check.Check(notation.Must(line), ledgerSchema)
			if err := report.Err(); err != nil {
				t.Fatal(err)
			}
			ask(t, report)
		})
	}
}

func TestTheEngineAgreesWithTheOracleOnMoneyAndTimes(t *testing.T) {
	var graphs []*graph.Graph
	for seed := range uint64(setting(t, "ORACLE_GRAPHS", 5)) {
		graphs = append(graphs, ledger(seed, 9, 45))
	}
	ledgerQuestions(t, func(t *testing.T, report *check.Report) {
		matched := false
		for seed, g := range graphs {
			want := must.Get(oracleOutcome(g, report))
			matched = matched || len(want["all"]) > 0
			for _, skip := range [][]search.Rule{nil, someRules(uint64(seed), uint64(len(want["union"])))} {
				if aspect, how := must.Get(engineOutcome(g, report, skip...)).differsFrom(want); aspect != "" {
					t.Fatalf("graph %d, %s: without %q, the engine has %.1500s", seed, aspect, skip, how)
				}
			}
		}
		if !matched {
			t.Error("no graph has a match")
		}
	})
}

// A graph with full batches and work for every core is beyond the oracle. There the search of single rows, which the
// oracle vouches for, stands in for it. Floats must agree to the last bit.
func TestBatchesOnEveryCoreAgreeWithSingleRows(t *testing.T) {
	size := setting(t, "ORACLE_LEDGER", 6000)
	g := ledger(uint64(setting(t, "ORACLE_SEED", 0)), size/6, size)
	rowsOnly := []search.Rule{
		search.Batches, search.LeafElimination, search.TransitiveLimits, search.GroupsForRows, search.ReachFromSet,
		search.CountMarks, search.ColumnScan,
	}
	ledgerQuestions(t, func(t *testing.T, report *check.Report) {
		if how := difference(summary(t, g, report), summary(t, g, report, rowsOnly...)); how != "" {
			t.Errorf("batches have %.1500s", how)
		}
	})
}

// summary spells a match's count, its union and the values of its aggregators.
func summary(t *testing.T, g *graph.Graph, report *check.Report, skip ...search.Rule) []string {
	t.Helper()
	result := must.Get(matcher.Match(t.Context(), g, report, matcher.Options{Skip: skip}))
	union := must.Get(result.Union(t.Context()))
	lines := []string{fmt.Sprint(must.Get(result.Count(t.Context(), matcher.AnswerEntities))), fmt.Sprint(*union)}
	for _, tag := range result.Values {
		if !report.Elements[report.Values[tag].DefinedBy[0]].Element.Kind.IsAggregator() {
			continue
		}
		must.Do(result.Calculated(t.Context(), tag, func(c matcher.Calculated) bool {
			key := c.Value.AppendKey([]byte{byte(tag)})
			for _, owner := range c.Per {
				key = owner.Value.AppendKey(schema.NewInt(int64(owner.Entity)).AppendKey(key))
			}
			lines = append(lines, fmt.Sprintf("%x", key))
			return true
		}))
	}
	slices.Sort(lines)
	return lines
}
