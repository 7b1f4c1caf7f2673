package server

import (
	"context"
	"errors"
	"time"

	"striate/internal/sessionapi"

	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"
)

const (
	maxChannels    = 10 // open at once on one connection, as in OpenSSH
	maxVariables   = 64
	maxRequestSize = 4 << 10 // of a command line or an environment variable

	stuck = 30 * time.Second
)

// openChannel serves one session channel, under a context that ends when the channel or the connection does.
func (s *Server) openChannel(server *ssh.Server, conn *gossh.ServerConn, request gossh.NewChannel, ctx ssh.Context) {
	c := connectionOf(ctx)
	defer c.channels.Add(-1)
	if c.channels.Add(1) > maxChannels {
		s.turnAway(c.conn, "too many sessions on one connection")
		_ = request.Reject(gossh.ResourceShortage, "too many sessions on one connection")
		return
	}
	if err := s.authorise(ctx, c); err != nil {
		_ = request.Reject(gossh.Prohibited, err.Error())
		return
	}
	life, end := context.WithCancelCause(c.life)
	defer end(nil)
	w := newWindow()
	ssh.DefaultSessionHandler(server, conn, screenedChannel{request, w}, channelContext{ctx, life, end, w})
}

// authorise looks up the key that the handshake proved, and refuses one that is no longer listed.
func (s *Server) authorise(ctx ssh.Context, c *connection) error {
	key, proved := ctx.Value(ssh.ContextKeyPublicKey).(ssh.PublicKey)
	if !proved {
		return errRevoked
	}
	g, listed := s.keys.lookUp(key)
	if listed && c.grant.CompareAndSwap(nil, &g) {
		s.record(sessionapi.Event{Who: g.person, Action: "connected", Detail: c.conn.RemoteAddr().String()})
	}
	if !listed || *c.grant.Load() != g {
		return errRevoked
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopping {
		return errStopping
	}
	return nil
}

// beginVisit counts a visit that the server must wait for before it stops, unless it is stopping already.
func (s *Server) beginVisit() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.stopping {
		s.visits.Add(1)
	}
	return !s.stopping
}

// drop ends one visit with a reason. The others on its connection, as under OpenSSH's ControlMaster, go on,
// unless the connection is so stuck that the channel cannot even be closed.
func (v *visit) drop(reason error) {
	ctx := v.session.Context()
	ctx.(channelContext).end(reason)
	time.AfterFunc(goodbyeTime, func() {
		defer time.AfterFunc(stuck, func() { connectionOf(ctx).conn.Close() }).Stop()
		v.session.Close()
	})
}

// channelContext has a connection's values and a channel's life and window.
type channelContext struct {
	ssh.Context
	life   context.Context
	end    context.CancelCauseFunc
	window *window
}

func (c channelContext) Done() <-chan struct{} { return c.life.Done() }
func (c channelContext) Err() error            { return c.life.Err() }

func (c channelContext) Value(key any) any { return c.life.Value(key) }

// reasonToLeave returns why the server ended a session's context, or nil.
func reasonToLeave(ctx context.Context) error {
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return nil
}

// screenedChannel passes on only the requests that a terminal or a command needs.
type screenedChannel struct {
	gossh.NewChannel
	window *window
}

func (c screenedChannel) Accept() (gossh.Channel, <-chan *gossh.Request, error) {
	channel, requests, err := c.NewChannel.Accept()
	if err != nil {
		return nil, nil, err
	}
	allowed := make(chan *gossh.Request)
	go c.screen(requests, allowed)
	return channel, allowed, nil
}

func (c screenedChannel) screen(requests <-chan *gossh.Request, allowed chan<- *gossh.Request) {
	defer close(allowed)
	variables := 0
	for request := range requests {
		ok := len(request.Payload) <= maxRequestSize
		switch request.Type {
		case "pty-req", "shell", "exec":
		case "env":
			variables++
			ok = ok && variables <= maxVariables
		case "window-change":
			_ = request.Reply(c.window.change(request.Payload), nil)
			continue
		default:
			ok = false
		}
		if ok {
			allowed <- request
		} else {
			_ = request.Reply(false, nil)
		}
	}
}
