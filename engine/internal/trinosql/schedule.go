package trinosql

import (
	"math"
	"slices"

	"striate/engine/internal/plan"
)

// schedule joins the factors of one scope to a relation, in an order of its choice.
type schedule struct {
	*relation
	pending []*item
	wanted  plan.Vars // by whatever reads the rows afterwards
}

// rowsOf joins a body that takes nothing from around it.
func (c *compiler) rowsOf(body []plan.Factor, wanted plan.Vars) *relation {
	r := c.newRelation()
	r.run(body, wanted)
	return r
}

func (r *relation) run(body []plan.Factor, wanted plan.Vars) {
	r.conjuncts = slices.Concat(r.conjuncts, body)
	s := &schedule{r, r.itemsOf(r.needed(body, wanted)), wanted}
	r.reuseLeftJoins(s.pending)
	for _, f := range body {
		if test, ok := f.(*plan.Test); ok {
			if concrete, ok := test.Cond.(*plan.IsEntity); ok && !r.has(concrete.Var) && scans(body, concrete.Var) {
				r.pin(concrete.Var, concrete)
			}
		}
	}
	for len(s.pending) > 0 && r.err == nil {
		next := s.next()
		s.pending = slices.DeleteFunc(s.pending, func(it *item) bool { return it == next })
		r.at = next.Origin()
		s.apply(next)
		if next.origin != nil {
			r.applied = append(r.applied, next.origin)
		}
	}
}

func scans(body []plan.Factor, v plan.Var) bool {
	return slices.ContainsFunc(body, func(f plan.Factor) bool {
		scan, ok := f.(*plan.Scan)
		return ok && scan.Var == v
	})
}

// live lists the variables that are still to be read.
func (s *schedule) live() plan.Vars {
	vars := s.wanted
	for _, it := range s.pending {
		vars = vars.With(it.uses...)
		if scan, ok := it.Factor.(*plan.Scan); ok {
			vars = vars.With(scan.Var)
		}
	}
	return vars
}

// isReady reports whether all that an item reads is there. A link binds its own ends.
func (s *schedule) isReady(it *item) bool {
	uses := it.uses
	switch f := it.Factor.(type) {
	case *plan.Link:
		return true
	case *plan.Path:
		if !s.has(f.Left) && !s.has(f.Right) {
			return false
		}
		uses = s.readByPath(f).Without(f.Left, f.Right)
	}
	return !slices.ContainsFunc(s.pending, func(other *item) bool { return other != it && other.binds.Meets(uses) })
}

// isAllowed reports whether an item leaves the rows fit for each aggregator that is still to come.
func (s *schedule) isAllowed(it *item) bool {
	return it.origin == nil || !slices.ContainsFunc(s.pending, func(other *item) bool {
		return other.computes != nil && !tolerates(other.computes, it.origin)
	})
}

// next takes what costs nothing first, then an aggregator that the rows are fit for, then the cheapest join.
func (s *schedule) next() *item {
	var first *plan.Aggregate
	var joins, parts []*item
	for _, it := range s.pending {
		if first == nil {
			first = it.computes
		}
		if it.computes != nil || !s.isReady(it) || !s.isAllowed(it) {
			continue
		}
		switch f := it.Factor.(type) {
		case *plan.Scan:
			if s.has(f.Var) {
				return it
			}
			joins = append(joins, it)
		case *plan.Link, *plan.Path:
			joins = append(joins, it)
		case *plan.Merge:
			return it
		default:
			if isPlain(f) || keptBy(f) != nil {
				return it
			}
			parts = append(parts, it)
		}
	}
	for _, it := range s.pending {
		if it.computes != nil && s.isReady(it) && s.fits(it.computes) {
			return it
		}
	}
	return s.choose(first, joins, parts)
}

// choose prefers what the next aggregator needs, so that it runs on few rows.
func (s *schedule) choose(first *plan.Aggregate, joins, parts []*item) *item {
	var core []plan.Factor
	if first != nil {
		core = coreOf(first)
	}
	inCore := func(it *item) bool { return first == nil || hasFactor(core, it.origin) }
	var best *item
	least := math.Inf(1)
	for _, it := range joins {
		cost := s.cost(it)
		if !inCore(it) {
			cost *= 100
		}
		if cost < least {
			best, least = it, cost
		}
	}
	urgent := slices.IndexFunc(parts, inCore)
	switch {
	case best != nil && (urgent < 0 || inCore(best)):
		return best
	case urgent >= 0:
		return parts[urgent]
	case len(parts) > 0:
		return parts[0]
	}
	// What is left waits for an aggregator that the rows will never be fit for.
	for _, it := range s.pending {
		if it.computes != nil && s.readBy(it.computes.Key...).Within(s.boundVars()) {
			return it
		}
	}
	return s.pending[max(slices.IndexFunc(s.pending, s.isReady), 0)]
}

func (s *schedule) apply(it *item) {
	switch f := it.Factor.(type) {
	case *plan.Scan:
		s.scan(f.Var)
	case *plan.Link:
		s.thin(s.live().With(it.uses...))
		s.link(f)
	case *plan.Path:
		s.thin(s.live().With(it.uses...))
		s.path(f)
	case *plan.Fan:
		s.fan(f, false)
	case *plan.Merge:
		s.merge(f)
	case *plan.Optional:
		s.thin(s.live().With(it.uses...))
		s.optional(f, s.live())
	case *plan.Test:
		if it.computes != nil {
			s.aggregate(it.computes, s.live())
		} else {
			s.test(f)
		}
	}
}

// thin drops the rows that differ only in what nobody will read, where that spares the next join much.
func (s *schedule) thin(live plan.Vars) {
	const worthAStage = 2000
	live = live.Among(s.boundVars())
	if !s.uniqueOn(live) && s.rows > worthAStage && s.distinctRows(live) < s.rows/2 {
		s.project(live, "rows", "")
	}
}

// What is assumed of a test, and the penalties of joins that are better left until later.
const (
	passing     = 0.3
	unconnected = 1e9
	walking     = 1e6
)

// share estimates how much of a table the tests of one variable alone will leave.
func (s *schedule) share(v plan.Var) float64 {
	share := 1.0
	for _, it := range s.pending {
		if test, ok := it.Factor.(*plan.Test); ok && slices.Equal(it.uses, plan.Vars{v}) && s.isAllowed(it) {
			share *= s.passingShare(test.Cond)
		}
	}
	return share
}

func (c *compiler) passingShare(cond plan.Cond) float64 {
	switch cond := cond.(type) {
	case *plan.IsEntity:
		return 1 / c.population([]int{cond.Type})
	case *plan.Compare:
		return passing
	}
	return 1
}

// cost is about how many rows there will be after a join. It is infinite for a scan that a link makes needless.
func (s *schedule) cost(it *item) float64 {
	switch f := it.Factor.(type) {
	case *plan.Scan:
		return s.scanCost(f.Var)
	case *plan.Link:
		rows := s.rowsAfter(f, s.linkTables(f)) * s.share(f.Rel)
		for _, end := range it.uses.Except(s.boundVars()) {
			rows *= s.share(end)
		}
		if s.from != "" && !s.has(f.Left) && !s.has(f.Right) {
			rows *= unconnected
		}
		return rows
	}
	return s.rows * walking
}

func (s *schedule) scanCost(v plan.Var) float64 {
	var linked, tested bool
	for _, it := range s.pending {
		if !it.uses.Has(v) || !s.isAllowed(it) {
			continue
		}
		switch f := it.Factor.(type) {
		case *plan.Link:
			linked = true
		case *plan.Test:
			tested = tested || len(it.uses) == 1 && isPlain(f)
		}
	}
	own := s.population(s.typesOf(v)) * s.share(v)
	switch single := own < 1.001; {
	case linked && !tested:
		return math.Inf(1)
	case s.from != "" && !single:
		return s.rows * own * unconnected
	}
	return s.rows * own
}
