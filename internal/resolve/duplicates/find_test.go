package duplicates_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/resolve/duplicates"
	"striate/internal/testkit"
	"striate/internal/testkit/madeup"
)

func open(t testing.TB, typeName string, table madeup.Table) engine.Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), typeName+".csv")
	if err := table.Save(path); err != nil {
		t.Fatal(err)
	}
	source, err := engine.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func likely(ctx context.Context, source engine.Source, typeName string) (pairs [][2]string, _ error) {
	found, err := duplicates.Find(ctx, source, source.Catalog().Schema.EntityNamed(typeName),
		duplicates.Options{Least: duplicates.Threshold})
	for _, p := range found {
		pairs = append(pairs, [2]string{p.ID1, p.ID2})
	}
	return pairs, err
}

func TestMadeUpCopiesAreFound(t *testing.T) {
	for _, c := range []struct {
		typeName string
		table    madeup.Table
	}{
		{"person", madeup.People(60, 3)}, {"person", madeup.People(3000, 4)},
		{"company", madeup.Firms(60, 5)}, {"company", madeup.Firms(3000, 6)},
	} {
		pairs, err := likely(t.Context(), open(t, c.typeName, c.table), c.typeName)
		f1 := c.table.F1(pairs)
		t.Logf("%d of %s: F1 %.3f", len(c.table)-1, c.typeName, f1)
		if err != nil || f1 < 0.9 {
			t.Errorf("%d of %s: F1 %.3f, %v", len(c.table)-1, c.typeName, f1, err)
		}
	}
}

func TestHouseholdsAndNeighboursAreNotCopies(t *testing.T) {
	for typeName, table := range map[string]madeup.Table{"person": madeup.People(2000, 7),
		"company": madeup.Firms(2000, 8)} {
		table = slices.DeleteFunc(table, func(row []string) bool {
			return row[0] != "id" &&
				!strings.HasSuffix(row[0], "-0")
		})
		if pairs, err := likely(t.Context(), open(t, typeName, table), typeName); err != nil || len(pairs) > 5 {
			t.Errorf("%s: %v, %v", typeName, pairs, err)
		}
	}
}

func TestNamesAloneAreCompared(t *testing.T) {
	table := madeup.Table{{"id", "name"}, {"a", "Quillon Harbour Works Ltd"}, {"b", "QUILLON HARBOUR WORKS LIMITED"},
		{"c", "Tarn Fund 12"}, {"d", "Tarn Fund 13"}}
	for i, row := range madeup.Firms(200, 9)[1:] {
		if strings.HasSuffix(row[0], "-0") {
			table = append(table, []string{fmt.Sprint("x", i), row[1]})
		}
	}
	pairs, err := likely(t.Context(), open(t, "company", table), "company")
	if err != nil || !slices.Contains(pairs, [2]string{"a", "b"}) || slices.Contains(pairs, [2]string{"c", "d"}) {
		t.Error(pairs, err)
	}
}

func TestATypeThatSaysTooLittleIsRefused(t *testing.T) {
	table := madeup.Table{{"id", "colour", "size"}}
	for i := range 200 {
		table = append(table, []string{fmt.Sprint("b", i), []string{"red", "green", "blue"}[i%3], fmt.Sprint(i % 7)})
	}
	_, err := likely(t.Context(), open(t, "ball", table), "ball")
	if _, ok := errors.AsType[*duplicates.TooLittleError](err); !ok {
		t.Error(err)
	}
}

func TestNearPlacesAndLikeCarsAreNotCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	places, cars := madeup.Table{{"id", "postcode", "north", "east"}}, madeup.Table{{"id", "reg", "model", "year"}}
	for i := range 1000 {
		twin := i
		if i < 6 {
			twin = i / 2 * 2
		}
		id, north, east := fmt.Sprint("n", i), 53+float64(twin*7919%1000)/1000, 2+float64(twin*104729%1000)/1000
		places = append(places, []string{
			id, fmt.Sprint("M", twin*31%1000, " AW"),
			fmt.Sprintf("%.3f00%d", north, 1+i%2), fmt.Sprintf("%.3f00%d", east, 1+i%2),
		})
		cars = append(cars, []string{
			id, fmt.Sprintf("%X", random.Uint32()), fmt.Sprintf("Model %X", twin*7919%1000), fmt.Sprint(1000 + twin),
		})
	}
	places[10][2], places[11][3] = places[20][2], places[21][3] // a column that never repeats would hardly count
	for typeName, table := range map[string]madeup.Table{"place": places, "car": cars} {
		if pairs, err := likely(t.Context(), open(t, typeName, table), typeName); err != nil || pairs != nil {
			t.Errorf("%s: %v, %v", typeName, pairs, err)
		}
	}
}

func TestAirportsOfOneCityAreNotCopies(t *testing.T) {
	source, err := engine.Open(t.Context(), testkit.Shared(t, "data", "air-routes"))
	if err != nil {
		t.Fatal(err)
	}
	if pairs, err := likely(t.Context(), source, "airport"); err != nil || len(pairs) > 3 {
		t.Error(pairs, err)
	}
}

func BenchmarkFind(b *testing.B) {
	table := madeup.People(100_000, 1)
	source := open(b, "person", table)
	for b.Loop() {
		pairs, err := likely(b.Context(), source, "person")
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(table.F1(pairs), "F1")
	}
}
