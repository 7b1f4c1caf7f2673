package trinosql

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/slice"
	"striate/schema"
)

// grouping is an aggregator while it is computed on a relation. All that it reads has a variable.
type grouping struct {
	*relation
	*plan.Aggregate
	outcome
	key    []plan.Var // beside Aggregate.Key
	things plan.Vars  // each binding of which is counted or folded once in a group
	folded plan.Var   // Always if the things are only counted
}

// manyRows is more than one worker should sort alone, as it must for a window with no partition.
const manyRows = 100_000

// largeGroup is too many values for a window to collect, since it gives every row of the group a copy of them all.
const largeGroup = 100

// aggregate binds an aggregator's outcome in every row.
func (r *relation) aggregate(a *plan.Aggregate, live plan.Vars) {
	if !r.fits(a) {
		r.joinGroups(a, r.rowsOf(a.Input, r.readByAggregate(a)))
		return
	}
	reads := r.testedBy(&plan.Kept{Aggregate: a})
	key := plan.Identities(a.Key)
	carried := r.outcomesWithin(key).Among(live)
	switch {
	case live.Among(r.boundVars()).Within(key.With(carried...)):
		r.grouping(a).byGroups(carried)
	case r.rows > manyRows && a.Per == 0 && (a.Rank == nil || !r.uniqueOn(key)),
		collects(a) && r.rows > largeGroup*r.distinctRows(key):
		r.joinGroups(a, r.fork(reads, remarkOn(a.Element, "its rows")))
	default:
		r.grouping(a).byWindows()
	}
	r.outcomes = append(slices.Clip(r.outcomes), a)
}

func collects(a *plan.Aggregate) bool {
	collecting := []operator.Aggregate{operator.Set, operator.Bag, operator.Union, operator.Intersection}
	return slices.Contains(collecting, a.Function)
}

// outcomesWithin lists the outcomes so far that some variables leave no choice of.
func (r *relation) outcomesWithin(vars plan.Vars) (within plan.Vars) {
	for _, a := range r.outcomes {
		if plan.UsedBy(a.Key...).Within(vars) {
			within = within.With(r.groups[a].value, r.groups[a].kept)
		}
	}
	return within.Among(r.boundVars())
}

// joinGroups computes an aggregator on other rows, and looks each row's group up.
func (r *relation) joinGroups(a *plan.Aggregate, input *relation) {
	r.at = a.Element
	g := input.grouping(a)
	g.byGroups(nil)
	input.project(plan.NewVars(g.key...).With(g.value, g.kept), "groups", "")
	var on []string
	for i, t := range a.Key {
		on = append(on, r.binding(r.variable(t, "key")).equals(input.binding(g.key[i])))
	}
	r.join(input.settle(), true, sqlform.And(on...))
	r.bound[g.value], r.bound[g.kept] = input.binding(g.value), input.binding(g.kept)
	r.work += input.work
}

// variable returns one that is bound to a term.
func (r *relation) variable(t *plan.Term, name string) plan.Var {
	if t.Kind == plan.Identity {
		return t.Var
	}
	return r.define(valueBinding(name, r.term(t)))
}

func (r *relation) grouping(a *plan.Aggregate) *grouping {
	g := &grouping{relation: r, Aggregate: a, outcome: r.groups[a]}
	if fans := ownFans(a); fans != nil && !fans.Outputs.Meets(r.boundVars()) {
		r.optional(fans, fans.Outputs)
	}
	for _, t := range a.Key {
		g.key = append(g.key, r.variable(t, "per"))
	}
	switch {
	case a.Value == nil && len(a.Counted) == 1:
		g.things = plan.NewVars(a.Counted[0]...)
	case a.Value == nil:
		g.things = plan.Vars{r.eachProduct(a.Counted)}
	case a.Function == operator.Distinct:
		g.things = plan.Vars{r.variable(a.Value, "counted")}
	default:
		g.folded = r.define(valueBinding("folded", r.termAs(a.Value, a.Type)))
		for _, owner := range a.Owners {
			g.things = g.things.With(r.variable(owner, "owner"))
		}
	}
	return g
}

// eachProduct gives each row once for each of some products, and binds a variable to that product's members.
func (r *relation) eachProduct(products [][]plan.Var) plan.Var {
	// Single things need no arrays: a type and a key tell them apart.
	all := slices.Concat(products...)
	isPath := func(v plan.Var) bool { return r.binding(v).kind == plan.PathVar }
	if len(all) > 0 && len(all) == len(products) && !slices.ContainsFunc(all, isPath) {
		return r.define(r.takeApart(r.eachSlot(len(all)), all))
	}
	each := binding{kind: plan.FlagVar, name: "counted", key: null(schema.IntType), nullable: true}
	if len(products) > 0 {
		members := slice.Map(products, func(product []plan.Var) string {
			return firstOr("concat", slice.Map(product, func(v plan.Var) string { return r.binding(v).links() }))
		})
		each.key = r.unnest(sqlform.Array(members...), false, "counted", "members")
		r.repeats = true
	}
	return r.define(each)
}

// firstOr applies a function to several values, and leaves a single one as it is.
func firstOr(function string, values []string) string {
	if len(values) == 1 {
		return values[0]
	}
	return sqlform.Call(function, values...)
}

// countsRepeats reports whether a thing may come twice in a group, and that would change the value.
func (g *grouping) countsRepeats() bool {
	switch g.Function {
	case operator.Min, operator.Max, operator.Set, operator.Intersection:
		return false
	}
	return !g.uniqueOn(g.things.With(g.key...))
}

func (r *relation) identity(vars ...plan.Var) (all []string) {
	for _, v := range vars {
		all = append(all, r.binding(v).identity()...)
	}
	return all
}

func (r *relation) allBound(vars ...plan.Var) string {
	return sqlform.And(slice.Map(vars, func(v plan.Var) string { return r.binding(v).bound() })...)
}

// measure writes a group's value from the rows that pass a condition. fold adds an aggregate function's column.
func (g *grouping) measure(counts string, fold func(function, of string) string) expr.Operand {
	if g.folded == plan.Always {
		counts = sqlform.And(counts, g.allBound(g.things...))
		if counts == sqlform.True {
			return expr.Operand{SQL: fold("count", "*"), Type: schema.IntType}
		}
		return expr.Operand{SQL: fold("count_if", counts), Type: schema.IntType}
	}
	over := g.binding(g.folded).operand()
	over.SQL = sqlform.If(counts, over.SQL)
	value, err := expr.AggregationSQL(g.Function, over, fold)
	g.refuse(err)
	return value
}

// byGroups leaves one row for each group, with its key and some outcomes that the key decides.
func (g *grouping) byGroups(carried plan.Vars) {
	key := carried.With(g.key...).With(g.readByLimit(g.Aggregate)...)
	if all := key.With(g.things...).With(g.folded); g.countsRepeats() {
		g.project(all, "once", remarkOn(g.Element, "each thing once in its group"))
	} else {
		g.plainColumns(all)
	}
	s := g.open()
	s.grouped = true
	value := g.measure(sqlform.True, func(function, of string) string {
		return g.add(s, sqlform.Call(function, of), function, fmt.Sprint(g.Element))
	})
	g.grain, g.repeats, g.rows = plan.NewVars(g.key...), false, g.distinctRows(plan.NewVars(g.key...))
	g.keep(key, s)
	g.close(s, "groups", remarkOn(g.Element, "its groups"))
	g.judge(value, true)
}

// byWindows keeps the rows as they are.
func (g *grouping) byWindows() {
	single := g.uniqueOn(plan.NewVars(g.key...))
	if single && (g.Function == operator.Min || g.Function == operator.Max) {
		g.judge(g.binding(g.folded).operand(), true)
		return
	}
	counts := sqlform.True
	if g.countsRepeats() {
		counts = g.firstOfEach(g.things.With(g.key...).With(g.folded))
	}
	s := g.open("*")
	value := g.measure(counts, func(function, of string) string {
		return g.add(s, sqlform.Call(function, of)+over(g.identity(g.key...), ""), function, fmt.Sprint(g.Element))
	})
	g.close(s, "window", remarkOn(g.Element, "each row's group"))
	g.judge(value, single)
}

// firstOfEach holds in one row for each binding of some variables.
func (g *grouping) firstOfEach(vars plan.Vars) string {
	return g.extend("row_number()"+over(g.identity(vars...), ""), "nth", strconv.Itoa(int(g.Element))) + " = 1"
}

func over(partition []string, order string) string {
	var clauses []string
	if len(partition) > 0 {
		clauses = append(clauses, "PARTITION BY "+strings.Join(partition, ", "))
	}
	if order != "" {
		clauses = append(clauses, "ORDER BY "+order)
	}
	return " OVER (" + strings.Join(clauses, " ") + ")"
}

// judge binds the outcome. single says that each group is one row.
func (g *grouping) judge(value expr.Operand, single bool) {
	kept := sqlform.And(g.allBound(g.key...), g.meets(value, g.Limit))
	if g.DropZero {
		kept = sqlform.And(kept, value.SQL+" > 0")
	}
	if g.Rank != nil {
		kept = g.rank(value, kept, single)
	}
	g.bound[g.value] = valueBinding(g.vars[g.value].Name, value)
	g.bound[g.kept] = binding{kind: plan.FlagVar, name: g.vars[g.kept].Name, key: kept, nullable: true}
}

// rank holds where fewer than k candidates are better, or where that many are.
func (g *grouping) rank(value expr.Operand, candidate string, single bool) string {
	score := sqlform.If(candidate, value.SQL)
	order, per := orderBy(expr.Operand{SQL: score, Type: value.Type}, g.Rank.Max), g.identity(g.key[:g.Per]...)
	place := "rank()" + over(per, order)
	if !single {
		first := g.firstOfEach(plan.NewVars(g.key...))
		place = "1 + count_if(" + first + ")" + over(per, order+" GROUPS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING")
	}
	within := " <= "
	if g.Rank.AllBut {
		within = " > "
	}
	place = g.extend(place, "rank", fmt.Sprint(g.Element))
	return sqlform.And(sqlform.Known(score), place+within+strconv.Itoa(g.Rank.K))
}
