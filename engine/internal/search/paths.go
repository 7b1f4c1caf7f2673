package search

import (
	"slices"
	"time"

	"striate/engine/internal/adjlist"
	"striate/engine/internal/plan"
	"striate/engine/internal/walk"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// walk compiles a loop over the paths from one bound entity, or between two.
func (w *Worker) walk(m *move, next func() bool) func() bool {
	f := m.item.factor.(*plan.Path)
	w.Hold(f.Element, walk.BytesPerEntity*int64(w.graph.EntityCount()))
	walker := walk.New(w.graph, f, walk.Host{
		Term:         func(t *plan.Term) func() schema.Value { return w.value(f.Element, t) },
		Pattern:      w.pathPattern,
		Filters:      w.may(PathFilter),
		Spend:        w.meter(m).spend,
		Accepts:      func(e graph.Entity) bool { return m.domain.has(e) },
		EndsOnly:     !m.bindRel,
		Merges:       (!m.bindRel || m.bundles) && w.may(MergeParallel),
		BreadthFirst: !m.bindRel && w.may(Reachability),
		MayMerge:     func(lookups int, lists []adjlist.List) bool { return w.mayMerge(f.Element, lookups, lists) },
		Yield: func(far graph.Entity, rels []graph.Rel) bool {
			if m.to != plan.Always {
				w.IDs[m.to] = far
			}
			w.IDs[f.Path], w.paths[f.Path] = 0, rels
			return next()
		},
	})
	return func() bool {
		switch pin := w.pin(m); {
		case pin != Unbound && !m.domain.has(pin):
			return true
		case pin != Unbound && m.to == f.Left:
			return walker.Between(pin, w.IDs[f.Right], walk.Left)
		case pin != Unbound:
			return walker.Between(w.IDs[f.Left], pin, walk.Right)
		case m.to == f.Left:
			return walker.From(walk.Right, w.IDs[f.Right])
		case m.to == f.Right:
			return walker.From(walk.Left, w.IDs[f.Left])
		default:
			return walker.Between(w.IDs[f.Left], w.IDs[f.Right], walk.Right)
		}
	}
}

// reachesAtOnce reports whether a link is a path whose ends may be found from all of a branch's entities together.
// Between a few entities at each end, searches that meet in the middle are quicker.
func (p *problem) reachesAtOnce(link *item, branch []*item) bool {
	f, isPath := link.factor.(*plan.Path)
	if !isPath || len(branch) > 2 || len(f.Reads()) > 0 || !p.may(ReachFromSet) {
		return false
	}
	few := min(fewMembers, p.graph.EntityCount()/64)
	return walk.IsPlain(f) && max(p.domains[f.Left].size, p.domains[f.Right].size) > few
}

// reach returns the far ends of a plain path from any candidate of one end, or nil if its length does not allow that.
func (p *problem) reach(link *item, from plan.Var) bitset.Set {
	f, w, started := link.factor.(*plan.Path), p.NewWorker(), time.Now()
	m, side, starts := &move{method: pathSearch, item: link}, walk.Left, p.members(from, p.domains[from])
	if from == f.Right {
		side = walk.Right
	}
	bytes := walk.BytesPerEntity * int64(p.graph.EntityCount())
	p.Hold(f.Element, bytes)
	defer p.Hold(f.Element, -bytes)
	ends := walk.New(p.graph, f, walk.Host{
		Term:    func(t *plan.Term) func() schema.Value { return w.value(f.Element, t) },
		Spend:   w.meter(m).spend,
		Accepts: starts.Has, Yield: func(graph.Entity, []graph.Rel) bool { return false },
		EndsOnly: true, BreadthFirst: true, Merges: true,
		MayMerge: func(int, []adjlist.List) bool { return false },
	}).FromAny(side, starts)
	p.record("reach", link.uses.Without(from), &step{moves: []*move{m}}, []*Worker{w}, int64(ends.Count()), started)
	return ends
}

// pathPattern compiles a test of whether one of a path pattern's lines matches exactly some relationships.
func (w *Worker) pathPattern(pattern *plan.PathPattern) walk.Pattern {
	inputs := plan.Inputs(pattern.Body)
	if w.patterns[pattern] == nil {
		g := goal{distinct: true}
		for _, crossing := range slices.Concat(pattern.Lines...) {
			g.wanted = g.wanted.With(crossing.Var)
		}
		w.patterns[pattern] = w.prepare(w.pushBindings(pattern.Body), inputs, g.wanted).query(g, manyCalls)
	}
	var wanted []graph.Rel
	s, isWanted := w.patterns[pattern], func(line []plan.Crossing) bool { return w.lineIs(line, wanted) }
	goOn := func() bool { return len(wanted) > 0 && !slices.ContainsFunc(pattern.Lines, isWanted) }
	search := w.each(s, s.inputs, goOn)
	fewest, most := w.lengths(pattern)
	return walk.Pattern{
		Span: most, ReadsRow: len(inputs.Without(pattern.From, pattern.To)) > 0,
		Matches: func(from, to graph.Entity, rels []graph.Rel) bool {
			w.IDs[pattern.From], w.IDs[pattern.To], wanted = from, to, rels
			return fewest <= len(rels) && len(rels) <= most && !search()
		},
	}
}

// lengths returns the fewest and the most relationships that a path pattern covers.
func (r *Run) lengths(pattern *plan.PathPattern) (fewest, most int) {
	for i, line := range pattern.Lines {
		if i == 0 || len(line) < fewest {
			fewest = len(line)
		}
		most = max(most, len(line))
		if slices.ContainsFunc(line, func(c plan.Crossing) bool { return r.kind(c.Var) == plan.PathVar }) {
			most = max(most, r.graph.EntityCount())
		}
	}
	return fewest, most
}

// lineIs reports whether the row binds a line to exactly some relationships.
func (w *Worker) lineIs(line []plan.Crossing, rels []graph.Rel) bool {
	for _, c := range line {
		own := w.IDs[c.Var : c.Var+1]
		if w.kind(c.Var) == plan.PathVar {
			own = w.paths[c.Var]
		}
		if w.IDs[c.Var] == Unbound || len(own) > len(rels) {
			return false
		}
		for i, rel := range own {
			if c.Backward {
				i = len(own) - 1 - i
			}
			if rels[i] != rel {
				return false
			}
		}
		rels = rels[len(own):]
	}
	return len(rels) == 0
}
