package sets

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/attach"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/internal/lang/valuetext"
	"striate/pattern"
	"striate/schema"
)

// finder looks up the items of a list.
type finder struct {
	ctx     context.Context
	source  engine.Source
	options engine.Options
}

// way is what one way of looking them up found.
type way struct {
	by    string
	found [][]engine.Entity // beside the items
}

func (w way) count() (n int) {
	for _, entities := range w.found {
		n += min(len(entities), 1)
	}
	return n
}

const byTypeAndID = "type and id"

// inEveryWay returns the ways that find anything.
func (f finder) inEveryWay(c column) ([]way, error) {
	s := f.source.Catalog().Schema
	if c.types != nil {
		w, err := f.byRef(byTypeAndID, c.items, func(i int) engine.Ref {
			return attach.Key{Type: c.types[i], ID: c.items[i]}.Ref(s)
		})
		if err != nil || w.count() > 0 {
			return []way{w}, err
		}
	}
	ways, err := f.byID(c.items)
	if err != nil {
		return nil, err
	}
	for _, t := range s.EntityTypes {
		for _, p := range t.Properties {
			if p.Attached != "" || p.Type.Kind != schema.String && p.Type.Kind != schema.Int {
				continue
			}
			w, err := f.byValue(t, p, c.items)
			if err != nil {
				return nil, err
			}
			ways = append(ways, w)
		}
	}
	if !slices.ContainsFunc(ways, func(w way) bool { return w.count() == len(c.items) }) {
		w, err := f.byName(c.items)
		if err != nil {
			return nil, err
		}
		// A name is also found by an id or a value, which says more.
		if !slices.ContainsFunc(ways, func(other way) bool {
			return slices.EqualFunc(w.found, other.found, sameRefs)
		}) {
			ways = append(ways, w)
		}
	}
	return slices.DeleteFunc(ways, func(w way) bool { return w.count() == 0 }), nil
}

func sameRefs(a, b []engine.Entity) bool {
	return slices.EqualFunc(a, b, func(x, y engine.Entity) bool { return x.Ref == y.Ref })
}

func (f finder) byRef(by string, items []string, refOf func(int) engine.Ref) (way, error) {
	refs := make([]engine.Ref, len(items))
	for i := range refs {
		refs[i] = refOf(i)
	}
	w := way{by, make([][]engine.Entity, len(items))}
	entities, err := attach.Named(f.ctx, f.source, refs)
	for i, e := range entities {
		if e.ID != "" {
			w.found[i] = entities[i : i+1 : i+1]
		}
	}
	return w, err
}

// byID tries each type, and all together if that finds more than any one.
func (f finder) byID(items []string) (ways []way, _ error) {
	together, most := way{"id of any type", make([][]engine.Entity, len(items))}, 0
	for _, t := range f.source.Catalog().Schema.EntityTypes {
		w, err := f.byRef(t.Label()+" id", items, func(i int) engine.Ref {
			return engine.Ref{Type: t.Number, ID: items[i]}
		})
		if err != nil {
			return nil, err
		}
		for i, entities := range w.found {
			together.found[i] = append(together.found[i], entities...)
		}
		ways, most = append(ways, w), max(most, w.count())
	}
	if together.count() > most {
		ways = append(ways, together)
	}
	return ways, nil
}

// byValue finds the entities that have an item, exactly, for a property.
func (f finder) byValue(t *schema.EntityType, p schema.Property, items []string) (way, error) {
	w, property := way{by: t.Label() + " " + p.Label()}, engine.Property{Type: t.Number, Path: []string{p.Name}}
	values, places := []schema.Value{}, map[string][]int{}
	for i, item := range items {
		if v, err := valuetext.Parse(p.Type, item); err == nil && !v.IsNull() {
			spelt := valuetext.Spell(p.Type, v)
			values, places[spelt] = append(values, v), append(places[spelt], i)
		}
	}
	if len(values) == 0 {
		return w, nil
	}
	held, err := f.source.Holds(f.ctx, property, values)
	if err != nil || !slices.Contains(held, true) {
		return w, err
	}
	list, _ := expr.Literal(schema.Of(schema.Set, p.Type), schema.NewCollection(schema.Set, values))
	tree := &ast.Pattern{Elements: []ast.Element{
		{Kind: ast.Start, Next: []ast.ID{1}},
		{ID: 1, Kind: ast.Typed, Tag: "A", Type: &ast.TypeRef{Number: t.Number}, Next: []ast.ID{2}},
		{ID: 2, Kind: ast.EExpr, ValueTag: 1, Expr: expr.Name(p.Name),
			Con: &ast.Constraint{Op: operator.In, Expr: list}},
	}}
	checked := pattern.Check(pattern.Pattern(ast.Seal(tree)), f.source.Catalog().Schema)
	answer, err := f.source.Match(f.ctx, checked, f.options)
	if err != nil {
		return w, err
	}
	w.found = make([][]engine.Entity, len(items))
	at, view := schema.PropertyNamed(t.Properties, p.Name), engine.View{Listing: engine.Entities, Whole: true}
	more, err := sheet.Each(f.ctx, answer, view, int64(mostEach*len(items)), func(row *engine.Row) error {
		e := row.Entities[0]
		for _, i := range places[valuetext.Spell(p.Type, e.Properties[at])] {
			w.found[i] = append(w.found[i], engine.Entity{Ref: e.Ref, Name: e.Name})
		}
		return nil
	})
	if more {
		w.found = nil
	}
	return w, err
}

// mostEach is how many entities an item may stand for on average. With more it names a class, and not who is meant.
const mostEach = 100

// mostNames bounds the searches of all names, which are made one by one.
const mostNames = 1000

// byName finds whole names, in any case and with or without accents.
func (f finder) byName(items []string) (way, error) {
	w := way{"name", make([][]engine.Entity, len(items))}
	if len(items) > mostNames {
		return w, nil
	}
	for i, item := range items {
		for limit := 2; ; limit *= 8 {
			found, err := f.source.Names(f.ctx, item, nil, limit)
			if err != nil {
				return w, err
			}
			w.found[i] = nil
			for _, e := range found {
				if e.Exact {
					w.found[i] = append(w.found[i], e.Entity)
				}
			}
			if len(w.found[i]) < limit {
				break
			}
		}
	}
	return w, nil
}
