package expr

import (
	"fmt"
	"slices"

	"striate/internal/text/nearmatch"
	"striate/schema"
)

// aggregationOps are the A3 operators. Each is the function of that name, on the bag of the aggregated values.
var aggregationOps = []string{"min", "max", "avg", "sum", "distinct", "set", "bag", "union", "intersection"}

// AggregationsFor lists the A3 operators that take values of that type.
func AggregationsFor(t *schema.Type) []string {
	return slices.DeleteFunc(slices.Clone(aggregationOps), func(op string) bool {
		_, err := CompileAggregation(op, &Node{Type: t})
		return err != nil
	})
}

// CompileAggregation types an A3 operator over an expression.
func CompileAggregation(op string, over *Node) (*Aggregation, error) {
	if !slices.Contains(aggregationOps, op) {
		return nil, fmt.Errorf("unknown aggregation %s%s", quoted(op), nearmatch.Hint(op, aggregationOps))
	}
	if over.isTypeTag() && op != "distinct" {
		return nil, fmt.Errorf("a type tag can be aggregated only with distinct, not %s", op)
	}
	e := lookup(op)
	f, b := resolve(e.forms, []*schema.Type{schema.Of(schema.Bag, over.Type)})
	if f == nil {
		return nil, fmt.Errorf("%s does not apply to %s", op, over.Type)
	}
	a := &Aggregation{Op: op, Type: b.result, Units: unitsOf(e.units, b.result, []*Node{over})}
	fold := folder(op, b.result)
	if op != "sum" { // unlike the function's, the aggregator's sum of nothing is null
		a.Empty = fold(nil)
	}
	a.Apply = func(values []value) value {
		if values = slices.DeleteFunc(values, value.IsNull); len(values) == 0 {
			return a.Empty
		}
		return fold(values)
	}
	return a, nil
}

// folder returns what the function of that name does to its items, without the cost of making a bag of them first.
func folder(op string, result *schema.Type) func(items []value) value {
	switch op {
	case "min":
		return order(ascending).best
	case "max":
		return order(descending).best
	case "avg":
		return func(items []value) value { return mean(result, items) }
	case "sum":
		return func(items []value) value { return total(result, items) }
	case "distinct":
		return distinct
	case "union":
		return func(items []value) value { return combine(result.Kind, items, unite) }
	case "intersection":
		return func(items []value) value { return combine(result.Kind, items, intersect) }
	}
	return func(items []value) value { return schema.NewCollection(result.Kind, items) }
}
