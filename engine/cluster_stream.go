package engine

import (
	"context"
	"iter"
	"time"

	"striate/engine/internal/trinosql"
	"striate/internal/cluster/client"
)

// stream is a query whose rows are taken a block at a time, by calls that each have a context of their own.
type stream struct {
	pull   func() (trinosql.Row, bool)
	stop   func()
	cancel context.CancelFunc
	err    error
	last   time.Time // when rows were last taken
}

func (a *clusterAnswer) stream(ctx context.Context, q trinosql.Query[trinosql.Row]) *stream {
	s := &stream{}
	ctx, s.cancel = context.WithCancel(context.WithoutCancel(ctx))
	s.pull, s.stop = iter.Pull(func(yield func(trinosql.Row) bool) {
		s.err = a.query(ctx, q.SQL, func(row client.Row) error {
			read, err := q.Read(row)
			if err == nil && !yield(read) {
				return client.ErrStop
			}
			return err
		})
	})
	return s
}

// next returns n rows, or fewer only at the end. If the context ends, so does the stream.
func (s *stream) next(ctx context.Context, n int) (rows []trinosql.Row, _ error) {
	defer context.AfterFunc(ctx, s.cancel)()
	for len(rows) < n {
		row, more := s.pull()
		if !more {
			break
		}
		rows = append(rows, row)
	}
	s.last = time.Now()
	if ctx.Err() != nil {
		return nil, limitOf(ctx.Err())
	}
	return rows, s.err
}

// isStale reports whether the cluster may have given the query up, as it does one that nobody reads.
func (s *stream) isStale() bool { return time.Since(s.last) > time.Minute }

func (s *stream) close() {
	s.cancel()
	s.stop()
}
