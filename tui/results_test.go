package tui

import (
	"encoding/base64"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestViewsSortFilterAndColumns(t *testing.T) {
	w := newWorkspace(t).launch(100, 24)
	w.do(whiteHerds+"‹tab›2", "[entities]")
	w.do("3", "[links]", "owns")
	w.do("1‹left›‹left›‹left›ss", "[matches]", "Tamsin Pell")
	w.do("/osric⏎", "Osric Vane")
	w.WaitGone("Tamsin Pell")
	w.do("c‹down›‹down›‹space›‹esc›", "A name.first")
	w.do("‹tab›", "Next, from A Person")
}

func TestARankingOpensOnItsTotalsWithTheBestFirst(t *testing.T) {
	w := newWorkspace(t).launch(100, 24)
	w.do("pers⏎horse⏎white⏎top 3⏎", "3 totals", "[totals]")
	w.WaitMatch(`Maren Holloway +9[\s\S]*Osric Vane +7[\s\S]*Tamsin Pell +6`)
	w.do("‹tab›1", "22 matches")
	w.do("4‹down›p", "Osric Vane (A)", "1 total")
	w.do("‹ctrl+n›horse⏎", "1,223 matches")
	w.do("‹tab›4", "There are no totals yet")
}

func TestAPatternThatYieldsOnlyNumbersShowsThemWithUnits(t *testing.T) {
	w := newWorkspace(t).launch(120, 24)
	w.do("horse⏎sum weight per color⏎hide⏎", "6 totals", "sum weight (Kg)", "black")
	w.do("‹tab›v", "yields only numbers")
}

func TestTheColumnAndTheElementFollowEachOther(t *testing.T) {
	w := newWorkspace(t).launch(130, 30)
	w.do("per⏎horse⏎‹left›‹left›", "Next, from A Person")
	w.do("‹tab›‹right›", "Next, from B Horse")
	w.do("‹tab›‹left›‹left›‹tab›e", "A Person: Maren Holloway")
}

func TestNullsShowAsSuchAndAHistogramsBarAddsItsRange(t *testing.T) {
	w := newWorkspace(t).launch(120, 30)
	w.do("per⏎show death⏎", "(null)")
	w.do("‹ctrl+n›horse⏎show weight⏎‹tab›‹right›b", "weight (Kg) in 1,223 matches", "█")
	w.do("‹down›⏎", "∈ [", "go back")
}

func TestAMatchIsDrawnAndItsEntityOpened(t *testing.T) {
	w := newWorkspace(t).open()
	w.do(whiteHerds+"‹left›‹left›‹tab›⏎", "with one match", "┨ Maren Holloway ┠")
	w.do("⏎", "A Person: Maren Holloway", "birthDate")
	w.do("‹end›", "→")
	w.do("‹up›⏎", "Kingdom: Aldermark ─")
	w.do("‹esc›", "A Person: Maren Holloway ─")
}

func TestPivotsHaveAWayBack(t *testing.T) {
	w := newWorkspace(t).open()
	w.do(whiteHerds+"‹left›‹left›‹tab›‹end›", "page 4/4")
	w.do("p", "┨ Tamsin Pell ┠", "6 matches", "go back")
	w.do("‹ctrl+p›", whiteHerdsEnglish, "page 4/4")
	w.do("x", "16 matches")
	w.do("‹ctrl+p›n", "Tamsin Pell (A).")
	w.do("guild⏎‹ctrl+p›", whiteHerdsEnglish, "page 4/4")
}

func TestPickingABarAddsItsConstraint(t *testing.T) {
	w := newWorkspace(t).open()
	w.do("horse⏎show color⏎‹tab›‹right›b", "█")
	w.do("⏎", "color = ")
}

func TestAnEmptyAnswerExplainsItself(t *testing.T) {
	w := newWorkspace(t).launch(120, 30)
	w.do("per⏎height > 900⏎", "no matches")
	w.WaitMatch(`(?i)without[\s\S]*1,?509`)
	w.do("‹tab›", "enter go to the cause")
	w.do("⏎", "At height > 900")
}

func TestEveryExport(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.Type(whiteHerds)
	for format, want := range map[string]string{
		"csv": "Tamsin Pell", "html": whiteHerdsEnglish, "json": `"assignments"`,
		"xlsx": "xl/workbook.xml", "graphml": "<graphml", "text": "Tamsin Pell", "svg": "<svg",
	} {
		w.do("‹ctrl+e›"+format+"⏎out."+format+"⏎", "to out."+format)
		if written := d.read("out." + format); !strings.Contains(written, want) {
			t.Errorf("%s lacks %q:\n%s", format, want, written)
		}
	}
	d.write("mine.csv", "precious")
	w.do("‹ctrl+e›csv⏎mine⏎", "mine.csv already exists")
	w.do("⏎", "Export to")
	if d.read("mine.csv") != "precious" {
		t.Error("Enter twice replaced a file")
	}
}

func TestCopyGoesThroughTheTerminalAndClaimsNoMore(t *testing.T) {
	w := newWorkspace(t).open()
	for _, c := range []struct{ script, want string }{
		{whiteHerds + "‹left›‹left›‹tab›y", "Maren Holloway"},
		{"Yenglish⏎", whiteHerdsEnglish},
	} {
		w.do(c.script, "to your terminal. If nothing pastes")
		w.Until("a copy of "+c.want, func(string) bool {
			return strings.Contains(w.Output(), "\x1b]52;c;"+base64.StdEncoding.EncodeToString([]byte(c.want)))
		})
	}
}

func TestCopyIsClaimedOnceTheSystemsClipboardHasIt(t *testing.T) {
	tools := t.TempDir()
	for _, name := range []string{"xclip", "pbcopy"} {
		script := []byte("#!/bin/sh\n/bin/cat > clipboard\n")
		if err := os.WriteFile(filepath.Join(tools, name), script, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	d := newWorkspace(t, "SSH_CONNECTION=", "PATH="+tools)
	d.open().do(whiteHerds+"/copy⏎english⏎", "Copied the English to the clipboard.")
	if got := d.read("clipboard"); got != whiteHerdsEnglish {
		t.Errorf("the clipboard holds %q", got)
	}
}

// endless counts more simple paths than any matcher can.
const endless = "(A:Person) path(≤ 30)[A2{1} per left > 5] (B:Person)"

func TestALongRunShowsProgressAndEscStopsIt(t *testing.T) {
	d := newWorkspace(t)
	d.writePattern("endless.json", endless)
	w := d.launch(120, 30, "endless.json")
	w.Wait("esc stop", "tried")
	w.do("‹esc›", "Stopped. The pattern is kept", "Any person A")
	w.do("‹ctrl+r›‹tab›p", "Your keys are waiting")
	w.do("‹esc›", "Stopped. The pattern is kept")
	w.do("‹ctrl+n›horse⏎", "1,223 matches")
}

func TestAFileThatIsOfferedForImportLoadsOnEnter(t *testing.T) {
	d := newWorkspace(t)
	d.write("calls.csv", "source,target\nada,bo\n")
	d.write("calls.mapping.json", `{"striateMapping": 1, "tables": [{"file": "calls.csv",
		"fromType": "Order", "toType": "Order", "columns": [{"column": "source", "role": "from"},
		{"column": "target", "role": "to"}]}]}`)
	w := d.open()
	w.do("/import⏎cal", "calls.csv")
	w.do("⏎", "The graph calls holds 2 entities and 1 link.", "Type ord and")
}

func TestAnExportOfTheChartHasWhatWasAddedAndHiddenAndAnyOtherSaysThatItHasNot(t *testing.T) {
	t.Chdir(t.TempDir())
	d := driveStreet(t)
	d.keys("person⏎likes person⏎‹tab›5/Cy⏎+‹end›⏎/Ada⏎-")
	d.keys("wlink chart as⏎chart⏎")
	d.sees("with your changes")
	chart, err := os.ReadFile("chart.txt")
	if text := string(chart); err != nil || strings.Contains(text, "Ada") || !strings.Contains(text, "h1") ||
		!strings.Contains(text, "1 hidden; added: 1 entity") {
		t.Errorf("%v\n%s", err, chart)
	}
	d.keys("‹ctrl+e›GraphML⏎answer⏎")
	d.sees("holds the answer alone")
}
