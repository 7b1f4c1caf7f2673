package engine

import (
	"context"
	"fmt"
	"slices"

	"striate/engine/internal/summary"
	"striate/engine/internal/trinosql"
	"striate/internal/answer/cell"
	"striate/internal/answer/outline"
	"striate/internal/engineapi"
	"striate/internal/lang/check"
	"striate/schema"
)

func (a *clusterAnswer) viewOf(view View) (*trinosql.View, error) {
	if err := view.check(a.Reported()); err != nil {
		return nil, err
	}
	if view.Listing < Matches || view.Listing > Totals {
		return nil, fmt.Errorf("there is no listing %d", view.Listing)
	}
	v, f, s := listingOf(a.report, a.Reported(), view.Listing), view.Filter, a.report.Schema
	v.ReadsLinks = view.Whole || slices.ContainsFunc(view.Columns, func(c Column) bool { return c.Link })
	v.Element, v.Words, v.Descending = f.Element, f.Words, view.Descending
	v.On, v.Sort = lowerColumn(s, f.On), lowerColumn(s, view.Sort)
	for _, c := range f.In {
		v.In = append(v.In, *lowerColumn(s, &c))
	}
	for i, value := range a.lowering.Plan.Values {
		if len(value.Owners) == 0 || outline.IsAggregation(a.report, value.Tag) {
			v.Totals = append(v.Totals, i)
		}
	}
	var err error
	if f.On != nil {
		v.Constraint, err = cell.Constraint(s, f.On.Type, f.Op, f.Right)
	}
	return v, err
}

// listingOf is the view of a whole listing in its own order.
func listingOf(report *check.Report, reported Reported, l Listing) *trinosql.View {
	v := &trinosql.View{Listing: engineapi.Listing(l), Elements: reported.Links}
	if l == Entities {
		v.Elements = nil
		for _, tag := range reported.Tags {
			v.Elements = append(v.Elements, outline.Entity(report, tag).Element.ID)
		}
	}
	for _, element := range v.Elements {
		v.Labels = append(v.Labels, outline.Label(report, report.Elements[element]))
	}
	return v
}

func lowerColumn(s *schema.Schema, c *Column) *trinosql.Column {
	if c == nil {
		return nil
	}
	lowered := &trinosql.Column{
		Field: engineapi.Field(c.Field), Link: c.Link, Index: c.Index, Owner: c.Owner, Type: c.Type,
		Places: map[int][]int{},
	}
	for _, p := range placesOf(s, c.Properties) {
		lowered.Places[p.typeNumber] = p.indexes
	}
	return lowered
}

func (a *clusterAnswer) Summary(ctx context.Context, view View, of Column) (Summary, error) {
	view.Columns = []Column{of}
	v, err := a.viewOf(view)
	if err != nil {
		return Summary{}, err
	}
	column := lowerColumn(a.report.Schema, &of)
	spreads, err := fetch[trinosql.Spread](ctx, a)(a.sql(ctx).Spread(v, column))
	if err != nil {
		return Summary{}, err
	}
	spread, binnable := spreads[0], summary.Binnable(of.Type)
	s := Summary{Rows: spread.Rows, Nulls: spread.Nulls}
	switch {
	case spread.Values == 0:
	case binnable && spread.Distinct > summary.FewValues:
		s.NotFinite = spread.NotFinite
		s.Buckets, err = a.histogram(ctx, v, column, summary.Bins(spread.Least, spread.Most))
	default:
		s.Buckets, err = a.frequencies(ctx, v, column, binnable || of.Type.Ordinal)
		s.Others, s.OtherValues = spread.Values, spread.Distinct-int64(len(s.Buckets))
		for _, b := range s.Buckets {
			s.Others -= b.Count
		}
	}
	return s, err
}

func (a *clusterAnswer) histogram(
	ctx context.Context, v *trinosql.View, of *trinosql.Column, bins []summary.Bucket,
) (buckets []Bucket, _ error) {
	edges := []schema.Value{bins[0].Low}
	for _, bin := range bins {
		edges = append(edges, bin.High)
	}
	counts, err := fetch[[]int64](ctx, a)(a.sql(ctx).Bins(v, of, edges))
	if err != nil {
		return nil, err
	}
	for i, bin := range bins {
		buckets = append(buckets, Bucket{Low: bin.Low, High: bin.High, Open: bin.Open, Count: counts[0][i]})
	}
	return buckets, nil
}

func (a *clusterAnswer) frequencies(
	ctx context.Context, v *trinosql.View, of *trinosql.Column, inOrder bool,
) (buckets []Bucket, _ error) {
	found, err := fetch[trinosql.Frequency](ctx, a)(a.sql(ctx).Frequencies(v, of, inOrder, summary.MostBuckets))
	if err != nil {
		return nil, err
	}
	var named trinosql.Row
	for _, f := range found {
		named.Entities = append(named.Entities, f.Entity)
	}
	known, err := a.lookUp(ctx, []trinosql.Row{named}, false, false)
	if err != nil {
		return nil, err
	}
	for _, f := range found {
		buckets = append(buckets, Bucket{Low: f.Value, High: f.Value, Entity: known.named(f.Entity), Count: f.Count})
	}
	return buckets, nil
}
