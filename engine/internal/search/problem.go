package search

import (
	"cmp"
	"slices"

	"striate/engine/internal/plan"
)

// item is a factor that a search has yet to deal with.
type item struct {
	number int
	factor plan.Factor
	binds  plan.Vars
	uses   plan.Vars
	// An optional part is two items: whether it matches, which its inputs decide, and its matches.
	decides bool
}

func (it *item) touches() plan.Vars { return it.uses.With(it.binds...) }

func (it *item) cond() plan.Cond {
	if test, ok := it.factor.(*plan.Test); ok {
		return test.Cond
	}
	return nil
}

// problem is a join with its candidates narrowed.
type problem struct {
	*Job
	items   []*item
	inputs  plan.Vars
	domains map[plan.Var]*domain

	limited  limits
	filtered plan.Vars // the relationships whose columns have been scanned

	fillsItem bool // whether it is searched only for the items that are read
	paging    bool
	edges     map[edgeKey]*edge
	numbered  int // the highest number of an item
	opposites map[*item][]*item
	plans     map[string]*step
	effort    int // how many more steps may be planned by comparing alternatives
}

// prepare makes a problem of a join. needed is the variables that any search of it will ask about.
func (j *Job) prepare(body []plan.Factor, inputs, needed plan.Vars) *problem {
	p := j.problemOf(body, inputs, needed)
	p.start(needed)
	return p
}

func (j *Job) problemOf(body []plan.Factor, inputs, needed plan.Vars) *problem {
	if len(body) > 0 {
		j.poll(body[0].Origin())
	}
	return j.newProblem(itemsOf(body, needed), inputs)
}

func (p *problem) start(needed plan.Vars) {
	for _, it := range p.items {
		switch f := it.factor.(type) {
		case *plan.Scan:
			p.domain(f.Var)
		case *plan.Link:
			p.domain(f.Rel)
		}
	}
	p.dropImplied(needed)
	p.reduce(needed)
}

const someEffort = 100

func (j *Job) newProblem(items []*item, inputs plan.Vars) *problem {
	p := &problem{
		Job: j, items: items, inputs: inputs, effort: 6 * someEffort,
		domains: map[plan.Var]*domain{}, plans: map[string]*step{},
		opposites: map[*item][]*item{}, edges: map[edgeKey]*edge{},
	}
	for _, it := range items {
		p.numbered = max(p.numbered, it.number)
	}
	return p
}

// itemsOf leaves out the factors that never remove a row and that nothing reads.
func itemsOf(body []plan.Factor, needed plan.Vars) (items []*item) {
	filters := slices.DeleteFunc(slices.Clone(body), plan.Dispensable)
	needed = needed.With(plan.UsedBy(filters...)...)
	for _, f := range slices.Backward(body) {
		it := &item{factor: f, binds: f.Declares(), uses: f.Uses()}
		if plan.Dispensable(f) {
			it.binds = it.binds.Among(needed)
			if len(it.binds) == 0 {
				continue
			}
			needed = needed.With(it.uses...)
		}
		if o, ok := f.(*plan.Optional); ok && !o.Free && it.binds.Has(o.Flag) {
			items = append(items, &item{factor: f, binds: plan.Vars{o.Flag}, uses: it.uses, decides: true})
			it.binds = it.binds.Without(o.Flag)
			if len(it.binds) == 0 {
				continue
			}
		}
		items = append(items, it)
	}
	slices.Reverse(items)
	for i, it := range items {
		it.number = i
	}
	return items
}

// domain returns a variable's candidates; for an input, all that its types allow.
func (p *problem) domain(v plan.Var) *domain {
	if p.domains[v] == nil {
		p.domains[v] = p.domainOf(v)
	}
	return p.domains[v]
}

func without(items []*item, gone ...*item) []*item {
	return slices.DeleteFunc(slices.Clone(items), func(it *item) bool { return slices.Contains(gone, it) })
}

func where(items []*item, keep func(*item) bool) (kept []*item) {
	for _, it := range items {
		if keep(it) {
			kept = append(kept, it)
		}
	}
	return kept
}

func usedBy(items []*item) plan.Vars {
	vars := make([]plan.Var, 0, 2*len(items))
	for _, it := range items {
		vars = append(vars, it.uses...)
	}
	return plan.NewVars(vars...)
}

func touchedBy(items []*item) plan.Vars {
	vars := make([]plan.Var, 0, 2*len(items))
	for _, it := range items {
		vars = append(append(vars, it.uses...), it.binds...)
	}
	return plan.NewVars(vars...)
}

func scanOf(items []*item, v plan.Var) *item {
	for _, it := range items {
		if scan, ok := it.factor.(*plan.Scan); ok && scan.Var == v {
			return it
		}
	}
	return nil
}

func (it *item) isLink() bool {
	_, _, ok := it.ends()
	return ok
}

// ends returns the entities that a link or a path joins.
func (it *item) ends() (left, right plan.Var, ok bool) {
	switch f := it.factor.(type) {
	case *plan.Link:
		return f.Left, f.Right, true
	case *plan.Path:
		return f.Left, f.Right, true
	default:
		return 0, 0, false
	}
}

// split sorts items into those that read only bound variables, and groups that share no unbound variable.
func split(items []*item, bound plan.Vars) (ready []*item, groups [][]*item) {
	parent := make([]int, len(items)) // a union-find forest, whose roots are the first items of their groups
	root := func(i int) int {
		for parent[i] != i {
			parent[i] = parent[parent[i]]
			i = parent[i]
		}
		return i
	}
	free := touchedBy(items).Except(bound)
	firstUser := make([]int, len(free)) // beside free: an item's place, plus one
	open := make([]bool, len(items))
	for i, it := range items {
		parent[i] = i
		for _, vars := range [...]plan.Vars{it.uses, it.binds} {
			for _, v := range vars {
				if at, isFree := slices.BinarySearch(free, v); isFree {
					open[i], firstUser[at] = true, cmp.Or(firstUser[at], i+1)
					a, b := root(i), root(firstUser[at]-1)
					parent[max(a, b)] = min(a, b)
				}
			}
		}
	}
	groupOf := make([]int, len(items))
	for i, it := range items {
		switch first := root(i); {
		case !open[i]:
			ready = append(ready, it)
		case first == i:
			groupOf[i], groups = len(groups), append(groups, []*item{it})
		default:
			groups[groupOf[first]] = append(groups[groupOf[first]], it)
		}
	}
	for _, group := range groups {
		slices.SortFunc(group, func(a, b *item) int { return a.number - b.number })
	}
	return ready, groups
}
