package server_test

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"striate/internal/server"
)

func TestOnlyListedKeysGetIn(t *testing.T) {
	ann, stranger, odd := newUser(t, "ann", ""), newUser(t, "stranger", ""), newUser(t, "odd", `expiry-time="20200101"`)
	s := newServer(t, ann, odd).start(server.Config{})
	s.dial(ann)
	for name, auth := range map[string][]gossh.AuthMethod{
		"nothing":                {},
		"an unlisted key":        {gossh.PublicKeys(stranger.signer)},
		"an option we must obey": {gossh.PublicKeys(odd.signer)},
		"a password":             {gossh.Password("")},
	} {
		if _, err := s.dialWith(auth...); err == nil || !strings.Contains(err.Error(), "unable to authenticate") {
			t.Errorf("with %s: %v", name, err)
		}
	}
	refused := gossh.FingerprintSHA256(stranger.signer.PublicKey())
	eventually(t, "the refusal is logged", func() bool { return strings.Contains(s.log(), refused) })
	s.allow(ann, stranger)
	s.dial(stranger)
}

func TestRemovedKeyLosesAccessWithoutARestart(t *testing.T) {
	ann, bob := newUser(t, "ann", ""), newUser(t, "bob", "")
	s := newServer(t, ann, bob).start(server.Config{})
	stays, goes, idle := s.open(ann, standard, ""), s.open(bob, standard, "case"), s.dial(bob)
	stays.wait("case", "bob")
	s.allow(ann)
	if _, err := idle.NewSession(); err == nil {
		t.Error("an open connection could still start a session")
	}
	if _, err := s.dialWith(gossh.PublicKeys(bob.signer)); err == nil {
		t.Error("the key still gets in")
	}
	wantText(t, goes.end().stderr, "your key has been removed")
	eventually(t, "the lobby shows that bob left", func() bool { return !strings.Contains(stays.text(), "bob") })
	wantText(t, s.log(), `"action":"revoked"`)
}

func TestEditByAReadOnlyKeyIsRefused(t *testing.T) {
	rae := newUser(t, "rae", "read-only")
	s := newServer(t, rae).start(server.Config{})
	s.putRoom("case", "(A:Person)")
	c := s.open(rae, standard, "case")
	c.wait("Person")
	c.send("horse⏎" + ctrlZ)
	c.wait("your key is read-only")
	if got := len(s.room("case").Elements); got != 2 || strings.Contains(s.log(), "edited") {
		t.Errorf("the room has %d elements, and the log:\n%s", got, s.log())
	}
	wantText(t, s.open(rae, standard, "another").end().stderr, "cannot create room another")
}

func TestRoomNamesThatArePathsAreRefused(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	s.putRoom("../outside", "(A:Person)")
	client := s.dial(ann)
	absolute := filepath.ToSlash(filepath.Join(s.dir, "x"))
	for _, name := range []string{"../x", "../outside", absolute, "audit.log", ".."} {
		for _, got := range []outcome{
			s.open(ann, standard, name).end(),
			execute(t, client, "pattern "+name, ""), execute(t, client, "export "+name, ""),
		} {
			if got.code != 1 || got.stdout != "" || !strings.Contains(got.stderr, "a room's name is") {
				t.Errorf("%s: got %+v", name, got)
			}
		}
	}
	if _, err := os.Stat(filepath.Join(s.dir, "..", "x.json")); err == nil {
		t.Error("a file was made outside the folder")
	}
}

func TestNoShellForwardingOrFileTransfer(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	client := s.dial(ann)
	for _, line := range []string{"echo hello", "scp -t " + t.TempDir(), "run " + s.keys, "run --graph " + s.dir, "'"} {
		if got := execute(t, client, line, ""); got.code != 2 || got.stdout != "" {
			t.Errorf("%s: got %+v", line, got)
		}
	}
	if _, err := client.Dial("tcp", s.address); err == nil {
		t.Error("a local forward was opened")
	}
	if _, err := client.Listen("tcp", "127.0.0.1:0"); err == nil {
		t.Error("a remote forward was opened")
	}
	session, err := client.NewSession()
	must(t, err)
	if session.RequestSubsystem("sftp") == nil {
		t.Error("sftp was started")
	}
	if agreed, _ := session.SendRequest("auth-agent-req@openssh.com", true, nil); agreed {
		t.Error("agent forwarding was agreed")
	}
}

func TestRestrictedKeyHasCommandsButNoTerminal(t *testing.T) {
	script := newUser(t, "script", "restrict")
	client := newServer(t, script).start(server.Config{}).dial(script)
	session, err := client.NewSession()
	must(t, err)
	if session.RequestPty("xterm", 24, 80, nil) == nil {
		t.Error("it was given a terminal")
	}
	if got := execute(t, client, "list", ""); got.code != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestConnectionsAreLimitedAndFreed(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Connections: 2})
	first, second := s.dial(ann), s.dial(ann)
	if _, err := s.dialWith(gossh.PublicKeys(ann.signer)); err == nil {
		t.Error("a third got in")
	}
	wantText(t, s.log(), `"action":"refused"`, "limit of 2 connections")
	first.Close()
	eventually(t, "the place is free", func() bool {
		_, err := s.dialWith(gossh.PublicKeys(ann.signer))
		return err == nil
	})
	var err error
	for range 11 {
		_, err = second.NewSession()
	}
	if err == nil {
		t.Error("one connection has eleven sessions")
	}
	eventually(t, "that is logged", func() bool { return strings.Contains(s.log(), "too many sessions") })
}

func TestUnfinishedHandshakeIsCut(t *testing.T) {
	s := newServer(t).start(server.Config{Handshake: 50 * time.Millisecond})
	conn, err := net.Dial("tcp", s.address)
	must(t, err)
	defer conn.Close()
	must(t, conn.SetDeadline(time.Now().Add(patience)))
	_, err = io.Copy(io.Discard, conn)
	must(t, err)
}

func TestIdleClientIsToldAndDisconnected(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{Idle: 300 * time.Millisecond})
	wantText(t, s.open(ann, standard, "").end().stderr, "without a key press")
}

func TestInputSizeIsLimited(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	huge := strings.Repeat("x", 1<<20+1)
	wantText(t, execute(t, s.dial(ann), "run", huge).stderr, "too large")
	c := s.open(ann, standard, "")
	c.wait("Rooms")
	c.send("\x1b[200~" + huge)
	wantText(t, c.end().stderr, "too large")
}

func TestStoppingTellsClientsAndRestoresTheirTerminals(t *testing.T) {
	ann := newUser(t, "ann", "")
	s := newServer(t, ann).start(server.Config{})
	c := s.open(ann, standard, "")
	c.wait("Rooms")
	s.stop()
	wantText(t, c.end().stderr, "the server is stopping")
	eventually(t, "the alternate screen is left", func() bool { return strings.Contains(c.output(), "\x1b[?1049l") })
}
