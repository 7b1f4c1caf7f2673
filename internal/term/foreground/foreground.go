// Package foreground lets long work step aside while a key is answered. With every core busy, the threads that read
// the key and draw the frame would each wait for the system's scheduler, and so would the terminal.
package foreground

import (
	"sync/atomic"
	"time"
)

var (
	started = time.Now()
	until   atomic.Int64 // since started
)

// Claim makes Yield wait for a while.
func Claim(d time.Duration) { until.Store(int64(time.Since(started) + d)) }

// Yield waits out the present claim, if there is one. A later claim does not add to the wait.
func Yield() {
	if end := time.Duration(until.Load()); end > 0 {
		time.Sleep(end - time.Since(started))
	}
}
