package search

import (
	"slices"
	"sort"
	"strings"

	"striate/engine/internal/plan"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/store/graph"
	"striate/schema"
)

// Term compiles a term whose values may be kept after the graph has been closed.
func (w *Worker) Term(at ast.ID, t *plan.Term) func() schema.Value {
	read := w.value(at, t)
	return func() schema.Value { return detached(read()) }
}

// detached copies the text in a value, which may be a view of a snapshot.
func detached(v schema.Value) schema.Value {
	items := v.Items()
	switch {
	case v.Kind() == schema.String:
		return schema.NewString(strings.Clone(v.Text()))
	case !slices.ContainsFunc(items, holdsText):
		return v
	case v.Kind() == schema.Interval:
		return schema.NewInterval(detached(items[0]), detached(items[1]), v.Openness())
	}
	copies := make([]schema.Value, len(items))
	for i, item := range items {
		copies[i] = detached(item)
	}
	return schema.NewCollection(v.Kind(), copies)
}

func holdsText(v schema.Value) bool {
	return v.Kind() == schema.String || slices.ContainsFunc(v.Items(), holdsText)
}

// value compiles a term. at is the element that answers for a value that is too large.
func (w *Worker) value(at ast.ID, t *plan.Term) func() schema.Value {
	if t == nil {
		t = &plan.Term{}
	}
	read := w.term(at, t)
	if t.Kind == plan.Constant || len(t.Uses()) > 0 {
		return read
	}
	var value schema.Value
	known := false
	return func() schema.Value {
		if !known {
			value, known = read(), true
		}
		return value
	}
}

func (w *Worker) terms(at ast.ID, terms []*plan.Term) (readers []func() schema.Value) {
	for _, t := range terms {
		readers = append(readers, w.value(at, t))
	}
	return readers
}

func (w *Worker) term(at ast.ID, t *plan.Term) func() schema.Value {
	id := &w.IDs[t.Var]
	ifBound := func(read func() schema.Value) func() schema.Value {
		return func() schema.Value {
			if *id == Unbound {
				return schema.Value{}
			}
			return read()
		}
	}
	switch kind := w.kind(t.Var); {
	case t.Kind == plan.Identity && kind == plan.ValueVar:
		return ifBound(func() schema.Value { return w.values[t.Var] })
	case t.Kind == plan.Identity:
		return ifBound(func() schema.Value { return schema.NewInt(int64(*id)) })
	case t.Kind == plan.TypeOf && kind == plan.EntityVar:
		return ifBound(func() schema.Value { return schema.NewInt(int64(w.graph.EntityType(*id))) })
	case t.Kind == plan.TypeOf:
		return ifBound(func() schema.Value { return schema.NewInt(int64(w.graph.RelType(*id))) })
	case t.Kind == plan.Property:
		return property(w.columns(t), id)
	case t.Kind == plan.Now:
		return func() schema.Value { return w.now }
	case t.Kind == plan.Call:
		return w.call(at, t)
	case t.Kind == plan.Lookup:
		return w.lookup(t)
	case t.Kind == plan.Choice:
		return w.choice(at, t)
	default:
		return func() schema.Value { return t.Value }
	}
}

// column is a property of one type.
type column struct {
	*graph.Column
	rows graph.Span
}

// types returns the types that an entity or relationship variable may take.
func (r *Run) types(v plan.Var) []int {
	if types := r.plan.Vars[v].Types; types != nil {
		return types
	}
	var types []int
	if r.kind(v) == plan.RelVar {
		for _, t := range r.graph.Schema.RelationshipTypes {
			types = append(types, t.Number)
		}
		return types
	}
	for _, t := range r.graph.Schema.EntityTypes {
		types = append(types, t.Number)
	}
	return append(types, schema.NullEntity)
}

func (r *Run) columns(t *plan.Term) (columns []column) {
	for _, number := range r.types(t.Var) {
		var c column
		if r.kind(t.Var) == plan.EntityVar {
			c = column{r.graph.EntityColumn(number, t.Property.Name), r.graph.Entities(number)}
		} else {
			c = column{r.graph.RelColumn(number, t.Property.Name), r.graph.Rels(number)}
		}
		for _, field := range t.Property.Fields {
			if c.Column != nil && field < len(c.Fields) {
				c.Column = c.Fields[field]
			}
		}
		if c.Column != nil && datatype.Same(c.Type, t.Property.Type) && c.rows.Len() > 0 {
			columns = append(columns, c)
		}
	}
	return columns
}

func property(columns []column, id *uint32) func() schema.Value {
	if len(columns) == 1 {
		c, kind := columns[0], columns[0].Type.Kind
		switch {
		case isWhole(kind):
			return func() schema.Value {
				if c.rows.Has(*id) {
					if n, ok := c.Whole(*id - c.rows.Lo); ok {
						return schema.NewWhole(kind, n)
					}
				}
				return schema.Value{}
			}
		case kind == schema.Float:
			return func() schema.Value {
				if c.rows.Has(*id) {
					if f, ok := c.Float(*id - c.rows.Lo); ok {
						return schema.NewFloat(f)
					}
				}
				return schema.Value{}
			}
		}
	}
	return func() schema.Value { // types come in the order of their rows
		i := sort.Search(len(columns), func(i int) bool { return *id < columns[i].rows.Hi })
		if i < len(columns) && columns[i].rows.Has(*id) {
			return columns[i].View(*id - columns[i].rows.Lo)
		}
		return schema.Value{}
	}
}

func isWhole(kind schema.Kind) bool {
	return kind == schema.Int || schema.Date <= kind && kind <= schema.Categorical
}

func (w *Worker) call(at ast.ID, t *plan.Term) func() schema.Value {
	readers, args, apply := w.terms(at, t.Args), make([]schema.Value, len(t.Args)), t.Function.Evaluator()
	return func() schema.Value {
		for i, read := range readers {
			args[i] = read()
		}
		value, err := apply(args)
		if err != nil {
			exceed(at, err.Error())
		}
		if items := len(value.Items()); items > 2 {
			w.spendAt(at, items)
		}
		return value
	}
}

func (w *Worker) choice(at ast.ID, t *plan.Term) func() schema.Value {
	readers := w.terms(at, t.Args)
	return func() schema.Value {
		for i, guard := range t.Guards {
			if w.IDs[guard] != Unbound {
				return readers[i]()
			}
		}
		return schema.Value{}
	}
}

// cachedValue compiles a term that is read far more often than the entities and relationships that it reads change.
func (w *Worker) cachedValue(at ast.ID, t *plan.Term) func() schema.Value {
	read, uses := w.value(at, t), t.Uses()
	if len(uses) != 1 || !w.isEntityOrRel(uses[0]) || !w.may(CachedValue) {
		return read
	}
	id, last, known := &w.IDs[uses[0]], Unbound, false
	var value schema.Value
	return func() schema.Value {
		if !known || *id != last {
			value, last, known = read(), *id, true
		}
		return value
	}
}
