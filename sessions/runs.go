package sessions

import (
	"context"
	"fmt"
	"sync"
	"time"

	"striate/engine"
	"striate/internal/sessionapi"
)

// Limits bound the use of the engine. Zero is no limit or, for Memory, the engine's default.
type Limits struct {
	Runs   int           // at one time, on the whole server; one room or one person's commands get at most half
	Time   time.Duration // of each run, and again of the wait for its turn
	Memory int64         // bytes for each run
}

// runner runs work within limits.
type runner struct {
	limits Limits
	gates  []chan struct{} // a run holds a place in each, narrowest first
	totals *runner         // this one's share for work that is marked by ForTotals; may be nil
}

func newRunner(limits Limits) *runner {
	r := &runner{limits: limits}
	if limits.Runs > 0 {
		r.gates = []chan struct{}{make(chan struct{}, limits.Runs)}
	}
	return r
}

// share returns a runner that can take only half of r's places, so that its users cannot starve the others.
func (r *runner) share() *runner {
	if r.limits.Runs == 0 {
		return r
	}
	share := r.half()
	share.totals = share.half()
	return share
}

func (r *runner) half() *runner {
	gate := make(chan struct{}, max(1, cap(r.gates[0])/2))
	return &runner{limits: r.limits, gates: append([]chan struct{}{gate}, r.gates...)}
}

func (r *runner) run(ctx context.Context, work func(context.Context, engine.Options) error) (err error) {
	if r.totals != nil && sessionapi.IsForTotals(ctx) {
		r = r.totals
	}
	var patience <-chan time.Time
	if r.limits.Time > 0 {
		patience = time.After(r.limits.Time)
	}
	for _, gate := range r.gates {
		select {
		case gate <- struct{}{}:
			defer func() { <-gate }()
		case <-patience:
			return busyError{}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	if r.limits.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.limits.Time)
		defer cancel()
	}
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the run failed with a fault in Striate: %v", fault)
		}
	}()
	return work(ctx, engine.Options{Memory: r.limits.Memory})
}

// match is the one computation of a pattern's result that all its viewers wait for.
// A failed or abandoned attempt is forgotten, so that asking again tries again.
type match struct {
	mu        sync.Mutex
	attempt   *attempt
	overtaken bool
}

type attempt struct {
	waiters int
	cancel  context.CancelFunc
	done    chan struct{}
	result  engine.Answer
	err     error
}

func (m *match) wait(ctx context.Context, compute func(context.Context) (engine.Answer, error)) (engine.Answer, error) {
	a := m.join(compute)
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

func (m *match) join(compute func(context.Context) (engine.Answer, error)) *attempt {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.attempt == nil {
		if m.overtaken {
			return nil
		}
		ctx, cancel := context.WithCancel(context.Background())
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
	if a.waiters--; a.waiters > 0 {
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
