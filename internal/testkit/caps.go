package testkit

import (
	"runtime"
	"strings"
	"testing"
	"time"
)

const (
	memoryCap = 400 << 20 // all that is allocated, not only what is live
	timeCap   = time.Minute
)

// RefusedWithinCaps requires read to give an error that holds want, and to use little memory and time.
// It measures the whole process, so no other test may run beside it.
func RefusedWithinCaps(t *testing.T, want string, read func() error) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	done := make(chan error, 1)
	go func() { done <- read() }()
	select {
	case err := <-done:
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %q", err, want)
		}
	case <-time.After(timeCap):
		t.Fatalf("no answer in %v", timeCap)
	}
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > memoryCap {
		t.Errorf("it took %d MiB", used>>20)
	}
}
