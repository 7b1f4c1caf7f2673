package engine

import (
	"context"

	"striate/engine/internal/matcher"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
)

// The matcher's own types, for the callers that still read dense numbers.
type (
	Form       = matcher.Answer
	Result     = matcher.Result
	Item       = matcher.Item
	Cursor     = matcher.Cursor
	Union      = matcher.Union
	Owner      = matcher.Owner
	Calculated = matcher.Calculated
	LimitError = matcher.LimitError
)

// The forms of an answer, and the default limit on memory.
const (
	AnswerUnion    = matcher.AnswerUnion
	AnswerEntities = matcher.AnswerEntities
	AnswerAll      = matcher.AnswerAll
	DefaultMemory  = matcher.DefaultMemory
)

// Match runs the matcher on a graph.
func Match(ctx context.Context, g *graph.Graph, report *check.Report, options Options) (*Result, error) {
	own := matcher.Options{Now: options.Now, Memory: options.Memory}
	if options.Progress != nil {
		own.Tried = &options.Progress.Tried
	}
	return matcher.Match(ctx, g, report, own)
}

// Dense opens an answer of the embedded source.
func Dense(a Answer) *Result { return a.(*embeddedAnswer).result }
