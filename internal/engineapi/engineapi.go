// Package engineapi is what this module uses of the engine's own sources, beyond what package engine promises of
// every source. It lies below that package, so that the engine can use its types.
package engineapi

import (
	"context"
	"sync/atomic"

	"striate/internal/lang/check"
)

// BuiltIn is set by package engine, and given its type by package builtin, which alone reads it. The engine's
// machinery is internal to it, so there is no other way to share a function with this module and not with all.
var BuiltIn any

// Source is an engine.Source.
type Source interface {
	Checksum(context.Context) (string, error)
}

// Refusal returns why a source cannot answer a valid pattern, or nil. A cluster refuses what its SQL cannot compute
// exactly. The error names the element. Nothing is read for it, so it may be asked at every keystroke.
func Refusal(s Source, report *check.Report) error {
	if cluster, ok := s.(interface{ Refusal(*check.Report) error }); ok {
		return cluster.Refusal(report)
	}
	return nil
}

// Disagreement says that the rows of the data gave some entities several values for a property, and one was kept.
type Disagreement struct {
	Property Property
	Entities int64  // how many
	Example  string // one of them with its values, for people

	// The properties of links that keep each row's own value, for the entity that they leave and that they arrive at.
	AtFrom, AtTo []Property
}

// Property names a property of the entity or relationship type with that number.
type Property struct {
	Type int
	Name string
}

// Disagreements returns those that the importer found in a source's data.
func Disagreements(s Source) []Disagreement {
	if imported, ok := s.(interface{ Disagreements() []Disagreement }); ok {
		return imported.Disagreements()
	}
	return nil
}

// Progress is updated while a match, and the reading of its answer, go on.
type Progress struct {
	Tried atomic.Int64 // candidates
	// Slow is set within a second of the start of work that will take several. It says how long that may be, which
	// element is at fault, and what would narrow it. It may quote the schema, unescaped.
	Slow atomic.Pointer[string]
}

type progressKey struct{}

// Watch returns a context for Source.Match, under which the match reports to p.
func (p *Progress) Watch(ctx context.Context) context.Context {
	return context.WithValue(ctx, progressKey{}, p)
}

// ProgressOf returns the Progress that watches a context, or nil.
func ProgressOf(ctx context.Context) *Progress {
	p, _ := ctx.Value(progressKey{}).(*Progress)
	return p
}
