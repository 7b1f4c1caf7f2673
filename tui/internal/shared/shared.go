// Package shared lets the viewers of one pattern work each thing out once: its English, its diagram, its moves and
// their counts. In a room of a hundred, each would otherwise do the same work at every edit.
package shared

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"weak"

	"striate/internal/lang/check"
)

// maxValues bounds a cache, which starts afresh when it is full.
const maxValues = 1024

// Cache holds what has been worked out for one pattern. It may be used from several goroutines.
type Cache struct {
	values sync.Map // of *value, by key
	count  atomic.Int32
}

type value[V any] struct {
	turn  chan struct{} // held while the value is worked out
	known bool
	value V
}

// caches holds a weak pointer for each report, so that a cache lasts only as long as a viewer has it.
var caches sync.Map

// For returns the cache of a pattern's report. A session gives all its viewers the same report.
func For(report *check.Report) *Cache {
	for {
		if stored, ok := caches.Load(report); ok {
			if cache := stored.(weak.Pointer[Cache]).Value(); cache != nil {
				return cache
			}
			caches.CompareAndDelete(report, stored)
		}
		cache := new(Cache)
		pointer := weak.Make(cache)
		if _, lost := caches.LoadOrStore(report, pointer); !lost {
			runtime.AddCleanup(cache, func(report *check.Report) { caches.CompareAndDelete(report, pointer) }, report)
			return cache
		}
	}
}

// Get returns the value for a key, which work gives if nobody has yet. Each use has a key type of its own,
// which holds all that the value depends on beside the pattern. Nobody may change a value.
func Get[K comparable, V any](c *Cache, key K, work func() V) V {
	v, _ := Try(context.Background(), c, key, func() (V, error) { return work(), nil })
	return v
}

// Try is Get for work that may fail or be cancelled. The next to ask then does it again.
func Try[K comparable, V any](ctx context.Context, c *Cache, key K, work func() (V, error)) (V, error) {
	stored, ok := c.values.Load(key)
	if !ok {
		if c.count.Add(1)%maxValues == 0 {
			c.values.Clear()
		}
		stored, _ = c.values.LoadOrStore(key, &value[V]{turn: make(chan struct{}, 1)})
	}
	v := stored.(*value[V])
	select {
	case v.turn <- struct{}{}:
		defer func() { <-v.turn }()
	case <-ctx.Done():
		var none V
		return none, ctx.Err()
	}
	var err error
	if !v.known {
		v.value, err = work()
		v.known = err == nil
	}
	return v.value, err
}
