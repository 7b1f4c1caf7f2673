package screening_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"striate/engine"
	"striate/internal/resolve/names"
	"striate/internal/resolve/screening"
	"striate/internal/testkit/madeup"
)

func open(t testing.TB, table madeup.Table) engine.Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), "party.csv")
	if err := table.Save(path); err != nil {
		t.Fatal(err)
	}
	source, err := engine.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func screen(t testing.TB, source engine.Source, queries ...screening.Query) [][]screening.Candidate {
	t.Helper()
	found, err := screening.Screen(t.Context(), source, queries, screening.Options{Least: screening.Threshold})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func queriesOf(list []string) (queries []screening.Query) {
	for _, name := range list {
		queries = append(queries, screening.Query{Name: name})
	}
	return queries
}

// Each name is in the graph many times, so that no word is rare enough to make a candidate alone.
func TestTheIndexOffersEveryPairThatTheScorerTakes(t *testing.T) {
	const copies = 25
	text, err := os.ReadFile("../names/testdata/pairs.txt")
	if err != nil {
		t.Fatal(err)
	}
	table, list := madeup.Table{{"id", "name"}}, []string{}
	for line := range strings.Lines(string(text)) {
		if a, b, same := strings.Cut(strings.TrimSpace(line), " = "); same {
			list = append(list, a, b)
		}
	}
	for i := range len(list) * copies {
		table = append(table, []string{fmt.Sprint("n", i), list[i%len(list)]})
	}
	found, err := screening.Screen(t.Context(), open(t, table), queriesOf(list), screening.Options{Least: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range list {
		if !slices.ContainsFunc(found[i], func(c screening.Candidate) bool { return c.ID == fmt.Sprint("n", i^1) }) {
			t.Errorf("%s does not find %s", name, list[i^1])
		}
	}
}

func TestTheIndexLosesLittleAgainstComparingEveryPair(t *testing.T) {
	people := madeup.People(1500, 1)
	list, _ := madeup.List(people, 60, 2)
	found, all, lost := screen(t, open(t, people), queriesOf(list)...), 0, 0
	for _, row := range people[1:] {
		name := names.Parse(row[1]+" "+row[2], names.WordOf)
		for i := range list {
			if names.Compare(names.Parse(list[i], names.WordOf), name, names.Unknown).Score < 0.85 {
				continue
			}
			all++
			if !slices.ContainsFunc(found[i], func(c screening.Candidate) bool { return c.ID == row[0] }) {
				lost++
				t.Log(list[i], "does not find", row[1], row[2])
			}
		}
	}
	if all < 30 || lost > 0 {
		t.Errorf("%d of %d are lost", lost, all)
	}
}

func TestBirthDatesAndCountries(t *testing.T) {
	source := open(t, madeup.Table{{"id", "name", "birthDate", "nationality"},
		{"a", "Jude Emeka Okafor", "1971-03-04", "ng"}})
	for want, facts := range map[string][2]string{
		"0.94 only the graph has Emeka":                       {"", ""},
		"0.97 the same birth date":                            {"4 March 1971", ""},
		"0.98 the same country":                               {"19710304", "Nigeria"},
		"0.95 born 1971-03-04, which fits 1971":               {"1971", ""},
		"0.89 born 1971-03-04, which is near 1971-04-03":      {"1971-04-03", ""},
		"0.84 but of ng, not UK":                              {"", "UK"},
		"0.94 of ng, which cannot be compared with Atlantide": {"", "Atlantide"},
		"": {"1980-01-01", ""},
	} {
		q, got := screening.Query{Name: "Jude Okafor", Born: []string{facts[0]}, Countries: []string{facts[1]}}, ""
		for _, c := range screen(t, source, q)[0] {
			got = fmt.Sprintf("%.2f%s", c.Score, c.Why[strings.LastIndex(c.Why, ";")+1:])
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", facts, got, want)
		}
	}
}

func TestLists(t *testing.T) {
	for text, want := range map[string]string{
		"Lee, Ann\r\n\r\nRoe, Cy\r\n":                      "[{Lee, Ann [] [] [] } {Roe, Cy [] [] [] }]",
		"Name\n\"Lee, Ann\"\nRoe, Cy":                      "[{Lee, Ann [] [] [] } {Roe, Cy [] [] [] }]",
		"Surname\tFirst name\tAKA\nLee\tAnn\tNan; Annie\n": "[{Ann Lee [Nan Annie] [] [] }]",
		"ref,name,place of birth,type\n1,Ann,Hull,person":  "[{Ann [] [] [] person}]",
		"name,country\nLee, Ann,GB":                        "l: line 2 has 3 cells for 2 headings",
		"name,country\n\"Ann,GB\nCy,FR":                    "l: record on line 2",
		"name\n":                                           "l: it has no names",
		"PK\x03\x04\x00":                                   "l is not text",
	} {
		list, err := screening.ParseList("l", text, "")
		got := fmt.Sprint(list.Queries)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func BenchmarkScreen(b *testing.B) {
	people := madeup.People(100_000, 1)
	list, _ := madeup.List(people, 1000, 2)
	source := open(b, people)
	for b.Loop() {
		screen(b, source, queriesOf(list)...)
	}
}
