package server

import (
	"context"
	"errors"

	"striate/internal/sessionapi"

	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"
)

const (
	maxChannels    = 10 // open at once on one connection, as in OpenSSH
	maxVariables   = 64
	maxRequestSize = 4 << 10 // of a command line or an environment variable
)

// openChannel serves one session channel, under a context that ends when the channel or the link does.
func (s *Server) openChannel(server *ssh.Server, conn *gossh.ServerConn, request gossh.NewChannel, ctx ssh.Context) {
	l := linkOf(ctx)
	defer l.channels.Add(-1)
	if l.channels.Add(1) > maxChannels {
		_ = request.Reject(gossh.ResourceShortage, "too many sessions on one connection")
		return
	}
	if err := s.authorise(ctx, l); err != nil {
		_ = request.Reject(gossh.Prohibited, err.Error())
		return
	}
	defer s.channels.Done()
	life, end := context.WithCancel(l.life)
	defer end()
	w := newWindow()
	ssh.DefaultSessionHandler(server, conn, screenedChannel{request, w}, channelContext{ctx, life, w})
}

// authorise looks up the key that the handshake proved and, if it is still listed, counts one more channel.
func (s *Server) authorise(ctx ssh.Context, l *link) error {
	key, proved := ctx.Value(ssh.ContextKeyPublicKey).(ssh.PublicKey)
	if !proved {
		return errRevoked
	}
	g, listed := s.keys.lookUp(key)
	if listed && l.grant.CompareAndSwap(nil, &g) {
		s.record(sessionapi.Event{Who: g.person, Action: "connected", Detail: l.conn.RemoteAddr().String()})
	}
	if !listed || *l.grant.Load() != g {
		return errRevoked
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopping {
		return errStopping
	}
	s.channels.Add(1)
	return nil
}

// channelContext has a connection's values and a channel's life and window.
type channelContext struct {
	ssh.Context
	life   context.Context
	window *window
}

func (c channelContext) Done() <-chan struct{} { return c.life.Done() }
func (c channelContext) Err() error            { return c.life.Err() }

// reasonToLeave returns why the server ended a session's context, or nil.
func reasonToLeave(ctx context.Context) error {
	if cause := context.Cause(linkOf(ctx).life); !errors.Is(cause, context.Canceled) {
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
