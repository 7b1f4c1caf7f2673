package slots

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"striate/engine"
	"striate/internal/sessionapi"
)

// load starts runs that last until their time limit.
type load struct {
	t       *testing.T
	pool    *Pool
	running atomic.Int32
}

func newLoad(t *testing.T, size int) *load {
	return &load{t: t, pool: &Pool{Slots: size, Time: time.Minute, Memory: 1 << 20}}
}

func (l *load) flood(ctx context.Context, owner Owner) {
	for range 20 {
		go func() {
			_ = l.pool.Run(ctx, owner, func(ctx context.Context, _ engine.Options) error {
				l.running.Add(1)
				defer l.running.Add(-1)
				<-ctx.Done()
				return nil
			})
		}()
	}
	synctest.Wait()
}

func (l *load) wantWait(owner Owner, want time.Duration) {
	l.t.Helper()
	start := time.Now()
	err := l.pool.Run(l.t.Context(), owner, func(_ context.Context, options engine.Options) error {
		if waited := time.Since(start); waited != want || options.Memory != 1<<20 {
			l.t.Errorf("%v waited %v, want %v, and got %+v", owner, waited, want, options)
		}
		return nil
	})
	if err != nil {
		l.t.Error(err)
	}
}

func TestHeavyUsersLeaveRoomForAnother(t *testing.T) {
	for name, c := range map[string]struct {
		heavy []Owner
		hold  int32
	}{
		"one person":           {[]Owner{{"ann", ""}}, 4},
		"two people":           {[]Owner{{"ann", ""}, {"bob", ""}}, 6},
		"three people":         {[]Owner{{"ann", ""}, {"bob", ""}, {"cy", ""}}, 7},
		"one in many rooms":    {[]Owner{{"ann", "a"}, {"ann", "b"}, {"ann", "c"}, {"ann", ""}}, 4},
		"many in a room":       {[]Owner{{"ann", "a"}, {"bob", "a"}, {"cy", "a"}, {"di", "a"}}, 4},
		"two in rooms in turn": {[]Owner{{"ann", "a"}, {"bob", "b"}, {"ann", "c"}, {"bob", "d"}}, 6},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				l := newLoad(t, 8)
				for _, owner := range c.heavy {
					l.flood(t.Context(), owner)
				}
				if held := l.running.Load(); held != c.hold {
					t.Errorf("they hold %d slots, want %d", held, c.hold)
				}
				l.wantWait(Owner{Person: "zoe"}, 0)
			})
		})
	}
}

func TestFreedSlotGoesToANewcomerBeforeOlderRequests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, ann := newLoad(t, 1), Owner{Person: "ann"}
		first, stop := context.WithTimeout(t.Context(), time.Second)
		defer stop()
		l.flood(first, ann)
		l.flood(t.Context(), ann)
		l.wantWait(Owner{Person: "zoe"}, time.Second)
	})
}

func TestViewersWaitingForATotalCanStillTurnPages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, ann := newLoad(t, 8), Owner{Person: "ann", Room: "case"}
		l.flood(sessionapi.ForTotals(t.Context()), ann)
		l.wantWait(ann, 0)
	})
}

func TestWaitEndsAtTheTimeLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := &Pool{Slots: 1, Time: time.Minute}
		err := pool.Run(t.Context(), Owner{}, func(context.Context, engine.Options) error {
			return pool.Run(t.Context(), Owner{}, nil)
		})
		if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "busy") {
			t.Errorf("got %v", err)
		}
	})
}

func TestPanicInARunIsAnErrorAndFreesItsSlot(t *testing.T) {
	pool := &Pool{Slots: 1}
	for range 2 {
		err := pool.Run(t.Context(), Owner{}, func(context.Context, engine.Options) error { panic("oops") })
		if err == nil || !strings.Contains(err.Error(), "oops") {
			t.Errorf("got %v", err)
		}
	}
}
