package server_test

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"io"
	"log"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	gossh "golang.org/x/crypto/ssh"

	"striate/internal/demo"
	"striate/internal/files/atomicfile"
	"striate/internal/lang/ast"
	"striate/internal/load/builtin"
	"striate/internal/server"
	"striate/internal/testkit/notation"
	"striate/internal/testkit/terminal"
	"striate/pattern"
)

func TestMain(m *testing.M) { terminal.Main(m) }

// patience is long enough for a loaded machine under the race detector.
const patience = 2 * time.Minute

var demoGraph = sync.OnceValue(demo.Graph)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func eventually(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatal("gave up waiting until " + what)
		}
	}
}

func wantText(tb testing.TB, text string, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			tb.Fatalf("%q is missing from:\n%s", part, text)
		}
	}
}

type user struct {
	name, options string
	signer        gossh.Signer
	keyFile       string
}

func newUser(tb testing.TB, name, options string) user {
	_, private, err := ed25519.GenerateKey(nil)
	must(tb, err)
	signer, err := gossh.NewSignerFromKey(private)
	must(tb, err)
	block, err := gossh.MarshalPrivateKey(private, "")
	must(tb, err)
	u := user{name, options, signer, filepath.Join(tb.TempDir(), "key")}
	must(tb, os.WriteFile(u.keyFile, pem.EncodeToMemory(block), 0o600))
	return u
}

func (u user) line() string {
	key := bytes.TrimSpace(gossh.MarshalAuthorizedKey(u.signer.PublicKey()))
	return u.options + " " + string(key) + " " + u.name + "\n"
}

// testServer is a server's files and, once it runs, its address on loopback.
type testServer struct {
	tb         testing.TB
	keys, dir  string
	address    string
	stop       func()
	knownHosts string
	listener   *stallingListener
}

func newServer(tb testing.TB, users ...user) *testServer {
	root := tb.TempDir()
	s := &testServer{
		tb: tb, keys: filepath.Join(root, "keys"), dir: filepath.Join(root, "rooms"),
		knownHosts: filepath.Join(root, "known_hosts"),
	}
	s.allow(users...)
	must(tb, os.Mkdir(s.dir, 0o700))
	return s
}

func (s *testServer) allow(users ...user) {
	var lines string
	for _, u := range users {
		lines += u.line()
	}
	must(s.tb, atomicfile.WriteUnsynced(s.keys, 0o600, []byte(lines)))
}

// start serves in this process, where the race detector can see it.
func (s *testServer) start(config server.Config) *testServer {
	if config.Source == nil {
		config.Source = builtin.FromGraph(demoGraph())
	}
	config.Log = log.New(io.Discard, "", 0)
	config.KeysFile, config.Dir = s.keys, s.dir
	srv, err := server.New(config)
	must(s.tb, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(s.tb, err)
	s.listener = &stallingListener{Listener: listener}
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- srv.Serve(ctx, s.listener) }()
	s.address = listener.Addr().String()
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-served; err != nil {
			s.tb.Error(err)
		}
	})
	s.tb.Cleanup(s.stop)
	return s
}

func patternJSON(text string) string { return string(notation.WriteJSON(notation.Must(text))) }

func (s *testServer) putRoom(name, text string) {
	must(s.tb, os.WriteFile(filepath.Join(s.dir, name+".json"), []byte(patternJSON(text)), 0o600))
}

func (s *testServer) room(name string) *ast.Pattern { return ast.Of(s.saved(name).Pattern) }

func (s *testServer) saved(name string) pattern.File {
	file, err := pattern.ReadFile(filepath.Join(s.dir, name+".json"))
	must(s.tb, err)
	return file
}

func (s *testServer) log() string {
	data, err := os.ReadFile(filepath.Join(s.dir, "audit.log"))
	must(s.tb, err)
	return string(data)
}

func (s *testServer) dialWith(auth ...gossh.AuthMethod) (*gossh.Client, error) {
	data, err := os.ReadFile(filepath.Join(s.dir, "host_key"))
	must(s.tb, err)
	host, err := gossh.ParsePrivateKey(data)
	must(s.tb, err)
	config := &gossh.ClientConfig{User: "anyone", Auth: auth, HostKeyCallback: gossh.FixedHostKey(host.PublicKey())}
	client, err := gossh.Dial("tcp", s.address, config)
	if err == nil {
		s.tb.Cleanup(func() { client.Close() })
	}
	return client, err
}

func (s *testServer) dial(u user) *gossh.Client {
	s.tb.Helper()
	client, err := s.dialWith(gossh.PublicKeys(u.signer))
	must(s.tb, err)
	return client
}

type outcome struct {
	code           int
	stdout, stderr string
}

func execute(tb testing.TB, client *gossh.Client, line, stdin string) outcome {
	tb.Helper()
	session, err := client.NewSession()
	must(tb, err)
	defer session.Close()
	var stdout, stderr strings.Builder
	session.Stdin, session.Stdout, session.Stderr = strings.NewReader(stdin), &stdout, &stderr
	code := exitCode(session.Run(line))
	return outcome{code, stdout.String(), stderr.String()}
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*gossh.ExitError](err); ok {
		return exit.ExitStatus()
	}
	if _, lost := errors.AsType[*gossh.ExitMissingError](err); lost {
		return -1
	}
	return 0
}
