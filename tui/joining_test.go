package tui

import (
	"fmt"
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
	w.do("Northgate Trading Ltd⏎", "8 separate parts", "▸ Open the graph", "[ ] Company.Telephone")
	w.do("‹down›⏎", "3 separate parts", "▸ [ ] Party = Company.name")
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

func TestNamesAsTheEndsOfOneTableAreSaidToMissTheIDsOfAnother(t *testing.T) {
	d := newWorkspace(t)
	wires, reports := "sender_bank_id,sender_bank,receiver_bank_id,receiver_bank\n", "source,target\n"
	for i := range 30 {
		wires += fmt.Sprintf("b%d,Bank %[1]d,b%d,Bank %[2]d\n", i, i+1)
		reports += fmt.Sprintf("b%d,b%d\n", i, i+1)
	}
	d.write("wires.csv", wires)
	d.write("reports.csv", reports)
	d.write("reports.mapping.json", `{"striateMapping": 1, "tables": [{"file": "reports.csv", "type": "reports",
		"fromType": "Bank", "toType": "Bank",
		"columns": [{"column": "source", "role": "from"}, {"column": "target", "role": "to"}]}]}`)
	w := d.open("--graph", "wires.csv", "--graph", "reports.csv")
	w.Wait("What does each row say?")
	w.do("‹down›f‹down›‹down›t⏎", "The link wires reaches 31 banks", "but 0 are", "To change the ends")
	if saved := d.read("wires.mapping.json"); strings.Count(saved, `"name": "other_id"`) != 2 {
		t.Errorf("the old ends are not one property:\n%s", saved)
	}
}
