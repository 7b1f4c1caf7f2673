package search

import (
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
)

// selectivity estimates the share of rows that pass a test, for choosing among tests. A comparison of the numbers
// of two variables is tried on a sample of each.
func (p *problem) selectivity(test *item) float64 {
	c, ok := test.cond().(*plan.Compare)
	if !ok || len(test.uses) != 2 || c.To == nil {
		return testShare(test)
	}
	sides, _ := intervalEnds(c.To)
	if sides == nil {
		sides = []*plan.Term{c.To}
	}
	if !p.isArithmetic(append(slices.Clone(sides), c.Left)) {
		return testShare(test)
	}
	if _, known := p.sampled[c]; !known {
		w := p.NewWorker()
		holds, passed := w.cond(test.factor.Origin(), c, nil), 0
		firsts, seconds := p.domain(test.uses[0]).spread(), p.domain(test.uses[1]).spread()
		for _, w.IDs[test.uses[0]] = range firsts {
			for _, w.IDs[test.uses[1]] = range seconds {
				// Samples of one type are alike, and each thing is near itself.
				passed += int(vector.Bit(w.IDs[test.uses[0]] != w.IDs[test.uses[1]] && holds()))
			}
		}
		p.sampled[c] = float64(passed) / float64(len(firsts)*len(seconds)+1)
	}
	return p.sampled[c]
}

// isArithmetic reports whether some terms are made of numbers alone, so that they are quick and cannot fail.
func (r *Run) isArithmetic(terms []*plan.Term) bool {
	return !slices.ContainsFunc(terms, func(t *plan.Term) bool {
		plain := t.Kind == plan.Constant || t.Kind == plan.Property || t.Kind == plan.Call && r.isArithmetic(t.Args)
		return !plain || !vector.Holds(r.kindOf(t))
	})
}

// spread returns a few members of a domain, spread evenly.
func (d *domain) spread() (members []uint32) {
	if d.set != nil {
		return d.sample()
	}
	for _, span := range d.spans {
		for n := span.Lo; n < span.Hi; n += uint32(d.whole/sampleSize + 1) {
			members = append(members, n)
		}
	}
	return members
}
