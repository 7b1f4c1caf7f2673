package picture

import (
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/load/builtin"
	"striate/internal/testkit"
	"striate/internal/testkit/ask"
	"striate/internal/testkit/harbour"
	"striate/internal/testkit/must"
)

func TestPathsShareTheirStepsAndLoseNoValue(t *testing.T) {
	answer := ask.Graph(t, build(
		"pays,a,b,900,2021-03-01,EUR", "pays,b,c,800,2021-03-02", "pays,b,c,50", "owns,z,c,30",
		"meets,b,z", "pays,z,y,1",
	), `(A:Account#a "a") path(≤ 4) (B:Account#y "y")`)
	n := must.Get(network.Read(t.Context(), answer, 0))
	var all strings.Builder
	for _, c := range []struct {
		limit int64
		Options
	}{{0, Options{Width: 200}}, {0, Options{Width: 44}}, {0, Options{Width: 24, ASCII: true}}, {1, Options{}}} {
		paths, unread, err := network.ReadPaths(t.Context(), answer, c.limit)
		p := Paths(n, paths, unread, c.Options)
		if err != nil || checkText(p) != nil || unreachable(p) > 0 {
			t.Error(err, checkText(p), unreachable(p))
		}
		all.WriteString(plain(p) + "\n")
	}
	golden(t, "paths", all.String())
}

func TestTimelinesLookAsTheyShould(t *testing.T) {
	day := func(d int) time.Time { return time.Date(2021, 3, d, 0, 0, 0, 0, time.UTC) }
	paid := []string{
		"pays,a,b,1,2021-03-01", "pays,a,c,1,2021-03-09", "pays,c,b,1,2021-03-20", "pays,c,b,1,2021-03-20",
		"pays,d,a,1,2021-06-30", "pays,a,d",
	}
	var all strings.Builder
	for _, c := range []struct {
		rows []string
		TimelineOptions
	}{
		{rows: paid},
		{paid, TimelineOptions{Span: network.Span{From: day(5), To: day(25)}, Lanes: 2, Options: Options{ASCII: true}}},
		{rows: []string{
			`owns,a,b,1,{"since": "2001-01-01"; "till": "2004-01-01"}`, `owns,c,b,1,{"since": "2006-01-01"}`,
			`owns,d,e,1,{"till": "2009-06-01"}`,
		}},
		{rows: []string{
			"Call,1,2021-03-01T09:00:00", "Call,2,2021-03-01T17:30:00", "Call,3", "caller,1,a", "callee,1,b",
			"caller,2,c", "callee,2,a", "caller,3,a",
		}},
		{rows: []string{"meets,a,b"}},
	} {
		c.Width = 60
		p := InTime(read(t, everyLink, c.rows...), c.TimelineOptions).Picture
		if checkText(p) != nil || unreachable(p) > 0 || p.Size().X > 60 {
			t.Error(checkText(p), unreachable(p), p.Size())
		}
		all.WriteString(plain(p) + "\n")
	}
	golden(t, "timelines", all.String())
}

func TestTheSpanOfSomeColumnsHoldsExactlyTheTimesDrawnThere(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		dates, columns := rapid.Bool().Draw(t, "dates"), rapid.IntRange(10, 200).Draw(t, "columns")
		unit := map[bool]int64{true: secondsInDay, false: 1}[dates]
		at := func(n int64) time.Time { return time.Unix(n*unit, 0).UTC() }
		first := rapid.Int64Range(-400_000, 20_000).Draw(t, "first")
		last := first + rapid.Int64Range(0, 400_000).Draw(t, "length")
		a := newAxis(network.Span{From: at(first), To: at(last)}, dates, columns)
		column := a.column(at(rapid.Int64Range(first, last).Draw(t, "time")))
		span := a.span(column, column)
		before, after := at(span.From.Unix()/unit-1), at(span.To.Unix()/unit+1)
		if a.column(span.From) != column || a.column(span.To) != column ||
			column > 0 && a.column(before) == column || !after.After(at(last)) && a.column(after) == column {
			t.Fatalf("column %d covers %v", column, span)
		}
		if ticks := a.ticks(); len(ticks) > columns {
			t.Fatalf("%d ticks", len(ticks))
		}
	})
}

func TestAMapCrossesTheDateLineAndZooms(t *testing.T) {
	n := read(t, everything, "Account,a,Suva,POINT(178.4 -18.1)", "Account,b,Apia,POINT(-171.8 -13.8)",
		"Account,c,Lami,POINT(178.41 -18.11)", "Account,d,Nowhere", "pays,a,b", "pays,a,d")
	o := MapOptions{Options: Options{Width: 60}, Height: 12}
	m := ByPlace(n, o)
	golden(t, "map", plain(m.Picture))
	for range 6 {
		o.Area = m.Zoom(m.Spots[m.Find(account("a"))].Rect.Min, 2)
		m = ByPlace(n, o)
	}
	if m.Find(account("a")) == m.Find(account("c")) || !strings.Contains(m.Summary, "1 entity outside this area") {
		t.Error(plain(m.Picture))
	}
	if none := ByPlace(read(t, everyLink, "meets,a,b"), o); len(none.Spots) > 0 || none.Size() != (image.Point{}) {
		t.Error(plain(none.Picture))
	}
}

func TestTheSchemaHasEveryKindOfLinkOnceAtAnyWidth(t *testing.T) {
	var all strings.Builder
	for _, width := range []int{80, 44} {
		all.WriteString(plain(Schema(builtin.FromGraph(harbour.Graph()).Catalog(), Options{Width: width})) + "\n")
	}
	golden(t, "schema", all.String())

	catalog := *builtin.FromGraph(build()).Catalog()
	for i := range 30 {
		kind := engine.LinkCount{Type: 1 + i%5, From: i % 3, To: i / 3 % 3, Count: int64(100 + i)}
		catalog.Links = append(catalog.Links, kind)
	}
	for _, width := range []int{0, 80, 160} {
		p := Schema(&catalog, Options{Width: width})
		lines, err := newReader(p).lines()
		missing := slices.ContainsFunc(catalog.Links, func(kind engine.LinkCount) bool {
			return strings.Count(plain(p), fmt.Sprint(" ", kind.Count, " ")) != 1
		})
		if err != nil || len(lines) != 30 || missing || unreachable(p) > 0 {
			t.Errorf("%v, %d lines:\n%s", err, len(lines), plain(p))
		}
	}
}
