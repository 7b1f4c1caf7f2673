package expr

import (
	"fmt"
	"slices"

	"striate/internal/lang/operator"
	"striate/internal/text/nearmatch"
	"striate/schema"
)

// AggregationsFor lists the A3 operators that take values of that type.
func AggregationsFor(t *schema.Type) []operator.Aggregate {
	return slices.DeleteFunc(slices.Clone(operator.Aggregates), func(op operator.Aggregate) bool {
		_, err := CompileAggregation(op, &Node{Type: t})
		return err != nil
	})
}

// CompileAggregation types an A3 operator over an expression.
// It is the function of that name, on the bag of the values.
func CompileAggregation(op operator.Aggregate, over *Node) (*Aggregation, error) {
	if !slices.Contains(operator.Aggregates, op) {
		return nil, fmt.Errorf("unknown aggregation %s%s", quoted(string(op)), nearmatch.Hint(op, operator.Aggregates))
	}
	if over.isTypeTag() && op != operator.Distinct {
		return nil, fmt.Errorf("a type tag can be aggregated only with distinct, not %s", op)
	}
	e := lookup(string(op))
	f, b := resolve(e.forms, []*schema.Type{schema.Of(schema.Bag, over.Type)})
	if f == nil {
		return nil, fmt.Errorf("%s does not apply to %s", op, over.Type)
	}
	a := &Aggregation{Op: op, Type: b.result, Units: unitsOf(e.units, b.result, []*Node{over})}
	fold := folder(op, b.result)
	if op != operator.Sum { // unlike the function's, the aggregator's sum of nothing is null
		a.Empty = fold(nil)
	}
	a.Apply = func(values []value) value {
		values = slices.DeleteFunc(values, value.IsNull)
		if len(values) == 0 {
			return a.Empty
		}
		return fold(values)
	}
	return a, nil
}

// folder returns what the function of that name does to its items, without the cost of making a bag of them first.
func folder(op operator.Aggregate, result *schema.Type) func(items []value) value {
	switch op {
	case operator.Min:
		return order(ascending).best
	case operator.Max:
		return order(descending).best
	case operator.Avg:
		return func(items []value) value { return mean(result, items) }
	case operator.Sum:
		return func(items []value) value { return total(result, items) }
	case operator.Distinct:
		return distinct
	case operator.Union:
		return func(items []value) value { return combine(result.Kind, items, unite) }
	case operator.Intersection:
		return func(items []value) value { return combine(result.Kind, items, intersect) }
	}
	return func(items []value) value { return schema.NewCollection(result.Kind, items) }
}
