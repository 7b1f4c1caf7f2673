// Package eagergc keeps the heap from doubling while a large graph is built. That costs little: nearly all of the heap
// is arrays without pointers, each dropped once it is packed. The setting is the whole process's, so only a program's
// own main may allow it, and never a library call.
package eagergc

import (
	"context"
	"runtime/debug"
	"sync"
)

// LargeLoad is the number of rows from which it is worth it.
const LargeLoad = 1_000_000

const eagerPercent = 15

type allowed struct{}

var collector sync.Mutex

// Allow lets the loads under a context change the garbage collector's setting while they last.
func Allow(ctx context.Context) context.Context { return context.WithValue(ctx, allowed{}, true) }

// Begin collects eagerly, if that is allowed, until the function that it returns is called.
func Begin(ctx context.Context) (restore func()) {
	if ctx.Value(allowed{}) == nil {
		return func() {}
	}
	collector.Lock()
	before := debug.SetGCPercent(eagerPercent)
	return func() {
		debug.SetGCPercent(before)
		collector.Unlock()
	}
}
