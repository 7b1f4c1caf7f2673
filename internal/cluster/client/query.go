package client

import (
	"context"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/trinodb/trino-go-client/trino"
)

// query is one statement on its way. It sees the driver's requests, because the driver neither tells a query's id for
// certain nor kills a query whose rows have begun to come.
type query struct {
	transport http.RoundTripper
	watcher   *Watcher // may be nil
	began     time.Time

	mutex sync.Mutex
	last  *http.Request // for results, at /v1/statement/STATE/ID/SLUG/TOKEN
	ended bool
}

// RoundTrip implements http.RoundTripper.
func (q *query) RoundTrip(request *http.Request) (*http.Response, error) {
	if request.Method == http.MethodGet && strings.Contains(request.URL.Path, "/v1/statement/") {
		q.mutex.Lock()
		first := q.last == nil
		q.last = request
		q.mutex.Unlock()
		if first {
			q.report(Progress{ID: q.id(), State: "queued"})
		}
	}
	return q.transport.RoundTrip(request)
}

// id is empty until the cluster has been asked for results, which is also when it starts the query.
func (q *query) id() string {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.last == nil {
		return ""
	}
	_, rest, _ := strings.Cut(q.last.URL.Path, "/v1/statement/")
	_, rest, _ = strings.Cut(rest, "/")
	id, _, _ := strings.Cut(rest, "/")
	return id
}

// kill deletes the query's results, which is how the protocol cancels, and needs no privilege.
func (q *query) kill() {
	q.mutex.Lock()
	last := q.last
	q.mutex.Unlock()
	if last == nil {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), connectTime)
	defer cancel()
	request := last.Clone(ctx)
	request.Method = http.MethodDelete
	// A cluster that cannot be told drops the query itself, once nobody asks for its results.
	if response, err := q.transport.RoundTrip(request); err == nil {
		_ = response.Body.Close()
	}
}

// Update implements trino.ProgressUpdater.
func (q *query) Update(info trino.QueryProgressInfo) {
	stats := info.QueryStats
	q.report(Progress{
		ID: info.QueryId, State: strings.ToLower(strings.ReplaceAll(stats.State, "_", " ")),
		Rows: stats.ProcessedRows, Done: stats.CompletedSplits, Splits: stats.TotalSplits,
	})
}

func (q *query) report(p Progress) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	p.Began = q.began
	if !q.ended {
		q.watcher.set(q, p)
	}
}

func (q *query) end() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.ended = true
	q.watcher.drop(q)
}
