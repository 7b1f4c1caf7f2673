package matcher_test

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"testing"

	"striate/engine/internal/matcher"
	"striate/internal/lang/ast"
)

// gauged is a context that notes the greatest size of the process at any look that a run takes at it.
type gauged struct {
	context.Context
	mutex sync.Mutex
	peak  uint64
}

func resident() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}

func (g *gauged) Err() error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.peak = max(g.peak, resident())
	return nil
}

func TestTheProcessGrowsByLittleMoreThanTheMemoryLimit(t *testing.T) {
	const limit = 64 << 20
	const chain = "(A:Person) -knows- (B:Person) -knows- (C:Person) -knows- (D:Person) -knows- (E:Person)"
	for _, c := range []struct {
		name, pattern string
		element       ast.ID
	}{
		{"groups", "start[A1{1} per A,B,C,D,E of F] " + chain + " -knows- (F:Person#p1)", 1},
		{"ranks", "start[M1 per A,B,C,D top 1 E by F] " + chain + " -knows- (F:Person#p1)", 1},
		{"a bag of sets", "start[A3{2} bag ${1}] (A:Person) {1: marks.subset}", 1},
		{"paths in one item", "(A:Person#p1) path(≤ 20) (B:Person#p2)", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			debug.FreeOSMemory()
			before, ctx := resident(), &gauged{Context: t.Context()}
			err := explode(ctx, c.pattern, matcher.Options{Memory: limit}, firstItem)
			wantLimit(t, err, c.element, "memory limit")
			if peak := max(ctx.peak, resident()); peak > before+limit*5/4 {
				t.Errorf("the process grew by %d MiB", (peak-before)>>20)
			}
		})
	}
}
