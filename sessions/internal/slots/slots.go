// Package slots runs uses of the engine within limits, and shares a server's run slots fairly.
//
// A run cannot be paused, so fairness comes from leaving room: a person or a room gets a further slot only while more
// are free than they hold. A slot that comes free goes to whoever holds the fewest, and then to whose turn is oldest.
package slots

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"striate/engine"
	"striate/internal/sessionapi"
)

// totalsWeight makes long work that nobody asked for leave more slots free, so that pages can still be turned.
const totalsWeight = 3

// Pool is a set of slots. Its limits are set before its first use, and zero is no limit.
type Pool struct {
	Slots  int
	Time   time.Duration // of each run, and again of the wait for its turn
	Memory int64

	mu       sync.Mutex
	running  []*request
	waiting  []*request
	turns    int
	lastTurn map[string]int // by person
}

// Owner is whom a run counts against: a person, and also their room if they are in one.
type Owner struct{ Person, Room string }

type request struct {
	Owner
	weight  int
	granted chan struct{}
}

// busyError says that a run's turn did not come in time.
type busyError struct{}

func (busyError) Error() string { return "the server is busy with other runs; try again" }
func (busyError) Unwrap() error { return context.DeadlineExceeded }

// Run waits for a slot and does work in it. A panic becomes an error.
func (p *Pool) Run(ctx context.Context, owner Owner, work func(context.Context, engine.Options) error) (err error) {
	if p.Slots > 0 {
		r := p.ask(owner, sessionapi.IsForTotals(ctx))
		defer p.withdraw(r)
		if err := p.wait(ctx, r); err != nil {
			return err
		}
	}
	if p.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.Time)
		defer cancel()
	}
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the run failed with a fault in Striate: %v", fault)
		}
	}()
	return work(ctx, engine.Options{Memory: p.Memory})
}

func (p *Pool) ask(owner Owner, totals bool) *request {
	r := &request{Owner: owner, weight: 1, granted: make(chan struct{})}
	if totals {
		r.weight = totalsWeight
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting = append(p.waiting, r)
	p.grant()
	return r
}

func (p *Pool) wait(ctx context.Context, r *request) error {
	var expired <-chan time.Time
	if p.Time > 0 {
		expired = time.After(p.Time)
	}
	select {
	case <-r.granted:
		return nil
	case <-expired:
		return busyError{}
	case <-ctx.Done():
		return ctx.Err()
	}
}

// withdraw ends a request, whether it runs or still waits.
func (p *Pool) withdraw(r *request) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.running, p.waiting = without(p.running, r), without(p.waiting, r)
	p.grant()
}

func without(requests []*request, r *request) []*request {
	return slices.DeleteFunc(requests, func(other *request) bool { return other == r })
}

func (p *Pool) grant() {
	for r := p.next(); r != nil; r = p.next() {
		p.running, p.waiting = append(p.running, r), without(p.waiting, r)
		if p.lastTurn == nil {
			p.lastTurn = map[string]int{}
		}
		p.turns++
		p.lastTurn[r.Person] = p.turns
		close(r.granted)
	}
}

// next returns the request with the best claim to a free slot, or nil.
func (p *Pool) next() *request {
	free := p.Slots - len(p.running)
	var best *request
	for _, r := range p.waiting {
		if free > r.weight*p.held(r.Owner) && (best == nil || p.compare(r, best) < 0) {
			best = r
		}
	}
	return best
}

func (p *Pool) compare(a, b *request) int {
	return cmp.Or(p.held(a.Owner)-p.held(b.Owner), p.lastTurn[a.Person]-p.lastTurn[b.Person])
}

// held counts the slots of an owner's person or those of their room, whichever has more.
func (p *Pool) held(owner Owner) int {
	var byPerson, byRoom int
	for _, r := range p.running {
		if r.Person == owner.Person {
			byPerson++
		}
		if r.Room == owner.Room && r.Room != "" {
			byRoom++
		}
	}
	return max(byPerson, byRoom)
}
