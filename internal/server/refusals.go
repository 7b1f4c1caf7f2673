package server

import (
	"fmt"
	"net"
	"sync"
	"time"

	"striate/internal/sessionapi"
)

// refusalInterval keeps a flood of connections, which need no key, from filling the disk.
const refusalInterval = time.Second

// turnedAway holds the refusals by a limit that have not been logged yet.
type turnedAway struct {
	mu     sync.Mutex
	quiet  bool // a line was written within the interval
	count  int
	latest string
}

// turnAway logs a refusal at once or, after a recent one, together with those that follow.
func (s *Server) turnAway(conn net.Conn, reason string) {
	t := &s.turnedAway
	t.mu.Lock()
	t.count++
	t.latest = conn.RemoteAddr().String() + ": " + reason
	wait := t.quiet
	t.quiet = true
	t.mu.Unlock()
	if !wait {
		s.logTurnedAway()
	}
}

func (s *Server) logTurnedAway() {
	t := &s.turnedAway
	t.mu.Lock()
	count, detail := t.count, t.latest
	t.count, t.quiet = 0, count > 0
	t.mu.Unlock()
	if count == 0 {
		return
	}
	if count > 1 {
		detail += fmt.Sprintf("; and %d more", count-1)
	}
	s.record(sessionapi.Event{Action: "refused", Detail: detail})
	s.config.Log.Print("refused ", detail)
	time.AfterFunc(refusalInterval, s.logTurnedAway)
}
