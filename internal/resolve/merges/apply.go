package merges

import (
	"context"
	"errors"
)

// ErrCannotMerge is the refusal of a source that holds its graph elsewhere.
var ErrCannotMerge = errors.New("entities can be merged only in a graph that is held here, not in one on a cluster: " +
	"save a piece of it with striate extract")

// Merger is a source of answers that can apply decisions. S is engine.Source, which this package lies below.
type Merger[S any] interface {
	Merged(context.Context, Decisions) (S, error)
}

// Apply returns a source with the accepted pairs merged, or the source itself if that changes nothing. The new one
// is not to be closed: close the first. Its catalog's warnings name the pairs that could not be merged.
func Apply[S any](ctx context.Context, source S, d Decisions) (S, error) {
	if groups, stopped := d.Groups(); groups == nil && stopped == nil {
		return source, nil
	}
	merger, ok := any(source).(Merger[S])
	if !ok {
		return source, ErrCannotMerge
	}
	return merger.Merged(ctx, d)
}
