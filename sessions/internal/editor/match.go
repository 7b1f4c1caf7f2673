package editor

import (
	"context"
	"sync"

	"striate/engine"
	"striate/internal/lang/ast"
)

// match is the one computation of a pattern's result that all its viewers wait for.
// A failed or abandoned attempt is forgotten, so that asking again tries again.
type match struct {
	pattern *ast.Pattern // as it is stored

	mu        sync.Mutex
	attempt   *attempt
	overtaken bool
}

type matchFunc func(context.Context) (engine.Answer, error)

type attempt struct {
	waiters int
	cancel  context.CancelFunc
	done    chan struct{}
	result  engine.Answer
	err     error
}

func (m *match) wait(ctx context.Context, compute matchFunc) (engine.Answer, error) {
	a := m.join(ctx, compute)
	if a == nil {
		return nil, context.Canceled
	}
	defer m.leave(a)
	select {
	case <-a.done:
		return a.result, a.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (m *match) join(ctx context.Context, compute matchFunc) *attempt {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.attempt == nil {
		if m.overtaken {
			return nil
		}
		ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
		a := &attempt{cancel: cancel, done: make(chan struct{})}
		m.attempt = a
		go func() {
			defer close(a.done)
			a.result, a.err = compute(ctx)
		}()
	}
	m.attempt.waiters++
	return m.attempt
}

func (m *match) leave(a *attempt) {
	m.mu.Lock()
	defer m.mu.Unlock()
	a.waiters--
	if a.waiters > 0 {
		return
	}
	a.cancel()
	if !a.succeeded() {
		m.attempt = nil
	}
}

func (a *attempt) succeeded() bool {
	select {
	case <-a.done:
		return a.err == nil
	default:
		return false
	}
}

// overtake stops the work for a pattern that is no longer the newest, even if a stalled viewer still waits for it.
func (m *match) overtake() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.overtaken = true
	if m.attempt != nil {
		m.attempt.cancel()
	}
}
