package lookups

import (
	"context"
	"maps"
	"sync"
)

const mostCached = 50_000

// Cache keeps what has been fetched, and starts again when it is full. The zero value is empty.
type Cache[K comparable, V any] struct {
	mutex sync.Mutex
	known map[K]V
}

// All returns the value of each key, and fetches together those that are not known. A key that fetch leaves out has
// the zero value.
func (c *Cache[K, V]) All(
	ctx context.Context, keys []K, fetch func(ctx context.Context, wanted []K, found map[K]V) error,
) ([]V, error) {
	found := make(map[K]V, len(keys))
	var wanted []K
	c.mutex.Lock()
	for _, key := range keys {
		value, known := c.known[key]
		if _, again := found[key]; !known && !again {
			wanted = append(wanted, key)
		}
		found[key] = value
	}
	c.mutex.Unlock()
	if wanted != nil {
		if err := fetch(ctx, wanted, found); err != nil {
			return nil, err
		}
		c.Keep(found)
	}
	values := make([]V, len(keys))
	for i, key := range keys {
		values[i] = found[key]
	}
	return values, nil
}

// One is All for one key.
func (c *Cache[K, V]) One(ctx context.Context, key K, fetch func() (V, error)) (value V, err error) {
	values, err := c.All(ctx, []K{key}, func(_ context.Context, _ []K, found map[K]V) (err error) {
		found[key], err = fetch()
		return err
	})
	if err != nil {
		return value, err
	}
	return values[0], nil
}

// Keep adds values that were learnt in passing.
func (c *Cache[K, V]) Keep(values map[K]V) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.known == nil || len(c.known)+len(values) > mostCached {
		c.known = map[K]V{}
	}
	if len(values) <= mostCached {
		maps.Copy(c.known, values)
	}
}
