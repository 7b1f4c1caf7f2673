package search

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"striate/internal/store/graph"
)

// morsels hands out pieces of the root move's candidates.
type morsels struct{ next atomic.Uint32 }

const morselSize = 256

// eachMorsel calls visit for the pieces of some spans that fall to this worker: all, unless m is the root move.
func (w *Worker) eachMorsel(m *move, spans []graph.Span, visit func(span int, lo, hi uint32) bool) bool {
	if w.forecaster.enter(m, spans) {
		defer func() { w.forecaster.outer = nil }()
	}
	if w.root != m {
		for i, span := range spans {
			if !visit(i, span.Lo, span.Hi) {
				return false
			}
		}
		return true
	}
	size := uint32(1) // a few candidates may each be much work
	for _, span := range spans {
		size = max(size, uint32(min(span.Len()/64, morselSize)), uint32(span.Len()/2048))
	}
	for {
		n, i := w.morsels.next.Add(1)-1, 0
		for ; i < len(spans) && n*size >= uint32(spans[i].Len()); i++ {
			n -= (uint32(spans[i].Len()) + size - 1) / size
		}
		if i == len(spans) {
			return true
		}
		if lo := spans[i].Lo + n*size; !visit(i, lo, min(lo+size, spans[i].Hi)) {
			return false
		}
	}
}

// worthSharing is the estimated cost above which a search uses every core.
const worthSharing = 2000

// cores is read at the start, so that threads which a program adds later stay free for its other work.
var cores = runtime.GOMAXPROCS(0)

// inParallel runs one search on several workers, which share out the candidates of its root move, if it has one.
// compile is called for one worker at a time.
func (j *Job) inParallel(root *move, cost float64, compile func(*Worker) func()) []*Worker {
	if root == nil || cost <= worthSharing || cores == 1 || !j.may(Parallelism) {
		w := j.NewWorker()
		compile(w)()
		return []*Worker{w}
	}
	var workers []*Worker
	var turn sync.Mutex
	shared := &morsels{}
	addWorker := func() func() {
		turn.Lock()
		defer turn.Unlock()
		w := j.NewWorker()
		w.root, w.morsels, workers = root, shared, append(workers, w)
		return compile(w)
	}
	// The others compile where they run. Allocated from one thread, their variables would share cache lines.
	j.together(addWorker(), func() { addWorker()() })
	return workers
}

// together runs one search here and another on each further core, and passes on the first halt or panic of any.
func (j *Job) together(here, elsewhere func()) {
	var group sync.WaitGroup
	var stopped halt
	var crash string
	run := func(search func()) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // see graph.Guard
		defer func() {
			if cause := recover(); cause != nil && j.failed.CompareAndSwap(false, true) {
				var isHalt bool
				stopped, isHalt = cause.(halt)
				if !isHalt {
					crash = fmt.Sprintf("%v\n%s", cause, debug.Stack())
				}
			}
		}()
		search()
	}
	for range cores - 1 {
		group.Go(func() { run(elsewhere) })
	}
	run(here)
	group.Wait()
	if crash != "" {
		panic(crash)
	}
	if stopped.err != nil {
		panic(stopped)
	}
}
