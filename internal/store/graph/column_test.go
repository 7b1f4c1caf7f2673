package graph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"striate/internal/lang/calendar"
	"striate/internal/lang/valuetext"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/testkit/must"
	"striate/schema"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func properties(types ...*schema.Type) (all []schema.Property) {
	for i, t := range types {
		all = append(
			all,
			schema.Property{Number: i + 1, Name: string(rune('a' + i)), Display: string(rune('a' + i)), Type: t},
		)
	}
	return all
}

// columnOf stores values in batches of uneven size, and reads them back from a snapshot.
func columnOf(tb testing.TB, t *schema.Type, values []schema.Value) *graph.Column {
	s := &schema.Schema{
		Name:        "s",
		EntityTypes: []*schema.EntityType{{Number: 1, Name: "Thing", Properties: properties(t)}},
	}
	b := graph.NewBuilder("g", s)
	row := 0
	for batch := range slices.Chunk(values, len(values)*5/6+1) {
		ids, column := &graph.Texts{}, graph.NewColumnBuilder(t, 0)
		for _, v := range batch {
			ids.Append(strconv.Itoa(row))
			column.Append(v)
			row++
		}
		must.Get(b.AddEntities(1, ids, []*graph.ColumnBuilder{column}))
	}
	return reopen(tb, must.Get(b.Build())).EntityColumn(1, "a")
}

type spread struct {
	name     string
	dataType *schema.Type
	draw     func(*rand.Rand) schema.Value
}

func oneOf[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

var spreads = []spread{
	{"constant", schema.IntType, func(*rand.Rand) schema.Value { return schema.NewInt(-7) }},
	{"few ints", schema.IntType, func(r *rand.Rand) schema.Value { return schema.NewInt(r.Int64N(256)*6 - 100) }},
	{
		"any int",
		schema.IntType,
		func(r *rand.Rand) schema.Value { return schema.NewInt(int64(r.Uint64()) >> r.IntN(64)) },
	},
	{
		"extreme ints",
		schema.IntType,
		func(r *rand.Rand) schema.Value { return schema.NewInt(oneOf[int64](r, math.MinInt64, math.MaxInt64)) },
	},
	{
		"one very common int",
		schema.IntType,
		func(r *rand.Rand) schema.Value { return schema.NewInt(oneOf(r, 500, 500, r.Int64N(1000))) },
	},
	{"whole seconds", schema.DateTimeType, func(r *rand.Rand) schema.Value {
		return schema.NewWhole(schema.DateTime, (r.Int64N(1e9)-5e8)*calendar.Second)
	}},
	{
		"money",
		schema.FloatType,
		func(r *rand.Rand) schema.Value { return schema.NewFloat(float64(r.IntN(1e6)-1e3) / 100) },
	},
	{
		"degrees",
		schema.FloatType,
		func(r *rand.Rand) schema.Value { return schema.NewFloat(float64(r.IntN(36e7)-18e7) / 1e6) },
	},
	{"any float", schema.FloatType, func(r *rand.Rand) schema.Value {
		return schema.NewFloat(oneOf(r, r.NormFloat64(), math.Float64frombits(r.Uint64()),
			oneOf(r, 0, math.Copysign(0, -1), math.NaN(), -math.NaN(), math.Inf(1), math.Inf(-1))))
	}},
	{"strings", schema.StringType, func(r *rand.Rand) schema.Value {
		return schema.NewString(
			oneOf(
				r,
				"",
				"seven77",
				"a long shared prefix ",
				"é",
			) + strings.Repeat(
				"\x00",
				r.IntN(3),
			) + oneOf(
				r,
				"",
				strconv.Itoa(r.IntN(3000)),
			),
		)
	}},
}

func (s spread) values(r *rand.Rand, rows, percentNull int) []schema.Value {
	values := make([]schema.Value, rows)
	for i := range values {
		if r.IntN(100) >= percentNull {
			values[i] = s.draw(r)
		}
	}
	return values
}

func isNaN(v schema.Value) bool { return v.Kind() == schema.Float && math.IsNaN(v.Float()) }

func inRange(v schema.Value, r graph.Range) bool {
	low, high := schema.Compare(v, r.Low), schema.Compare(v, r.High)
	return !v.IsNull() && !isNaN(v) && !isNaN(r.Low) && !isNaN(r.High) &&
		(r.Low.IsNull() || low > 0 || low == 0 && r.Open&schema.OpenLow == 0) &&
		(r.High.IsNull() || high < 0 || high == 0 && r.Open&schema.OpenHigh == 0)
}

func TestAColumnGivesBackItsValuesAndSelectsAsAScanDoes(t *testing.T) {
	for _, s := range spreads {
		for _, size := range []struct{ rows, percentNull int }{
			{0, 0}, {1, 0}, {64, 20}, {200, 100}, {5000, 0}, {5000, 100}, {8192, 0}, {90_001, 10},
		} {
			t.Run(fmt.Sprintf("%s/%d rows %d%% null", s.name, size.rows, size.percentNull), func(t *testing.T) {
				r := seeded()
				values := s.values(r, size.rows, size.percentNull)
				c := columnOf(t, s.dataType, values)
				for row, want := range values {
					if got := c.Value(
						uint32(row),
					); !schema.Equal(got, want) ||
						!schema.Equal(typedValue(c, uint32(row)), want) {
						t.Fatalf(
							"row %d is %s, want %s",
							row,
							valuetext.Show(c.Type, got),
							valuetext.Show(c.Type, want),
						)
					}
				}
				for range min(60, 1_000_000/(size.rows+1)) {
					checkSelect(t, c, values, s.someRange(r, values), r.Uint32N(130))
				}
			})
		}
	}
}

func typedValue(c *graph.Column, row uint32) (v schema.Value) {
	switch c.Type.Kind {
	case schema.Float:
		if f, ok := c.Float(row); ok {
			v = schema.NewFloat(f)
		}
	case schema.String:
		v = c.View(row)
	default:
		if n, ok := c.Whole(row); ok {
			v = schema.NewWhole(c.Type.Kind, n)
		}
	}
	return v
}

func (s spread) someRange(r *rand.Rand, values []schema.Value) graph.Range {
	end := func() schema.Value {
		if len(values) > 0 && r.IntN(2) == 0 {
			return oneOf(r, values...)
		}
		return oneOf(r, s.draw(r), schema.Value{})
	}
	low := end()
	return graph.Range{Low: low, High: oneOf(r, low, end(), end()), Open: schema.Openness(r.IntN(4))}
}

func checkSelect(t *testing.T, c *graph.Column, values []schema.Value, r graph.Range, base uint32) {
	t.Helper()
	got, want := bitset.New(int(base)+len(values)), bitset.New(int(base)+len(values))
	got.AddRange(0, base)
	want.AddRange(0, base)
	for row, v := range values {
		if inRange(v, r) {
			want.Add(base + uint32(row))
		}
	}
	c.Select(r, got, base)
	if !slices.Equal(got, want) {
		t.Fatalf("from %s to %s (open %d) at %d: %d rows, want %d",
			valuetext.Show(c.Type, r.Low), valuetext.Show(c.Type, r.High), r.Open, base, got.Count(), want.Count())
	}
}

func TestSelectTextsPassesOverNulls(t *testing.T) {
	keep := func(s string) bool { return s == "" || strings.HasSuffix(s, "7") }
	for _, percentNull := range []int{0, 30, 100} {
		values := spreads[len(spreads)-1].values(seeded(), 1000, percentNull)
		got, want := bitset.New(1005), bitset.New(1005)
		for row, v := range values {
			if !v.IsNull() && keep(v.Text()) {
				want.Add(5 + uint32(row))
			}
		}
		columnOf(t, schema.StringType, values).SelectTexts(keep, got, 5)
		if !slices.Equal(got, want) {
			t.Errorf("with %d%% null: %d rows, want %d", percentNull, got.Count(), want.Count())
		}
	}
}

func TestSelectingAnyOfSomeValuesFindsTheirRows(t *testing.T) {
	for _, s := range spreads {
		values, sought := s.values(seeded(), 300, 10), s.values(seeded(), 100, 10)
		got := bitset.New(len(values))
		columnOf(t, s.dataType, values).SelectAny(sought, got, 0)
		for row, v := range values {
			equals := func(other schema.Value) bool { return schema.Equal(v, other) }
			isNaN := v.Kind() == schema.Float && math.IsNaN(v.Float())
			if want := !v.IsNull() && !isNaN && slices.ContainsFunc(sought, equals); got.Has(uint32(row)) != want {
				t.Fatalf("%s: row %d is selected: %v", s.name, row, !want)
			}
		}
	}
}

func TestViewingAScalarDoesNotAllocate(t *testing.T) {
	for _, s := range spreads {
		c := columnOf(t, s.dataType, s.values(seeded(), 10, 0))
		if n := testing.AllocsPerRun(10, func() { c.View(3) }); n > 0 {
			t.Errorf("%s: %v allocations", s.name, n)
		}
	}
}

func texts(all ...string) (values []schema.Value) {
	for _, s := range all {
		values = append(values, schema.NewString(s))
	}
	return values
}

func TestBoundsPassOverNullAndNaN(t *testing.T) {
	f := schema.NewFloat
	got := columnOf(t, schema.FloatType, []schema.Value{f(9), {}, f(math.NaN()), f(-2), f(4), f(4), f(1e30)}).Bounds()
	if got[0].Float() != -2 || got[1].Float() != 1e30 {
		t.Errorf("from %v to %v", got[0].Float(), got[1].Float())
	}
	if got := columnOf(t, schema.IntType, []schema.Value{{}, {}}).Bounds(); !got[0].IsNull() || !got[1].IsNull() {
		t.Errorf("of nulls alone: %+v", got)
	}
}

func TestFrequentRanksByMatchThenCount(t *testing.T) {
	cities := columnOf(
		t,
		schema.StringType,
		append(texts("Oslo", "Köln", "Oslo", "Los Alamos", "Oslo", "Köln", "Lo", "Bern"), schema.Value{}),
	)
	tags := columnOf(
		t,
		schema.Of(schema.List, schema.StringType),
		[]schema.Value{
			schema.NewCollection(schema.List, texts("x", "y", "x")),
			schema.NewCollection(schema.List, texts("y")),
			schema.NewCollection(schema.List, texts("y")),
			schema.NewCollection(schema.List, nil),
		},
	)
	numbers := columnOf(
		t,
		schema.IntType,
		[]schema.Value{schema.NewInt(120), schema.NewInt(12), schema.NewInt(120), schema.NewInt(7)},
	)
	for _, c := range []struct {
		column *graph.Column
		query  string
		limit  int
		want   string
	}{
		{cities, "", 3, "Oslo 3;Köln 2;Bern 1;"},
		{cities, "", 1, "Oslo 3;"},
		{cities, "LO", 9, "Lo 1;Los Alamos 1;Oslo 3;"},
		{cities, "koln", 9, "Köln 2;"},
		{cities, "paris", 9, ""},
		{tags, "", 9, "y 3;x 1;"},
		{numbers, "12", 9, "12 1;120 2;"},
	} {
		got := ""
		for _, entry := range c.column.Frequent(c.query, c.limit) {
			got += fmt.Sprintf(
				"%s %d;",
				valuetext.Spell(&schema.Type{Kind: entry.Value.Kind()}, entry.Value),
				entry.Count,
			)
		}
		if got != c.want {
			t.Errorf("Frequent(%q, %d) = %s, want %s", c.query, c.limit, got, c.want)
		}
	}
}

func TestAPanicInATestOfTextsReachesTheCaller(t *testing.T) {
	b := graph.NewBuilder(
		"g",
		&schema.Schema{EntityTypes: []*schema.EntityType{{Number: 1, Properties: properties(schema.StringType)}}},
	)
	const rows = 140_000 // enough for other goroutines to help
	for i := range rows {
		must.Get(b.AddEntity(1, strconv.Itoa(i), schema.NewString(strconv.Itoa(i))))
	}
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") {
			t.Errorf("recovered %s", cause)
		}
	}()
	must.Get(b.Build()).EntityColumn(1, "a").SelectTexts(func(string) bool { panic("broken") }, bitset.New(rows), 0)
}
