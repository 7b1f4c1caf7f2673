// Package matcher matches a checked pattern on the embedded store. Its answers are in the store's dense numbers.
package matcher

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"striate/engine/internal/plan"
	"striate/engine/internal/search"
	"striate/internal/lang/ast"
	"striate/internal/lang/calendar"
	"striate/internal/lang/check"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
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
	Now     time.Time             // read as a wall clock; zero means the present
	Memory  int64                 // bytes; zero means the default
	Tried   *atomic.Int64         // counts candidates while the run goes on; may be nil
	Foresee func(search.Forecast) // is told that a search will take long; may be nil
	Skip    []search.Rule         // for tests: the short cuts not to take
}

// DefaultMemory is the memory limit of a run that sets none.
const DefaultMemory = 2 << 30

// LimitError says that a run stopped at its time or memory limit. A cancelled run gives context.Canceled.
type LimitError = search.LimitError

// Result answers questions about one match. Its methods may be called from several goroutines at once.
type Result struct {
	Graph  *graph.Graph
	Report *check.Report
	Tags   []string // the reported entity tags, left to right
	Links  []ast.ID // the reported relationships and paths
	Values []int    // the {n} that items carry: all that are not hidden

	plan   *plan.Plan
	run    *search.Run
	union  shared[Answer, *Union]
	sets   shared[plan.Var, bitset.Set]
	counts shared[Answer, int64]
}

// Match plans the pattern and runs its aggregators. It lists no rows.
func Match(ctx context.Context, g *graph.Graph, report *check.Report, options Options) (*Result, error) {
	if err := report.Err(); err != nil {
		return nil, err
	}
	p, err := plan.Lower(ctx, report)
	if err != nil {
		return nil, planningError(err)
	}
	options = options.orDefaults()
	r := &Result{Graph: g, Report: report, plan: p}
	r.run = search.New(g, p, search.Options{
		Now: calendar.NewDateTime(options.Now), Memory: options.Memory, Tried: options.Tried, Skip: options.Skip,
		Foresee: options.Foresee,
	})
	r.Tags, r.Links, r.Values = p.Reported()
	if err := r.run.Aggregate(ctx); err != nil {
		return nil, err
	}
	return r, nil
}

func planningError(err error) error {
	if tooLarge, ok := errors.AsType[*plan.TooLargeError](err); ok {
		return &LimitError{Element: tooLarge.Element, Reason: err.Error()}
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return &LimitError{Reason: "the time limit ran out while checking and planning the pattern; allow more time"}
	}
	return err
}

func (o Options) orDefaults() Options {
	if o.Now.IsZero() {
		o.Now = time.Now()
	}
	if o.Memory <= 0 {
		o.Memory = DefaultMemory
	}
	if o.Tried == nil {
		o.Tried = new(atomic.Int64)
	}
	return o
}

// ask runs one job to its end.
func (r *Result) ask(ctx context.Context, work func(*search.Job)) error {
	job := r.run.Start()
	defer job.Close()
	return job.Do(ctx, func() { work(job) })
}

// Count returns the number of items in an answer without listing them. A union is one item, or none.
func (r *Result) Count(ctx context.Context, answer Answer) (int64, error) {
	return r.counts.get(ctx, answer, func() (n int64, err error) {
		err = r.ask(ctx, func(job *search.Job) { n = job.Count(r.listing(answer)) })
		return n, err
	})
}

// listing returns the rows of an answer, and the variables that tell its items apart.
func (r *Result) listing(answer Answer) (rows []plan.Factor, vars plan.Vars) {
	if answer == AnswerUnion {
		return r.plan.Rows, nil
	}
	for _, tag := range r.plan.Tags {
		vars = vars.With(tag.Var)
	}
	for _, link := range r.plan.Links {
		if answer == AnswerAll {
			vars = vars.With(link.Var)
		}
	}
	return r.plan.Listed, vars
}

// Reserve counts memory that the caller keeps beside the result against its limit. Negative bytes give some back.
func (r *Result) Reserve(at ast.ID, bytes int64) error { return r.run.Reserve(at, bytes) }

// Explain describes each search, with the rows and time of each step run so far.
func (r *Result) Explain() string { return r.run.Explain() }
