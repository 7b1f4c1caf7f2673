package results

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

const (
	fewValues    = 12        // up to this many numbers or times get a bar each
	mostBars     = 100       // of a frequency chart; the rarer values share one
	mostDistinct = 2_000_000 // values that a frequency chart tells apart
)

// Chart is how a column's values are spread over the rows.
type Chart struct {
	Column *Column
	At     ast.ID // the element whose values these are
	Rows   int64
	Bars   []Bar
}

// Bar is a value, a range of values or an entity, and how often it occurs.
type Bar struct {
	Label  string // unescaped
	Count  int64
	Range  graph.Range  // with equal ends for one value, and null ends for null
	Entity graph.Entity // in a chart of entities, and graph.NoEntity otherwise
	Rest   bool         // it stands for whatever has no bar, and so for no constraint
}

// Chart counts a column's values over all the rows that pass the filter: as a histogram if they are many numbers
// or times, and otherwise one by one. In a column that belongs to no one element, only the rows of at count.
func (p *Pager) Chart(ctx context.Context, c *Column, at ast.ID) (*Chart, error) {
	chart := &Chart{Column: c, At: cmp.Or(c.Element, at)}
	t := tally{bars: map[string]*Bar{}, binnable: c.Type.Ordered() && c.Type.Kind != schema.String && c.Type.Kind != schema.Categorical}
	if err := chart.scan(ctx, p.unsorted, t.add); err != nil {
		return nil, err
	}
	if chart.Bars = t.frequencies(c); t.binnable && len(t.bars) > fewValues {
		bins := newHistogram(c.Type, t.least, t.most)
		if err := chart.scan(ctx, p.unsorted, bins.add); err != nil {
			return nil, err
		}
		chart.Bars = bins.bars()
	}
	if t.nulls > 0 {
		chart.Bars = append(chart.Bars, Bar{Label: NullText, Count: t.nulls, Entity: graph.NoEntity})
	}
	return chart, nil
}

func (chart *Chart) scan(ctx context.Context, s source, add func(schema.Value, graph.Entity) error) error {
	c := chart.Column
	chart.Rows = 0
	return each(ctx, s, func(row *Row) error {
		if c.Element == 0 && row.Places != nil && !slices.Contains(row.Places, chart.At) {
			return nil
		}
		chart.Rows++
		entity, _ := c.Entity(row)
		for _, v := range c.read(row) {
			if err := add(v, entity); err != nil {
				return err
			}
		}
		return nil
	})
}

// tally counts values one by one, until there are enough for a histogram.
type tally struct {
	bars        map[string]*Bar
	nulls       int64
	binnable    bool
	least, most schema.Value // of the finite values
	key         []byte
}

func (t *tally) add(v schema.Value, entity graph.Entity) error {
	if v.IsNull() {
		t.nulls++
		return nil
	}
	if t.binnable && isFinite(v) {
		if t.least.IsNull() || schema.Compare(v, t.least) < 0 {
			t.least = v
		}
		if schema.Compare(v, t.most) > 0 {
			t.most = v
		}
	}
	t.key = schema.NewInt(int64(entity)).AppendKey(v.AppendKey(t.key[:0]))
	switch bar := t.bars[string(t.key)]; {
	case bar != nil:
		bar.Count++
	case len(t.bars) == mostDistinct:
		return fmt.Errorf("the column has more than %d different values, too many to chart; filter the rows first", mostDistinct)
	case !t.binnable || len(t.bars) <= fewValues:
		t.bars[string(t.key)] = &Bar{Count: 1, Range: graph.Range{Low: v, High: v}, Entity: entity}
	}
	return nil
}

// frequencies lists numbers, times and ordinal values in their own order, and others with the commonest first.
func (t *tally) frequencies(c *Column) []Bar {
	counted := slices.SortedFunc(maps.Values(t.bars), func(a, b *Bar) int {
		byValue := cmp.Or(schema.Compare(a.Range.Low, b.Range.Low), cmp.Compare(a.Entity, b.Entity))
		if t.binnable || c.Type.Ordinal {
			return byValue
		}
		return cmp.Or(cmp.Compare(b.Count, a.Count), byValue)
	})
	var bars []Bar
	rest := Bar{Label: fmt.Sprintf("(%d others)", len(counted)-mostBars), Entity: graph.NoEntity, Rest: true}
	for i, bar := range counted {
		if i < mostBars {
			bar.Label = ShowValue(c.Type, bar.Range.Low)
			bars = append(bars, *bar)
		} else {
			rest.Count += bar.Count
		}
	}
	if rest.Count > 0 {
		bars = append(bars, rest)
	}
	return bars
}
