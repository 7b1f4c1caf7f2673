package oracle

import (
	"maps"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/operator"
	"striate/internal/slice"
	"striate/schema"
)

func (m *matcher) aggregatorStep(e *ast.Element) *step {
	a := m.Elements[e.ID]
	st := &step{phase: aggregating, reads: slices.Concat(
		slice.Map(slices.Concat(a.Per.Tags, a.Els.Tags, slices.Concat(a.Counted...)), entityName),
		slice.Map(a.Links, linkName),
		flatMap(slices.Concat(a.Per.Exprs, a.Els.Exprs), tagReads), tagReads(a.Expr), constraintReads(a.Con),
	)}
	judge := m.rank
	if !e.Kind.IsRank() {
		judge, st.binds = m.total, []name{numbered(valueTag, e.ValueTag)}
	}
	st.prepare = func(rows []*row) func(r, base *row) []*row {
		kept := map[*row]schema.Value{}
		for _, group := range groupBy(rows, func(r *row) []Owner { return m.keyOwners(a, a.Per, r) }) {
			judge(a, group, kept)
		}
		return func(r, base *row) []*row {
			value, passed := kept[base]
			if !passed || e.Kind.IsRank() {
				return keepIf(passed, r)
			}
			return only(m.bind(r, st.binds[0], value))
		}
	}
	return st
}

// groupBy drops the rows whose key has a null or unbound part.
func groupBy(rows []*row, key func(*row) []Owner) map[string][]*row {
	groups := map[string][]*row{}
	for _, r := range rows {
		if id, whole := identity(key(r)); whole {
			groups[id] = append(groups[id], r)
		}
	}
	return groups
}

// total is A1, A2 and A3: it keeps the rows in which the group's value passes the constraint.
func (m *matcher) total(a *check.Facts, group []*row, kept map[*row]schema.Value) {
	e := a.Element
	var value schema.Value
	if e.Kind == ast.A3 {
		value = a.Aggregation.Apply(m.valuesOnce(a, group))
	} else {
		value = schema.NewInt(int64(countDistinct(a, group)))
	}
	countsNothing := (e.Kind != ast.A3 || e.Op == operator.Distinct) && value.Whole() == 0
	if countsNothing && a.Con != nil && (a.Con.Op != operator.Equal || strings.TrimSpace(e.Con.Expr) != "0") {
		return
	}
	for _, r := range group {
		if m.holds(a.Con, value, r, a) {
			kept[r] = value
		}
	}
}

// countDistinct counts the bindings of an aggregator's products or links, all together.
func countDistinct(a *check.Facts, rows []*row) int {
	products := slices.Concat(
		slice.Map(a.Counted, func(tags []string) []name { return slice.Map(tags, entityName) }),
		slice.Map(a.Links, func(id ast.ID) []name { return []name{linkName(id)} }))
	seen := map[string]bool{}
	for _, r := range rows {
		for _, product := range products {
			if values := slice.Map(product, r.get); !slices.ContainsFunc(values, schema.Value.IsNull) {
				seen[keyOf(values...)] = true
			}
		}
	}
	return len(seen)
}

// valuesOnce takes an aggregator's expression once for each binding of what it belongs to, and sorts them.
func (m *matcher) valuesOnce(a *check.Facts, rows []*row) []schema.Value {
	f, values := m.formulaOf(a), map[string]schema.Value{}
	for _, r := range flatMap(rows, f.pick) {
		if value := f.value(r); !value.IsNull() {
			id, _ := identity(f.owners(r))
			values[id+keyOf(value)] = value
		}
	}
	return slices.SortedFunc(maps.Values(values), schema.Compare)
}

// rank is M1, M2, M3 and R1: it keeps the rows of the k best candidates and their ties, or of all the others.
func (m *matcher) rank(a *check.Facts, group []*row, kept map[*row]schema.Value) {
	e := a.Element
	candidates := groupBy(group, func(r *row) []Owner {
		if e.Kind == ast.R1 {
			return []Owner{ownerNamed(linkName(a.Host), r)}
		}
		return m.keyOwners(a, a.Els, r)
	})
	scores := map[string]schema.Value{}
	for id, rows := range candidates {
		if score := m.score(a, rows); !score.IsNull() {
			scores[id] = score
		}
	}
	all, better := slices.Collect(maps.Values(scores)), 1
	if e.Op == operator.Min {
		better = -1
	}
	for id, score := range scores {
		ahead := count(all, func(other schema.Value) bool { return schema.Compare(other, score) == better })
		if among := ahead < max(e.K, -e.K); among == (e.K > 0) {
			for _, r := range candidates[id] {
				kept[r] = score
			}
		}
	}
}

// score is null for a candidate that cannot be kept.
func (m *matcher) score(a *check.Facts, rows []*row) schema.Value {
	if a.Expr == nil {
		if n := countDistinct(a, rows); n > 0 {
			return schema.NewInt(int64(n))
		}
		return schema.Value{}
	}
	switch values := m.valuesOnce(a, rows); {
	case len(values) == 0:
		return schema.Value{}
	case a.Element.Op == operator.Min:
		return values[0]
	default:
		return values[len(values)-1]
	}
}
