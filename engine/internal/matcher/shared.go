package matcher

import (
	"context"
	"errors"
	"sync"

	"striate/internal/store/bitset"
)

// shared computes each answer once for all who ask. A failure is not kept: it may be one asker's own cancellation.
type shared[Key comparable, Value int64 | bitset.Set | *Union] struct {
	mutex   sync.Mutex
	known   map[Key]Value
	running map[Key]chan struct{}
}

func (s *shared[Key, Value]) get(ctx context.Context, key Key, compute func() (Value, error)) (value Value, err error) {
	for {
		s.mutex.Lock()
		value, known := s.known[key]
		done, running := s.running[key]
		if !known && !running {
			return s.computeOnce(key, compute)
		}
		s.mutex.Unlock()
		if known {
			return value, nil
		}
		select {
		case <-done:
		case <-ctx.Done():
			if errors.Is(ctx.Err(), context.Canceled) {
				return value, context.Canceled
			}
			return compute() // it stops at once, and names the element that takes the time
		}
	}
}

// computeOnce is called with the mutex held.
func (s *shared[Key, Value]) computeOnce(key Key, compute func() (Value, error)) (Value, error) {
	if s.known == nil {
		s.known, s.running = map[Key]Value{}, map[Key]chan struct{}{}
	}
	done := make(chan struct{})
	s.running[key] = done
	s.mutex.Unlock()
	defer func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		delete(s.running, key)
		close(done)
	}()
	value, err := compute()
	if err == nil {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.known[key] = value
	}
	return value, err
}
