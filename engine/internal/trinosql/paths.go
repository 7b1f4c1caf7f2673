package trinosql

import (
	"slices"
	"strconv"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/slice"
	"striate/schema"
)

// walk is a path element while it is lowered. Its paths are grown one join at a time, from one end or from both.
type walk struct {
	*relation
	*plan.Path
	label       string
	left, right []int // the types of its ends
	inner       []int // the types that it may pass through
	shortest    int   // no path of fewer links passes
}

func boundsOf(f *plan.Path) []*plan.Bound {
	bounds := []*plan.Bound{f.Length}
	for _, item := range slices.Concat(f.Rels, f.Inner) {
		bounds = append(bounds, item.Count)
	}
	for _, row := range f.Table {
		bounds = append(bounds, row.Count)
	}
	return slice.Where(bounds, func(b *plan.Bound) bool { return b != nil })
}

// readByPath lists what a path's constraints and patterns read.
func (c *compiler) readByPath(f *plan.Path) plan.Vars {
	vars := c.readBy(slice.Map(boundsOf(f), func(b *plan.Bound) *plan.Term { return b.To })...)
	for _, row := range f.Table {
		for _, pattern := range row.Patterns {
			vars = vars.With(c.readByPattern(pattern)...)
		}
	}
	return vars
}

// admits reports whether a count may pass a constraint.
func admits(b *plan.Bound, n int) bool {
	if b == nil || b.To == nil || b.To.Kind != plan.Constant {
		return true
	}
	return b.Test()(schema.NewInt(int64(n)), b.To.Value)
}

// greatest returns the greatest count that a constraint lets pass, if it plainly has one.
func greatest(b *plan.Bound) (int, bool) {
	bounding := []operator.Comparison{operator.Equal, operator.Less, operator.AtMost, operator.In}
	if b == nil || !slices.Contains(bounding, b.Op) || b.To.Kind != plan.Constant || b.To.Value.IsNull() {
		return 0, false
	}
	n := 0
	for _, v := range append(slices.Clone(b.To.Value.Items()), b.To.Value) {
		if v.Kind().IsNumber() && v.Float() > 0 {
			n = max(n, int(min(v.Float(), 1<<30)))
		}
	}
	if n > 0 && !admits(b, n) {
		n--
	}
	return n, true
}

func forbids(item plan.PathItem) bool {
	n, bounded := greatest(item.Count)
	return bounded && n == 0 && admits(item.Count, 0)
}

// allows applies a list of types: as an allow-list if an item has no constraint, and without those that must not occur.
func allows(items []plan.PathItem, fits func(plan.PathItem) bool) bool {
	isAllowList := slices.ContainsFunc(items, func(item plan.PathItem) bool { return item.Count == nil })
	fitting := slice.Where(items, fits)
	return (!isAllowList || len(fitting) > 0) && !slices.ContainsFunc(fitting, forbids)
}

func counted(items []plan.PathItem) []plan.PathItem {
	return slice.Where(items, func(item plan.PathItem) bool { return item.Count != nil && !forbids(item) })
}

func (r *relation) path(f *plan.Path) {
	w := &walk{relation: r, Path: f, label: r.vars[f.Path].Name}
	w.left, w.right = r.possibleTypes(f.Left), r.possibleTypes(f.Right)
	for _, t := range r.Tables.Schema.EntityTypes {
		if allows(f.Inner, func(item plan.PathItem) bool { return item.Type == t.Number }) {
			w.inner = append(w.inner, t.Number)
		}
	}
	for w.shortest = 1; w.shortest < deepest && !admits(f.Length, w.shortest); {
		w.shortest++
	}
	depth, remark := w.depth()
	paths := w.grown(depth)
	counts := w.counts(paths)
	own := plan.NewVars(paths.start, paths.at, paths.path).With(counts...)
	paths.project(own, "paths", remarkOn(f.Element, remark))

	var table [][]stretches
	if r.readByPath(f).Within(r.boundVars()) { // or else its patterns read an end that only the paths will bind
		table = w.table()
	}
	left, right := paths.binding(paths.start), paths.binding(paths.at)
	left.name, right.name = r.vars[f.Left].Name, r.vars[f.Right].Name
	rows := r.rows * paths.rows / r.distinctRows(plan.NewVars(f.Left, f.Right).Among(r.boundVars()))
	on := sqlform.And(r.meet(f.Left, left), r.meet(f.Right, right))
	r.join(paths.settle(), false, on)
	r.bound[f.Path], r.grain, r.work = paths.binding(paths.path), r.grain.With(f.Path, f.Left), r.work+paths.work
	r.grow(rows)
	for i, b := range w.tested() {
		r.filter(r.meets(paths.binding(counts[i]).operand(), b))
	}
	if len(table) < len(f.Table) {
		table = w.table()
	}
	if len(table) > 0 {
		w.fitTable(table)
	}
	if f.Shortest {
		length := sqlform.Call("cardinality", r.binding(f.Path).key)
		ends := r.identity(r.readByPath(f).Among(r.boundVars()).With(f.Left, f.Right)...)
		least := r.extend("min("+length+")"+over(ends, ""), w.label, "least")
		r.filter(length + " = " + least)
	}
}

// tested lists the constraints on what a path holds, but for its table.
func (w *walk) tested() []*plan.Bound {
	bounds := []*plan.Bound{w.Length}
	for _, item := range slices.Concat(counted(w.Rels), counted(w.Inner)) {
		bounds = append(bounds, item.Count)
	}
	return bounds
}

// counts binds what each of tested is about.
func (w *walk) counts(paths *half) []plan.Var {
	count := func(n string) plan.Var {
		return paths.define(valueBinding(w.label+" count", expr.Operand{SQL: n, Type: schema.IntType}))
	}
	path := paths.binding(paths.path)
	counts := []plan.Var{count(sqlform.Call("cardinality", path.key))}
	for _, item := range counted(w.Rels) {
		var ways []string
		for i, backward := range []bool{false, true} {
			if w.goes(item.Type, backward, item.Dir) {
				ways = append(ways, strconv.Itoa(2*item.Type+i))
			}
		}
		counts = append(counts, count(sqlform.Fill("cardinality(filter($1, #w -> "+sqlform.In("#w", ways...)+"))",
			paths.binding(paths.ways).key)))
	}
	for _, item := range counted(w.Inner) {
		counts = append(counts, count(sqlform.Fill("cardinality(filter($1, #e -> #e[1] = $2))",
			innerEntities(path), strconv.Itoa(item.Type))))
	}
	return counts
}

func innerEntities(path binding) string {
	return sqlform.Fill("slice($1, 2, cardinality($1) - 2)", path.entities)
}
