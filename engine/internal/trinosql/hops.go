package trinosql

import (
	"fmt"
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/operator"
	"striate/schema"
)

// half is the paths that grow from one end. Their arrays run from left to right whichever that is.
type half struct {
	*relation
	start, at   plan.Var
	path        plan.Var
	ways        plan.Var // if links are counted: for each, twice its type, and one more if it is crossed backward
	towardsLeft bool
}

// starts estimates how many entities an end is bound to.
func (w *walk) starts(end plan.Var) float64 {
	if !w.has(end) {
		return unconnected * unconnected
	}
	return w.distinctRows(plan.Vars{end})
}

// grown returns the paths of up to some length, with start as their left end and at as their right.
func (w *walk) grown(depth int) *half {
	const few = 1000
	left, right := w.starts(w.Left), w.starts(w.Right)
	if depth > 2 && max(left, right) <= few && max(left, right) <= w.degree()*min(left, right) {
		return w.met(depth)
	}
	h := w.spread(right < left, depth, depth, w.shortest)
	if h.towardsLeft {
		h.start, h.at = h.at, h.start
	}
	return h
}

// met joins paths from both ends. The left part is as long as the right, or one link longer, so each is found once.
func (w *walk) met(depth int) *half {
	h, rest := w.spread(false, (depth+1)/2, depth, (w.shortest+1)/2), w.spread(true, depth/2, depth, w.shortest/2)
	middle, a, b := h.binding(h.at), h.binding(h.path), rest.binding(rest.path)
	rows := h.rows * rest.rows / w.population(middle.types)
	h.join(rest.settle(), false, sqlform.And(middle.equals(rest.binding(rest.at)),
		sqlform.Fill("cardinality($1) - cardinality($2) IN (0, 1)", a.key, b.key)))
	h.filter(sqlform.Or("cardinality("+b.key+") = 0", middle.ofType(w.inner)))
	a.key = sqlform.Call("concat", a.key, b.key)
	a.entities = sqlform.Fill("concat($1, slice($2, 2, cardinality($2)))", a.entities, b.entities)
	a.crosses = slices.Concat(a.crosses, b.crosses)
	h.bound[h.at], h.bound[h.path] = rest.binding(rest.start), a
	if ways := h.binding(h.ways); h.ways != plan.Always {
		ways.key = sqlform.Call("concat", ways.key, rest.binding(rest.ways).key)
		h.bound[h.ways] = ways
	}
	h.work += rest.work
	h.grow(rows)
	h.project(plan.NewVars(h.start, h.at, h.path, h.ways), "met", "")
	a = h.binding(h.path)
	h.filter(sqlform.Fill("cardinality(array_distinct($1)) = cardinality($1)", a.key),
		sqlform.Fill("cardinality(array_distinct(slice($1, 2, cardinality($2)))) = cardinality($2)", a.entities, a.key),
		sqlform.Fill("NOT contains($1, $2[1])", innerEntities(a), a.entities))
	return h
}

// begin makes the paths of no length at one end.
func (w *walk) begin(towardsLeft bool) *half {
	end := either(towardsLeft, w.Right, w.Left)
	h := &half{start: end, towardsLeft: towardsLeft}
	if concrete := w.binding(end).concrete; concrete != nil {
		h.relation = w.newRelation()
		h.pin(end, concrete)
		h.scan(end)
		h.test(&plan.Test{Cond: concrete})
	} else {
		h.relation = w.fork(plan.Vars{end}, remarkOn(w.Element, "where its paths start"))
	}
	start := h.binding(end)
	h.filter(start.bound())
	start.source, start.nullable, start.concrete = nil, false, nil
	h.start, h.at = h.define(start), h.define(start)
	entities := sqlform.Array(start.handle())
	none := "slice(" + entities + ", 1, 0)" // an empty array that has the type of one of links
	h.path = h.define(binding{kind: plan.PathVar, name: w.label, key: none, entities: entities})
	if len(counted(w.Rels)) > 0 {
		h.ways = h.define(binding{kind: plan.FlagVar, name: w.label + " ways", key: "slice(ARRAY[0], 1, 0)"})
	}
	h.grain = plan.NewVars(h.start, h.path)
	return h
}

// spread makes the paths from one end that have from shortest to hops links, and may become whole ones within depth.
func (w *walk) spread(towardsLeft bool, hops, depth, shortest int) *half {
	h := w.begin(towardsLeft)
	reached := h.binding(h.at).types
	for length := 1; length <= hops && w.err == nil; length++ {
		s := w.newScan("step", w.label+" step", w.stepTables(reached, towardsLeft, depth-length))
		w.hop(h, s, length, shortest < length)
		reached = among(endTypes(s.tables, true), w.inner)
		if length > 1 && length < hops && w.prunes() {
			w.prune(h)
		}
	}
	return h
}

// stepTables lists the links that lead on from some types, to where the far end is within some more links.
func (w *walk) stepTables(from []int, towardsLeft bool, more int) []table {
	ends := either(towardsLeft, w.left, w.right)
	goals := ends
	for range min(more, len(w.inner)) {
		before := among(endTypes(w.between(w.inner, goals, towardsLeft), false), w.inner)
		goals = sortedSet(slices.Concat(ends, before)...)
	}
	return w.between(from, goals, towardsLeft)
}

func (w *walk) between(from, to []int, towardsLeft bool) []table {
	return w.crossable(w.relationshipTypes(), func(rType int, backward bool, source, target int) bool {
		fits := func(item plan.PathItem) bool {
			return item.Type == rType && w.goes(rType, backward != towardsLeft, item.Dir)
		}
		return slices.Contains(from, source) && slices.Contains(to, target) && allows(w.Rels, fits)
	})
}

// degree estimates how many links lead on from an inner entity.
func (w *walk) degree() float64 {
	var links float64
	for _, t := range w.between(w.inner, w.inner, false) {
		links += t.rows()
	}
	return max(links/w.population(w.inner), 1)
}

// hop lengthens the longest paths by a link. If it keeps the paths as they are too, each row is taken both ways.
func (w *walk) hop(h *half, s *scan, length int, keeps bool) {
	start, at, path, ways := h.binding(h.start), h.binding(h.at), h.binding(h.path), h.binding(h.ways)
	near, link, far := w.end(s, w.label+" near", false), w.own(s, plan.RelVar), w.end(s, w.label+" far", true)

	goesOn, isNew := sqlform.True, sqlform.True
	if length > 1 {
		isLongest := fmt.Sprintf("cardinality(%s) = %d", path.key, length-1)
		goesOn = sqlform.And(isLongest, at.ofType(w.inner), not(at.equals(start)))
		isNew = sqlform.And(sqlform.Or(far.equals(start), "NOT contains("+path.entities+", "+far.handle()+")"),
			"NOT contains("+path.key+", "+link.handle()+")")
	}
	rows := h.rows * s.rows / w.population(at.types)
	choose := func(longer, _ string) string { return longer }
	types := far.types
	if keeps {
		taken := h.unnest("IF("+goesOn+", ARRAY[false, true], ARRAY[false])", false, w.label, "goes on")
		h.join(s.operand(), true, sqlform.And(taken, at.equals(near)))
		h.filter(sqlform.Or("NOT "+taken, sqlform.And(sqlform.Known(link.key), isNew)))
		choose = func(longer, same string) string { return sqlform.Call("IF", taken, longer, same) }
		rows, types = rows+h.rows, sortedSet(slices.Concat(types, at.types)...)
	} else {
		h.filter(goesOn)
		h.join(s.operand(), false, at.equals(near))
		h.filter(isNew)
	}
	lengthen := func(array, item string) string {
		if h.towardsLeft {
			return choose(sqlform.Call("concat", sqlform.Array(item), array), array)
		}
		return choose(sqlform.Call("concat", array, sqlform.Array(item)), array)
	}
	path.key, path.entities = lengthen(path.key, link.handle()), lengthen(path.entities, far.handle())
	path.crosses = slices.Concat(path.crosses, s.tables)
	if h.ways != plan.Always {
		ways.key = lengthen(ways.key, w.column(s, h.way(), w.label))
		h.bound[h.ways] = ways
	}
	at.key, at.name = choose(far.key, at.key), w.label+" at"
	h.bound[h.at], h.bound[h.path] = at.typed(types, choose(far.typ, at.typ)), path
	h.grow(rows)
	h.project(plan.NewVars(h.start, h.at, h.path, h.ways), "hop", "")
}

func (h *half) way() attribute {
	return attribute{"way", "way", schema.IntType, func(t table) string {
		forward, backward := strconv.Itoa(2*t.typ), strconv.Itoa(2*t.typ+1)
		if h.towardsLeft {
			return t.byWay(backward, forward)
		}
		return t.byWay(forward, backward)
	}}
}

// prunes reports whether each part of a shortest path that passes is itself as short as can be.
func (w *walk) prunes() bool {
	capped := w.Length == nil || w.Length.Op == operator.Less || w.Length.Op == operator.AtMost
	return w.Shortest && capped && len(w.tested()) == 1 && len(w.Table)+len(w.readByPath(w.Path)) == 0
}

// prune drops the paths that reach an entity later than another from their start does. The shortest way back to the
// start may need a detour, so where the ends can be one entity, only paths that set out by one link are compared.
func (w *walk) prune(h *half) {
	path := h.binding(h.path).key
	length, rivals := sqlform.Call("cardinality", path), h.identity(h.start, h.at)
	a, b := w.bound[w.Left].concrete, w.bound[w.Right].concrete
	if overlaps(w.left, w.right) && (a == nil || b == nil || a.Type == b.Type && a.ID == b.ID) {
		rivals = append(rivals, sqlform.Call("element_at", path, either(h.towardsLeft, "-1", "1")))
	}
	least := h.extend("min("+length+")"+over(rivals, ""), w.label, "least")
	h.filter(length + " = " + least)
}
