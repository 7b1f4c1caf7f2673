package sessions

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"striate/internal/sessionapi"
	"striate/internal/text/safetext"
	"striate/pattern"
)

const auditVersion = 1

// auditLog appends JSON lines. It opens the file for each, so the log can be rotated while the server runs.
type auditLog struct {
	mu     sync.Mutex
	path   string
	closed bool
}

// close keeps a match that ends late from writing to a folder that the server has given up.
func (l *auditLog) close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
}

func (l *auditLog) write(event sessionapi.Event) error {
	line := auditLine{
		Version: auditVersion, Time: time.Now().UTC(), Person: event.Who.Name, Key: event.Who.Key,
		Action: event.Action, Room: event.Room, Detail: safetext.Visible(event.Detail),
	}
	if event.Pattern != (pattern.Pattern{}) {
		line.Pattern = event.Pattern.JSON()
	}
	data := append(marshal(line), '\n')
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return sessionapi.ErrClosed
	}
	file, err := os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err == nil {
		_, err = file.Write(data)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("the server cannot write its log: %w", withoutPath(err))
	}
	return nil
}

type auditLine struct {
	Version int             `json:"version"`
	Time    time.Time       `json:"time"`
	Person  string          `json:"person,omitempty"`
	Key     string          `json:"key,omitempty"`
	Action  string          `json:"action"`
	Room    string          `json:"room,omitempty"`
	Detail  string          `json:"detail,omitempty"`
	Pattern json.RawMessage `json:"pattern,omitempty"`
}
