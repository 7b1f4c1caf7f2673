package search

import (
	"slices"

	"striate/internal/bitset"
	"striate/internal/engine/plan"
	"striate/internal/graph"
	"striate/internal/schema"
)

// domain is the candidates of an entity or relationship variable. It is never changed.
type domain struct {
	spans []graph.Span
	set   bitset.Set // within the spans; nil holds all of them
	size  int
	whole int // the size of the spans
}

func newDomain(spans []graph.Span) *domain {
	d := &domain{spans: slices.DeleteFunc(spans, func(s graph.Span) bool { return s.Len() == 0 })}
	for _, span := range d.spans {
		d.size += span.Len()
	}
	d.whole = d.size
	return d
}

func (r *Run) domainOfTypes(types []int) *domain {
	var spans []graph.Span
	for _, t := range types {
		spans = append(spans, r.graph.Entities(t))
	}
	return newDomain(spans)
}

func (r *Run) domainOf(v plan.Var) *domain {
	if r.kind(v) == plan.EntityVar {
		return r.domainOfTypes(r.types(v))
	}
	var spans []graph.Span
	for _, t := range r.types(v) {
		spans = append(spans, r.graph.Rels(t))
	}
	return newDomain(spans)
}

func (d *domain) has(n uint32) bool {
	for _, span := range d.spans {
		if span.Has(n) {
			return d.set == nil || d.set.Has(n)
		}
	}
	return false
}

// share is the part of its types that the domain holds.
func (d *domain) share() float64 { return float64(d.size) / float64(max(d.whole, 1)) }

// narrowed returns the members that a set holds too. The set, which may be kept, holds nothing outside the spans.
func (j *Job) narrowed(v plan.Var, d *domain, set bitset.Set) *domain {
	if d.set != nil {
		both := j.newSet(v)
		copy(both, set)
		both.And(d.set)
		set = both
	}
	narrow := &domain{spans: d.spans, set: set, whole: d.whole}
	for _, span := range d.spans {
		narrow.size += set.CountRange(span.Lo, span.Hi)
	}
	if narrow.size == d.size {
		return d
	}
	return narrow
}

// members returns the domain as a set that the caller may change.
func (j *Job) members(v plan.Var, d *domain) bitset.Set {
	set := j.newSet(v)
	copy(set, d.set)
	for _, span := range d.spans {
		if d.set == nil {
			set.AddRange(span.Lo, span.Hi)
		}
	}
	return set
}

// sample returns a few members, spread evenly.
func (d *domain) sample() (members []uint32) {
	const wanted = 32
	for _, span := range d.spans {
		gap := uint32(1)
		if d.size > wanted {
			gap = uint32(max(d.whole/wanted, 1))
		}
		for n := d.set.Next(span.Lo, span.Hi); n < span.Hi; n = d.set.Next(n+gap, span.Hi) {
			members = append(members, n)
		}
	}
	return members
}

// selection returns the set that passes a condition on one variable, if a scan of columns or a table can tell.
func (j *Job) selection(v plan.Var, c plan.Cond) (bitset.Set, bool) {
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
		if t := j.tables[c.Aggregate]; t.entities != nil {
			return func(set bitset.Set) { copy(set, t.entities) }
		}
	case *plan.Compare:
		if c.Left.Kind == plan.Property && len(c.To.Uses()) == 0 {
			return j.columnSelector(c, j.NewWorker().Term(j.plan.Vars[v].Element, c.To)())
		}
	}
	return nil
}

func (j *Job) columnSelector(c *plan.Compare, right schema.Value) func(bitset.Set) {
	columns := j.columns(c.Left)
	ranges, ok := rangesOf(c.Op, c.Left.Node.Type.Kind, right)
	if !ok || c.Holds(schema.Value{}, right) {
		return nil
	}
	return func(set bitset.Set) {
		for _, column := range columns {
			for _, r := range ranges {
				column.Select(r, set, column.rows.Lo)
			}
		}
	}
}

// mostRanges bounds how many scans of a column beat testing each row.
const mostRanges = 16

// rangesOf returns the ranges of values of one kind that meet a constraint, if it is that simple.
func rangesOf(op string, kind schema.Kind, right schema.Value) (ranges []graph.Range, ok bool) {
	ends := []schema.Value{right}
	if op == "∈" {
		ends = right.Items()
	}
	unlike := func(v schema.Value) bool { return v.Kind() != kind }
	if kind >= schema.Composite || len(ends) == 0 || len(ends) > mostRanges || slices.ContainsFunc(ends, unlike) {
		return nil, false
	}
	switch {
	case op == "∈" && right.Kind() == schema.Interval:
		return []graph.Range{{Low: ends[0], High: ends[1], Open: right.Openness()}}, true
	case op == "∈" || op == "=":
		for _, v := range ends {
			ranges = append(ranges, graph.Range{Low: v, High: v})
		}
		return ranges, true
	}
	r, ok := map[string]graph.Range{
		"<": {High: right, Open: schema.OpenHigh}, "≤": {High: right},
		">": {Low: right, Open: schema.OpenLow}, "≥": {Low: right},
	}[op]
	return []graph.Range{r}, ok
}
