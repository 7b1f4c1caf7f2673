package tui

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/internal/testkit/must"
	"striate/internal/testkit/village"
	"striate/sessions"
)

func driveStreet(t *testing.T) *driver {
	g := village.Graph("p1 name=Ada; p2 name=Bo; p3 name=Cy; p1 likes p2 n=2; p2 likes p3 n=1; p3 owns h1")
	return drive(t, sessionapi.Of(sessions.Start(builtin.FromGraph(g), t.TempDir(), sessions.Limits{})), theme.Look{})
}

func TestAMeasureIsFoundInPlainWordsAndStatedBesideItsValues(t *testing.T) {
	d := driveStreet(t)
	d.keys("brokers⏎likes, ow⏎")
	d.sees("along arrows, unweighted", "with n as a link's length")
	d.keys("⏎")
	d.sees("betweenness over likes, owns", "list the top 20")
	d.keys("⏎")
	d.sees("Bo ", "betweenness: directed (along arrows), unweighted, exact")
}

func TestAnAnswerIsMeasured(t *testing.T) {
	d := driveStreet(t)
	d.keys("person⏎likes person⏎most linked⏎the answer⏎⏎")
	d.sees("over the answer's 2 links")
	d.keys("⏎")
	d.sees("{1} degree", "degree: undirected (arrows ignored), unweighted")
}

func TestSetsAreKeptCombinedUsedAndSaved(t *testing.T) {
	d := driveStreet(t)
	d.keys("person⏎keep as a set⏎⏎everyone⏎keep as a set⏎pasted⏎")
	d.send(tea.PasteMsg{Content: "p2\np7\n"})
	d.keys("⏎")
	d.sees(`1 of 2 found; not found: "p7"`)
	d.keys("cleared⏎sets⏎everyone⏎subtract⏎⏎suspects⏎")
	d.sees("Kept 2 entities as the set suspects")
	d.keys("in suspects⏎")
	d.sees("┤ in suspects │", "2 matches")

	path := filepath.Join(t.TempDir(), "saved.json")
	d.keys("save as⏎" + path + "⏎")
	if saved, err := os.ReadFile(path); err != nil || !strings.Contains(string(saved), "{'p1', 'p3'}") {
		t.Errorf("%v\n%s", err, saved)
	}
	if d.app.editor.State.Unsaved {
		t.Error("the pattern counts as unsaved")
	}

	d.keys("sets⏎suspects⏎delete⏎⏎")
	d.sees(`there is no set "suspects"`)
}

func TestAMeasureIsRoundedInTheRowsAndWholeInTheDetails(t *testing.T) {
	d := driveStreet(t)
	d.keys("influence⏎likes, ow⏎⏎⏎")
	rounded, whole := regexp.MustCompile(` 0\.\d{3} `), regexp.MustCompile(`0\.\d{7}`)
	if screen := d.screen(); !rounded.MatchString(screen) || whole.MatchString(screen) {
		t.Errorf("the rows are\n%s", screen)
	}
	if d.keys("‹tab›e"); !whole.MatchString(d.screen()) {
		t.Errorf("the details are\n%s", d.screen())
	}
}

// The session's own word of a change comes by another way than the notice, and under load it comes last.
func TestTheNoticeOfOnesOwnChangeToTheCaseOutlastsTheNewsOfIt(t *testing.T) {
	d := driveStreet(t)
	session := d.app.editor.Session
	must.Do(session.UseCase("saved the case", session.State().Opened()))
	d.app.showCase("Open it again")
	if d.app.catchUp(); d.app.notice.Text != "Open it again" {
		t.Errorf("the notice is %q", d.app.notice.Text)
	}
}
