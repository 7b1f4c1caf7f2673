package graph_test

import (
	"math"
	"path/filepath"
	"strconv"
	"sync"
	"testing"

	"striate/internal/lang/calendar"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

const accounts, transfers = 1_000_000, 10_000_000

func bankBuilder() *graph.Builder {
	r := seeded()
	b := graph.NewBuilder("bank", &schema.Schema{
		Name:        "bank",
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Account", Properties: textProperties("name")}},
		RelationshipTypes: []*schema.RelationshipType{
			{
				Number:      1,
				Name:        "pays",
				Directional: true,
				Pairs:       []schema.Pair{{From: 1, To: 1}},
				Properties:  properties(schema.FloatType, schema.DateTimeType),
			},
		},
	})
	ids, names := &graph.Texts{}, graph.NewColumnBuilder(schema.StringType, accounts)
	for i := range accounts {
		ids.Append(strconv.Itoa(i))
		names.AppendText(strconv.FormatUint(r.Uint64N(1e9), 36) + " " + strconv.FormatUint(r.Uint64N(1e12), 36))
	}
	must.Get(b.AddEntities(1, ids, []*graph.ColumnBuilder{names}))
	const batch = 50_000
	for range transfers / batch {
		from, to := make([]graph.Ref, batch), make([]graph.Ref, batch)
		amounts, times := graph.NewColumnBuilder(
			schema.FloatType,
			batch,
		), graph.NewColumnBuilder(
			schema.DateTimeType,
			batch,
		)
		for i := range batch {
			from[i], to[i] = r.Uint32N(r.Uint32N(accounts)+1), r.Uint32N(r.Uint32N(accounts)+1)
			amounts.AppendFloat(float64(r.IntN(r.IntN(1e7)+1)) / 100)
			times.AppendWhole(r.Int64N(1e8) * calendar.Second)
		}
		must.Do(b.AddRels(1, nil, from, to, []*graph.ColumnBuilder{amounts, times}))
	}
	return b
}

var bank = sync.OnceValue(func() *graph.Graph { return must.Get(bankBuilder().Build()) })

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		builder := bankBuilder()
		b.StartTimer()
		must.Get(builder.Build())
	}
}

func BenchmarkOpen(b *testing.B) {
	path := filepath.Join(b.TempDir(), "bank.striate")
	must.Do(bank().Save(path))
	for b.Loop() {
		must.Do(must.Get(graph.Open(path)).Close())
	}
}

func BenchmarkTwoSelects(b *testing.B) {
	g := reopen(b, bank())
	at := func(seconds int64) schema.Value { return schema.NewWhole(schema.DateTime, seconds*calendar.Second) }
	large, recent := bitset.New(transfers), bitset.New(transfers)
	for b.Loop() {
		g.RelColumn(
			1,
			"a",
		).Select(
			graph.Range{Low: schema.NewFloat(10_000), High: schema.NewFloat(math.Inf(1))},
			large,
			0,
		)
		g.RelColumn(1, "b").Select(graph.Range{Low: at(3e7), High: at(4e7)}, recent, 0)
	}
}

func BenchmarkSearchNames(b *testing.B) {
	g := bank()
	g.PrepareSearch()
	for _, query := range []string{"a", "mar", "mara reed"} {
		b.Run(query, func(b *testing.B) {
			for b.Loop() {
				g.SearchNames(query, nil, 20)
			}
		})
	}
}
