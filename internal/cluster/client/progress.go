package client

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"striate/internal/lang/words"
)

// Progress says how far a query has come.
type Progress struct {
	ID           string // as the cluster's own pages and logs have it
	State        string // "queued", "planning", "running"
	Began        time.Time
	Rows         int64 // read so far
	Done, Splits int   // pieces of work, of which the cluster may still find more
}

// String gives "query 20260301_101500_00042_ab3xy: 40%, 1,200,000 rows read".
func (p Progress) String() string {
	if p.Splits == 0 {
		return "query " + p.ID + ": " + p.State
	}
	return fmt.Sprintf("query %s: %d%%, %s rows read", p.ID, 100*p.Done/p.Splits, words.Figure(p.Rows))
}

// Watcher follows the queries that are run with a context. The zero value is ready.
type Watcher struct {
	Changed func() // called from any goroutine when a query has begun, moved on or ended; may be nil

	mutex   sync.Mutex
	running []watched // the oldest first
}

type watched struct {
	query    *query
	progress Progress
}

type watcherKey struct{}

// Watch returns a context whose queries the watcher follows.
func (w *Watcher) Watch(ctx context.Context) context.Context {
	return context.WithValue(ctx, watcherKey{}, w)
}

func watcherOf(ctx context.Context) *Watcher {
	w, _ := ctx.Value(watcherKey{}).(*Watcher)
	return w
}

// Oldest returns the progress of the query that has run the longest, if any is running.
func (w *Watcher) Oldest() (Progress, bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if len(w.running) == 0 {
		return Progress{}, false
	}
	return w.running[0].progress, true
}

func (w *Watcher) set(q *query, p Progress) {
	if w == nil {
		return
	}
	if w.Changed != nil {
		defer w.Changed()
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if i := slices.IndexFunc(w.running, func(other watched) bool { return other.query == q }); i >= 0 {
		w.running[i].progress = p
	} else {
		w.running = append(w.running, watched{q, p})
	}
}

func (w *Watcher) drop(q *query) {
	if w == nil {
		return
	}
	if w.Changed != nil {
		defer w.Changed()
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.running = slices.DeleteFunc(w.running, func(other watched) bool { return other.query == q })
}
