// Package slice holds the two functions over slices that the standard library lacks.
package slice

// Map returns what f gives for each item.
func Map[From, To any](items []From, f func(From) To) []To {
	out := make([]To, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// Where returns the items that pass a test, in a new slice. It is nil if none does.
func Where[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
