package stage

import (
	"runtime/debug"
	"sync"
)

const (
	largeLoad    = 1_000_000 // rows
	eagerPercent = 15
)

var collector sync.Mutex

// collectEagerly keeps the heap from doubling while a large graph is built, until the function that it returns is
// called. That costs little: nearly all of the heap is arrays without pointers, each dropped once it is packed.
func collectEagerly() (restore func()) {
	collector.Lock()
	before := debug.SetGCPercent(eagerPercent)
	return func() {
		debug.SetGCPercent(before)
		collector.Unlock()
	}
}
