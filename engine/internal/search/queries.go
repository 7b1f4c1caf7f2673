package search

import (
	"maps"
	"runtime/debug"
	"slices"
	"time"

	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
)

// Count returns the number of distinct bindings of some variables in a join.
func (j *Job) Count(body []plan.Factor, wanted plan.Vars) int64 {
	if t := j.groupsAlone(body, wanted); t != nil {
		return int64(t.size())
	}
	p := j.prepare(body, nil, wanted)
	if len(wanted) == 1 && scanOf(p.items, wanted[0]) != nil && len(p.items) > 1 && j.may(CountMarks) {
		return int64(p.union("count", wanted)[wanted[0]].Count())
	}
	return p.count(wanted)
}

func (p *problem) count(wanted plan.Vars) int64 {
	started, top := time.Now(), p.query(goal{wanted, true, true}, 1)
	total, workers := int64(0), []*Worker{p.NewWorker()}
	if workers[0].opens(top, top.parts[min(1, len(top.parts)):]) {
		total = 1
	}
	for i := 0; i < len(top.parts) && total != 0; i++ {
		part := top.parts[i]
		var counts []*int64
		workers = append(workers, p.inParallel(part.shared(), part.cost, func(w *Worker) func() {
			n, count := new(int64), w.topBatch().count(part, nil)
			counts = append(counts, n)
			return func() { *n = count()[0] }
		})...)
		var sum int64
		for _, n := range counts {
			sum = plus(sum, *n)
		}
		total = times(total, sum)
	}
	p.record("count", wanted, top, workers, total, started)
	return checked(total, top)
}

func checked(count int64, s *step) int64 {
	if count == tooMany {
		exceed(s.origin(), "there are more matches than a 64-bit count can hold")
	}
	return count
}

// opens reports whether a query's own tests pass and some of its parts have a match.
func (w *Worker) opens(top *step, parts []*step) bool {
	return w.exists(&step{moves: top.moves, parts: parts}, nil)()
}

// shared returns the move whose candidates several workers can share out, or nil.
func (s *step) shared() *move {
	m := s.moves[0]
	scans := m.method == entityScan && s.bare() == nil || m.method == relScan
	if scans && len(s.moves) == 1 && m.dedupe == nil && s.difference == nil && m.rangeJoin == nil {
		return m
	}
	return nil
}

// Union returns what each of some variables is bound to in any row of a join: for a path, its relationships.
// The sets are the caller's.
func (j *Job) Union(body []plan.Factor, wanted plan.Vars) map[plan.Var]bitset.Set {
	return j.prepare(body, nil, wanted).union("union", wanted)
}

// union marks all the variables in one search or, where ties between them would make that list most rows,
// each link in a search of its own, which stops at the first row that bears a relationship out.
func (p *problem) union(title string, wanted plan.Vars) map[plan.Var]bitset.Set {
	whole := p.query(goal{wanted: wanted}, 1)
	groups, cost := p.markedTogether(wanted), 0.0
	var apart []*step
	worthTrying := len(groups) > 1 && whole.cost > worthSharing && p.may(UnionByLink)
	for i := 0; worthTrying && i < len(groups) && cost < whole.cost; i++ {
		p.effort = max(p.effort, someEffort)
		apart = append(apart, p.query(goal{wanted: groups[i]}, 1))
		cost += apart[i].cost
	}
	if apart == nil || cost >= whole.cost {
		return p.marked(title, whole, wanted)
	}
	sets := map[plan.Var]bitset.Set{}
	for i, group := range groups {
		maps.Copy(sets, p.marked(title, apart[i], group))
	}
	return sets
}

// markedTogether splits variables into each link's with its ends, and single ones.
func (p *problem) markedTogether(wanted plan.Vars) (groups []plan.Vars) {
	for _, it := range p.items {
		if _, isOptional := it.factor.(*plan.Optional); (it.isLink() || isOptional) && it.binds.Meets(wanted) {
			groups = append(groups, it.touches().Among(wanted))
			wanted = wanted.Except(it.touches())
		}
	}
	for _, v := range wanted {
		groups = append(groups, plan.Vars{v})
	}
	return groups
}

func (p *problem) marked(title string, top *step, wanted plan.Vars) map[plan.Var]bitset.Set {
	started := time.Now()
	workers := []*Worker{p.NewWorker()}
	found := workers[0].opens(top, top.parts[min(1, len(top.parts)):])
	for i := 0; i < len(top.parts) && found; i++ {
		part := top.parts[i]
		var matched []*bool
		workers = append(workers, p.inParallel(part.shared(), part.cost, func(w *Worker) func() {
			one, mark := new(bool), w.topBatch().mark(part, nil, wanted)
			matched = append(matched, one)
			return func() { *one = mark()[0] != 0 }
		})...)
		found = slices.ContainsFunc(matched, func(one *bool) bool { return *one })
	}
	sets, rows := map[plan.Var]bitset.Set{}, 0
	for _, v := range wanted {
		for _, w := range workers {
			if sets[v] == nil {
				sets[v] = w.marks[v]
			} else if w.marks[v] != nil {
				sets[v].Or(w.marks[v])
			}
		}
		if sets[v] == nil {
			sets[v] = p.newSet(v)
		}
		rows += sets[v].Count()
	}
	p.record(title, wanted, top, workers, int64(rows), started)
	return sets
}

// List calls yield, until it returns false, with each distinct binding of some variables in the worker's row.
// The order is the same in every run.
func (w *Worker) List(body []plan.Factor, wanted plan.Vars, yield func() bool) {
	// A cursor lists on a goroutine of its own. See graph.Guard.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	p := w.problemOf(body, nil, wanted)
	p.paging = true
	p.start(wanted)
	started, top := time.Now(), p.query(goal{wanted: wanted, distinct: true}, 1)
	var rows int64
	w.each(top, nil, func() bool { rows++; return yield() })()
	w.record("list", wanted, top, []*Worker{w}, rows, started)
}

// Within compiles a search like List's, among the rows that agree with the worker's row on the given variables.
// There must be such a row: parts of the join that the wanted variables do not depend on are not looked at.
func (w *Worker) Within(body []plan.Factor, given, wanted plan.Vars, yield func() bool) func() {
	w.poll(w.plan.Vars[wanted[0]].Element)
	_, groups := split(itemsOf(body, wanted), given)
	unwanted := func(group []*item) bool { return !touchedBy(group).Except(given).Meets(wanted) }
	p := w.newProblem(slices.Concat(slices.DeleteFunc(groups, unwanted)...), given)
	p.fillsItem = true
	p.start(wanted)
	top := p.query(goal{wanted: wanted, distinct: true}, manyCalls)
	each := w.each(top, given, yield)
	return func() { each() }
}
