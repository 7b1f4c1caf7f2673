package search

import (
	"encoding/binary"
	"runtime"
	"slices"
	"time"

	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/internal/term/foreground"
	"striate/schema"
)

// Unbound is the ID of a variable that a row does not bind.
const Unbound = graph.NoEntity

// Row holds a binding for each variable.
type Row struct {
	IDs    []uint32 // an entity or relationship; zero for any other variable that is bound
	values []schema.Value
	paths  [][]graph.Rel // valid only while the variable stays bound
}

func newRow(vars int) Row {
	return Row{make([]uint32, vars), make([]schema.Value, vars), make([][]graph.Rel, vars)}
}

// Set binds a variable as another row binds one.
func (r *Row) Set(v plan.Var, other *Row, from plan.Var) {
	r.IDs[v], r.values[v], r.paths[v] = other.IDs[from], other.values[from], other.paths[from]
}

// copyFrom makes the row the same as another, in its own memory.
func (r *Row) copyFrom(other *Row) {
	r.IDs, r.values = append(r.IDs[:0], other.IDs...), append(r.values[:0], other.values...)
	r.paths = append(r.paths[:0], other.paths...)
}

// Worker compiles searches to closures over a row of its own.
type Worker struct {
	*Job
	Row
	yielded    time.Time
	untilPoll  int
	marks      map[plan.Var]bitset.Set
	tried      map[*move]*int64
	forecaster forecaster
	warmed     uint32 // keeps the compiler from dropping loads that only fill the cache
	strayed    bool   // whether a number was beyond what its coding or its sum has room for

	root    *move // the move whose candidates the workers share out
	morsels *morsels
}

// pollEvery is how many candidates a worker tries between two looks at its context.
const pollEvery = 4096

// NewWorker returns a worker with an empty row.
func (j *Job) NewWorker() *Worker {
	return &Worker{
		Job: j, yielded: time.Now(), Row: newRow(len(j.plan.Vars)), untilPoll: pollEvery,
		marks: map[plan.Var]bitset.Set{}, tried: map[*move]*int64{},
	}
}

// Match returns a copy of the relationships that a link or path variable is bound to, or nil.
func (w *Worker) Match(v plan.Var) []graph.Rel {
	switch {
	case w.IDs[v] == Unbound:
		return nil
	case w.kind(v) == plan.PathVar:
		return slices.Clone(w.paths[v])
	default:
		return []graph.Rel{w.IDs[v]}
	}
}

// meter counts the candidates that one worker tries at one element.
type meter struct {
	w     *Worker
	at    ast.ID
	tried *int64
}

func (w *Worker) meter(m *move) meter {
	if w.tried[m] == nil {
		w.tried[m] = new(int64)
	}
	return meter{w, m.item.factor.Origin(), w.tried[m]}
}

func (m meter) spend(n int) {
	*m.tried += int64(n)
	m.w.spendAt(m.at, n)
}

// spendAt counts work that is no move's.
func (w *Worker) spendAt(at ast.ID, n int) {
	w.untilPoll -= n + 1
	if w.untilPoll < 0 {
		w.checkIn(at)
	}
}

func (w *Worker) checkIn(at ast.ID) {
	w.Run.tried.Add(int64(pollEvery - w.untilPoll))
	w.untilPoll = pollEvery
	w.poll(at)
	// With every core in a search, a key press would otherwise wait for the scheduler's 10 ms preemption.
	if elapsed := time.Since(w.yielded); elapsed > time.Millisecond/2 {
		w.observe(at, elapsed)
		w.garbage.MakeRoom(0)
		runtime.Gosched()
		foreground.Yield()
		w.yielded = time.Now()
	}
}

// appendBindings appends bytes that tell the bindings of some variables apart.
func (w *Worker) appendBindings(key []byte, vars []plan.Var) []byte {
	for _, v := range vars {
		switch id := w.IDs[v]; {
		case id != Unbound && w.kind(v) == plan.PathVar:
			key = binary.LittleEndian.AppendUint32(key, uint32(len(w.paths[v])))
			for _, rel := range w.paths[v] {
				key = binary.LittleEndian.AppendUint32(key, rel)
			}
		case id != Unbound && w.kind(v) == plan.ValueVar:
			key = w.values[v].AppendKey(append(key, 0))
		default:
			key = binary.LittleEndian.AppendUint32(key, id)
		}
	}
	return key
}

func (w *Worker) identical(a, b plan.Var) bool {
	switch {
	case w.IDs[a] != w.IDs[b] || w.IDs[a] == Unbound:
		return w.IDs[a] == w.IDs[b]
	case w.kind(a) == plan.PathVar:
		return slices.Equal(w.paths[a], w.paths[b])
	default:
		return w.kind(a) != plan.ValueVar || schema.Equal(w.values[a], w.values[b])
	}
}
