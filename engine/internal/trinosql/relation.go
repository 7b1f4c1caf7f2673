package trinosql

import (
	"fmt"
	"maps"
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
)

// relation is some rows, as the FROM and WHERE of a selection that is not yet written.
//
// It stands for a set: the same binding may come in several rows, and what reads it must not count them.
type relation struct {
	*compiler
	from     string
	compound bool // from is more than one name
	filters  []string
	bound    map[plan.Var]binding

	// Unless it repeats, no two rows agree on the whole grain.
	grain   plan.Vars
	repeats bool
	ends    map[plan.Var]plan.Vars // the entities that a relationship leaves no choice of

	rows, work float64 // estimates: of its rows, and of all that were made on the way
	scans      int

	applied   []plan.Factor     // those that have made the rows
	outcomes  []*plan.Aggregate // those computed on these very rows
	conjuncts []plan.Factor     // those that any row which counts will have passed, here or in a scope around

	steppedAlong map[string]pathStep // by the path's column

	nested *relation // while a condition on both is written
	local  plan.Vars // what nested declares
}

// joined is a step as one side of a join.
type joined struct {
	name  string
	rows  float64
	scans int
}

func (c *compiler) newRelation() *relation {
	return &relation{compiler: c, bound: map[plan.Var]binding{}, ends: map[plan.Var]plan.Vars{}, rows: 1}
}

func (r *relation) holder(v plan.Var) *relation {
	if r.local.Has(v) {
		return r.nested
	}
	return r
}

func (r *relation) has(v plan.Var) bool {
	_, ok := r.bound[v]
	return ok
}

func (r *relation) boundVars() plan.Vars { return plan.NewVars(slices.Collect(maps.Keys(r.bound))...) }

func (r *relation) binding(v plan.Var) binding {
	if v == plan.Always {
		return binding{key: sqlform.True}
	}
	b, ok := r.holder(v).bound[v]
	if !ok {
		r.refuse(fmt.Errorf("read %s where it is needed here", r.vars[v].Name))
		return binding{kind: plan.FlagVar, key: "NULL", value: datatype.Null, nullable: true}
	}
	return b
}

// define binds a variable of the lowering's own.
func (r *relation) define(b binding) plan.Var {
	v := r.newVar(b.kind, b.name)
	r.bound[v] = b
	return v
}

func (r *relation) filter(conditions ...string) { r.filters = append(r.filters, conditions...) }

// open starts a selection of the rows, which close makes the rows from then on.
func (r *relation) open(columns ...string) *selection {
	if r.from == "" && slices.Contains(columns, "*") {
		r.settle()
	}
	return &selection{columns: columns, from: r.from, where: r.filters}
}

func (r *relation) close(s *selection, kind, remark string) {
	r.from, r.compound, r.filters = r.addStep(kind, remark, s).name, false, nil
}

// settle makes the rows one step.
func (r *relation) settle() joined {
	if r.from == "" {
		r.close(r.open("true AS "+r.name("one", "row")), "rows", "")
	} else if r.compound || len(r.filters) > 0 {
		r.close(r.open("*"), "rows", "")
	}
	return joined{r.from, r.rows, r.scans}
}

// extend adds a column, such as a window's, that later conditions can read.
func (r *relation) extend(expression, owner, part string) string {
	s := r.open("*")
	name := r.add(s, expression, owner, part)
	r.close(s, "window", "")
	return name
}

// join puts the smaller side on the right, which Trino holds in memory when it has no statistics to go by.
func (r *relation) join(other joined, left bool, on string) {
	r.scans += other.scans
	r.work += other.rows
	if r.scans > mostScans {
		r.refuse(fmt.Errorf("read tables more than %d times in one query, as this part would", mostScans))
	}
	if r.from == "" && !left {
		r.from = other.name
		r.filter(on)
		return
	}
	swap := other.rows > 2*r.rows
	if r.from == "" || swap && r.compound {
		r.settle()
	}
	first, second, kind := r.from, other.name, "JOIN"
	if swap {
		first, second = second, first
	}
	switch {
	case left && swap:
		kind = "RIGHT JOIN"
	case left:
		kind = "LEFT JOIN"
	case on == sqlform.True:
		r.from, r.compound = first+"\nCROSS JOIN "+second, true
		return
	}
	r.from, r.compound = first+"\n"+kind+" "+second+" ON "+on, true
}

// unnest gives each row once for each element of an array, and returns the element's column. That is null in a row
// that has none, if those are kept. The elements must not be rows, which Trino would take apart.
func (r *relation) unnest(array string, keep bool, owner, part string) string {
	element := r.name(owner, part)
	r.joinArray(fmt.Sprintf("UNNEST(%s) AS %s (%s)", array, r.name(owner, "each"), element), keep)
	return element
}

// unnestAny is unnest for elements of any type. Each is put in a row, for Trino to take out again.
func (r *relation) unnestAny(array string, keep bool, owner, part string) string {
	return r.unnest(inRows(array), keep, owner, part)
}

func inRows(array string) string { return sqlform.Fill("transform($1, #x -> ROW(#x))", array) }

// enumerate is unnestAny that keeps every row, and gives each element's place too, counted from 1.
func (r *relation) enumerate(array, owner, part string) (element, place string) {
	element, place = r.name(owner, part), r.name(owner, "place")
	r.joinArray(fmt.Sprintf("UNNEST(%s) WITH ORDINALITY AS %s (%s, %s)", inRows(array), r.name(owner, "each"), element,
		place), true)
	return element, place
}

func (r *relation) joinArray(elements string, keep bool) {
	if r.from == "" {
		r.settle()
	}
	if keep {
		r.from += "\nLEFT JOIN " + elements + " ON true"
	} else {
		r.from += "\nCROSS JOIN " + elements
	}
	r.compound = true
}

// determined adds to some variables those that they leave no choice of.
func (r *relation) determined(vars plan.Vars) plan.Vars {
	for _, v := range vars {
		vars = vars.With(r.ends[v]...)
	}
	return vars
}

// uniqueOn reports whether no two rows agree on some variables.
func (r *relation) uniqueOn(vars plan.Vars) bool {
	return !r.repeats && r.grain.Within(r.determined(vars))
}

// distinctRows estimates how many bindings some variables have.
func (r *relation) distinctRows(vars plan.Vars) float64 {
	n := 1.0
	for _, v := range vars {
		switch b := r.bound[v]; {
		case b.concrete != nil || b.kind == plan.FlagVar:
		case b.kind == plan.EntityVar:
			n *= r.population(b.types)
		default:
			return r.rows
		}
	}
	return min(n, r.rows)
}

// keep lets go of all but some variables, which a selection passes on.
func (r *relation) keep(vars plan.Vars, s *selection) {
	kept := map[plan.Var]binding{}
	for _, v := range vars {
		kept[v] = r.carry(r.binding(v), s)
	}
	r.bound = kept
}

// project leaves one row for each binding of some variables.
func (r *relation) project(vars plan.Vars, kind, remark string) *selection {
	return r.projectAs(r.open(), vars, kind, remark)
}

func (r *relation) projectAs(s *selection, vars plan.Vars, kind, remark string) *selection {
	s.distinct = !r.uniqueOn(vars)
	if s.distinct {
		r.grain, r.repeats, r.rows = vars, false, r.distinctRows(vars)
	}
	r.keep(vars, s)
	r.close(s, kind, remark)
	return s
}

// fork reads the rows a second time, under new names, for the distinct bindings of some variables.
func (r *relation) fork(vars plan.Vars, remark string) *relation {
	r.settle()
	fork := *r
	fork.applied, fork.ends = slices.Clone(r.applied), maps.Clone(r.ends)
	s := fork.open()
	s.renames = true
	fork.projectAs(s, vars, "given", remark)
	return &fork
}

func remarkOn(element ast.ID, what string) string {
	return fmt.Sprintf("element %d: %s", element, what)
}

// finish prints a selection of the rows.
func (r *relation) finish(s *selection) (string, error) {
	text := r.print(s)
	if len(text) > mostLength {
		r.at = r.longest.element
		r.refuse(fmt.Errorf("take a query of more than %d characters: shorten the list or the set", mostLength))
	}
	return text, r.err
}
