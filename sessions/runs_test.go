package sessions

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"striate/engine"
	"striate/internal/sessionapi"
)

func TestViewersShareOneMatch(t *testing.T) {
	_, ann, bob := twoColleagues(t)
	build(t, ann, "A", "B")
	first, err := ann.Match(t.Context(), ann.State())
	must(t, errors.Join(err, ann.SetNotes("", "notes change no match")))
	second, err := bob.Match(t.Context(), bob.State())
	must(t, err)
	if count, err := second.Count(t.Context(), 1); first != second || count != 3 {
		t.Errorf("results %p and %p, with %d calls (%v)", first, second, count, err)
	}
}

func TestMatchStopsWhenNobodyWaitsOrAnEditOvertakesIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var m match
		running := make(chan bool, 10)
		wait := func() context.CancelFunc {
			ctx, cancel := context.WithCancel(t.Context())
			go func() {
				_, _ = m.wait(ctx, func(ctx context.Context) (engine.Answer, error) {
					running <- true
					<-ctx.Done()
					<-running
					return nil, ctx.Err()
				})
			}()
			return cancel
		}
		want := func(n int) {
			t.Helper()
			if synctest.Wait(); len(running) != n {
				t.Fatalf("%d matches are running, want %d", len(running), n)
			}
		}
		first, second := wait(), wait()
		want(1)
		first()
		want(1)
		second()
		want(0)
		wait()
		want(1)
		m.overtake()
		want(0)
	})
}

func TestHeavyRoomCannotStarveAnother(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		server := newRunner(Limits{Runs: 4, Time: time.Minute, Memory: 1 << 20})
		heavy, running, ended := server.share(), make(chan bool, 10), make(chan error)
		for range 10 {
			go func() {
				ended <- heavy.run(t.Context(), func(ctx context.Context, _ engine.Options) error {
					running <- true
					<-ctx.Done()
					return ctx.Err()
				})
			}()
		}
		if synctest.Wait(); len(running) != 2 {
			t.Errorf("the heavy room has %d runs", len(running))
		}
		start := time.Now()
		must(t, server.share().run(t.Context(), func(_ context.Context, options engine.Options) error {
			if time.Since(start) != 0 || options.Memory != 1<<20 {
				t.Errorf("waited %v, and got %+v", time.Since(start), options)
			}
			return nil
		}))
		for range 10 {
			wantIs(t, <-ended, context.DeadlineExceeded)
		}
	})
}

func TestViewersWaitingForATotalCanStillTurnPages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		room := newRunner(Limits{Runs: 8, Time: time.Minute}).share()
		for range 10 {
			go func() {
				_ = room.run(sessionapi.ForTotals(t.Context()), func(ctx context.Context, _ engine.Options) error {
					<-ctx.Done()
					return nil
				})
			}()
		}
		synctest.Wait()
		start := time.Now()
		must(t, room.run(t.Context(), func(context.Context, engine.Options) error { return nil }))
		if waited := time.Since(start); waited != 0 {
			t.Errorf("a page waited %v", waited)
		}
	})
}

func TestPanicInARunIsAnErrorAndFreesItsPlace(t *testing.T) {
	r := newRunner(Limits{Runs: 1})
	for range 2 {
		wantError(t, r.run(t.Context(), func(context.Context, engine.Options) error { panic("oops") }), "oops")
	}
}
