package shared

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"weak"

	"striate/internal/lang/check"
)

func TestViewersOfOneReportWorkOnce(t *testing.T) {
	report := new(check.Report)
	var worked atomic.Int32
	var viewers sync.WaitGroup
	first := For(report)
	for range 20 {
		viewers.Go(func() { Get(For(report), "english", func() int32 { return worked.Add(1) }) })
	}
	viewers.Wait()
	if worked.Load() != 1 || For(report) != first || For(new(check.Report)) == first {
		t.Errorf("worked %d times", worked.Load())
	}
}

func TestAFailureIsNotKept(t *testing.T) {
	cache := For(new(check.Report))
	_, err := Try(t.Context(), cache, 1, func() (int, error) { return 0, context.Canceled })
	if got := Get(cache, 1, func() int { return 7 }); got != 7 || err == nil {
		t.Errorf("got %d after %v", got, err)
	}
}

func TestAPatternThatNobodyViewsIsFreed(t *testing.T) {
	report := new(check.Report)
	Get(For(report), "diagram", func() *check.Report { return report })
	kept := weak.Make(report)
	for range 1000 {
		runtime.GC()
		if kept.Value() == nil {
			return
		}
	}
	t.Error("the report is still held")
}
