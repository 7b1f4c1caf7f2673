package search

import (
	"striate/engine/internal/plan"
	"striate/internal/lang/operator"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// limits is what a join's comparisons with constants leave of some properties.
type limits []limit

type limit struct {
	property *plan.Term
	span     span
}

func (l limits) of(t *plan.Term) (_ span, known bool) {
	for _, limit := range l {
		if sameTerm(limit.property, t) {
			return limit.span, true
		}
	}
	return span{}, false
}

func isOfProperty(c *plan.Compare) bool { return !c.Red && c.To != nil && c.Left.Kind == plan.Property }

func (p *problem) limits() (found limits) {
	for _, it := range p.items {
		c, ok := it.cond().(*plan.Compare)
		if !ok || !isOfProperty(c) || c.To.Kind != plan.Constant {
			continue
		}
		r, isRange := rangeOf(c.Op, c.To.Value)
		low, high, bounded := p.boundsGiven(it.factor.Origin(), c.Left, found)
		if !isRange || !bounded || max(r.Low.Kind(), r.High.Kind()) != low.Kind() {
			continue
		}
		if isFinite(r.Low) && schema.Compare(r.Low, low) > 0 {
			low = r.Low
		}
		if isFinite(r.High) && schema.Compare(r.High, high) < 0 {
			high = r.High
		}
		found = append(limits{{c.Left, span{}.with(low, high)}}, found...)
	}
	return found
}

// narrowByLimits carries limits over to a relationship whose property is compared with others: where one amount is
// over 5,000 and another is nearly as much, that too is large.
func (p *problem) narrowByLimits(rel plan.Var, known limits) {
	for _, it := range p.items {
		c, ok := it.cond().(*plan.Compare)
		if !ok || !isOfProperty(c) || c.Left.Var != rel || len(c.To.Uses()) == 0 {
			continue
		}
		ends := []*plan.Term{c.To}
		if c.Op == operator.In {
			ends, _ = intervalEnds(c.To)
		}
		given, widest := p.spanOf(it, ends, known), p.spanOf(it, ends, nil)
		if given.low.Kind() != c.Left.Property.Type.Kind ||
			schema.Equal(given.low, widest.low) && schema.Equal(given.high, widest.high) {
			continue
		}
		r := graph.Range{Low: given.low, High: given.high}
		switch c.Op {
		case operator.Less, operator.AtMost:
			r.Low = schema.Value{}
		case operator.More, operator.AtLeast:
			r.High = schema.Value{}
		case operator.Equal, operator.In:
		default:
			continue
		}
		p.narrow(rel, p.selectRange(c.Left, r))
	}
}

// spanOf returns a span that holds the values of some terms, or the empty one if it cannot tell.
func (p *problem) spanOf(it *item, terms []*plan.Term, known limits) (s span) {
	for _, t := range terms {
		low, high, ok := p.boundsGiven(it.factor.Origin(), t, known)
		if !ok {
			return span{}
		}
		s = s.with(low, high)
	}
	return s
}

func (j *Job) selectRange(property *plan.Term, r graph.Range) bitset.Set {
	set := j.newSet(property.Var)
	for _, column := range j.columns(property) {
		column.Select(r, set, column.rows.Lo)
	}
	return set
}
