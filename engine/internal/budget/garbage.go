package budget

import (
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// Garbage collects when the process has grown by a run's whole limit. Left to itself, Go's collector lets garbage
// grow as large as all that is live, and a library must not change its settings.
type Garbage struct {
	step    int64
	ceiling atomic.Int64
}

// WatchGarbage starts from the present size of the process.
func WatchGarbage(limit int64) *Garbage {
	const smallestStep = 8 << 20
	g := &Garbage{step: max(limit/8, smallestStep)}
	g.ceiling.Store(resident() + min(max(limit, smallestStep), 1<<60))
	return g
}

// MakeRoom collects, if some more bytes would take the process past the ceiling. What is then left is live,
// and may well be another run's, so the ceiling rises above it.
func (g *Garbage) MakeRoom(bytes int64) {
	if resident()+bytes > g.ceiling.Load() {
		debug.FreeOSMemory()
		g.ceiling.Store(max(g.ceiling.Load(), resident()+g.step))
	}
}

// resident returns the bytes that Go holds of the system's. A mapped snapshot is not among them.
func resident() int64 {
	samples := [...]metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples[:])
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
