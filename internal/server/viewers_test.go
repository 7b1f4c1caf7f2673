package server_test

import (
	"regexp"
	"strings"
	"testing"

	"striate/internal/server"
)

var (
	colour     = regexp.MustCompile(`\x1b\[(\d+;)*([349][0-7]|[34]8;[25];[\d;]+)(;\d+)*m`)
	trueColour = regexp.MustCompile(`\x1b\[[\d;]*[34]8;2;`)
	notASCII   = regexp.MustCompile(`[^\x00-\x7f]`)
)

func TestColourIsChosenForEachClient(t *testing.T) {
	t.Setenv("TERM", "")
	t.Setenv("NO_COLOR", "1")
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	s.putRoom("case", "(A:Person) X -owns-> (B:Horse)")
	for _, c := range []struct {
		term, variable, value, flags string
		colour, trueColour, ascii    bool
	}{
		{term: "xterm-256color", colour: true},
		{term: "xterm-256color", variable: "COLORTERM", value: "truecolor", colour: true, trueColour: true},
		{term: "xterm-256color", variable: "NO_COLOR", value: "yes"},
		{term: "xterm-256color", flags: "--no-color --ascii", ascii: true},
	} {
		viewer := s.open(ann, window{100, 30, c.term, map[string]string{c.variable: c.value}}, "case "+c.flags)
		viewer.wait("does not own", "page 1/")
		out := viewer.output()
		rightColours := colour.MatchString(out) == c.colour && trueColour.MatchString(out) == c.trueColour
		if !rightColours || c.ascii && notASCII.MatchString(viewer.text()) {
			t.Errorf("%+v: got %q", c, out)
		}
	}
}

func TestResizesAndTinyWindowsOverSSH(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	s.putRoom("case", "(A:Person) -owns-> (B:Horse)")
	for _, line := range []string{"", "case"} {
		c := s.open(ann, window{1, 1, "xterm", nil}, line)
		c.resize(90, 25)
		c.waitForWidth(90)
		for _, size := range [][2]int{{1, 1}, {3, 2}, {200, 1}, {1, 50}, {120, 35}} {
			c.resize(size[0], size[1])
		}
		c.waitForWidth(120)
		c.resize(600, 10)
		c.waitForWidth(500)
		c.send(ctrlC)
		if got := c.end(); got.code != 0 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestSmallGuestDoesNotShrinkAnyoneElse(t *testing.T) {
	ann, rae := newUser(t, "ann", ""), newUser(t, "rae", "read-only")
	s := newServer(t, ann, rae).start(server.Config{})
	s.putRoom("case", "(A:Person) -owns-> (B:Horse)")
	large := s.open(ann, window{150, 45, "xterm", nil}, "case")
	large.wait("page 1/")
	small := s.open(rae, window{60, 20, "xterm", nil}, "case")
	small.waitForWidth(60)
	if width := frameWidth(large.wait("rae joined")); width != 150 {
		t.Errorf("the large screen is %d wide", width)
	}
}

func TestFollowNotesForkAndLobby(t *testing.T) {
	ann, bob := newUser(t, "ann", ""), newUser(t, "bob\x1b[2J", "")
	s := newServer(t, ann, bob).start(server.Config{})
	leader := s.open(ann, standard, "")
	leader.wait("No rooms yet")
	leader.send("White Herds⏎")
	leader.wait("white-herds", "(you)")
	leader.send("person⏎")
	follower := s.open(bob, standard, "white-herds")
	leader.wait(`bob\x1b[2J`, "page 1/")
	follower.wait("page 1/")
	follower.send("/follow⏎ann⏎")
	follower.wait("following ann")
	leader.send("\x1b[6~")
	follower.wait("page 2/")

	leader.send(ctrlT + "ask about Clover" + escape)
	eventually(t, "the notes are stored", func() bool { return s.saved("white-herds").Notes == "ask about Clover" })
	follower.send(ctrlT) // notes are on disk a moment before others have them
	follower.wait("ask about Clover")
	follower.send(escape + "/fork⏎aside⏎horse⏎")
	follower.wait("owns a horse")
	follower.send(ctrlT)
	follower.wait("aside", "ask about Clover")
	if a, b := s.room("white-herds"), s.room("aside"); len(a.Elements) != 2 || len(b.Elements) != 4 {
		t.Errorf("the rooms have %d and %d elements", len(a.Elements), len(b.Elements))
	}

	leader.send(ctrlL)
	for line := range strings.Lines(leader.wait("Rooms", "aside", `bob\x1b[2J`)) {
		if strings.Contains(line, "bob") != strings.Contains(line, "aside") {
			t.Errorf("the lobby says %q", line)
		}
	}
	leader.send("asi⏎")
	leader.wait("Horse", "page 1/")
}
