package command

import (
	"io"
	"sync"
	"time"

	"striate/internal/engineapi"
)

// warnIfSlow says once that a match will take long, if it will. Until stop is called, others must write to the
// writer that it returns.
func warnIfSlow(progress *engineapi.Progress, stderr io.Writer) (shared io.Writer, stop func()) {
	out, done := &lockedWriter{w: stderr}, make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for progress.Slow.Load() == nil {
			select {
			case <-done:
				return
			case <-time.After(50 * time.Millisecond):
			}
		}
		Warn(out, *progress.Slow.Load())
	})
	return out, func() {
		close(done)
		watcher.Wait()
	}
}

type lockedWriter struct {
	mutex sync.Mutex
	w     io.Writer
}

func (l *lockedWriter) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.w.Write(p)
}
