package client

import (
	"context"
	"database/sql"
	"errors"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/trinodb/trino-go-client/trino"

	"striate/internal/cluster/sqltext"
)

// A coordinator replies to each request within about a second, even if only to say that the query goes on.
const (
	connectTime = 5 * time.Second
	replyTime   = 20 * time.Second
	retryTime   = 2 * time.Second
)

// ErrStop may be returned for a row, to end its query without an error.
var ErrStop = errors.New("no more rows are wanted")

// ErrClosed is what a query gives after Close.
var ErrClosed = errors.New("the graph is closed")

// Client runs queries as one user. It may be used from several goroutines.
type Client struct {
	Address Address

	transport *http.Transport
	open      context.Context // ends at Close
	close     context.CancelFunc

	mutex   sync.Mutex
	running map[*query]bool
}

// New makes a client, which connects when it is first used. A password or a token is only ever sent over TLS.
func New(address Address) (*Client, error) {
	l, err := readLogin(address)
	if err != nil {
		return nil, err
	}
	trusted, err := trust()
	if err != nil {
		return nil, err
	}
	address.TLS = address.TLS || l != login{}
	c := &Client{Address: address, running: map[*query]bool{}, transport: &http.Transport{
		Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: connectTime}).DialContext,
		TLSClientConfig: trusted, TLSHandshakeTimeout: replyTime, ResponseHeaderTimeout: replyTime,
		MaxIdleConnsPerHost: 8, IdleConnTimeout: 20 * time.Second,
	}}
	c.open, c.close = context.WithCancel(context.Background())
	return c, nil
}

// Open makes a client of an address as a user writes it.
func Open(address string) (*Client, error) {
	parsed, err := Parse(address)
	if err != nil {
		return nil, err
	}
	return New(parsed)
}

// Close kills the queries that are running, and waits until the cluster has been told. It does not wait for their
// callers, who may be holding a row until someone turns the page.
func (c *Client) Close() {
	c.close()
	var killing sync.WaitGroup
	c.mutex.Lock()
	for q := range c.running {
		killing.Go(q.kill)
	}
	c.mutex.Unlock()
	killing.Wait()
	c.transport.CloseIdleConnections()
}

func (c *Client) begin(ctx context.Context) *query {
	q := &query{transport: c.transport, watcher: watcherOf(ctx), began: time.Now()}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.running[q] = true
	return q
}

func (c *Client) end(q *query) {
	q.end()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.running, q)
}

// Schema returns the SQL name of the client's schema.
func (c *Client) Schema() string {
	return sqltext.Name(c.Address.Catalog) + "." + sqltext.Name(c.Address.Schema)
}

// Table returns the SQL name of a table in the client's schema.
func (c *Client) Table(name string) string { return c.Schema() + "." + sqltext.Name(name) }

// Exec runs a statement whose rows are not wanted.
func (c *Client) Exec(ctx context.Context, statement string) error {
	return c.Query(ctx, statement, func(Row) error { return nil })
}

// Query calls each with every row, which is valid until it returns. Rows may come before an error does, so nothing
// made of them counts until Query has returned nil. The error is the context's, or each's, or else an [*Error].
// However it ends, the query is then no longer running on the cluster.
func (c *Client) Query(ctx context.Context, statement string, each func(Row) error) error {
	if c.open.Err() != nil {
		return ErrClosed
	}
	l, err := readLogin(c.Address)
	if err != nil {
		return err
	}
	q := c.begin(ctx)
	defer c.end(q)
	own, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(c.open, cancel)()

	var eachErr error
	err = c.run(own, l, q, statement, func(row Row) bool {
		if eachErr = each(row); eachErr != nil {
			cancel() // or the driver would wait for the next rows before it closed
		}
		return eachErr == nil
	})
	if err == nil && eachErr == nil {
		return nil
	}
	q.kill()
	switch {
	case errors.Is(eachErr, ErrStop):
		return nil
	case eachErr != nil:
		return eachErr
	case ctx.Err() != nil:
		return ctx.Err()
	case c.open.Err() != nil:
		return ErrClosed
	}
	return explain(err, c.Address, l, q.id())
}

// run gives each query a connection of its own, since the driver keeps one query's progress callback for the next.
// The sockets under them are shared.
func (c *Client) run(ctx context.Context, l login, q *query, statement string, each func(Row) bool) error {
	server := url.URL{Scheme: "http", Host: c.Address.Host, User: url.User(c.Address.User)}
	if c.Address.TLS || l != (login{}) {
		server.Scheme = "https"
	}
	if l.password != "" {
		server.User = url.UserPassword(c.Address.User, l.password)
	}
	connector, err := trino.NewConnector(&trino.Config{
		ServerURI: server.String(), AccessToken: l.token, Source: "striate", TimeZone: "UTC",
		HTTPClient: &http.Client{Transport: q}, RequestRetryTimeout: new(retryTime),
	})
	if err != nil {
		return err
	}
	db := sql.OpenDB(connector)
	defer func() { _ = db.Close() }()
	rows, err := db.QueryContext(ctx, statement,
		sql.Named("X-Trino-Progress-Callback", q), sql.Named("X-Trino-Progress-Callback-Period", 100*time.Millisecond))
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	var row Row
	var into []any
	for rows.Next() {
		if row.cells == nil {
			names, err := rows.Columns()
			if err != nil {
				return err
			}
			row.cells = make([]any, len(names))
			for i := range row.cells {
				into = append(into, &row.cells[i])
			}
		}
		if err := rows.Scan(into...); err != nil || !each(row) {
			return err
		}
	}
	return errors.Join(rows.Err(), ctx.Err()) // the driver may take a cancelled stream for a finished one
}
