package query_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/metrics"
	"strings"
	"sync"
	"testing"
	"time"

	"striate/internal/load/eagergc"
	"striate/internal/testkit/must"
	"striate/query"
)

func settings() string {
	samples := []metrics.Sample{
		{Name: "/gc/gogc:percent"}, {Name: "/gc/gomemlimit:bytes"}, {Name: "/sched/gomaxprocs:threads"},
	}
	metrics.Read(samples)
	return fmt.Sprint(samples[0].Value.Uint64(), samples[1].Value.Uint64(), samples[2].Value.Uint64())
}

// watcher looks at the process's settings whenever the code under test asks whether it should stop.
type watcher struct {
	context.Context
	seen sync.Map
}

func (w *watcher) Err() error {
	w.seen.Store(settings(), true)
	return w.Context.Err()
}

func TestNoCallChangesTheSettingsOfTheProcess(t *testing.T) {
	dir, calls := town(t, people), "source,target\n"+strings.Repeat("p1,p2\n", eagergc.LargeLoad+1)
	if err := os.WriteFile(filepath.Join(dir, "calls.csv"), []byte(calls), 0o600); err != nil {
		t.Fatal(err)
	}
	before, ctx := settings(), &watcher{Context: t.Context()}
	// A change that is undone before the call returns may also fall between two of the context's looks.
	done := make(chan struct{})
	var polling sync.WaitGroup
	polling.Go(func() {
		for {
			select {
			case <-done:
				return
			case <-time.After(100 * time.Microsecond):
				_ = ctx.Err()
			}
		}
	})
	g, _, err := query.Open(ctx, dir)
	if err == nil {
		err = lastError(ctx, must.Get(g.Match(ctx, v1("(A:Person) -calls-> (~B:Person)"))), 10)
	}
	close(done)
	polling.Wait()
	if err := errors.Join(err, ctx.Err()); err != nil {
		t.Fatal(err)
	}
	for seen := range ctx.seen.Range {
		if seen != before {
			t.Errorf("GOGC, GOMEMLIMIT and GOMAXPROCS were %s, and became %s", before, seen)
		}
	}
}
