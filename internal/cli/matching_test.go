package cli_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"striate/internal/testkit"
	"striate/internal/testkit/madeup"
)

// rowsOf reads CSV, without its header.
func rowsOf(t *testing.T) func([]byte, error) [][]string {
	return func(data []byte, err error) [][]string {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows[1:]
	}
}

func printed(t *testing.T, args ...string) [][]string {
	t.Helper()
	return rowsOf(t)(exec.CommandContext(t.Context(), "striate", append(args, "--format", "csv")...).Output())
}

func requireF1(t *testing.T, right, proposed, wanted int, least float64) {
	t.Helper()
	f1 := 2 * float64(right) / float64(proposed+wanted)
	t.Logf("F1 %.4f: %d right of %d proposed and %d true", f1, right, proposed, wanted)
	if f1 < least {
		t.Errorf("F1 is under %v", least)
	}
}

func TestScreeningOnLabelledNames(t *testing.T) {
	pairs := rowsOf(t)(os.ReadFile(testkit.Shared(t, "data", "names", "pairs.csv")))
	for _, typed := range []bool{true, false} {
		graph, list := madeup.Table{{"~id", "~label", "name"}}, madeup.Table{{"name"}}
		for i, pair := range pairs {
			kind := "party"
			if typed {
				kind = pair[0]
			}
			graph, list = append(graph, []string{fmt.Sprint(i), kind, pair[2]}), append(list, pair[1:2])
		}
		graphFile, listFile := filepath.Join(t.TempDir(), "graph.csv"), filepath.Join(t.TempDir(), "list.csv")
		if err := errors.Join(graph.Save(graphFile), list.Save(listFile)); err != nil {
			t.Fatal(err)
		}
		hits := map[[2]string]bool{}
		for _, row := range printed(t, "screen", "--graph", graphFile, listFile) {
			hits[[2]string{row[0], row[2]}] = true
		}
		counts := map[[2]bool]int{}
		for i, pair := range pairs {
			counts[[2]bool{hits[[2]string{pair[1], fmt.Sprint(i)}], pair[3] == "true"}]++
		}
		right := counts[[2]bool{true, true}]
		requireF1(t, right, right+counts[[2]bool{true, false}], right+counts[[2]bool{false, true}], 0.90)
	}
}

func TestDuplicatesOnFebrl(t *testing.T) {
	person, seen, wanted, right := map[string]string{}, map[string]int{}, 0, 0
	for _, row := range rowsOf(t)(os.ReadFile(testkit.Shared(t, "data", "febrl", "truth.csv"))) {
		person[row[0]], wanted = row[1], wanted+seen[row[1]]
		seen[row[1]]++
	}
	pairs := printed(t, "duplicates", "--graph", testkit.Shared(t, "data", "febrl", "people.csv"))
	for _, row := range pairs {
		if person[row[1]] == person[row[2]] {
			right++
		}
	}
	requireF1(t, right, len(pairs), wanted, 0.99)
}
