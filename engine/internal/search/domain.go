package search

import (
	"slices"
	"sync"

	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// domain is the candidates of an entity or relationship variable. It is never changed.
type domain struct {
	spans []graph.Span
	set   bitset.Set // within the spans; nil holds all of them
	size  int
	whole int // the size of the spans
	// sample returns a few members of a set, spread evenly, or all if they are few. They must not be changed.
	sample func() []uint32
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
	narrow.sample = sync.OnceValue(narrow.drawSample)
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

const fewMembers = 256

// few returns the members in order if they are few among many, and else nil.
func (d *domain) few() (members []uint32) {
	if d.set != nil && d.size <= sampleSize {
		return slices.Sorted(slices.Values(d.sample()))
	}
	for i := 0; d.set != nil && d.size <= fewMembers && i < len(d.spans); i++ {
		own := make([]uint32, d.size)
		n, _ := d.set.Fill(own, d.spans[i].Lo, d.spans[i].Hi)
		members = append(members, own[:n]...)
	}
	slices.Sort(members)
	return members
}

const sampleSize = 32

func (d *domain) drawSample() (members []uint32) {
	for _, span := range d.spans {
		gap := uint32(1)
		if d.size > sampleSize {
			gap = uint32(max(d.whole/sampleSize, 1))
		}
		for n := d.set.Next(span.Lo, span.Hi); n < span.Hi; n = d.set.Next(n+gap, span.Hi) {
			members = append(members, n)
		}
	}
	return members
}
