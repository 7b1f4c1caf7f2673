// Package search executes a plan on a graph. Its one primitive is the distinct bindings of some variables of a join.
//
// A join's candidates are first narrowed by column scans and semi-joins. What is left is split into parts that share
// no unbound variable, and searched by nested loops. Each loop is a move: a scan, an expansion along a link, a path
// search and so on. A part that is not asked about stops at its first match, and the counts of parts multiply.
// Loops run on batches of rows where they can, and else on single rows.
// Whatever else makes a search quicker is one of the Rules.
package search

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"striate/engine/internal/budget"
	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// LimitError says that a run stopped at a limit.
type LimitError struct {
	Element ast.ID
	Reason  string
}

func (e *LimitError) Error() string { return fmt.Sprintf("element %d: %s", e.Element, e.Reason) }

// Run is one plan on one graph. After Aggregate has returned, its methods may be called from several goroutines.
type Run struct {
	graph   *graph.Graph
	plan    *plan.Plan
	now     schema.Value
	memory  int64
	tried   *atomic.Int64
	foresee func(Forecast)
	held    atomic.Int64
	skip    []Rule
	garbage *budget.Garbage

	batchRows        int
	zeros, ascending []uint32 // as many as a batch has rows

	parameters map[plan.Var]plan.Var // see Given
	tables     map[*plan.Aggregate]*table

	mutex    sync.Mutex
	selected map[plan.Cond]bitset.Set
	log      []entry
}

// Options are those of a run.
type Options struct {
	Now     schema.Value
	Memory  int64          // the most bytes that it may hold
	Tried   *atomic.Int64  // counts its candidates
	Foresee func(Forecast) // is told, from any goroutine and more than once, that a search will take long
	Skip    []Rule
}

// New prepares a run.
func New(g *graph.Graph, p *plan.Plan, o Options) *Run {
	p, parameters := withParameters(p)
	r := &Run{
		graph: g, plan: p, parameters: parameters, now: o.Now, memory: o.Memory, tried: o.Tried, skip: o.Skip,
		garbage: budget.WatchGarbage(o.Memory), foresee: o.Foresee,
		tables: map[*plan.Aggregate]*table{}, selected: map[plan.Cond]bitset.Set{},
	}
	r.batchRows = batchRows(g)
	r.zeros, r.ascending = make([]uint32, r.batchRows), make([]uint32, r.batchRows)
	bitset.Set(nil).Fill(r.ascending, 0, uint32(r.batchRows))
	return r
}

// Job is one question put to a run. It serves one goroutine at a time, and its first error ends it.
type Job struct {
	*Run
	ctx       context.Context
	own       atomic.Int64 // bytes to give back
	failed    atomic.Bool  // tells the other workers to stop
	memos     map[memoKey]*paged
	nested    map[*plan.Exists]*step
	patterns  map[*plan.PathPattern]*step
	optionals map[optionalKey]*step
	decisions map[*plan.Optional]*plan.Exists
	sampled   map[*plan.Compare]float64
	codings   map[*plan.Term]*coding
}

// Start begins a job. Close it when done.
func (r *Run) Start() *Job {
	return &Job{
		Run: r, memos: map[memoKey]*paged{}, nested: map[*plan.Exists]*step{}, patterns: map[*plan.PathPattern]*step{},
		optionals: map[optionalKey]*step{}, decisions: map[*plan.Optional]*plan.Exists{},
		codings: map[*plan.Term]*coding{}, sampled: map[*plan.Compare]float64{},
	}
}

// Close gives back the job's memory.
func (j *Job) Close() { j.held.Add(-j.own.Swap(0)) }

// halt unwinds a search. Every loop would otherwise have to pass an error up.
type halt struct{ err error }

// Do runs the job's other methods, which may only be called from within work, under a context.
func (j *Job) Do(ctx context.Context, work func()) (err error) {
	j.ctx = ctx
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case halt:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	if errors.Is(ctx.Err(), context.Canceled) {
		return context.Canceled
	}
	work()
	return nil
}

func exceed(at ast.ID, reason string) { panic(halt{&LimitError{at, reason}}) }

// poll stops the search if its context has ended or another worker has failed.
func (j *Job) poll(at ast.ID) {
	switch err := j.ctx.Err(); {
	case errors.Is(err, context.DeadlineExceeded):
		exceed(at, "the time limit ran out while matching this; narrow it or allow more time")
	case err != nil:
		panic(halt{err})
	case j.failed.Load():
		panic(halt{})
	}
}

// Hold accounts for memory that the job is about to take, and keeps until it is closed. Negative bytes give some back.
func (j *Job) Hold(at ast.ID, bytes int64) {
	j.own.Add(bytes)
	if err := j.Reserve(at, bytes); err != nil {
		j.own.Add(-bytes)
		panic(halt{err})
	}
}

// Account returns Hold for one element.
func (j *Job) Account(at ast.ID) budget.Account { return func(bytes int64) { j.Hold(at, bytes) } }

// Reserve is Hold for memory that is kept for as long as the run lives. If it fails, nothing is reserved.
func (r *Run) Reserve(at ast.ID, bytes int64) error {
	if r.held.Add(bytes) > r.memory && bytes > 0 {
		r.held.Add(-bytes)
		const format = "matching this needs more than the memory limit of %s; narrow it or allow more memory"
		return &LimitError{at, fmt.Sprintf(format, sizeText(r.memory))}
	}
	const large = 1 << 20
	if bytes >= large {
		r.garbage.MakeRoom(bytes)
	}
	return nil
}

func sizeText(bytes int64) string {
	if bytes < 1<<20 {
		return fmt.Sprint(bytes, " bytes")
	}
	return fmt.Sprint(bytes>>20, " MiB")
}

func (r *Run) kind(v plan.Var) plan.VarKind { return r.plan.Vars[v].Kind }

func (r *Run) isEntityOrRel(v plan.Var) bool {
	return r.kind(v) == plan.EntityVar || r.kind(v) == plan.RelVar
}

// room returns how many numbers a variable's bindings range over. A path counts as its relationships.
func (r *Run) room(v plan.Var) int {
	if r.kind(v) == plan.EntityVar {
		return r.graph.EntityCount()
	}
	return r.graph.RelCount()
}

func (j *Job) newSet(v plan.Var) bitset.Set {
	j.Hold(j.plan.Vars[v].Element, int64(j.room(v)/8))
	return bitset.New(j.room(v))
}
