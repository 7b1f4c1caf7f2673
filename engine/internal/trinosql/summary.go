package trinosql

import (
	"fmt"
	"strings"

	"striate/engine/internal/plan"
	"striate/internal/cluster/sqlform"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Spread is the figures of a column that say how to chart it.
type Spread struct {
	Rows, Nulls, Values, Distinct, NotFinite int64
	Least, Most                              schema.Value // of the finite values, if they are numbers or times
}

// Frequency is how often a value occurs, or the values of one bin.
type Frequency struct {
	Value  schema.Value
	Entity Handle // that the value names
	Count  int64
}

// column is the values of a column, each in a row of its own.
type column struct {
	*output
	value, named plan.Var
	place        string // null in a row whose cell has no value
}

func (l *Lowering) column(v *View, of *Column) column {
	s := l.compiler().sheet(v, false, of)
	own := s.cell(of)
	c := column{output: &output{relation: s.relation}}
	own.SQL, c.place = s.enumerate(own.array(), "cell", "value")
	named := ofHandle(plan.EntityVar, "named", sqlform.Call("ROW", "0", null(l.Tables.KeyType)), nil)
	if own.named != "" {
		named = ofHandle(plan.EntityVar, "named", own.named, s.entityTypes())
	}
	c.value, c.named = s.define(valueBinding("cell", own.Operand)), s.define(named)
	return c
}

func (c column) finite() string {
	b := c.binding(c.value)
	if b.value.Kind == schema.Float {
		return sqlform.Call("is_finite", b.key)
	}
	return sqlform.Known(b.key)
}

// Spread counts a column's values over a view's rows.
func (l *Lowering) Spread(v *View, of *Column) (Query[Spread], error) {
	c := l.column(v, of)
	b, named := c.binding(c.value), c.binding(c.named)
	told := sqlform.If(b.bound(), sqlform.Call("ROW", b.key, named.typ, named.key))
	c.columns = []string{
		"count_if(coalesce(" + c.place + ", 1) = 1)", "count_if(" + c.place + " > 0 AND " + b.key + " IS NULL)",
		"count(" + b.key + ")", "count(DISTINCT " + told + ")",
		"count_if(NOT (" + c.finite() + ") AND " + b.bound() + ")",
	}
	bound := func(function string) func(*record) schema.Value {
		value := expr.Operand{SQL: null(b.value), Type: b.value}
		if b.value.Ordered() {
			value.SQL = sqlform.Call(function, sqlform.If(c.finite(), b.key))
		}
		return c.output.value(c.define(valueBinding(function, value)))
	}
	least, most := bound("min"), bound("max")
	return queryOf(c.output, "", func(r *record) Spread {
		return Spread{r.Int(0), r.Int(1), r.Int(2), r.Int(3), r.Int(4), least(r), most(r)}
	})
}

// Frequencies counts the first n values of a column one by one: in their own order, or else the commonest first.
func (l *Lowering) Frequencies(v *View, of *Column, inOrder bool, n int) (Query[Frequency], error) {
	c := l.column(v, of)
	by := plan.NewVars(c.value, c.named)
	c.filter(c.binding(c.value).bound())
	c.plainColumns(by)
	s := c.open()
	s.grouped = true
	count := c.compiler.add(s, "count(*)", "cell", "count")
	c.keep(by, s)
	c.close(s, "counted", "")
	order := c.orderOf([]plan.Var{c.value, c.named})
	if !inOrder {
		order = append([]string{count + " DESC"}, order...)
	}
	value, named, i := c.output.value(c.value), c.handle(c.named), c.add(count)
	return queryOf(c.output, window(order, 0, n), func(r *record) Frequency {
		return Frequency{value(r), named(r), r.Int(i)}
	})
}

// Bins counts a column's finite values from each of some edges to the next. The last bin holds its upper edge too.
func (l *Lowering) Bins(v *View, of *Column, edges []schema.Value) (Query[[]int64], error) {
	c := l.column(v, of)
	b := c.binding(c.value)
	c.filter(c.finite())
	for i, low := range edges[:len(edges)-1] {
		within := []string{b.key + " >= " + sqltext.Literal(b.value, low)}
		if i < len(edges)-2 {
			within = append(within, b.key+" < "+sqltext.Literal(b.value, edges[i+1]))
		}
		c.add(fmt.Sprintf("count_if(%s)", strings.Join(within, " AND ")))
	}
	return queryOf(c.output, "", func(r *record) (counts []int64) {
		for i := range r.Len() {
			counts = append(counts, r.Int(i))
		}
		return counts
	})
}
