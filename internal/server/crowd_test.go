package server_test

import (
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/server"
	"striate/internal/testkit/notation"
	"striate/pattern"
	"striate/sessions"
)

var clipboard = regexp.MustCompile(`\x1b\]52;c;([^\a\x1b]+)[\a\x1b]`)

// copiedPattern returns the pattern as this client's own app holds it.
func (c *screen) copiedPattern() string {
	c.send("/copy⏎json⏎")
	eventually(c.tb, "the pattern is copied", func() bool { return clipboard.MatchString(c.output()) })
	data, err := base64.StdEncoding.DecodeString(clipboard.FindStringSubmatch(c.output())[1])
	must(c.tb, err)
	file, err := pattern.Decode(data)
	must(c.tb, err)
	return notation.Format(ast.Of(file.Pattern))
}

func TestTwentyClientsEndWithOneValidPatternAndLoseNoMove(t *testing.T) {
	const clients, rounds = 20, 2
	users := make([]user, clients)
	for i := range users {
		users[i] = newUser(t, fmt.Sprint("user", i), "")
	}
	s := newServer(t, users...).start(server.Config{Runs: sessions.Limits{Runs: 2, Time: 100 * time.Millisecond}})
	s.putRoom("crowd", "(A:Person) -owns-> (B:Horse)")
	var screens []*screen
	for _, u := range users {
		screens = append(screens, s.open(u, window{80, 24, "xterm", nil}, "crowd"))
	}
	random := rand.New(rand.NewPCG(7, 7))
	moves := []string{"horse⏎", "dragon⏎", "knows⏎", "guild⏎", "hide⏎", "optional⏎", "\x04⏎"}
	scripts := make([]string, clients)
	for i, c := range screens {
		c.wait("(you)")
		// A rename is never refused, so each must be found again; it also marks how far its client has come.
		for round := range rounds {
			walk := strings.Repeat([]string{left, right}[random.IntN(2)], random.IntN(3))
			scripts[i] += walk + moves[random.IntN(len(moves))] + escape + escape + escape
			scripts[i] += fmt.Sprintf("/rename⏎\x15mark-%d-%d.⏎", i, round)
		}
	}
	for i, c := range screens {
		c.send(scripts[i])
	}
	finished := func() bool { return strings.Count(s.log(), "name it mark-") == clients*rounds }
	eventually(t, "every client has finished", finished)

	if s.room("crowd").IsBlank() { // the last deletion may have left nothing to compare
		screens[0].send("horse⏎")
		eventually(t, "the room has a pattern again", func() bool { return !s.room("crowd").IsBlank() })
	}
	final := s.room("crowd")
	must(t, check.Check(final, demoGraph().Schema).Err())
	for _, c := range screens {
		c.wait(final.Name)
		if got, want := c.copiedPattern(), notation.Format(final); got != want {
			t.Errorf("a client has\n%s\nand the room\n%s", got, want)
		}
	}
	data, err := os.ReadFile(filepath.Join(s.dir, "crowd.history"))
	must(t, err)
	steps, accepted := strings.Count(string(data), `{"step":`), strings.Count(s.log(), `"action":"edited"`)
	if steps != accepted || accepted <= clients*rounds {
		t.Errorf("%d moves were accepted, and the history has %d", accepted, steps)
	}
	for i := range clients * rounds {
		wantText(t, string(data), fmt.Sprintf(`"name":"mark-%d-%d."`, i/rounds, i%rounds))
	}
}
