package soak

import (
	"bufio"
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"striate/internal/lang/ast"
	"striate/internal/testkit/terminal"
	"striate/pattern"
)

// server is `striate serve` on loopback, with a key for each of its users.
type server struct {
	t         *testing.T
	dir, keys string
	users     []gossh.Signer

	process *exec.Cmd
	address string
}

func newServer(t *testing.T, users int) *server {
	s := &server{t: t, dir: t.TempDir(), keys: filepath.Join(t.TempDir(), "keys")}
	var lines []byte
	for i := range users {
		_, private, err := ed25519.GenerateKey(nil)
		must(t, err)
		signer, err := gossh.NewSignerFromKey(private)
		must(t, err)
		s.users = append(s.users, signer)
		lines = fmt.Appendf(lines, "%s user%d\n", bytes.TrimSpace(gossh.MarshalAuthorizedKey(signer.PublicKey())), i)
	}
	must(t, os.WriteFile(s.keys, lines, 0o600))
	t.Cleanup(s.kill)
	return s
}

var listening = regexp.MustCompile(`listening on (\S+);`)

func (s *server) start() {
	s.process = exec.Command(terminal.Binary(s.t), "serve", "--keys", s.keys, "--sessions", s.dir, "--listen", "0")
	stderr, err := s.process.StderrPipe()
	must(s.t, errors.Join(err, s.process.Start()))
	lines := bufio.NewScanner(stderr)
	for lines.Scan() {
		if found := listening.FindStringSubmatch(lines.Text()); found != nil {
			s.address = found[1]
			go func() { _, _ = io.Copy(os.Stderr, stderr) }()
			return
		}
	}
	s.t.Fatal("the server did not start")
}

func (s *server) kill() {
	if s.process != nil {
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
		s.process = nil
	}
}

func (s *server) roomFile(room string) string { return filepath.Join(s.dir, room+".json") }

func (s *server) wantSteps(room string, first, last int) {
	s.t.Helper()
	file, err := pattern.ReadFile(s.roomFile(room))
	must(s.t, err)
	wantSteps(s.t, ast.Of(file.Pattern).Name, file.Notes, first, last)
}

func (s *server) wantWholeLog() {
	log, err := os.ReadFile(filepath.Join(s.dir, "audit.log"))
	must(s.t, err)
	for line := range bytes.Lines(log) {
		if !json.Valid(line) {
			s.t.Fatalf("the log has the line %q", line)
		}
	}
}

// residentMB returns the server's resident memory.
func (s *server) residentMB() float64 {
	out, err := exec.Command("ps", "-o", "rss=", "-p", strconv.Itoa(s.process.Process.Pid)).Output()
	must(s.t, err)
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	must(s.t, err)
	return kilobytes * 1024 / 1e6
}

// client is a guest with a terminal. The server sends whole lines, so it looks for steps in the bytes
// and spares the processors an emulator.
type client struct {
	t     *testing.T
	conn  *gossh.Client
	keys  io.Writer
	ended chan struct{}

	mu      sync.Mutex
	drawn   bool
	step    int // the newest that it was sent
	arrived time.Time
	tail    string // of the last read, in which a name may have begun
}

func (s *server) join(user int, room string) *client {
	hostKey, err := os.ReadFile(filepath.Join(s.dir, "host_key"))
	must(s.t, err)
	host, err := gossh.ParsePrivateKey(hostKey)
	must(s.t, err)
	conn, err := gossh.Dial("tcp", s.address, &gossh.ClientConfig{
		User: "soak", Auth: []gossh.AuthMethod{gossh.PublicKeys(s.users[user])},
		HostKeyCallback: gossh.FixedHostKey(host.PublicKey()),
	})
	must(s.t, err)
	session, err := conn.NewSession()
	must(s.t, err)
	c := &client{t: s.t, conn: conn, ended: make(chan struct{})}
	session.Stdout = c
	c.keys, err = session.StdinPipe()
	must(s.t, errors.Join(err, session.RequestPty("xterm-256color", 30, 100, nil), session.Start(room)))
	go func() {
		defer close(c.ended)
		_ = session.Wait()
	}()
	eventually(s.t, "the room is drawn", func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return c.drawn
	})
	return c
}

func (c *client) Write(data []byte) (int, error) {
	now := time.Now()
	c.mu.Lock()
	defer c.mu.Unlock()
	text := c.tail + string(data)
	c.tail, c.drawn = text[max(0, len(text)-16):], c.drawn || strings.Contains(text, "Pattern")
	if step := lastStep(text); step > c.step {
		c.step, c.arrived = step, now
	}
	return len(data), nil
}

func (c *client) newest() (step int, arrived time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.step, c.arrived
}

// waitFor returns the time at which a step's name arrived.
func (c *client) waitFor(step int) (arrived time.Time) {
	c.t.Helper()
	eventually(c.t, fmt.Sprint("a screen shows step ", step), func() bool {
		var shown int
		shown, arrived = c.newest()
		return shown >= step
	})
	return arrived
}

func (c *client) send(script string) { _, _ = io.WriteString(c.keys, terminal.Bytes(c.t, script)) }

func (c *client) hangUp() {
	c.conn.Close()
	<-c.ended
}
