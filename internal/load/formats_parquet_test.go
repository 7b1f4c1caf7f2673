package load_test

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"striate/internal/load"
)

// The file was written by pyarrow, in two row groups, from values that were made up for this test.
func TestParquetFromAnotherProgramKeepsEachType(t *testing.T) {
	g := mustOpen(t, load.Options{}, "testdata/pyarrow.parquet")
	_, links, _ := strings.Cut(describe(g), "pyarrow -> ")
	sameText(t, links, "{amount: float, rate: float, single: float, big: string, n: int, day: date, at: datetime, "+
		"clock: string, ok: categorical[false true], tags: list(string), seat.town: string, seat.zip: string, "+
		"legs.km: list(float), extra.key: list(string), extra.value: list(int), raw: string, none: string}\n"+
		"  Entity 1 -> Entity b | -0.125 | 1.125 | 0.1 | 18446744073709551615 |  | 1969-12-31 | "+
		`2023-11-14T22:13:20.123456 | 09:30:00.5 | true | ["a;b", null, "c"] | Oslo | 0150 | `+
		`[1.125, 2] | ["k"] | [1] | ff00 |`+
		"\n  Entity 2 -> Entity c |  |  | 1.5 | 0 | -5 |  | 1969-12-31T23:59:59.999999 |  | false |"+
		"  |  |  |  |  |  | text |\n"+
		"  Entity 3 -> Entity 007 | 1234.5 | 2 |  |  | 7 | 2024-02-29 |  |  |  |  |  | 5003 | [3] |  |  |  |\n")
}

type transfer struct {
	From    int64   `parquet:"from"`
	To      string  `parquet:"to,dict"`
	Amount  float64 `parquet:"amount"`
	Account int64   `parquet:"account"`
	Fee     *int32  `parquet:"fee,optional"`
	At      int64   `parquet:"at,timestamp(millisecond)"`
}

func parquetOf[T any](t testing.TB, rows []T, options ...parquet.WriterOption) string {
	t.Helper()
	var out strings.Builder
	if err := parquet.Write(&out, rows, options...); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestParquetGivesTheGraphOfTheSameCSVAcrossPagesGroupsAndBatches(t *testing.T) {
	var rows []transfer
	csv := rowsOf("from,to,amount,account,fee,at", func(i int) string {
		row := transfer{int64(i%977-3) * 20_011, fmt.Sprint(i % 13), float64(i) / 4, int64(i), nil, int64(i) * 1500}
		fee := ""
		if i%3 > 0 && i > 30_000 {
			row.Fee, fee = new(int32(-i)), fmt.Sprint(-i)
		}
		rows = append(rows, row)
		at := time.UnixMilli(row.At).UTC().Format(time.RFC3339Nano)
		return fmt.Sprintf("%d,%s,%v,%d,%s,%s", row.From, row.To, row.Amount, row.Account, fee, at)
	})
	stored := parquetOf(t, rows, parquet.MaxRowsPerRowGroup(25_001), parquet.PageBufferSize(10_000))
	sameText(t, loaded(t, "t.parquet", stored), loaded(t, "t.csv", csv))
}

func TestParquetNumbersAsIDsGiveWhatTextWould(t *testing.T) {
	type link struct {
		Source *int64  `parquet:"source,optional"`
		Target int64   `parquet:"target"`
		Rate   float64 `parquet:"rate"`
	}
	const retyped = `{"striateMapping": 1, "types": {"link.rate": "int"}}`
	for name, c := range map[string]struct {
		last  link
		files map[string]string
	}{
		"made by the links": {link{new(int64(-7)), 1 << 40, 2}, map[string]string{}},
		"listed":            {link{new(int64(0)), 2, 2}, map[string]string{"nodes.csv": "id\n2\n1\n0\n"}},
		"dangling":          {link{new(int64(2)), 9, 2}, map[string]string{"nodes.csv": "id\n2\n1\n0\n"}},
		"empty":             {link{nil, 2, 2}, map[string]string{}},
		"retyped":           {link{new(int64(2)), 1, 2.5}, map[string]string{"edges.mapping.json": retyped}},
	} {
		source := ""
		if c.last.Source != nil {
			source = fmt.Sprint(*c.last.Source)
		}
		stored := parquetOf(t, []link{{new(int64(1)), 0, 0.5}, c.last})
		text := fmt.Sprintf("source,target,rate\n1,0,0.5\n%s,%d,%v\n", source, c.last.Target, c.last.Rate)
		var got []string
		for _, file := range [][2]string{{"edges.parquet", stored}, {"edges.csv", text}} {
			files := maps.Clone(c.files)
			files[file[0]] = file[1]
			inFolderWith(t, files)
			got = append(got, place.ReplaceAllString(loadedFrom(t, "."), ""))
		}
		if got[0] != got[1] {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got[0], got[1])
		}
	}
}

var place = regexp.MustCompile(`edges\.\w+, \w+ \d+`)

func TestParquetIsKnownByItsStartAndReadInArchives(t *testing.T) {
	stored := parquetOf(t, []transfer{{From: 1, To: "b"}})
	want := loaded(t, "t.parquet", stored)
	sameText(t, loaded(t, "t", stored), want)
	sameText(t, loaded(t, "all.zip", zipped(map[string]string{"t/part-0.snappy.parquet": stored})), want)
}

func TestParquetFaultsNameTheFileAndTheCause(t *testing.T) {
	sound := parquetOf(t, []transfer{{From: 1, To: "b"}})
	for want, data := range map[string]string{
		"t.parquet: it is damaged, encrypted or not Parquet":    sound[:len(sound)-20],
		`t.parquet: column "at", from row 1: a date is outside`: parquetOf(t, []transfer{{At: math.MaxInt64}}),
		"expands to more than the limit":                        sameLongText(t, 300),
	} {
		if got := loaded(t, "t.parquet", data); !strings.Contains(got, want) {
			t.Errorf("got %.200s, want %s", got, want)
		}
	}
}

// sameLongText is a small file with that many MiB of text.
func sameLongText(t *testing.T, mebibytes int) string {
	t.Helper()
	type link struct {
		From int64  `parquet:"from"`
		To   int64  `parquet:"to"`
		Note string `parquet:"note,dict"`
	}
	rows := slices.Repeat([]link{{1, 2, strings.Repeat("a", 1<<14)}}, mebibytes<<6)
	return parquetOf(t, rows, parquet.Compression(&parquet.Zstd))
}

func TestParquetMayRepeatATextMoreThanOtherFormatsMay(t *testing.T) {
	inFolderWith(t, map[string]string{"t.parquet": sameLongText(t, 40)})
	if links := mustOpen(t, load.Options{}, "t.parquet").RelCount(); links != 40<<6 {
		t.Errorf("got %d links", links)
	}
}

// The file has the same values in pages of version 2, where pyarrow does not count a null list of structs as null.
func TestParquetPagesOfVersion2GiveWhatThoseOfVersion1Do(t *testing.T) {
	got := describe(mustOpen(t, load.Options{}, "testdata/pyarrow-pages-2.parquet"))
	want := describe(mustOpen(t, load.Options{}, "testdata/pyarrow.parquet"))
	sameText(t, strings.ReplaceAll(got, "pyarrow-pages", "pyarrow"), want)
}

func FuzzParquet(f *testing.F) {
	f.Add(parquetOf(f, []transfer{{From: 1, To: "b"}, {To: "c", Fee: new(int32(1))}}))
	f.Fuzz(func(t *testing.T, data string) { fuzzFile(t, "t.parquet", data) })
}
