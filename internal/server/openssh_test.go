package server_test

import (
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
)

// launch starts the real binary, without TERM as under systemd, and returns it with its host key's fingerprint.
func (s *testServer) launch() (*terminal.Terminal, string) {
	cmd := exec.Command(terminal.Binary(s.tb), "serve", "--keys", s.keys, "--sessions", s.dir, "--listen", "0")
	cmd.Env = terminal.Environ(s.tb, "TERM=", "LANG=C")
	process := terminal.Start(s.tb, cmd, 200, 20)
	s.address = process.WaitMatch(`listening on (127\.0\.0\.1:\d+);`)[1]
	return process, process.WaitMatch(`host key (\S+)`)[1]
}

// ssh returns an OpenSSH command that reads none of the user's own settings.
func (s *testServer) ssh(u user, hostKeyChecking string, args ...string) *exec.Cmd {
	host, port, _ := net.SplitHostPort(s.address)
	cmd := exec.Command("ssh", append([]string{
		"-F", os.DevNull, "-p", port, "-i", u.keyFile,
		"-o", "IdentitiesOnly=yes", "-o", "IdentityAgent=none", "-o", "BatchMode=yes",
		"-o", "HostKeyAlias=striate", "-o", "UserKnownHostsFile=" + s.knownHosts,
		"-o", "StrictHostKeyChecking=" + hostKeyChecking, host,
	}, args...)...)
	cmd.Env = terminal.Environ(s.tb)
	return cmd
}

func TestTwoOpenSSHClientsBuildAPatternThatSurvivesAKill(t *testing.T) {
	if _, err := exec.LookPath("ssh"); err != nil {
		t.Skip("skipped: OpenSSH is not installed")
	}
	ann, bob := newUser(t, "ann", ""), newUser(t, "bob", "")
	s := newServer(t, ann, bob)
	process, fingerprint := s.launch()

	large := terminal.Start(t, s.ssh(ann, "accept-new", "-t", "herds"), 132, 40)
	large.Wait("ann (you)")
	small := terminal.Start(t, s.ssh(bob, "yes", "-t"), 80, 24)
	small.Wait("Rooms", "herds", "ann")
	small.Press("enter")
	large.Wait("bob joined")
	large.Type("person⏎")
	small.Wait("ann: ", "page 1/")
	small.Type("horse⏎white⏎")
	if a, b := frameWidth(large.Wait("bob: ", "= white")), frameWidth(small.Wait("= white")); a != 132 || b != 80 {
		t.Errorf("the screens are %d and %d wide", a, b)
	}
	if !colour.MatchString(small.Output()) {
		t.Error("a server without a terminal of its own sent no colour")
	}
	built := notation.Format(s.room("herds"))
	process.Kill()
	small.WaitExit()

	process, again := s.launch()
	if again != fingerprint {
		t.Errorf("the host key changed from %s to %s", fingerprint, again)
	}
	small = terminal.Start(t, s.ssh(bob, "yes", "-t", "herds"), 80, 24)
	small.Wait("Person", "Horse", "= white", "page 1/")
	stored, err := s.ssh(ann, "yes", "pattern", "herds").Output()
	must(t, err)
	run := s.ssh(ann, "yes", "run", "--format", "csv")
	run.Stdin = strings.NewReader(string(stored))
	rows, err := run.Output()
	must(t, err)
	exported, err := s.ssh(ann, "yes", "export", "herds", "--format", "csv").Output()
	must(t, err)
	now := notation.Format(s.room("herds"))
	if now != built || string(rows) != string(exported) || !strings.Contains(string(rows), "Maren Holloway") {
		t.Errorf("built %s, found %s, with the rows:\n%s", built, now, rows)
	}
	small.Press("ctrl+z")
	small.Wait("undo color = white", "owns a horse B.")
	small.Press("ctrl+c")
	if code := small.WaitExit(); code != 0 || small.FullScreen() {
		t.Errorf("quitting gave exit %d", code)
	}
	if code := process.Signal(syscall.SIGTERM); code != 0 {
		t.Errorf("the server gave exit %d", code)
	}
}
