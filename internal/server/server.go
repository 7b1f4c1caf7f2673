// Package server shares rooms over SSH: the app for a client with a terminal, and a few commands for one without.
package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"charm.land/ssh"
	"charm.land/wish/v2"
	gossh "golang.org/x/crypto/ssh"

	"striate/engine"
	"striate/internal/cases/sources"
	"striate/internal/sessionapi"
	"striate/internal/term/remote"
	"striate/sessions"
)

// The limits that apply where a Config gives none.
const (
	DefaultConnections = 256
	DefaultIdle        = 2 * time.Hour
	defaultHandshake   = 20 * time.Second
)

// goodbyeTime is how long a client gets to read why it is being disconnected.
const goodbyeTime = 2 * time.Second

// Config describes a server.
type Config struct {
	Source   engine.Source
	From     *sources.Sources // where it is read again from, when a guest asks what is new; may be nil
	Stamp    sources.Stamp
	KeysFile string
	Dir      string // holds the rooms, the log and the host key
	Log      *log.Logger

	Runs        sessions.Limits
	Connections int
	Idle        time.Duration // without a key press
	Handshake   time.Duration
	Backlog     int64 // bytes of results that may wait for one person to read them
}

// Server is an SSH server for one graph.
type Server struct {
	config  Config
	rooms   sessionapi.Rooms
	keys    *keyring
	hostKey gossh.Signer
	screens atomic.Int32
	lines   remote.Lines // that those screens share

	mu          sync.Mutex
	connections map[*connection]bool
	stopping    bool
	visits      sync.WaitGroup
	backlogs    map[string]*backlog // by person
	turnedAway  turnedAway
}

// New checks the keys file and takes charge of the folder. Serve gives it up again.
func New(config Config) (*Server, error) {
	config.Connections = cmp.Or(config.Connections, DefaultConnections)
	config.Idle = cmp.Or(config.Idle, DefaultIdle)
	config.Handshake = cmp.Or(config.Handshake, defaultHandshake)
	config.Backlog = cmp.Or(config.Backlog, defaultBacklog)
	s := &Server{
		config: config, keys: &keyring{path: config.KeysFile, log: config.Log},
		connections: map[*connection]bool{}, backlogs: map[string]*backlog{},
	}
	grants, err := s.keys.read()
	if err != nil {
		return nil, fmt.Errorf("cannot read the keys: %w", err)
	}
	if len(grants) == 0 {
		config.Log.Print("the keys file lists no usable key: nobody can connect until one is added")
	}
	rooms, err := sessions.OpenRooms(config.Source, config.Dir, config.Runs)
	if err != nil {
		return nil, err
	}
	s.rooms = sessionapi.RoomsOf(rooms)
	if config.From != nil {
		s.rooms.SetSources(*config.From, config.Stamp)
	}
	s.hostKey, err = hostKey(filepath.Join(config.Dir, "host_key"))
	if err == nil {
		err = s.rooms.Log(sessionapi.Event{Action: "started", Detail: s.rooms.GraphName()})
	}
	if err != nil {
		return nil, errors.Join(err, s.rooms.Close())
	}
	return s, nil
}

// Fingerprint returns the host key's fingerprint as ssh shows it on a first connection.
func (s *Server) Fingerprint() string { return gossh.FingerprintSHA256(s.hostKey.PublicKey()) }

// Serve serves until ctx ends, and then tells each client and disconnects it.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	defer s.rooms.Close()
	defer listener.Close()
	server, err := wish.NewServer(s.configure,
		wish.WithVersion("Striate"), wish.WithPublicKeyAuth(s.authenticate), ssh.EmulatePty())
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	context.AfterFunc(ctx, func() { listener.Close() })
	go s.watchKeys(ctx)
	err = server.Serve(listener)
	s.disconnectAll()
	if ctx.Err() != nil {
		return nil
	}
	return err
}

// configure leaves out every way in but a session channel: no passwords, forwarding or subsystems.
func (s *Server) configure(server *ssh.Server) error {
	server.AddHostKey(s.hostKey)
	server.Handler = s.handle
	server.ConnCallback = s.admit
	server.HandshakeTimeout = s.config.Handshake
	server.IdleTimeout = s.config.Idle + goodbyeTime
	server.ChannelHandlers = map[string]ssh.ChannelHandler{"session": s.openChannel}
	server.RequestHandlers = map[string]ssh.RequestHandler{}
	server.SubsystemHandlers = map[string]ssh.SubsystemHandler{}
	server.PtyCallback = func(ctx ssh.Context, _ ssh.Pty) bool { return !connectionOf(ctx).grant.Load().noTerminal }
	return nil
}

// authenticate is asked about keys that the client has not yet proved to be its own, so it grants nothing.
func (s *Server) authenticate(ctx ssh.Context, key ssh.PublicKey) bool {
	_, listed := s.keys.lookUp(key)
	if !listed {
		connectionOf(ctx).refusedKey.Store(new(gossh.FingerprintSHA256(key)))
	}
	return listed
}
