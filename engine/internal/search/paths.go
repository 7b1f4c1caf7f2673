package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/walk"
	"striate/internal/store/graph"
	"striate/schema"
)

// walk compiles a loop over the paths from one bound entity, or between two.
func (w *Worker) walk(m *move, next func() bool) func() bool {
	f := m.item.factor.(*plan.Path)
	w.Hold(f.Element, walk.BytesPerEntity*int64(w.graph.EntityCount()))
	walker := walk.New(w.graph, f, walk.Host{
		Term:         func(t *plan.Term) func() schema.Value { return w.value(f.Element, t) },
		PathPattern:  w.pattern,
		Span:         w.span,
		Spend:        w.meter(m).spend,
		Accepts:      func(e graph.Entity) bool { return m.domain.has(e) },
		EndsOnly:     !m.bindRel,
		Merges:       (!m.bindRel || m.bundles) && w.may(MergeParallel),
		BreadthFirst: !m.bindRel && w.may(Reachability),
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

// span returns the most relationships that a path pattern covers.
func (w *Worker) span(pattern *plan.PathPattern) int {
	if slices.ContainsFunc(pattern.Spine, func(v plan.Var) bool { return w.kind(v) == plan.PathVar }) {
		return w.graph.EntityCount()
	}
	return len(pattern.Spine)
}

// pattern compiles a test of whether a path pattern's spine matches exactly some relationships.
func (w *Worker) pattern(pattern *plan.PathPattern) func(from, to graph.Entity, rels []graph.Rel) bool {
	if w.patterns[pattern] == nil {
		g := goal{wanted: plan.NewVars(pattern.Spine...), distinct: true}
		body := w.pushBindings(pattern.Body)
		w.patterns[pattern] = w.prepare(body, plan.Inputs(pattern.Body), g.wanted).query(g, manyCalls)
	}
	var wanted, spine []graph.Rel
	s := w.patterns[pattern]
	search := w.each(s, s.inputs, func() bool {
		spine = spine[:0]
		for _, v := range pattern.Spine {
			if w.kind(v) == plan.PathVar {
				spine = append(spine, w.paths[v]...)
			} else {
				spine = append(spine, w.IDs[v])
			}
		}
		return !slices.Equal(spine, wanted)
	})
	return func(from, to graph.Entity, rels []graph.Rel) bool {
		w.IDs[pattern.From], w.IDs[pattern.To], wanted = from, to, rels
		return len(rels) >= len(pattern.Spine) && !search()
	}
}
