package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/lang/expr"
	"striate/internal/lang/operator"
	"striate/schema"
)

// foldOf compiles an aggregator's function, or returns nil if it counts. The fold does not keep its argument.
func foldOf(a *plan.Aggregate) func([]schema.Value) schema.Value {
	if a.Function == "" {
		return nil
	}
	if a.Rank != nil {
		return bestOf(a.Rank)
	}
	aggregation, err := expr.CompileAggregation(a.Function, &expr.Node{Type: a.Type})
	if err != nil {
		panic(err) // the checker has compiled it
	}
	ofOneIsItself := a.Function == operator.Min || a.Function == operator.Max || a.Function == operator.Sum
	return func(values []schema.Value) schema.Value {
		if len(values) == 1 && ofOneIsItself {
			return values[0]
		}
		if aggregation.Type.Kind >= schema.Composite {
			values = slices.Clone(values)
		}
		return aggregation.Apply(slices.Clip(values))
	}
}

// bestOf scores a ranked candidate by the best of its values.
func bestOf(rank *plan.Rank) func([]schema.Value) schema.Value {
	order := better(rank)
	return func(values []schema.Value) schema.Value {
		if len(values) == 0 {
			return schema.Value{}
		}
		return slices.MinFunc(values, order)
	}
}
