package load_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"striate/internal/lang/valuetext"
	"striate/internal/load"
	"striate/internal/testkit/terminal"
)

func TestMain(m *testing.M) { terminal.Main(m) }

// manyRows is enough for several batches.
const manyRows = 60_000

func rowsOf(header string, row func(i int) string) string {
	var text strings.Builder
	for i := range manyRows {
		text.WriteString(row(i) + "\n")
	}
	return header + "\n" + text.String()
}

func TestTheLastRowCanChangeAColumnsTypeAndLosesNoText(t *testing.T) {
	cells := func(i int) []string {
		if i == manyRows-1 {
			return []string{"waived", "never", "0.5", "25/12/2024"}
		}
		return []string{fmt.Sprintf("%d.%d0", i, i%7), "2024-01-31T10:00:00Z", fmt.Sprint(i), "01/02/2024"}
	}
	row := func(i int) string { return "x,y," + strings.Join(cells(i), ",") }
	inFolderWith(t, map[string]string{"edges.csv": rowsOf("source,target,a,b,c,d", row)})
	g := mustOpen(t, load.Options{}, ".")
	for i := range manyRows {
		want := cells(i)
		want[3] = map[string]string{"01/02/2024": "2024-02-01", "25/12/2024": "2024-12-25"}[want[3]]
		for j, name := range []string{"a", "b", "c", "d"} {
			if column := g.RelColumn(1, name); valuetext.Spell(column.Type, column.Value(uint32(i))) != want[j] {
				got := valuetext.Spell(column.Type, column.Value(uint32(i)))
				t.Fatalf("row %d of %s is %s, not %s", i, name, got, want[j])
			}
		}
	}
}

func TestLinksKeepTheirEndsAcrossBatchesTypesAndKindsOfID(t *testing.T) {
	id := func(i int) string {
		return fmt.Sprintf([]string{"%d", "0%d", "account-%d", "9900%d000"}[i%manyRows%4], i%manyRows)
	}
	inFolderWith(t, map[string]string{
		"nodes.csv": rowsOf(":ID,:LABEL,n", func(i int) string { return fmt.Sprintf("%s,T%d,%d", id(i), i%3, i) }),
		"edges.csv": rowsOf(":START_ID,:END_ID,:TYPE,n", func(i int) string {
			return fmt.Sprintf("%s,%s,L%d,%d", id(i), id(7*i+1), i%2, i)
		}),
	})
	var progress []int64
	record := func(p load.Progress) { progress = append(progress, 1000*p.Done/p.Total) }
	g := mustOpen(t, load.Options{Progress: record}, ".")
	if g.RelCount() != manyRows || len(progress) < 4 ||
		!slices.IsSorted(progress) || progress[len(progress)-1] != 1000 {
		t.Fatalf("%d links, progress %v", g.RelCount(), progress)
	}
	for r := range uint32(manyRows) {
		i := int(g.RelColumn(g.RelType(r), "n").Value(r - g.Rels(g.RelType(r)).Lo).Whole())
		from, to := g.Ends(r)
		own := g.EntityColumn(g.EntityType(from), "n").Value(from - g.Entities(g.EntityType(from)).Lo).Whole()
		if g.EntityID(from) != id(i) || g.EntityID(to) != id(7*i+1) || int(own) != i {
			t.Fatalf("link %d joins %s (%d) to %s", i, g.EntityID(from), own, g.EntityID(to))
		}
	}
}

func TestEveryFaultIsCountedInOrderAndAllReachTheRejectsFile(t *testing.T) {
	inFolderWith(t, map[string]string{
		"nodes.csv": "id\na\n",
		"edges.csv": rowsOf("source,target,note", func(i int) string {
			return []string{"a,a,", "a,z,"}[i%2] + "\"two\nlines of text\""
		}),
	})
	_, _, err := load.Open(t.Context(), []string{"."}, load.Options{})
	faults, ok := errors.AsType[*load.FaultsError](err)
	if !ok || len(faults.Faults)+faults.More != manyRows/2 || faults.Faults[1].Line != 8 {
		t.Fatalf("got %.300v", err)
	}
	for range 2 { // the second load finds the first one's rejects in the folder
		_, report, err := load.Open(t.Context(), []string{"."}, load.Options{RejectsFile: "rejects.csv"})
		if err != nil || report.Read != manyRows+1 || report.Loaded != manyRows/2+1 || report.Rejected != manyRows/2 {
			t.Fatal(report, err)
		}
	}
	rejects, _ := os.ReadFile("rejects.csv")
	last := fmt.Sprintf("edges.csv,%d,target,z,", 2*manyRows)
	end := string(rejects[len(rejects)-150:])
	if strings.Count(string(rejects), "dangling") != manyRows/2 || !strings.Contains(end, last) {
		t.Errorf("the rejects end with %s", rejects[len(rejects)-150:])
	}
}

func TestCancellingStopsALoad(t *testing.T) {
	row := func(i int) string { return fmt.Sprint(i, ",", i+1) }
	inFolderWith(t, map[string]string{"edges.csv": rowsOf("source,target", row)})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := load.Options{RejectsFile: "rejects.csv", Progress: func(load.Progress) { cancel() }}
	_, _, err := load.Open(ctx, []string{"."}, options)
	if left, _ := os.ReadDir("."); !errors.Is(err, context.Canceled) || len(left) != 1 {
		t.Errorf("got %v, and the files %v", err, left)
	}
}

func TestAFaultOnTheLastLineLeavesThePreviousSnapshotUsable(t *testing.T) {
	binary := terminal.Binary(t)
	bad := rowsOf("source,target", func(int) string { return "from-here,to-there" }) + "c\n"
	inFolderWith(t, map[string]string{"good.csv": "source,target\na,b\n", "bad.csv": bad})
	for i, source := range []string{"good.csv", "bad.csv"} {
		command := exec.CommandContext(t.Context(), binary, "import", "--out", "graph.striate", source)
		if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != i {
			t.Fatalf("%s: %s", source, output)
		}
	}
	g := mustOpen(t, load.Options{}, "graph.striate")
	sameText(t, describe(g), "Entity {}\n  a\n  b\ngood -> {}\n  Entity a -> Entity b\n")
	if err := g.Close(); err != nil {
		t.Error(err)
	}
}
