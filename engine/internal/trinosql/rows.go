package trinosql

import (
	"cmp"
	"fmt"

	"striate/engine/internal/plan"
	"striate/internal/cluster/client"
	"striate/internal/slice"
	"striate/schema"
)

// Query is a statement, and how to read each of its rows.
type Query[T any] struct {
	SQL  string
	Read func(client.Row) (T, error)
	Work float64 // about how many rows the cluster will handle
}

// Handle is an entity or a relationship by its type and its key. The zero Handle is none.
type Handle struct {
	Type  int
	Bound bool
	Whole int64  // the key, if keys are numbers
	Text  string // if they are text
}

// Compare orders handles as the cluster does.
func (h Handle) Compare(other Handle) int {
	return cmp.Or(h.Type-other.Type, cmp.Compare(h.Whole, other.Whole), cmp.Compare(h.Text, other.Text))
}

// Key returns the key as a value.
func (h Handle) Key(t *schema.Type) schema.Value {
	if t.Kind == schema.String {
		return schema.NewString(h.Text)
	}
	return schema.NewInt(h.Whole)
}

// Row is a row of a listing before its entities and links are looked up.
type Row struct {
	Entities []Handle
	Links    [][][]Handle // for each link, its matches
	Values   [][]schema.Value
	Slots    []int // the reported tags or links that its one entity, relationship or path matched
	IsPath   bool
	Per      []Owner
}

// Owner is one part of what a calculated value belongs to.
type Owner struct {
	Label        string
	Entity, Link Handle
	Type         *schema.Type // of Value
	Value        schema.Value
}

// output is the columns of a statement's last selection.
type output struct {
	*relation
	columns []string
}

// record is a row being read. It keeps the first fault.
type record struct {
	client.Row
	err error
}

func (o *output) add(expression string) int {
	o.columns = append(o.columns, expression)
	return len(o.columns) - 1
}

func (c *compiler) readHandle(row client.Row, i int) Handle {
	switch {
	case row.IsNull(i + 1):
		return Handle{}
	case c.Tables.KeyType.Kind == schema.String:
		return Handle{Type: int(row.Int(i)), Bound: true, Text: row.Text(i + 1)}
	}
	return Handle{Type: int(row.Int(i)), Bound: true, Whole: row.Int(i + 1)}
}

func (o *output) handle(v plan.Var) func(*record) Handle {
	i := o.add(o.binding(v).typ)
	o.add(o.binding(v).key)
	return func(r *record) Handle { return o.readHandle(r.Row, i) }
}

func (r *record) value(row client.Row, i int, t *schema.Type) schema.Value {
	v, err := row.Value(i, t)
	r.err = cmp.Or(r.err, err)
	return v
}

func (o *output) value(v plan.Var) func(*record) schema.Value {
	b := o.binding(v)
	i := o.add(b.key)
	return func(r *record) schema.Value { return r.value(r.Row, i, b.value) }
}

// each reads the elements of an array, or a lone value as if it were the only one.
func each[T any](o *output, expression string, many bool, read func(*record, client.Row, int) T) func(*record) []T {
	i := o.add(expression)
	return func(r *record) []T {
		if !many {
			return []T{read(r, r.Row, i)}
		}
		parts := r.Parts(i)
		items := make([]T, parts.Len())
		for n := range items {
			items[n] = read(r, parts, n)
		}
		return items
	}
}

func (c *compiler) readPath(_ *record, row client.Row, i int) []Handle {
	parts := row.Parts(i)
	path := make([]Handle, parts.Len())
	for n := range path {
		path[n] = c.readHandle(parts.Parts(n), 0)
	}
	return path
}

func readSlot(_ *record, row client.Row, i int) int { return int(row.Int(i)) }

func readAll[T any](r *record, readers []func(*record) T) []T {
	return slice.Map(readers, func(read func(*record) T) T { return read(r) })
}

func queryOf[T any](o *output, tail string, read func(*record) T) (Query[T], error) {
	s := o.open()
	for i, column := range o.columns { // named anew, since ORDER BY cannot name what is selected twice
		s.columns = append(s.columns, fmt.Sprint(column, " AS c", i+1))
	}
	s.tail = tail
	text, err := o.finish(s)
	return Query[T]{text, func(row client.Row) (T, error) {
		r := record{Row: row}
		found := read(&r)
		return found, r.err
	}, o.work}, err
}
