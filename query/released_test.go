package query_test

import (
	"context"
	"iter"

	"striate/query"
)

// The API of the first release, as a program written against it uses it. This file must compile without being edited,
// and so must example_test.go, which also checks what such a program prints.
var (
	_ func(context.Context, ...string) (*query.Graph, []string, error)        = query.Open
	_ func() *query.Graph                                                     = query.Demo
	_ func(*query.Graph) error                                                = (*query.Graph).Close
	_ func(*query.Graph, []byte) ([]string, error)                            = (*query.Graph).Check
	_ func(*query.Graph, context.Context, []byte) (*query.Answer, error)      = (*query.Graph).Match
	_ func(*query.Answer, context.Context) (int64, error)                     = (*query.Answer).Count
	_ func(*query.Answer, context.Context, int) iter.Seq2[[]query.Row, error] = (*query.Answer).Pages
	_ map[string]query.Cell                                                   = query.Row{}
	_ struct{ Text, EntityType, EntityID string }                             = query.Cell{}
)
