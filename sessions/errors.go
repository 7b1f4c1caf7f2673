package sessions

import (
	"context"
	"fmt"
)

// busyError says that a run's turn did not come in time.
type busyError struct{}

func (busyError) Error() string { return "the server is busy with other runs; try again" }
func (busyError) Unwrap() error { return context.DeadlineExceeded }

// newerError refuses what a later release wrote.
type newerError struct {
	what           string
	version, known int
}

func (e *newerError) Error() string {
	return fmt.Sprintf("%s has version %d, and this Striate reads up to version %d: upgrade Striate to open it",
		e.what, e.version, e.known)
}
