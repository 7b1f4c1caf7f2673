package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"sync/atomic"
	"time"

	"striate/internal/sessionapi"

	"charm.land/ssh"
)

const keysInterval = 250 * time.Millisecond

var (
	errStopping = errors.New("the server is stopping; every room is saved")
	errRevoked  = errors.New("your key has been removed or its rights have changed")
)

// connection is one client's, with up to maxChannels visits on it.
type connection struct {
	conn       net.Conn
	life       context.Context // ends with the reason to tell the client
	end        context.CancelCauseFunc
	channels   atomic.Int32
	grant      atomic.Pointer[grant] // nil until the client has proved its key and opened a channel
	refusedKey atomic.Pointer[string]
	wasStale   bool // belongs to watchKeys
}

type connectionKey struct{}

func connectionOf(ctx context.Context) *connection { return ctx.Value(connectionKey{}).(*connection) }

// drop ends a connection's sessions with a reason, and cuts it soon after in case the client is not reading.
func (c *connection) drop(reason error) {
	c.end(reason)
	time.AfterFunc(goodbyeTime, func() { c.conn.Close() })
}

// admit counts a new connection, or refuses it before any handshake if there are too many.
func (s *Server) admit(ctx ssh.Context, conn net.Conn) net.Conn {
	c := &connection{conn: conn}
	c.life, c.end = context.WithCancelCause(ctx)
	if err := s.remember(c); err != nil {
		c.end(err)
		s.turnAway(conn, err.Error())
		return nil
	}
	ctx.SetValue(connectionKey{}, c)
	context.AfterFunc(ctx, func() { s.forget(c) })
	return conn
}

func (s *Server) remember(c *connection) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.stopping:
		return errStopping
	case len(s.connections) >= s.config.Connections:
		return fmt.Errorf("the server has its limit of %d connections (--connections)", s.config.Connections)
	}
	s.connections[c] = true
	return nil
}

func (s *Server) forget(c *connection) {
	if key := c.refusedKey.Load(); key != nil && c.grant.Load() == nil {
		who := sessionapi.Person{Key: *key}
		s.record(sessionapi.Event{Who: who, Action: "refused", Detail: c.conn.RemoteAddr().String()})
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.connections, c)
}

// record logs what goes ahead whether or not it can be logged.
func (s *Server) record(event sessionapi.Event) {
	if err := s.rooms.Log(event); err != nil {
		s.config.Log.Print(err)
	}
}

func (s *Server) liveConnections() []*connection {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Keys(s.connections))
}

// watchKeys disconnects those whose keys are no longer listed on the same terms.
// It looks twice first, since an editor's save can leave the file empty for a moment.
func (s *Server) watchKeys(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(keysInterval):
		}
		isUnused := func(c *connection) bool { return c.grant.Load() == nil || c.life.Err() != nil }
		connections := slices.DeleteFunc(s.liveConnections(), isUnused)
		grants, _ := s.keys.read()
		for _, c := range connections {
			held := *c.grant.Load()
			stale := grants[held.person.Key] != held
			if stale && c.wasStale {
				s.record(sessionapi.Event{Who: held.person, Action: "revoked"})
				c.drop(errRevoked)
			}
			c.wasStale = stale
		}
	}
}

func (s *Server) disconnectAll() {
	s.mu.Lock()
	s.stopping = true
	s.mu.Unlock()
	connections := s.liveConnections()
	for _, c := range connections {
		c.drop(errStopping)
	}
	s.visits.Wait()
	for _, c := range connections {
		c.conn.Close()
	}
	s.logTurnedAway()
}
