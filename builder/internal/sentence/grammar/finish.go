package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/lexicon"
	"striate/builder/internal/sentence/meaning"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// finish gives the meanings of a clause that ends here. There are none if its parts do not add up.
func (a at) finish(c clause) (out conditions) {
	if c.needsObject && c.objects == nil && !c.reciprocal || c.light || c.needsStranded || c.undirected &&
		!c.takesDefaultSide() {
		return nil
	}
	a = a.ending()
	var readings many[clause]
	readings.add(a.inEither(c))
	for _, settle := range []func(at, clause) many[clause]{
		at.settleSummary, at.settleAmount, at.settleFarEnd, at.settleCounts, at.settleThen,
	} {
		var settled many[clause]
		for _, r := range readings {
			settled.join(settle(r.at, r.value))
		}
		readings = settled
	}
	for _, r := range readings {
		if whole, ok := r.value.meaning(); ok {
			out.add(r.at, whole)
		}
	}
	return out
}

// settleFarEnd decides whether "3 payments to a bank" are all to one. They are, unless the bank is described,
// as in "to a bank in Oslo", which may also mean any such banks.
func (a at) settleFarEnd(c clause) (out many[clause]) {
	isOfLinks := func(m meaning.Measure) bool { return m.Of == meaning.LinkValues && m.Con != nil }
	if len(c.objects) != 1 || (c.count == nil || c.count.Con == nil) &&
		!slices.ContainsFunc(c.link.Measures, isOfLinks) {
		out.add(a, c)
		return out
	}
	far := c.objects[0]
	isSingle := far.count != nil && far.count.Con != nil && far.count.Con.Op == operator.Equal &&
		far.count.Con.Expr == "1"
	if !isSingle && (!far.one || far.entity.Unique) || !isSingle && len(far.entity.Conditions) > 0 {
		out.add(a, c)
	}
	if isSingle || far.one && !far.entity.Unique {
		far.count = nil
		c.objects, c.link.Groups.Far = []object{far}, true
		out.add(a.pay(costSlight), c)
	}
	return out
}

// settleThen gives "then" a reading for each of the link's times, unless the clause says more exactly when.
func (a at) settleThen(c clause) (out many[clause]) {
	timed := slices.ContainsFunc(c.link.Tests, func(t meaning.Condition) bool {
		comparison, ok := t.(meaning.Comparison)
		return ok && comparison.Time
	})
	if !c.later || timed {
		out.add(a, c)
		return out
	}
	for _, p := range c.link.Route.Owner().Times() {
		out.add(a, c.tested(afterEarlier(p)))
	}
	return out
}

// inEither reads "in France and Spain" as "or", since nothing is in both.
func (a at) inEither(c clause) (at, clause) {
	plain := !slices.ContainsFunc(c.objects, func(o object) bool { return o.excluded || o.none })
	if c.joiner == both && plain && a.LeadsToPlace(c.objects[0].route) {
		c.joiner = either
		a = a.doubting(`"and" between places is taken as "or"`)
	}
	return a, c
}

// takesDefaultSide reports whether "has payments", with no "to" or "from", may go the way that the clause does.
// An airport's routes are those that leave it. Whether a count of payments is of those sent or received is asked.
func (c clause) takesDefaultSide() bool {
	r, side := c.link.Route.Relation, c.link.Route.Side
	unqualified := c.count == nil && c.aggregate == "" && len(c.link.Measures) == 0
	switch {
	case c.back:
		return side == lexicon.Actor
	case r.Journey && (!c.negated || c.amount != nil || len(c.link.Tests) > 0):
		return side == lexicon.Actor
	case r.Says(english.Ties) || unqualified && !r.Event:
		return side == lexicon.EitherSide
	}
	return true
}

// settleAmount decides what an amount is of: one link, or all together.
func (a at) settleAmount(c clause) (out many[clause]) {
	amount, aggregate := c.amount, c.aggregate
	c.amount, c.aggregate = nil, ""
	total := func(of meaning.Measured, t meaning.Test, aggregate operator.Aggregate) clause {
		return c.measured(meaning.Measure{Of: of, Aggregate: aggregate, Expr: t.Expr, Goal: meaning.Goal{Con: &t.Con}})
	}
	switch {
	case amount != nil && aggregate != "":
		if c.count != nil && aggregate == operator.Sum {
			a = a.doubting(`"in total" may be said of the count or of the amount`)
		}
		out.add(a, total(meaning.LinkValues, *amount, aggregate))
	case amount != nil:
		out.add(a, c.tested(*amount))
		if !c.named && c.link.Route.Relation.Flow && c.count == nil && slices.ContainsFunc(
			c.link.Route.Owner().Amounts(), func(p *lexicon.Property) bool { return p.Expr == amount.Expr }) {
			out.add(a.pay(costSlight), total(meaning.LinkValues, *amount, operator.Sum))
		}
	case aggregate == "" || aggregate == operator.Sum && c.isCounted():
		out.add(a, c)
	case len(c.objects) == 1:
		// "horses that weigh over 3000 in total" first read as a test of each horse.
		far := c.objects[0]
		if t, rest, ok := lastTest(far.entity.Conditions); ok {
			far.entity.Conditions = rest
			c.objects = []object{far}
			out.add(a, total(meaning.FarValues, t, aggregate))
		}
	}
	return out
}

func (c clause) isCounted() bool {
	return c.count != nil || c.than != nil ||
		slices.ContainsFunc(c.objects, func(o object) bool { return o.count != nil })
}

func lastTest(list []meaning.Condition) (meaning.Test, []meaning.Condition, bool) {
	if len(list) == 0 {
		return meaning.Test{}, nil, false
	}
	rest := slices.Clip(list[:len(list)-1])
	if all, ok := list[len(list)-1].(meaning.All); ok {
		return lastTest(slices.Concat(rest, all))
	}
	t, ok := list[len(list)-1].(meaning.Test)
	return t, rest, ok
}

// settleCounts turns counts into measures. A bare number has two readings, unless the links are grouped.
func (a at) settleCounts(c clause) (out many[clause]) {
	c.objects = slices.Clone(c.objects)
	counts := []**count{&c.count}
	for i := range c.objects {
		counts = append(counts, &c.objects[i].count)
	}
	grouped := !c.link.Groups.IsEmpty() || slices.ContainsFunc(c.objects, func(o object) bool {
		return o.same || slices.ContainsFunc(meaning.Flattened(o.entity.Conditions), saysSame)
	})
	for _, place := range counts {
		if *place == nil || !(*place).bare {
			continue
		}
		exactly, atLeast := **place, **place
		exactly.bare, atLeast.bare = false, false
		atLeast.Con = &ast.Constraint{Op: operator.AtLeast, Expr: exactly.Con.Expr}
		*place = &atLeast
		out = a.pay(costSlight).settleCounts(c)
		if !grouped {
			*place = &exactly
			out.join(a.settleCounts(c))
		}
		return out
	}
	out.add(a, c)
	return out
}
