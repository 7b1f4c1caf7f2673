package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// selection returns the set that passes a condition on one variable, if a scan of columns or a table can tell.
func (j *Job) selection(v plan.Var, c plan.Cond) (bitset.Set, bool) {
	if !j.may(ColumnScan) {
		return nil, false
	}
	fill := j.selector(v, c)
	if fill == nil {
		return nil, false
	}
	j.mutex.Lock()
	set, known := j.selected[c]
	j.mutex.Unlock()
	if !known {
		j.poll(j.plan.Vars[v].Element)
		set = j.newSet(v)
		fill(set)
		j.mutex.Lock()
		j.selected[c] = set
		j.mutex.Unlock()
	}
	return set, true
}

func (j *Job) selector(v plan.Var, c plan.Cond) func(bitset.Set) {
	switch c := c.(type) {
	case *plan.OfType:
		return func(set bitset.Set) {
			for _, t := range c.Types {
				if span := j.graph.Entities(t); slices.Contains(j.types(v), t) {
					set.AddRange(span.Lo, span.Hi)
				}
			}
		}
	case *plan.IsEntity:
		return func(set bitset.Set) {
			if e, found := j.graph.Find(c.Type, c.ID); found && slices.Contains(j.types(v), c.Type) {
				set.Add(e)
			}
		}
	case *plan.Kept:
		if t := j.tables[c.Aggregate]; len(c.Key) == 1 && t.entities[0] != nil {
			return func(set bitset.Set) { copy(set, t.entities[0]) }
		}
	case *plan.Compare:
		if c.Left.Kind == plan.Property && len(c.To.Uses()) == 0 {
			return j.columnSelector(c, j.NewWorker().value(j.plan.Vars[v].Element, c.To)())
		}
	}
	return nil
}

func (j *Job) columnSelector(c *plan.Compare, right schema.Value) func(bitset.Set) {
	columns, kind, holds := j.columns(c.Left), c.Left.Property.Type.Kind, c.Test()
	ranges, ok := rangesOf(c.Op, kind, right)
	if len(ranges) > mostRanges && !holds(schema.Value{}, right) {
		return func(set bitset.Set) {
			for _, column := range columns {
				column.SelectAny(right.Items(), set, column.rows.Lo)
			}
		}
	}
	// Other tests of a text are made once for each distinct one, where there are few.
	manyTexts := func(c column) bool { return c.GreatestCode() > fewTexts }
	byText := kind == schema.String && !slices.ContainsFunc(columns, manyTexts)
	if !ok && !byText || holds(schema.Value{}, right) {
		return nil
	}
	return func(set bitset.Set) {
		for _, column := range columns {
			if !ok {
				keep := func(text string) bool { return holds(schema.NewString(text), right) }
				column.SelectTexts(keep, set, column.rows.Lo)
			}
			for _, r := range ranges {
				column.Select(r, set, column.rows.Lo)
			}
		}
	}
}

const fewTexts = 1 << 14

// mostRanges bounds how many scans of a column beat one that looks each row up among the values.
const mostRanges = 16

// rangesOf returns the ranges of values of one kind that meet a constraint, if it is that simple.
func rangesOf(op operator.Comparison, kind schema.Kind, right schema.Value) (ranges []graph.Range, ok bool) {
	if op == operator.StartsWith && kind == schema.String && right.Kind() == kind {
		return prefixRanges(right.Text())
	}
	ends := []schema.Value{right}
	if op == operator.In {
		ends = right.Items()
	}
	otherKind := func(v schema.Value) bool { return v.Kind() != kind }
	if kind >= schema.Composite || len(ends) == 0 || slices.ContainsFunc(ends, otherKind) {
		return nil, false
	}
	if r, ok := rangeOf(op, right); ok {
		return []graph.Range{r}, true
	} else if op != operator.In {
		return nil, false
	}
	for _, v := range ends {
		ranges = append(ranges, graph.Range{Low: v, High: v})
	}
	return ranges, true
}

// rangeOf returns the values that meet a constraint, if they are one range.
func rangeOf(op operator.Comparison, right schema.Value) (_ graph.Range, ok bool) {
	switch {
	case op == operator.In && right.Kind() == schema.Interval:
		return graph.Range{Low: right.Items()[0], High: right.Items()[1], Open: right.Openness()}, true
	case op == operator.Equal:
		return graph.Range{Low: right, High: right}, true
	case op == operator.Less:
		return graph.Range{High: right, Open: schema.OpenHigh}, true
	case op == operator.AtMost:
		return graph.Range{High: right}, true
	case op == operator.More:
		return graph.Range{Low: right, Open: schema.OpenLow}, true
	default:
		return graph.Range{Low: right}, op == operator.AtLeast
	}
}
