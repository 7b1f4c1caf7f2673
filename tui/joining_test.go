package tui

import (
	"os"
	"strings"
	"testing"
)

func TestThreeFilesWithNoIDsInCommonBecomeOneGraph(t *testing.T) {
	d := newWorkspace(t)
	if err := os.CopyFS(d.folder, os.DirFS("../docs/loading/samples/three-sources")); err != nil {
		t.Fatal(err)
	}
	w := d.open("--graph", ".")
	w.Wait("register.csv", "Company")
	w.do("⏎", "phone-log.csv", "whose records these are")
	w.do("0113 496 0101⏎", "statement.csv", "money out")
	w.do("Northgate Trading Ltd⏎", "8 separate parts", "▸ [ ] Company.Telephone")
	w.do("⏎", "3 separate parts", "▸ [ ] Party = Company.name")
	w.do("⏎", "all connected", "▸ [ ] Account = Company.name")
	w.do("⏎", "13 entities and 19 links, all connected", "▸ Open the graph")
	w.do("⏎", "holds 13 entities and 19 links")

	w.do("/mapping⏎", "Does this graph make sense?")
	w.do("‹down›‹down›‹down›‹down›⏎", "Which values are to be joined?")
	w.do("address⏎Address⏎", "[x] Company.Registered Address")
	w.do("⏎", "17 entities and 25 links, all connected")
	w.do("⏎", "holds 17 entities and 25 links")

	// Whom did the company pay that shares its address, and has a phone that it called?
	d.writePattern("question.json", "(A:Company#08810231) all(-transfer->[A3{1} sum amount = 19850] (B:Company) | "+
		"-has_registered_address-> (C:Address) <-has_registered_address- (B:Company) | "+
		"-has_telephone-> (D:Phone) -call-> (E:Phone) <-has_telephone- (B:Company))")
	answer := d.output("run", "--graph", ".", "--format", "csv", "question.json")
	if !strings.Contains(answer, "Fulmar Consulting Ltd") || strings.Contains(answer, "Skua") {
		t.Errorf("the saved mappings give\n%s", answer)
	}
}
