package engine

import (
	"context"
	"slices"
	"strings"

	"striate/engine/internal/listing"
	"striate/engine/internal/paging"
	"striate/engine/internal/summary"
	"striate/internal/answer/cell"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/schema"
)

// embeddedTable is a view of an answer of the embedded source.
type embeddedTable struct {
	answer *embeddedAnswer
	view   View
	pager  *paging.Pager
}

func (a *embeddedAnswer) Rows(ctx context.Context, view View) (Table, error) {
	return reading(ctx, a.source, func() (Table, error) {
		rows, whole, err := a.filtered(ctx, view)
		if err != nil {
			return nil, err
		}
		if view.Sort != nil {
			rows = paging.Sort(rows, whole, a.sortKeys(view.Listing, *view.Sort), view.Descending)
		}
		return &embeddedTable{a, view, paging.NewPager(rows)}, nil
	})
}

func (t *embeddedTable) Count(ctx context.Context) (int64, error) {
	return reading(ctx, t.answer.source, func() (int64, error) { return t.pager.Count(ctx) })
}

func (t *embeddedTable) Page(ctx context.Context, from int64, n int) ([]Row, error) {
	return reading(ctx, t.answer.source, func() ([]Row, error) {
		listed, err := t.pager.Page(ctx, max(from, 0), n)
		if len(listed) == 0 {
			return nil, err
		}
		lookup, width := t.answer.newLookup(t.view), len(listed[0].Entities)
		rows, entities := make([]Row, len(listed)), make([]Entity, width*len(listed))
		for i, row := range listed {
			rows[i].Entities, entities = entities[:0:width], entities[width:]
			lookup.fill(&rows[i], row)
		}
		return rows, nil
	})
}

func (t *embeddedTable) Release() { t.pager.Release() }

// filtered returns the rows that pass a view's filter, and those of its whole listing.
func (a *embeddedAnswer) filtered(ctx context.Context, view View) (rows, whole listing.Rows, err error) {
	f := view.Filter
	var meets func([]schema.Value) bool
	err = view.check(a.Reported())
	if err == nil && f.On != nil {
		meets, err = cell.Comparison(a.source.graph.Schema, f.On.Type, f.Op, f.Right)
	}
	if err == nil {
		whole, err = a.listed(ctx, view.Listing)
	}
	if err != nil || f.On == nil && f.Element == 0 && len(f.Words) == 0 {
		return whole, whole, err
	}
	return paging.Filter(whole, func() paging.Test {
		var tests []paging.Test
		if f.Element != 0 {
			tests = append(tests, func(row *listing.Row) bool { return slices.Contains(row.Elements, f.Element) })
		}
		if f.On != nil {
			read := a.cellReader(view.Listing, *f.On)
			tests = append(tests, func(row *listing.Row) bool { return meets(read(row)) })
		}
		if len(f.Words) > 0 {
			tests = append(tests, a.wordsTest(view))
		}
		return func(row *listing.Row) bool {
			return !slices.ContainsFunc(tests, func(passes paging.Test) bool { return !passes(row) })
		}
	}), whole, nil
}

// cellReader reads one column, looking up nothing else. It reuses its memory, so it is for one goroutine.
func (a *embeddedAnswer) cellReader(l Listing, c Column) func(*listing.Row) []schema.Value {
	lookup, read := a.newLookup(View{Listing: l, Columns: []Column{c}}), c.Reader(a.checked)
	lookup.onlyColumns = true
	var row Row
	var values []schema.Value
	return func(listed *listing.Row) []schema.Value {
		lookup.fill(&row, listed)
		values = read(values[:0], &row)
		return values
	}
}

func (a *embeddedAnswer) wordsTest(view View) paging.Test {
	lookup, words := a.newLookup(View{Listing: view.Listing, Columns: view.Filter.In}), cell.NewWords(view.Filter.Words)
	var readers []reader
	for _, c := range view.Filter.In {
		readers = append(readers, c.Reader(a.checked))
	}
	var row Row
	var values []schema.Value
	return func(listed *listing.Row) bool {
		lookup.fill(&row, listed)
		words.Reset()
		for i, read := range readers {
			values = read(values[:0], &row)
			if words.Find(view.Filter.In[i].Type, values) {
				return true
			}
		}
		return false
	}
}

func (a *embeddedAnswer) sortKeys(l Listing, by Column) func(*listing.Row) []schema.Value {
	read := a.cellReader(l, by)
	return func(row *listing.Row) []schema.Value {
		keys := read(row)
		for i, v := range keys {
			if v.Kind() == schema.String || v.Kind() == schema.Categorical && !by.Type.Ordinal {
				keys[i] = schema.NewString(strings.ToLower(valuetext.Spell(by.Type, v)))
			}
		}
		return keys
	}
}

func (a *embeddedAnswer) Summary(ctx context.Context, view View, of Column) (Summary, error) {
	return reading(ctx, a.source, func() (Summary, error) {
		view.Columns = []Column{of}
		rows, _, err := a.filtered(ctx, view)
		if err != nil {
			return Summary{}, err
		}
		read, count := a.cellReader(view.Listing, of), int64(0)
		made, err := summary.Of(of.Type, func(add summary.Add) error {
			count = 0
			return listing.Each(ctx, rows, func(row *listing.Row) error {
				count++
				for _, v := range read(row) {
					if err := add(v, namedBy(of, row)); err != nil {
						return err
					}
				}
				return nil
			})
		})
		s := Summary{count, nil, made.Nulls, made.NotFinite, made.Others, made.OtherValues}
		for _, b := range made.Buckets {
			s.Buckets = append(s.Buckets, Bucket{b.Low, b.High, b.Open, a.source.named(b.Entity), b.Count})
		}
		return s, err
	})
}

// namedBy is Column.Entity in dense numbers.
func namedBy(c Column, row *listing.Row) graph.Entity {
	for _, o := range row.Per {
		if o.Label == c.Owner {
			return o.Entity
		}
	}
	if c.Field == FieldName && !c.Link && c.Owner == "" {
		return row.Entities[c.Index]
	}
	return graph.NoEntity
}
