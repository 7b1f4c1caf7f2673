package server_test

import (
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"

	"striate/internal/server"
)

// stallingListener can block the server's writes to a client, as full buffers do once a client stops reading.
// Filling real ones would take megabytes of screen updates.
type stallingListener struct {
	net.Listener
	newest atomic.Pointer[stallingConn]
}

type stallingConn struct {
	net.Conn
	stalled, blocked atomic.Bool
	closed           chan struct{}
	once             sync.Once
}

func (l *stallingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := &stallingConn{Conn: conn, closed: make(chan struct{})}
	l.newest.Store(c)
	return c, nil
}

func (c *stallingConn) Write(data []byte) (int, error) {
	if c.stalled.Load() {
		c.blocked.Store(true)
		<-c.closed
		return 0, io.ErrClosedPipe
	}
	return c.Conn.Write(data)
}

func (c *stallingConn) Close() error {
	c.once.Do(func() { close(c.closed) })
	return c.Conn.Close()
}

// joinAndStall puts a client in a room and returns once the server is stuck writing to it.
func (s *testServer) joinAndStall(u user, room string) *stallingConn {
	c := s.open(u, standard, room)
	c.wait("(you)")
	conn := s.listener.newest.Load()
	conn.stalled.Store(true)
	c.send("a")
	eventually(s.tb, "a write blocks", conn.blocked.Load)
	return conn
}

func TestStalledClientDelaysNoOne(t *testing.T) {
	ann, bob, slow := newUser(t, "ann", ""), newUser(t, "bob", ""), newUser(t, "slow", "")
	s := newServer(t, ann, bob, slow).start(server.Config{})
	stalled := s.joinAndStall(slow, "case")
	editor, watcher := s.open(ann, standard, "case"), s.open(bob, standard, "case")
	editor.send("person⏎horse⏎")
	watcher.wait("ann: owns", "page 1/")
	stalled.Close()
	watcher.wait("slow left")
}
