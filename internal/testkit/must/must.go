// Package must is for steps that a test cannot go on without. It panics at an error.
package must

// Get returns the value.
func Get[T any](value T, err error) T {
	Do(err)
	return value
}

// Do is Get for a step that gives no value.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}
