package engine

import (
	"context"
	"fmt"
	"time"

	"striate/pattern"
	"striate/schema"
)

// Options bound a match, and all reading of its answer. Time is bounded by the context of each call.
type Options struct {
	Now    time.Time // what now stands for in expressions, read as a wall clock; zero means the present
	Memory int64     // bytes; zero means the source's default
}

// LimitError says that work on an element stopped at a limit of time or memory.
type LimitError struct {
	Element pattern.ID
	Reason  string
}

func (e *LimitError) Error() string { return fmt.Sprintf("element %d: %s", e.Element, e.Reason) }

// Answer is a matched pattern. A call that cannot give the whole of what it is asked gives an error instead: a
// [*LimitError] at a limit of time or memory, and context.Canceled if it was cancelled.
type Answer interface {
	// Source returns the source that gave the answer.
	Source() Source
	// Pattern returns the pattern that was matched.
	Pattern() pattern.Checked
	// Reported says what each place in a row stands for.
	Reported() Reported

	// Empty reports whether nothing matches.
	Empty(ctx context.Context) (bool, error)
	// Count returns how many distinct entities an entity element takes in any assignment, latent or not, or how many
	// distinct relationships a link does.
	Count(ctx context.Context, element pattern.ID) (int64, error)
	// Types returns the types of what Count counts, in the order of the schema, with schema.NullEntity last.
	Types(ctx context.Context, element pattern.ID) ([]int, error)

	// Rows lays the answer out. It need not read any row yet.
	Rows(ctx context.Context, view View) (Table, error)
	// Summary counts a column's values over the rows of a view.
	Summary(ctx context.Context, view View, of Column) (Summary, error)
	// Calculated calls yield, until it returns false, with each distinct value of a reported {n} and what that value
	// belongs to: an aggregator's per, or all that an expression reads. A value of the whole answer has no owners.
	Calculated(ctx context.Context, tag int, yield func(per []Owner, v schema.Value) bool) error

	// Explain describes, for people, how the answer has been worked out so far.
	Explain() string
}

// Reported is what an answer shows of its pattern.
type Reported struct {
	Tags   []string     // the entity tags that are neither latent nor behind a negator, from left to right
	Links  []pattern.ID // the relationships and paths between those
	Values []int        // each {n} that is not behind a negator, in ascending order
}

// Table is the rows of a view, in an order that is the same for every match of a pattern on a graph.
type Table interface {
	// Count returns the number of rows. It does not hold up Page.
	Count(ctx context.Context) (int64, error)
	// Page returns n rows from a place on, counting from 0, or fewer only at the end.
	Page(ctx context.Context, from int64, n int) ([]Row, error)
	// Release frees what is kept from one page for the next. The table may still be used.
	Release()
}

// Row is one row of a [Listing], which says what it holds.
//
// Its entities always have a ref and a name, or else are the zero Entity. Properties, origins and Links may be left
// out where no column of the view reads them.
type Row struct {
	Entities []Entity
	// Links holds the matches of each link. A match is one relationship, or those of a path from left to right.
	Links [][][]*Link
	// Values holds the distinct values that each reported {n} takes, in ascending order.
	Values [][]schema.Value

	Elements []pattern.ID // the elements that the row's one entity, relationship or path matched
	Tags     [][]string   // beside Entities: the reported tags that each takes anywhere in the answer
	IsPath   bool         // the row is a path, and not a relationship
	Per      []Owner      // what a group is of
}

// Owner is one part of what a calculated value belongs to: an entity, a relationship or a value.
type Owner struct {
	Label  string       // "A", "{1}", "⟨1⟩", or an expression as a diagram shows it
	Entity Entity       // the zero Entity unless the part is one
	Link   *Link        // nil unless the part is one
	Type   *schema.Type // of Value; a type tag's value is the type's name
	Value  schema.Value
}

// Summary is how a column's values are spread. Each value of a cell that has several counts.
type Summary struct {
	Rows int64
	// Buckets holds ranges if the values are many numbers or times. Otherwise it holds single values: in their own
	// order if they are numbers, times or ordinal, and else the commonest first.
	Buckets []Bucket

	Nulls, NotFinite    int64
	Others, OtherValues int64 // how often the values occur that were too rare for a bucket, and how many they are
}

// Bucket is a value or a range of values, and how often it occurs.
type Bucket struct {
	Low, High schema.Value // equal for a single value
	Open      schema.Openness
	Entity    Entity // in a column of entities' names, where namesakes are counted apart
	Count     int64
}
