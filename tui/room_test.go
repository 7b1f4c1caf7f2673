package tui

import (
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"striate/internal/load/builtin"
	"striate/internal/sessionapi"
	"striate/internal/term/theme"
	"striate/sessions"
)

func openRooms(t *testing.T) (join func(sessionapi.Person) *driver) {
	opened, err := sessions.OpenRooms(builtin.FromGraph(demoGraph()), t.TempDir(), sessions.Limits{})
	rooms := sessionapi.RoomsOf(opened)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { rooms.Close() })
	return func(person sessionapi.Person) *driver {
		session, err := rooms.Join("herds", person)
		if err != nil {
			t.Fatal(err)
		}
		return drive(t, session, theme.Look{})
	}
}

func annAndBob(t *testing.T) (ann, bob *driver) {
	join := openRooms(t)
	return join(sessionapi.Person{Name: "ann"}), join(sessionapi.Person{Name: "bob"})
}

func TestColleaguesSeeEditsAuthorsAndCursorsAtTheirOwnSize(t *testing.T) {
	ann, bob := annAndBob(t)
	bob.send(tea.WindowSizeMsg{Width: 120, Height: 40})
	ann.sees("bob joined", "● bob")
	ann.keys("per⏎horse⏎")
	bob.sees("ann: owns → Horse", "Any person A who owns a horse B.", "1,756 matches")
	bob.until("ann's cursor", func() bool { return bob.app.editor.State.People[0].Cursor == ann.app.position() })
	if diagram := strings.Split(bob.screen(), "\n")[2:8]; !strings.Contains(strings.Join(diagram, ""), "ann") {
		t.Errorf("ann's cursor is not drawn:\n%s", bob.screen())
	}
	if width := theme.Width(strings.Split(ann.screen(), "\n")[1]); width != 80 {
		t.Errorf("ann's screen is %d wide", width)
	}
	bob.keys("/steps⏎")
	bob.sees("ann: Person", "ann: owns → Horse")
}

func TestAMoveBegunOnAnElementThatAColleagueDeletesIsRefused(t *testing.T) {
	ann, bob := annAndBob(t)
	ann.keys("per⏎friend⏎")
	bob.settle()
	bob.keys("‹right›‹right›‹right›guild")
	ann.keys("‹delete›")
	bob.settle()
	bob.keys("⏎")
	if !bob.app.notice.Fault || bob.pattern() != "(A:1)" {
		t.Errorf("the pattern is %s:\n%s", bob.pattern(), bob.screen())
	}
}

func TestUndoAsksBeforeTakingBackAColleaguesStep(t *testing.T) {
	ann, bob := annAndBob(t)
	ann.keys("per⏎horse⏎")
	bob.settle()
	bob.keys("‹ctrl+z›")
	bob.sees("The last step is ann's", "owns a horse B")
	bob.keys("⏎")
	ann.sees("bob: undo ann's", "Any person A.")
}

func TestFollowingGoesWhereAColleagueGoesUntilAKey(t *testing.T) {
	ann, bob := annAndBob(t)
	bob.keys("follow⏎⏎")
	ann.keys("per⏎horse⏎‹tab›‹pgdown›‹pgdown›")
	bob.sees("following ann", "page 3/")
	bob.keys("‹tab›")
	ann.keys("‹pgdown›")
	bob.until("ann's page", func() bool { return bob.app.editor.State.People[0].Cursor == ann.app.position() })
	if screen := bob.screen(); strings.Contains(screen, "following") || !strings.Contains(screen, "page 3/") {
		t.Errorf("bob still follows:\n%s", screen)
	}
}

func TestForkLeavesTheRoomAsItWas(t *testing.T) {
	ann, bob := annAndBob(t)
	ann.keys("per⏎")
	bob.settle()
	bob.keys("fork⏎../x⏎")
	if !bob.app.notice.Fault {
		t.Errorf("a path was taken as a name:\n%s", bob.screen())
	}
	bob.keys("‹ctrl+u›mine⏎horse⏎‹ctrl+l›")
	bob.sees("› mine", "owns a horse B")
	ann.sees("bob left", "Any person A.")
	bob.until("the way to the lobby", func() bool { return bob.sent(LeftMsg{}) })
}

func TestNotesWrittenAtTheSameTimeAreBothKept(t *testing.T) {
	ann, bob := annAndBob(t)
	bob.keys("‹ctrl+t›from bob")
	ann.keys("‹ctrl+t›from ann‹esc›")
	bob.keys("‹esc›")
	ann.keys("‹ctrl+t›")
	ann.sees("from ann", "from bob")
}

func TestAReadOnlyGuestLooksButChangesNothing(t *testing.T) {
	join := openRooms(t)
	ann, eve := join(sessionapi.Person{Name: "ann"}), join(sessionapi.Person{Name: "eve", ReadOnly: true})
	ann.keys("per⏎horse⏎")
	eve.sees("read-only", "1,756 matches")
	eve.keys("dragon")
	eve.sees("your key is read-only")
	for _, script := range strings.Fields("⏎‹esc› ‹delete› ‹ctrl+z› ‹ctrl+n› ‹ctrl+g›⏎‹esc› ‹ctrl+t›x‹esc› ‹tab›p") {
		eve.keys(script)
		state := eve.app.editor.Session.State()
		if state.Revision != ann.app.editor.State.Revision || state.Notes != "" {
			t.Fatalf("%s changed the room", script)
		}
	}
	eve.sees(sessionapi.ErrReadOnly.Error())
}

func TestAGuestCannotNameOrSeeAServerPath(t *testing.T) {
	ann, _ := annAndBob(t)
	ann.keys("per⏎")
	for script, want := range map[string]string{
		"‹ctrl+s›": "cannot be named", "‹ctrl+e›": "ssh -p <port> <host> export herds --format csv > results.csv",
		"/import": "import a graph: files on", "/save": "save: files on the server",
		"‹ctrl+o›./testdata/": "Nothing here",
	} {
		ann.keys(script)
		ann.sees(want)
		ann.keys("‹esc›")
	}
}

func TestAKeyMeantForRowsThatAColleagueReplacedDoesNothing(t *testing.T) {
	ann, bob := annAndBob(t)
	ann.keys("per⏎")
	bob.settle()
	bob.keys("‹tab›‹down›")
	ann.keys("dragon⏎")
	bob.until("ann's move", func() bool { return bob.app.editor.State.Revision == ann.app.editor.State.Revision })
	bob.keys("x")
	if bob.app.editor.State.Revision != ann.app.editor.State.Revision {
		t.Errorf("an entity that bob never chose was excluded: %s", bob.pattern())
	}
}

func TestNotesBeingTypedSurviveTheEndOfTheConnection(t *testing.T) {
	ann, bob := annAndBob(t)
	bob.keys("‹ctrl+t›half a thought")
	bob.app.jobs.Close()
	if err := bob.app.Close(); err != nil {
		t.Fatal(err)
	}
	ann.keys("‹ctrl+t›")
	ann.sees("half a thought")
}
