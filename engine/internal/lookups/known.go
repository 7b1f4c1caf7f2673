package lookups

import (
	"cmp"
	"context"
	"math"
	"slices"

	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/schema"
)

// Frequency is engine.Frequency.
type Frequency struct {
	Value    schema.Value
	Count    int64
	Estimate bool
}

// Column is a property's values. Its methods are those of engine.Source.
type Column interface {
	Values(ctx context.Context, text string, limit int) ([]Frequency, error)
	Bounds(ctx context.Context) (least, greatest schema.Value, err error)
	Holds(ctx context.Context, values []schema.Value) ([]bool, error)
}

// known is a column whose values are at hand, in ascending order.
type known struct {
	of     *schema.Type
	values []Frequency
}

// Known makes a column of some values, and of one more that the rest of the rows have.
func Known(t *schema.Type, values []schema.Value, other schema.Value, rest int64) Column {
	k := known{of: t}
	for _, v := range slices.SortedFunc(slices.Values(values), schema.Compare) {
		if last := len(k.values) - 1; last >= 0 && schema.Equal(k.values[last].Value, v) {
			k.values[last].Count++
		} else if !v.IsNull() {
			k.values = append(k.values, Frequency{Value: v, Count: 1})
		}
	}
	if !other.IsNull() && rest > 0 {
		k.values = append(k.values, Frequency{Value: other, Count: rest})
	}
	slices.SortFunc(k.values, byValue)
	return k
}

func byValue(a, b Frequency) int { return schema.Compare(a.Value, b.Value) }

func (k known) Values(_ context.Context, text string, limit int) ([]Frequency, error) {
	type graded struct {
		Frequency
		grade int
	}
	var fitting []graded
	grade := graph.Grader(text)
	for _, f := range k.values {
		if own := grade(valuetext.Show(k.of, f.Value)); own > 0 {
			fitting = append(fitting, graded{f, own})
		}
	}
	slices.SortStableFunc(fitting, func(a, b graded) int {
		return cmp.Or(b.grade-a.grade, cmp.Compare(b.Count, a.Count))
	})
	var best []Frequency
	for _, f := range fitting[:min(len(fitting), max(limit, 0))] {
		best = append(best, f.Frequency)
	}
	return best, nil
}

func (k known) Bounds(context.Context) (least, greatest schema.Value, err error) {
	for _, f := range k.values {
		if f.Value.Kind() == schema.Float && math.IsNaN(f.Value.Float()) {
			continue
		}
		if greatest = f.Value; least.IsNull() {
			least = f.Value
		}
	}
	return least, greatest, nil
}

func (k known) Holds(_ context.Context, values []schema.Value) ([]bool, error) {
	held := make([]bool, len(values))
	for i, v := range values {
		_, held[i] = slices.BinarySearchFunc(k.values, Frequency{Value: asKind(k.of.Kind, v)}, byValue)
	}
	return held, nil
}

// asKind turns a number into the equal one of a column's kind, if there is one.
func asKind(kind schema.Kind, v schema.Value) schema.Value {
	switch whole := int64(v.Float()); {
	case kind == schema.Float && v.Kind() == schema.Int:
		return schema.NewFloat(v.Float())
	case kind == schema.Int && v.Kind() == schema.Float && float64(whole) == v.Float():
		return schema.NewInt(whole)
	}
	return v
}
