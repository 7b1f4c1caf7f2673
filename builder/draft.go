package builder

import (
	"errors"
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// change is what a move does. It names elements by number and hands out tags as it runs, so it can run on a newer pattern.
type change struct {
	do func(*draft)
	// prunes lets the change remove what it makes invalid. Any other must be valid as it stands.
	prunes    bool
	uncounted bool // the matches that it leaves are not worth showing
}

func adding(do func(*draft)) change  { return change{do: do} }
func editing(do func(*draft)) change { return change{do: do, prunes: true} }

func (c change) withoutCount() change {
	c.uncounted = true
	return c
}

// draft is a change being made.
type draft struct {
	*edit.Tree
	from   *base
	cursor ast.ID
	named  []ast.ID // the elements that the change asked for
	meant  []ast.ID // those whose removal the move's words announce
	notes  []string // what else changed, removals aside
	valued ast.ID   // the element whose value the change added or altered

	apart, combined bool // whether combiners are ruled out, and whether one was made
	report          *check.Report
	refusal         error
}

// refusal is the checker's reason against a change.
type refusal struct{ check.Problem }

func (r refusal) Error() string { return r.Message }

// attempt makes a change on a copy of the pattern and checks it.
func (p *place) attempt(c change) (*draft, error) {
	d := p.run(c, false)
	if d.refusal != nil && d.combined {
		d = p.run(c, true)
	}
	return d, d.refusal
}

func (p *place) run(c change, apart bool) *draft {
	d := &draft{Tree: edit.Open(p.named), from: p.base, cursor: p.cursor.ID, named: []ast.ID{p.cursor.ID}, apart: apart}
	d.Watch(func(id ast.ID) {
		if !slices.Contains(d.named, id) {
			d.named = append(d.named, id)
		}
	})
	c.do(d)
	d.Watch(nil)
	if d.refusal != nil {
		return d
	}
	if len(p.faults) > 0 {
		d.refusal = d.improves(p.cursor.ID)
	} else {
		d.Untangle()
		d.refusal = d.settle(c.prunes)
	}
	if !d.Has(d.cursor) {
		d.cursor = follow(p.tree, d.Tree, p.cursor.ID)
	}
	return d
}

func (d *draft) refuse(reason string) { d.refusal = errors.New(reason) }

func (d *draft) check() []check.Problem {
	d.report = check.Check(d.Pattern(), d.from.schema)
	return faultsOf(d.report)
}

// improves judges a change to a faulty pattern, from which nothing is pruned. At a faulty element it must mend something,
// even if that lets the checker see further faults. Elsewhere it must add none.
func (d *draft) improves(cursor ast.ID) error {
	before, after := d.from.faults, d.check()
	mends := faultsAt(after, cursor) < faultsAt(before, cursor)
	for _, fault := range after {
		at := fault.Element
		if !d.from.tree.Has(at) || !mends && (at == cursor || faultsAt(after, at) > faultsAt(before, at)) {
			return refusal{fault}
		}
	}
	return nil
}

// settle checks the draft and, if it may, removes what has become invalid.
func (d *draft) settle(prunes bool) error {
	faults := d.check()
	if len(faults) == 0 {
		return nil
	}
	first := refusal{faults[0]}
	for len(faults) > 0 {
		if !prunes || !slices.ContainsFunc(faults, d.mend) {
			return first
		}
		faults = faultsOf(d.report)
	}
	return nil
}

// mend tries the remedies for a fault, the gentlest first, and keeps the first after which the checker no longer reports it.
func (d *draft) mend(fault check.Problem) bool {
	for _, remedy := range []func(*draft, *ast.Element) bool{unpair, lowerCount, reveal, unconstrain, removeFaulty} {
		trial := *d
		trial.Tree, trial.notes = d.Fork(), slices.Clone(d.notes)
		if remedy(&trial, trial.At(fault.Element)) && !slices.ContainsFunc(trial.check(), func(other check.Problem) bool {
			return other.Element == fault.Element && other.Message == fault.Message
		}) {
			*d = trial
			return true
		}
	}
	return false
}

func unpair(d *draft, e *ast.Element) bool {
	return d.Unpair(func(pair ast.TagPair) bool { return pair.A == e.Tag || pair.B == e.Tag })
}

// lowerCount turns a quantifier that asks for more branches than are left into All.
func lowerCount(d *draft, q *ast.Element) bool {
	if q.Quantifier.N == 0 || len(edit.Children(q)) >= len(edit.Children(d.from.tree.At(q.ID))) {
		return false
	}
	was := quantifierWords(q.Quantifier)
	q.Quantifier = ast.Quantifier{Kind: ast.All}
	if q.Kind == ast.HQuant {
		q.Quantifier = ast.Quantifier{Kind: ast.Exactly, N: len(q.Chained)}
	}
	d.notes = append(d.notes, was+" (it becomes "+quantifierWords(q.Quantifier)+")")
	if edit.IsPlainAll(q) && len(q.Next) == 1 {
		d.Ungroup(q.ID)
	}
	return true
}

// reveal shows the first entity again where nothing else would be reported.
func reveal(d *draft, _ *ast.Element) bool {
	entities := d.Entities()
	if len(entities) == 0 || !entities[0].Latent {
		return false
	}
	entities[0].Latent = false
	d.notes = append(d.notes, "the mark that hides "+entities[0].Tag)
	return true
}

// unconstrain keeps a value that others read, without its constraint.
func unconstrain(d *draft, e *ast.Element) bool {
	if e.Con == nil || d.keeps(e) || !d.IsRead(e) {
		return false
	}
	d.notes = append(d.notes, "the condition "+d.from.describe(e))
	e.Con = nil
	return true
}

func removeFaulty(d *draft, e *ast.Element) bool {
	if e.ID == 0 || e.Kind == "" || d.keeps(e) {
		return false
	}
	kept := slices.DeleteFunc(slices.Clone(d.Elements()), func(e *ast.Element) bool { return !d.keeps(e) })
	d.Remove(e.ID)
	return !slices.ContainsFunc(kept, func(e *ast.Element) bool { return !d.Has(e.ID) })
}

// keeps reports whether an element is what the change is about, and so may not be pruned.
func (d *draft) keeps(e *ast.Element) bool {
	if e.Kind == ast.Quant && !slices.Contains(d.named, e.ID) || e.Kind == ast.Comb || e.Kind == ast.HComb {
		return false
	}
	return !d.from.tree.Has(e.ID) || len(d.meant) == 0 && slices.Contains(d.named, e.ID)
}

// remove takes out what the move's words announce.
func (d *draft) remove(id ast.ID) {
	d.meant = append(d.meant, id)
	for _, link := range d.LinksInto(id) {
		d.meant = append(d.meant, link.ID)
	}
	if right := d.Right(id); right != nil && d.At(id).Kind.IsLink() {
		d.meant = append(d.meant, right.ID)
	}
	d.Remove(id)
}

// losses says what the draft lacks of its base, beyond what the move's words announce.
func (d *draft) losses() []string {
	var lost []string
	before := d.from.tree
	gone := func(e *ast.Element) bool { return e != nil && !d.Has(e.ID) && !slices.Contains(d.meant, e.ID) }
	for _, e := range before.Elements() {
		onlyHeld := e.Kind == ast.Comb || e.Kind == ast.HComb || e.Kind == ast.Quant || e.Kind == ast.HQuant
		if gone(e) && !onlyHeld && (!e.Kind.IsEntity() || !gone(d.from.linkInto(e))) {
			lost = append(lost, d.from.describe(e))
		}
	}
	return slices.Concat(lost, d.Unpaired, d.notes)
}
