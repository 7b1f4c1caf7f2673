// Package engine matches a checked pattern on a graph.
package engine

import (
	"context"
	"sync/atomic"
	"time"

	"striate/internal/bitset"
	"striate/internal/check"
	"striate/internal/graph"
	"striate/internal/pattern"
	"striate/internal/schema"
)

// Answer is one of the three forms of an answer.
type Answer string

// The answers.
const (
	AnswerUnion    Answer = "union"
	AnswerEntities Answer = "entities"
	AnswerAll      Answer = "all"
)

// Options bound a run. Its time is bounded by the context.
type Options struct {
	Now      time.Time // read as a wall clock; zero means the present
	Memory   int64     // bytes; zero means the default
	Progress *Progress // may be nil
}

// Progress is updated while a run goes on.
type Progress struct {
	Tried atomic.Int64 // candidates
}

// LimitError says that a run stopped at its time or memory limit. A cancelled run gives context.Canceled.
type LimitError struct {
	Element pattern.ID
	Reason  string
}

func (e *LimitError) Error() string { panic("unbuilt") }

// Result answers questions about one match. Its methods may be called from several goroutines at once.
type Result struct {
	Graph  *graph.Graph
	Report *check.Report
	Tags   []string     // the reported entity tags, left to right
	Links  []pattern.ID // the reported relationships and paths
	Values []int        // the {n} that items carry: all that are not hidden
}

// Match plans the pattern, narrows its candidates and runs its aggregators. It lists no rows.
func Match(ctx context.Context, g *graph.Graph, report *check.Report, options Options) (*Result, error) {
	panic("unbuilt")
}

// Union is every reported entity and relationship, once.
type Union struct {
	Entities []bitset.Set // beside Result.Tags
	Rels     bitset.Set
}

// Union computes the union of all rows.
func (r *Result) Union(ctx context.Context) (*Union, error) { panic("unbuilt") }

// Entities returns the entities that a tag takes in any row, whether or not it is latent.
func (r *Result) Entities(ctx context.Context, tag string) (bitset.Set, error) { panic("unbuilt") }

// Rels returns the relationships that one link takes in any row.
func (r *Result) Rels(ctx context.Context, link pattern.ID) (bitset.Set, error) { panic("unbuilt") }

// Count returns the number of items in an answer without listing them. A union is one item, or none.
func (r *Result) Count(ctx context.Context, answer Answer) (int64, error) { panic("unbuilt") }

// Item is one item of the entities or all answer.
type Item struct {
	Entities []graph.Entity // beside Result.Tags; graph.NoEntity where a tag is unbound
	// Links is beside Result.Links. Each holds its matches, at most one under AnswerAll;
	// a match is one relationship, or those of a path from left to right.
	Links [][][]graph.Rel
	// Values is beside Result.Values. Each holds the distinct values that the tag takes in the item's rows.
	Values [][]schema.Value
}

// Cursor pulls items in an order that is the same for every run of a pattern on a graph. Close it when done.
type Cursor struct{}

// Cursor starts at the first item of AnswerEntities or AnswerAll.
func (r *Result) Cursor(answer Answer) *Cursor { panic("unbuilt") }

// Next returns the next item, or nil at the end. An error ends the cursor.
func (c *Cursor) Next(ctx context.Context) (*Item, error) { panic("unbuilt") }

// Skip passes over up to n items, more cheaply than Next, and returns how many there were.
func (c *Cursor) Skip(ctx context.Context, n int64) (int64, error) { panic("unbuilt") }

// Close frees the cursor.
func (c *Cursor) Close() { panic("unbuilt") }

// Owner is one part of what a calculated value belongs to: an entity, a relationship or a value.
type Owner struct {
	Label  string       // "A", "{1}", "⟨1⟩", or an expression as a diagram shows it
	Entity graph.Entity // graph.NoEntity unless the part is an entity
	Rel    *graph.Rel
	Type   *schema.Type // of Value; a type tag's value is the type's name
	Value  schema.Value
}

// Calculated is a tag's value for one owner. A global value has no Per.
type Calculated struct {
	Per   []Owner
	Value schema.Value
}

// Calculated calls yield with the value of one of Result.Values for each owner or group that is left,
// until it returns false.
func (r *Result) Calculated(ctx context.Context, tag int, yield func(Calculated) bool) error { panic("unbuilt") }

// Explain describes the plan, with the rows and time of each step run so far.
func (r *Result) Explain() string { panic("unbuilt") }
