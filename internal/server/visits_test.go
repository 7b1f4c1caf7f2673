package server_test

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"striate/internal/server"
	"striate/sessions"
)

// paused is a command whose client has not begun to read.
type paused struct {
	session *gossh.Session
	stdout  io.Reader
	stderr  strings.Builder
}

// pause returns once the first byte of output has arrived.
func pause(t *testing.T, client *gossh.Client, line string) *paused {
	session, err := client.NewSession()
	must(t, err)
	p := &paused{session: session}
	session.Stderr = &p.stderr
	stdout, err := session.StdoutPipe()
	must(t, errors.Join(err, session.Start(line)))
	buffered := bufio.NewReader(stdout)
	_, err = buffered.Peek(1)
	must(t, err)
	p.stdout = buffered
	return p
}

func (p *paused) resume(t *testing.T) outcome {
	stdout, err := io.ReadAll(p.stdout)
	must(t, err)
	code := exitCode(p.session.Wait())
	return outcome{code, string(stdout), p.stderr.String()}
}

// everyPair has far more rows than SSH's buffers hold.
const everyPair = "(A:Person) N -owns-> (B:Horse)"

func TestExportWaitsForAReaderThatPausesWithoutHoldingASlot(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Runs: sessions.Limits{Runs: 1}})
	s.putRoom("pairs", everyPair)
	client := s.dial(ann)
	export := pause(t, client, "export pairs --format csv --limit 100000")
	if got := execute(t, client, "run --count", patternJSON("(A:Horse)")); got.code != 0 {
		t.Errorf("got %+v", got)
	}
	got := export.resume(t)
	if lines := strings.Count(got.stdout, "\n"); got.code != 0 || lines <= 100_000 || len(got.stdout) < 3<<20 {
		t.Errorf("exit %d with %d lines in %d bytes: %s", got.code, lines, len(got.stdout), got.stderr)
	}
}

func TestExportThatOutlastsItsTimeEndsWithAMarker(t *testing.T) {
	ann, bob := newUser(t, "ann", ""), newUser(t, "bob", "")
	s := newServer(t, ann, bob).start(server.Config{Runs: sessions.Limits{Runs: 1, Time: 3 * time.Second}, Backlog: 1})
	s.putRoom("pairs", everyPair)
	client, count := s.dial(ann), patternJSON("(A:Horse)")
	export := pause(t, client, "export pairs --format json")
	eventually(t, "the slot is free", func() bool { return execute(t, s.dial(bob), "run --count", count).code == 0 })
	wantText(t, execute(t, client, "run --count", count).stderr, "waiting to be read")
	got := export.resume(t)
	wantText(t, got.stdout[len(got.stdout)-200:], "INCOMPLETE")
	if got.code != 3 || !strings.Contains(got.stderr, "time") {
		t.Errorf("exit %d: %s", got.code, got.stderr)
	}
	if got := execute(t, client, "run --count", count); got.code != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestRunOnATerminalEnds(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	without, with := s.open(ann, standard, "run"), s.open(ann, standard, "run --count")
	with.send(patternJSON("(A:Horse)"))
	if got := without.end(); got.code != 2 || !strings.Contains(got.stderr, "without -t") {
		t.Errorf("got %+v", got)
	}
	if got := with.end(); got.code != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestIdleWindowLeavesTheOthersOnItsConnection(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Idle: time.Second})
	client := s.dial(ann)
	idle, busy := s.openOn(client, standard, ""), s.openOn(client, standard, "")
	for start := time.Now(); time.Since(start) < 3500*time.Millisecond; time.Sleep(50 * time.Millisecond) {
		busy.send(left)
	}
	wantText(t, idle.end().stderr, "without a key press")
	busy.send("still-here")
	busy.wait("still-here")
}

func TestNotesBeingTypedSurviveAHangUpAndAStop(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	write := func(client *gossh.Client, room string) {
		c := s.openOn(client, standard, room)
		c.send("/notes⏎")
		c.wait("shared with the room")
		c.send("ask about Clover")
	}
	client := s.dial(ann)
	write(client, "hung-up")
	must(t, client.Close())
	write(s.dial(ann), "stopped")
	s.stop()
	for _, room := range []string{"hung-up", "stopped"} {
		if notes := s.saved(room).Notes; notes != "ask about Clover" {
			t.Errorf("%s has the notes %q", room, notes)
		}
	}
}
