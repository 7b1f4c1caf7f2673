package table

import (
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"striate/internal/testkit"
)

func hasID(row []string) bool { return slices.Contains(row, "id") }

func open(data string) (*Table, error) {
	text, err := FileOf("t.csv", []byte(data)).Text(nil)
	if err != nil {
		return nil, err
	}
	return text.Table(hasID)
}

// lines gives each row or flaw with its line.
func lines(t *Table) (rows []string, err error) {
	err = t.Scan(context.Background(), func(b *Batch) error {
		b.InOrder(func() { rows = append(rows, listed(b)...) })
		return nil
	})
	return rows, err
}

func listed(b *Batch) (rows []string) {
	for row := range b.Len() {
		rows = append(rows, fmt.Sprintf("%6d %q", b.Line(row), b.Row(row)))
	}
	for _, flaw := range b.Flaws {
		rows = append(rows, fmt.Sprintf("%6d %s", flaw.Line, flaw.Problem))
	}
	slices.Sort(rows)
	return rows
}

func TestHeaderAndDelimiterAreFound(t *testing.T) {
	for data, want := range map[string]string{
		"a;b\n1,5;2,5\n3,5;4,5\n":                  `2: ["a" "b"]`,
		"a\tb\nx, y, z\t1\n":                       `2: ["a" "b"]`,
		"Report, March, 2024\n\na,b,c,d\n1,2,3,4":  `4: ["a" "b" "c" "d"]`,
		"Report,,\nMade by,,\na,b,c\n1,2,3":        `4: ["a" "b" "c"]`,
		"Exported,today\n\nid,b\n1,2":              `4: ["id" "b"]`,
		"# a comment\n# another, longer\na|b\n1|2": `4: ["a" "b"]`,
		"id\nAda Reyes\nBo Lind\n":                 `2: ["id"]`,
		"name,country\nAda,id\n":                   `2: ["name" "country"]`,
		"a,b,c\n1,2\n3,4\n":                        `2: ["a" "b" "c"]`,
		"a,b\n1,2,3\n4,5,6\n":                      `2: ["a" "b"]`,
		"#,a,b\n1,2,3\n":                           `2: ["#" "a" "b"]`,
	} {
		table, err := open(data)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%d: %q", table.firstLine, table.Header); got != want {
			t.Errorf("%q: got %s, want %s", data, got, want)
		}
	}
}

func TestReadsWhatTheStandardLibraryWrites(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		cell := rapid.StringOfN(rapid.SampledFrom([]rune("a1é\"\n,;|\\")), 0, 6, -1)
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 8).Draw(t, "rows")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;|\t")).Draw(t, "delimiter"), rapid.Bool().Draw(t, "CRLF")
		_ = w.WriteAll(append([][]string{{"id", "b", "c"}}, rows...))
		var want []string
		line := 2
		for _, row := range rows {
			if strings.Join(row, "") != "" {
				want = append(want, fmt.Sprintf("%6d %q", line, row))
			}
			line += 1 + strings.Count(strings.Join(row, ""), "\n")
		}
		table, err := open(text.String())
		if err != nil {
			t.Fatal(err)
		}
		if got, err := lines(table); err != nil || !slices.Equal(got, want) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestLineEndsSplitBetweenReads(t *testing.T) {
	got, err := io.ReadAll(&newlines{text: iotest.OneByteReader(strings.NewReader("a\r\nb\rc\n\r\n\r\rd"))})
	if err != nil || string(got) != "a\nb\nc\n\n\n\nd" {
		t.Errorf("got %q, %v", got, err)
	}
}

// FuzzRows checks that the rows do not depend on where the text is cut into batches, nor on splitting by words.
func FuzzRows(f *testing.F) {
	for _, seed := range []string{
		"a,b\n\"c\nd\",\"e\"\"\"\nf,g\n", "1,\"x\n2,y\n3,\"z\"\n", "\"a\" b,c\n\"d\\\"e\",f\n",
		"aaaa,bbbb\n,\n c,d \ne\nf,g,h\nlong,enough\n",
	} {
		f.Add(seed, uint(9))
	}
	f.Fuzz(func(t *testing.T, text string, cut uint) {
		table := &Table{File: &File{}, Header: []string{"a", "b"}, Delimiter: ','}
		split := func(text string, line int) []string {
			b := &Batch{table: table, data: []byte(text)}
			if splitRows(b, line) != nil {
				t.Skip()
			}
			return listed(b)
		}
		whole := split(text, 2)
		at := wholeRows([]byte(text[:cut%uint(len(text)+1)]), ',')
		parts := slices.Concat(split(text[:at], 2), split(text[at:], 2+strings.Count(text[:at], "\n")))
		if !slices.Equal(parts, whole) {
			t.Errorf("cut at %d: %v, whole: %v", at, parts, whole)
		}
		if careful := split("\"\"\n"+text, 1); !slices.Equal(careful, whole) {
			t.Errorf("with care: %v, by words: %v", careful, whole)
		}
		if found, err := open(text); err == nil && found != nil {
			_, _ = lines(found) // it may refuse, but must not panic
		}
	})
}
