// Package audit writes a server's log of who did what, as JSON lines.
package audit

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"striate/internal/files/jsonfile"
	"striate/internal/sessionapi"
	"striate/internal/text/safetext"
	"striate/pattern"
	"striate/sessions/internal/disk"
)

const version = 1

// Log opens its file for each line, so that it can be rotated while the server runs.
type Log struct {
	Path string

	mu     sync.Mutex
	closed bool
}

type line struct {
	Version int             `json:"version"`
	Time    time.Time       `json:"time"`
	Person  string          `json:"person,omitempty"`
	Key     string          `json:"key,omitempty"`
	Action  string          `json:"action"`
	Room    string          `json:"room,omitempty"`
	Detail  string          `json:"detail,omitempty"`
	Pattern json.RawMessage `json:"pattern,omitempty"`
}

// Close keeps a match that ends late from writing to a folder that the server has given up.
func (l *Log) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
}

// Write appends an event whole, or not at all.
func (l *Log) Write(event sessionapi.Event) error {
	entry := line{
		Version: version, Time: time.Now().UTC(), Person: event.Who.Name, Key: event.Who.Key,
		Action: event.Action, Room: event.Room, Detail: safetext.Visible(event.Detail),
	}
	if event.Pattern != (pattern.Pattern{}) {
		entry.Pattern = event.Pattern.JSON()
	}
	data := append(jsonfile.Line(entry), '\n')
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed {
		return sessionapi.ErrClosed
	}
	if err := appendLine(l.Path, data); err != nil {
		return fmt.Errorf("the server cannot write its log: %w", disk.Cause(err))
	}
	return nil
}

func appendLine(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err != nil {
		return errors.Join(err, file.Close())
	}
	if endsTorn(path, info.Size()) {
		data = append([]byte{'\n'}, data...)
	}
	n, err := file.Write(data)
	if err != nil && n > 0 {
		_ = os.Truncate(path, info.Size()) // if even that fails, the next line starts afresh
	}
	return errors.Join(err, file.Close())
}

// endsTorn reports whether a file ends in part of a line, as after a power cut.
func endsTorn(path string, size int64) bool {
	if size == 0 {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var last [1]byte
	_, err = file.ReadAt(last[:], size-1)
	return err == nil && last[0] != '\n'
}
