package search

import (
	"errors"
	"math"
	"slices"
	"time"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/operator"
	"striate/internal/store/bitset"
	"striate/schema"
)

// errNotCoded ends the work on an aggregator that has to be done on values after all.
var errNotCoded = errors.New("the aggregator does not fit in codes and numbers")

func giveUpCodes() { panic(halt{errNotCoded}) }

// codedAggregate is an aggregator whose key is made of codes and whose value is a number.
type codedAggregate struct {
	*plan.Aggregate
	fold      vector.Fold
	kind      schema.Kind // of its values
	parts     []*coding   // beside the key
	members   []*coding   // what tells apart the things that a group must take once each, where that matters
	takesOnce bool
	keyVars   plan.Vars
	witnessed plan.Vars
}

// codedAggregate returns nil if an aggregator has a key or a value that only values can hold.
func (j *Job) codedAggregate(a *plan.Aggregate) *codedAggregate {
	c := &codedAggregate{Aggregate: a, kind: schema.Int, keyVars: plan.UsedBy(a.Key...)}
	c.witnessed = c.keyVars.Except(plan.Identities(a.Key))
	var members []*plan.Term
	switch {
	case !j.may(Batches) || !j.may(GroupByCodes):
		return nil
	case a.Function == "":
		several := len(a.Counted) > 1
		if len(a.Counted) == 0 || len(a.Key) == 0 && !several || j.countsApart(a) ||
			several && slices.ContainsFunc(a.Counted, func(p []plan.Var) bool { return len(p) > 1 }) ||
			slices.ContainsFunc(slices.Concat(a.Counted...), func(v plan.Var) bool { return !j.isEntityOrRel(v) }) {
			return nil
		}
		c.takesOnce = true
	case a.Rank == nil && a.Function == operator.Distinct:
		c.takesOnce, members = true, []*plan.Term{a.Value}
	case !c.foldNumbers(j):
		return nil
	case c.takesOnce && chooses(a.Value): // one owner may have a value in some rows and the default in others
		members = append(slices.Clone(a.Owners), a.Value)
	case c.takesOnce:
		members = a.Owners
	}
	for _, t := range a.Key {
		c.parts = append(c.parts, j.codingOf(a.Element, t))
	}
	for _, t := range members {
		c.members = append(c.members, j.codingOf(a.Element, t))
	}
	if slices.Contains(c.parts, nil) || slices.Contains(c.members, nil) || newLayout(c.parts, -1).bits > mostKeyBits {
		return nil
	}
	return c
}

func chooses(t *plan.Term) bool { return t.Kind == plan.Choice || slices.ContainsFunc(t.Args, chooses) }

// foldNumbers sets the fold, and reports whether there is one for the aggregator's function and values.
func (c *codedAggregate) foldNumbers(j *Job) bool {
	c.kind, c.fold.Function = j.kindOf(c.Value), c.Function
	if c.Rank != nil {
		c.fold.Function = map[bool]operator.Aggregate{false: operator.Min, true: operator.Max}[c.Rank.Max]
	}
	if c.fold.Function == operator.Avg && c.kind == schema.Int {
		c.kind = schema.Float
	}
	c.fold.Kind, c.takesOnce = c.kind, c.fold.Function == operator.Sum || c.fold.Function == operator.Avg
	switch {
	case c.fold.Function == operator.Min, c.fold.Function == operator.Max:
		return vector.Holds(c.kind)
	case c.takesOnce && c.kind == schema.Float:
		low, high, bounded := j.bounds(c.Element, c.Value)
		scale, ok := vector.ScaleFor(max(math.Abs(low.Float()), math.Abs(high.Float())))
		c.fold.Scale = scale
		return bounded && ok
	default:
		return c.fold.Function == operator.Sum && isWhole(c.kind)
	}
}

// measured lists the variables that a pass reads beside the key.
func (c *codedAggregate) measured(product []plan.Var) plan.Vars {
	return plan.UsedBy(append(slices.Clone(c.Owners), c.Value)...).With(product...)
}

// membersOf returns the codings of what a pass takes once for each group.
func (c *codedAggregate) membersOf(j *Job, product []plan.Var) []*coding {
	members := slices.Clone(c.members)
	for _, v := range product {
		member := j.codingOf(c.Element, &plan.Term{Kind: plan.Identity, Var: v})
		if len(c.Counted) > 1 { // the passes must agree on the codes
			member.least, member.size = 0, uint64(j.room(v))+1
		}
		members = append(members, member)
	}
	return members
}

// identified lists the variables that a group and a member of it fix.
func (c *codedAggregate) identified(product []plan.Var) plan.Vars {
	vars := plan.Identities(c.Key).With(product...)
	for _, member := range c.members {
		vars = vars.With(plan.Identities([]*plan.Term{member.term})...)
	}
	return vars
}

// aggregateCodes works an aggregator out on codes, or halts with errNotCoded.
func (j *Job) aggregateCodes(a *plan.Aggregate) {
	started, c := time.Now(), j.codedAggregate(a)
	if c == nil {
		giveUpCodes()
	}
	g := c.grouping(j)
	// A count that must be small is stopped early, one group at a time.
	if g == nil || g.weighted && g.passes[0].step.listsAll() && j.isCapped(a) {
		giveUpCodes()
	}
	lists, workers := g.collect(j)
	before := j.own.Load()
	coded := &codedTable{layout: g.layout, kind: g.kind, witnessed: g.witnessed}
	coded.fill(j.Account(a.Element), func() { workers[0].spendAt(a.Element, 64) }, lists)
	t := &table{coded: coded, entities: make([]bitset.Set, len(a.Key))}
	for i, term := range a.Key {
		if j.isEntity(term) {
			t.entities[i] = j.newSet(term.Var)
			coded.codesUsed(i, t.entities[i], g.parts[i].least)
		}
	}
	j.own.Store(before) // so that closing the job does not give the table's memory back
	j.tables[a] = t
	shown := &step{moves: g.outer.moves}
	for _, pass := range g.passes {
		shown.parts = append(shown.parts, pass.step)
	}
	j.recordAggregate(a, shown, workers, started)
}
