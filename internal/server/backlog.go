package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// defaultBacklog is how many bytes of one person's results may wait for them to read.
const defaultBacklog = 64 << 20

var errBacklog = errors.New("too much of your earlier results is waiting to be read: read or close those first")

// backlog counts the bytes that wait for one person, in all their commands.
type backlog struct {
	limit int64
	bytes atomic.Int64
}

func (b *backlog) full() bool { return b.bytes.Load() >= b.limit }

func (s *Server) backlogOf(person string) *backlog {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.backlogs[person] == nil {
		s.backlogs[person] = &backlog{limit: s.config.Backlog}
	}
	return s.backlogs[person]
}

// sendQueue stands between a run and a client that may pause, as a pager does. The run ends and frees its slot
// without the client. If it reaches its time limit instead, the notice that says so is queued like all else.
type sendQueue struct {
	backlog *backlog
	idle    *time.Timer // runs only while a write is under way
	limit   time.Duration

	mu      sync.Mutex
	changed sync.Cond
	pending []piece // the first is being sent
	err     error
}

type piece struct {
	to   io.Writer
	data []byte
}

// newSendQueue calls stalled if the client reads nothing for the idle time.
func newSendQueue(b *backlog, idle time.Duration, stalled func()) *sendQueue {
	q := &sendQueue{backlog: b, idle: time.AfterFunc(idle, stalled), limit: idle}
	q.idle.Stop()
	q.changed.L = &q.mu
	return q
}

// queuedWriter waits for room in the backlog, but no longer than its context lasts.
type queuedWriter struct {
	ctx   context.Context
	queue *sendQueue
	to    io.Writer
}

func (w queuedWriter) Write(data []byte) (int, error) {
	q := w.queue
	defer context.AfterFunc(w.ctx, q.wake)()
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.pending) > 0 && q.backlog.full() && w.ctx.Err() == nil {
		q.changed.Wait()
	}
	if q.err != nil {
		return 0, q.err
	}
	q.backlog.bytes.Add(int64(len(data)))
	q.pending = append(q.pending, piece{w.to, bytes.Clone(data)})
	if len(q.pending) == 1 {
		go q.send(q.pending[0])
	}
	return len(data), nil
}

func (q *sendQueue) wake() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.changed.Broadcast()
}

// send runs until the queue is empty. After a failure it drops the rest.
func (q *sendQueue) send(next piece) {
	var err error
	for more := true; more; next, more = q.advance(err) {
		if err == nil {
			err = q.write(next)
		}
	}
}

func (q *sendQueue) write(p piece) error {
	const step = 32 << 10 // so that a slow reader is not taken for an idle one
	defer q.idle.Stop()
	for part := range slices.Chunk(p.data, step) {
		q.idle.Reset(q.limit)
		if _, err := p.to.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// advance drops the piece that was being sent, and returns the next.
func (q *sendQueue) advance(err error) (next piece, more bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	defer q.changed.Broadcast()
	q.backlog.bytes.Add(-int64(len(q.pending[0].data)))
	q.pending, q.err = slices.Delete(q.pending, 0, 1), cmp.Or(q.err, err)
	if len(q.pending) == 0 {
		return piece{}, false
	}
	return q.pending[0], true
}

// flush waits until all is sent.
func (q *sendQueue) flush() error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.pending) > 0 {
		q.changed.Wait()
	}
	return q.err
}
