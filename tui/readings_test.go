package tui

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
)

// driveTown is the app on a graph in which ann and bob share a house, ann knows bob, and bob knows cy.
func driveTown(t *testing.T) *driver {
	d := newWorkspace(t)
	d.write("nodes.csv", "~id,~label,name\n1,person,Ann\n2,person,Bob\n3,person,Cy\n4,house,Mill\n5,house,Barn\n")
	d.write("edges.csv", "~from,~to,~label\n1,2,knows\n2,3,knows\n1,4,lives\n2,4,lives\n3,5,lives\n")
	source, err := engine.Open(t.Context(), d.folder)
	if err != nil {
		t.Fatal(err)
	}
	return drive(t, sessionapi.Of(sessions.Start(source, t.TempDir(), sessions.Limits{})), theme.Look{})
}

func TestAChoiceIsShownWithTheOtherCountAndOneKeySwitches(t *testing.T) {
	d := driveTown(t)
	d.keys("person⏎knows⏎")
	d.sees("either way between A and B (3 people A)", "^x switches to", "from A to B (2 people A)")
	cursor := d.app.editor.Cursor
	d.keys("‹ctrl+x›")
	d.sees("Switched", "2 matches", `^x switches to: "knows" either way between A and B (3 people A)`)
	if d.app.editor.Cursor != cursor {
		t.Error("the switch moved the cursor")
	}
	d.keys("‹tab›‹ctrl+f›")
	d.sees("^x switches to")
}

func TestASwitchThatIsTypedAheadWaitsForTheChoices(t *testing.T) {
	for _, key := range []string{"‹ctrl+x›", "switch⏎", "readings⏎⏎"} {
		d := driveTown(t)
		d.keys("person⏎lives⏎person⏎" + key)
		d.sees("Switched", "5 matches")
	}
}

func TestAChoiceThatChangesNothingIsNotShown(t *testing.T) {
	d := driveTown(t)
	d.keys("ann⏎knows⏎")
	if screen := d.screen(); strings.Contains(screen, "switches to") || !strings.Contains(screen, "1 match") {
		t.Errorf("nobody knows Ann, and yet:\n%s", screen)
	}
	d.keys("‹ctrl+x›")
	d.sees("No choice was found")
}

func TestChoicesBeyondTheRoomAreCountedAndListed(t *testing.T) {
	d := driveTown(t)
	d.keys("person⏎knows⏎knows⏎")
	d.sees(" more /readings")
	d.keys("readings⏎")
	d.sees("Other readings", "from A to B", "from B to C", "A and C may be the same")
}

func TestAPastedListDoesNotSwallowTheWordBeforeIt(t *testing.T) {
	for _, typed := range []string{"name", "name "} {
		d := driveTown(t)
		d.keys("person⏎" + typed)
		d.send(tea.PasteMsg{Content: "Ann\r\nCy\r\n"})
		d.keys("⏎")
		d.sees("2 matches")
	}
}
