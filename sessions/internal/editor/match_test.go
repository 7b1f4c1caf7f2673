package editor

import (
	"context"
	"testing"
	"testing/synctest"

	"striate/engine"
)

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
			synctest.Wait()
			if len(running) != n {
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
