package tui

import (
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"

	"striate/internal/lang/ast"
	"striate/internal/testkit"
	"striate/pattern"
)

func TestBuildRunPageSaveReopen(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	first := w.do(whiteHerds, whiteHerdsEnglish, "= white", "≥ 5", "22 matches", "page 1/4", "Maren Holloway")
	if strings.Contains(first, "Tamsin Pell") {
		t.Errorf("the last owner is on the first page:\n%s", first)
	}
	w.do("‹pgdown›‹pgdown›‹pgdown›", "page 4/4", "Tamsin Pell")
	w.do("‹ctrl+s›herds⏎", "Saved herds.json", "● saved")
	w.do("‹ctrl+z›", "herds*", "Any person A who owns a horse B whose color is white.")
	w.do("‹ctrl+y›", "● saved", whiteHerdsEnglish)
	w.Press("ctrl+c")
	if code := w.WaitExit(); code != 0 || w.FullScreen() {
		t.Errorf("exit code %d, terminal restored: %t", code, !w.FullScreen())
	}
	if count := d.output("run", "--count", "herds.json"); count != "22" {
		t.Errorf("the saved pattern has %s matches", count)
	}
	d.open("herds.json").Wait(whiteHerdsEnglish, "22 matches", "● saved")
}

func TestFirstRunHintLeadsToAResultInThreeKeys(t *testing.T) {
	w := newWorkspace(t).open()
	letters := w.WaitMatch(`Type (\w\w) and press enter`)[1]
	w.do(letters+"⏎", "Any person A.", "Maren Holloway")
}

func TestTourMovesOnAsEachThingIsDone(t *testing.T) {
	w := newWorkspace(t).open()
	w.Press("f2")
	w.Type(w.WaitMatch(`tour 1/5 .*Type (people .+) and press`)[1] + "⏎")
	w.Type(w.WaitMatch(`tour 2/5 .*type (\w+) and press`)[1] + "⏎")
	w.Wait("tour 3/5")
	w.do("‹tab›5", "tour 4/5", "[chart]")
	w.do("K⏎herders⏎", "tour 5/5")
	w.do("‹ctrl+n›herders⏎", "That is the tour", "in herders")
}

func TestAirRoutes(t *testing.T) {
	graph := testkit.Shared(t, "data", "air-routes")
	d := newWorkspace(t)
	w := d.open("--graph", graph)
	w.do("continent⏎contains⏎", "continent", "contains", "airport", "page 1/")
	w.do("‹ctrl+n›airport⏎code AUS⏎route⏎route⏎country DE⏎", "122 matches")
	w.do("‹ctrl+s›aus⏎", "Saved aus.json")
	if count := d.output("run", "--graph", graph, "--answer", "all", "--count", "aus.json"); count != "122" {
		t.Errorf("the saved pattern has %s rows", count)
	}
	d.open("--graph", graph, "aus.json").Wait("122 matches")
}

func TestThePapersFirstQuestions(t *testing.T) {
	w := newWorkspace(t).open("--graph", testkit.Shared(t, "conformance", "graphs", "dense-1"))
	w.do("pers⏎horse⏎white⏎>=5⏎", "= white", "≥ 5", whiteHerdsEnglish)
	w.do("‹ctrl+n›brandon⏎dragon⏎", "Brandon", "owns a dragon B")
}

func TestDeleteSaysWhatElseGoes(t *testing.T) {
	w := newWorkspace(t).open()
	w.do(whiteHerds+"‹left›‹delete›", "This also removes", "- color = white")
	w.do("‹esc›", "type to search", whiteHerdsEnglish)
	w.do("‹delete›⏎", "Any person A.")
	w.do("undo⏎", whiteHerdsEnglish)
}

func TestALoadedPatternIsEditedInPlaceWrappedPrecededAndSaved(t *testing.T) {
	d := newWorkspace(t)
	d.writePattern("herds.json", "(A:Person) all(-owns-> (B:Horse) {1: color = white} | -friend- (C:Person))")
	w := d.launch(140, 30, "herds.json")
	w.do("C delete⏎", "Any person A who owns a horse B whose color is white.")
	w.do("B change dragon⏎", "owns a dragon B whose color is white")
	w.do("B not⏎", "does not own")
	w.do("A before guild⏎", "Any guild")
	w.do("‹ctrl+s›", "● saved")
	drawn := d.output("draw", "herds.json")
	if strings.Contains(drawn, "friend") || !strings.Contains(drawn, "Dragon") || !strings.Contains(drawn, "Guild") {
		t.Errorf("the saved pattern is\n%s", drawn)
	}
}

func TestAFileThatDoesNotFitIsMarkedAndRepaired(t *testing.T) {
	d := newWorkspace(t)
	d.writePattern("old.json", "(A:Person) -owns-> (B:Hors) {1: color = white}")
	w := d.open("old.json")
	w.Wait("1 to repair", `"Hors"`, "color = white")
	w.do("horse⏎", "Any person A who owns a horse B whose color is white.", "matches")
}

func TestMouseSelectsAndScrolls(t *testing.T) {
	w := newWorkspace(t).open()
	w.do("per⏎", "Next, from A Person", "▸ owns → Dragon")
	w.ClickOn("owns → Horse")
	w.Wait("Next, from B Horse", "page 1/")
	w.ClickOn("Person ├")
	w.Wait("Next, from A Person")
	for range 3 {
		w.Wheel(60, 18, true)
	}
	w.Wait("page 2/")
	w.Click(60, 17)
	w.Wait("draw match")
}

func TestSchemaViewStartsAPattern(t *testing.T) {
	w := newWorkspace(t).open()
	w.do("‹ctrl+g›", "Schema", "owns 1,757", "birthDate")
	w.do("‹tab›", "Person owns → Horse")
	w.do("freezes⏎", "Any dragon A that freezes a dragon B.")
}

func TestPasteIsTextInEveryInputAndAListBecomesASet(t *testing.T) {
	d := newWorkspace(t)
	w := d.open()
	w.do("horse⏎", "Any horse A.")
	w.Paste("white\r\nblack\r\n")
	w.do("⏎", "color ∈ {")
	w.Press("tab")
	w.Paste("x\x13n")
	w.do("/", "keep the filter")
	w.Paste("Daisy")
	w.do("⏎‹ctrl+t›", "Notes")
	w.Paste("first line\n?second \x1b[2J line")
	w.do("‹esc›‹ctrl+s›", "Save the pattern as")
	w.Paste("pasted name")
	w.do("⏎", "Saved pasted name.json")
	saved, err := pattern.Decode([]byte(d.read("pasted name.json")))
	if err != nil || !strings.HasPrefix(saved.Notes, "first line\n?second") ||
		len(ast.Of(saved.Pattern).Elements) != 3 {
		t.Errorf("%v; saved:\n%s", err, d.read("pasted name.json"))
	}
}

func TestResizeDownToOneCellAndBack(t *testing.T) {
	w := newWorkspace(t).open()
	w.do(whiteHerds, "page 1/4")
	w.Resize(1, 1)
	w.Resize(30, 8)
	w.Wait("╭ Next, from B Horse ────────╮")
	w.Resize(140, 50)
	w.Wait(whiteHerdsEnglish, "Tamsin Pell")
}

func TestNoColourAndASCII(t *testing.T) {
	w := newWorkspace(t, "NO_COLOR=please").open("--ascii")
	w.do(whiteHerds+"‹tab›⏎", ">= 5", "with one match")
	output := w.Output()
	if i := strings.IndexFunc(output, func(r rune) bool { return r > '~' }); i >= 0 {
		t.Errorf("not ASCII: %q", output[i:min(i+20, len(output))])
	}
	if strings.Contains(output, "38;5;") || strings.Contains(output, "38;2;") {
		t.Error("colours were written")
	}
}

func TestAFlatTableIsMappedAndLoaded(t *testing.T) {
	d := newWorkspace(t)
	d.write("calls.csv", "caller,callee,minutes\nann,bob,3\nbob,cy,5\nann,cy,8\n")
	d.write("broken.graphml", "<graphml><graph><node")
	w := d.open()
	w.do(whiteHerds+"import⏎broken.graphml⏎", "broken.graphml", whiteHerdsEnglish, "Next")
	w.do("import⏎calls.csv⏎", "What does each row say?")
	w.do("⏎", "3 entities and 3 links, all connected")
	w.do("⏎", "holds 3 entities and 3 links")
	w.do("about⏎", "Checksum")
}

func TestControlCharactersInDataAndNamesAreShown(t *testing.T) {
	const evil = "\x1b]52;c;ZXZpbA==\x07"
	d := newWorkspace(t)
	d.write("people.csv", "~id,~label,name,no"+evil+"te\n1,sp"+evil+"y,ev"+evil+"il,x"+evil+"\n")
	w := d.launch(160, 30, "--graph", "people.csv")
	w.do("‹ctrl+g›", "Schema")
	w.do("⏎", "1 match", "52;c;")
	w.do("ev", "]52;c;")
	w.do("‹esc›‹tab›e", "id ")
	w.Press("ctrl+s")
	w.Paste("no/such" + evil + "/file")
	w.do("⏎", "not saved")
	if strings.Contains(w.Output(), "\x1b]52") {
		t.Error("an escape sequence from the data reached the terminal")
	}
}

func TestAPasteOverASlowLinkIsWholeAndStrayBytesTakeNoKey(t *testing.T) {
	w := newWorkspace(t).open()
	w.do("‹ctrl+t›", "Notes")
	w.Trickle(120*time.Millisecond, "\x1b[2", "00~S\xc3", "\xb8ren\x1b", "[201", "~")
	w.Trickle(120*time.Millisecond, "\x90", " a", "\x98\x1b[D", "\x9f", "b")
	w.Wait("Søren ba")
	w.Trickle(120*time.Millisecond, "\x1b[200~never ends", "\x03")
	if code := w.WaitExit(); code != 0 {
		t.Errorf("exit code %d", code)
	}
}

// macOS Terminal sends no shift with the arrows, and VS Code keeps ctrl keys and function keys for itself.
func TestTheDiagramAndTheResultsNeedNoModifierKey(t *testing.T) {
	d := driveDemo(t)
	d.keys("per⏎friend⏎friend⏎friend⏎friend⏎friend⏎/compact⏎/compact⏎")
	d.send(tea.WindowSizeMsg{Width: 64, Height: 24})
	d.sees("more ←")
	d.keys("/scroll⏎" + strings.Repeat("‹left›", 30))
	d.sees("more →", "scroll the diagram")
	d.keys("‹esc›‹ctrl+n›horse⏎/full screen res⏎")
	d.until("the count", func() bool { return strings.Contains(d.screen(), "1,223 matches") })
	if screen := d.screen(); strings.Contains(screen, "Pattern") {
		t.Errorf("the results do not have the screen:\n%s", screen)
	}
}
