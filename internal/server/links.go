package server

import (
	"context"
	"errors"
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

// link is one client's connection.
type link struct {
	conn       net.Conn
	life       context.Context // ends with the reason to tell the client
	end        context.CancelCauseFunc
	channels   atomic.Int32
	grant      atomic.Pointer[grant] // nil until the client has proved its key and opened a channel
	refusedKey atomic.Pointer[string]
	doubted    bool // belongs to watchKeys
}

type linkKey struct{}

func linkOf(ctx context.Context) *link { return ctx.Value(linkKey{}).(*link) }

// drop ends a link's sessions with a reason, and cuts it soon after in case the client is not reading.
func (l *link) drop(reason error) {
	l.end(reason)
	time.AfterFunc(farewell, func() { l.conn.Close() })
}

// admit counts a new connection, or refuses it before any handshake if there are too many.
func (s *Server) admit(ctx ssh.Context, conn net.Conn) net.Conn {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopping || len(s.links) >= s.config.Connections {
		return nil
	}
	l := &link{conn: conn}
	l.life, l.end = context.WithCancelCause(ctx)
	s.links[l] = true
	ctx.SetValue(linkKey{}, l)
	context.AfterFunc(ctx, func() { s.forget(l) })
	return conn
}

func (s *Server) forget(l *link) {
	if key := l.refusedKey.Load(); key != nil && l.grant.Load() == nil {
		s.record(sessionapi.Event{Who: sessionapi.Person{Key: *key}, Action: "refused", Detail: l.conn.RemoteAddr().String()})
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.links, l)
}

// record logs what goes ahead whether or not it can be logged.
func (s *Server) record(event sessionapi.Event) {
	if err := s.rooms.Log(event); err != nil {
		s.config.Log.Print(err)
	}
}

func (s *Server) liveLinks() []*link {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Collect(maps.Keys(s.links))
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
		links := slices.DeleteFunc(s.liveLinks(), func(l *link) bool { return l.grant.Load() == nil || l.life.Err() != nil })
		grants, _ := s.keys.read()
		for _, l := range links {
			held := *l.grant.Load()
			stale := grants[held.person.Key] != held
			if stale && l.doubted {
				s.record(sessionapi.Event{Who: held.person, Action: "revoked"})
				l.drop(errRevoked)
			}
			l.doubted = stale
		}
	}
}

func (s *Server) disconnectAll() {
	s.mu.Lock()
	s.stopping = true
	s.mu.Unlock()
	links := s.liveLinks()
	for _, l := range links {
		l.drop(errStopping)
	}
	s.channels.Wait()
	for _, l := range links {
		l.conn.Close()
	}
}
