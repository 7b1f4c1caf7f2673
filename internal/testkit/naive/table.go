package naive

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/lang/valuetext"
	"striate/schema"
)

// table is all the rows of a view.
type table []engine.Row

func (t table) Count(context.Context) (int64, error) { return int64(len(t)), nil }

func (t table) Page(ctx context.Context, from int64, n int) ([]engine.Row, error) {
	return window(t, from, n), ctx.Err()
}

func (table) Release() {}

func (a *answer) Rows(_ context.Context, view engine.View) (engine.Table, error) {
	rows, err := a.filtered(view)
	if view.Sort != nil {
		key := a.sortKey(*view.Sort, view.Descending)
		slices.SortStableFunc(rows, func(x, y engine.Row) int { return compare(key(&x), key(&y), view.Descending) })
	}
	return rows, err
}

func (a *answer) filtered(view engine.View) (table, error) {
	rows, f := a.list(view.Listing), view.Filter
	keep := func(passes func(*engine.Row) bool) {
		rows = slices.DeleteFunc(rows, func(row engine.Row) bool { return !passes(&row) })
	}
	if f.Element != 0 {
		keep(func(row *engine.Row) bool { return slices.Contains(row.Elements, f.Element) })
	}
	if f.On != nil {
		meets, err := cell.Comparison(a.report.Schema, f.On.Type, f.Op, f.Right)
		if err != nil {
			return nil, err
		}
		keep(func(row *engine.Row) bool { return meets(f.On.Reader(a.checked)(nil, row)) })
	}
	for _, word := range f.Words {
		keep(func(row *engine.Row) bool {
			return slices.ContainsFunc(f.In, func(c engine.Column) bool {
				text := cell.Join(c.Type, c.Reader(a.checked)(nil, row), cell.Show)
				return strings.Contains(strings.ToLower(text), strings.ToLower(word))
			})
		})
	}
	return rows, nil
}

func compare(x, y schema.Value, descending bool) int {
	if descending || x.IsNull() || y.IsNull() {
		return schema.Compare(y, x)
	}
	return schema.Compare(x, y)
}

func (a *answer) sortKey(by engine.Column, descending bool) func(*engine.Row) schema.Value {
	read := by.Reader(a.checked)
	return func(row *engine.Row) (first schema.Value) {
		for _, v := range read(nil, row) {
			if v.Kind() == schema.String || v.Kind() == schema.Categorical && !by.Type.Ordinal {
				v = schema.NewString(strings.ToLower(valuetext.Spell(by.Type, v)))
			}
			if compare(v, first, descending) < 0 {
				first = v
			}
		}
		return first
	}
}

// Summary gives every value a bucket, however many there are.
func (a *answer) Summary(_ context.Context, view engine.View, of engine.Column) (engine.Summary, error) {
	rows, err := a.filtered(view)
	s := engine.Summary{Rows: int64(len(rows))}
	for _, row := range rows {
		for _, v := range of.Reader(a.checked)(nil, &row) {
			add(&s, v, of.Entity(&row))
		}
	}
	slices.SortStableFunc(s.Buckets, func(x, y engine.Bucket) int {
		if of.Type.Ordered() && of.Type.Kind != schema.String {
			return schema.Compare(x.Low, y.Low)
		}
		return cmp.Or(cmp.Compare(y.Count, x.Count), schema.Compare(x.Low, y.Low))
	})
	return s, err
}

func add(s *engine.Summary, v schema.Value, e engine.Entity) {
	holds := func(b engine.Bucket) bool { return schema.Equal(b.Low, v) && b.Entity.Ref == e.Ref }
	i := slices.IndexFunc(s.Buckets, holds)
	switch {
	case v.IsNull():
		s.Nulls++
	case i < 0:
		s.Buckets = append(s.Buckets, engine.Bucket{Low: v, High: v, Entity: e, Count: 1})
	default:
		s.Buckets[i].Count++
	}
}
