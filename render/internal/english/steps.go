package english

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

func filters(e *ast.Element) bool {
	return e.Kind.IsRank() || (e.Kind.IsAggregator() && e.Con != nil)
}

// aggregations says aggregators in the order that they run. Those that group alike stand under one heading.
func (r *reader) aggregations(queued []*ast.Element) []line {
	var steps []line
	filtered, previous := false, ""
	for _, e := range r.order {
		if !slices.Contains(queued, e) || r.isInlined(e) {
			continue
		}
		per, then, step := r.per(e), "", line{text: r.aggregation(e)}
		if slices.ContainsFunc(r.above(e), filters) || (filtered && r.Facts(e).Host == 0) {
			then = "then"
		}
		switch per {
		case "":
			steps = append(steps, step.after(then))
		case previous:
			last := &steps[len(steps)-1]
			last.under = append(last.under, step.after(then))
		default:
			steps = append(steps, line{words.Join(then, per), []line{step}})
		}
		filtered, previous = filtered || filters(e), per
	}
	for i, step := range steps {
		if len(step.under) == 1 {
			steps[i] = step.under[0].after(step.text + ",")
		}
	}
	return steps
}

// runOrder lists chained elements from the right and down each chain, but each after those whose tags it reads.
func (r *reader) runOrder() []*ast.Element {
	var order []*ast.Element
	seen := map[ast.ID]bool{}
	var add, visit func(e *ast.Element)
	add = func(e *ast.Element) {
		if e == nil || !e.Kind.IsAggregator() || seen[e.ID] {
			return
		}
		seen[e.ID] = true
		for _, earlier := range r.above(e) {
			add(earlier)
		}
		for _, n := range tagsRead(e) {
			for _, definer := range r.definers(n) {
				add(definer)
			}
		}
		order = append(order, e)
	}
	visit = func(e *ast.Element) {
		if seen[e.ID] {
			return
		}
		seen[e.ID] = true
		next := slices.Clone(e.Next)
		for _, segment := range e.Segments {
			next = append(next, segment.Patterns...)
		}
		for _, id := range next {
			visit(r.Element(id))
		}
		for _, chained := range r.below(e) {
			add(chained)
		}
	}
	visit(r.Element(0))
	return order
}

// above lists the stages that come before an element in its chain.
func (r *reader) above(e *ast.Element) []*ast.Element {
	chain := r.below(r.Element(r.Facts(e).Host))
	return chain[:max(slices.Index(chain, e), 0)]
}
