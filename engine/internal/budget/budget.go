// Package budget keeps a run within its memory limit: what grows is paid for before it is allocated,
// and garbage is collected before it makes the process much larger than the limit.
package budget

import (
	"unsafe"

	"striate/schema"
)

// Account is told of bytes before they are taken, and of negative ones when they are given back.
// It does not return if there are too few. A nil Account has no limit.
type Account func(bytes int64)

// Grow makes room for n more items. While they are copied, both the old array and the new one are paid for.
func Grow[T any](account Account, items []T, n int) []T {
	if n <= cap(items)-len(items) {
		return items
	}
	const fewest = 8
	size, room := int64(unsafe.Sizeof(*new(T))), max(2*cap(items), len(items)+n, fewest)
	if account != nil {
		account(size * int64(room))
		defer account(-size * int64(cap(items)))
	}
	return append(make([]T, 0, room), items...)
}

// Append is append, paid for.
func Append[T any](account Account, items []T, item T) []T {
	if len(items) == cap(items) {
		items = Grow(account, items, 1)
	}
	return append(items, item)
}

// ValueBytes is the size of a schema.Value itself.
const ValueBytes = int64(unsafe.Sizeof(schema.Value{}))

// Contents returns the bytes that a value points at.
func Contents(v schema.Value) int64 {
	bytes := int64(len(v.Text()))
	for _, item := range v.Items() {
		bytes += ValueBytes + Contents(item)
	}
	return bytes
}

// Gauge pays for many small allocations that are dropped together. It keeps what it has paid for the next ones.
type Gauge struct{ used, paid int64 }

// Add counts some more bytes.
func (g *Gauge) Add(account Account, bytes int64) {
	g.used += bytes
	if g.used > g.paid {
		more := g.used - g.paid + g.paid/16
		account(more)
		g.paid += more
	}
}

// Reset says that all the bytes have been dropped.
func (g *Gauge) Reset() { g.used = 0 }

// Used returns the bytes since the last Reset.
func (g *Gauge) Used() int64 { return g.used }
