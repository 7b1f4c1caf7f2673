package engine

import (
	"context"
	"sync/atomic"
	"time"

	"striate/pattern"
)

// Options bound a match, and all reading of its answer. Time is bounded by the context of each call.
type Options struct {
	Now      time.Time // what now stands for in expressions, read as a wall clock; zero means the present
	Memory   int64     // bytes; zero means the source's default
	Progress *Progress // may be nil
}

// Progress is updated while a match goes on.
type Progress struct {
	Tried atomic.Int64 // candidates
}

// Answer is a matched pattern. A call that cannot give the whole of what it is asked gives an error instead: a
// [*LimitError] at a limit of time or memory, and context.Canceled if it was cancelled.
type Answer interface {
	// Source returns the source that gave the answer.
	Source() Source
	// Pattern returns the pattern that was matched.
	Pattern() pattern.Checked
	// Count returns how many distinct entities an entity element takes in any assignment, latent or not, or how many
	// distinct relationships a link does.
	Count(ctx context.Context, element pattern.ID) (int64, error)
	// Explain describes, for people, how the answer has been worked out so far.
	Explain() string
}
