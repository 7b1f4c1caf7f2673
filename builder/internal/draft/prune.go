package draft

import (
	"slices"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// validate checks the draft and, if it may, removes what has become invalid.
func (d *Draft) validate(prunes bool) error {
	faults := d.check()
	if len(faults) == 0 {
		return d.uselessLink()
	}
	first := Refusal{faults[0]}
	for len(faults) > 0 {
		if !prunes || !slices.ContainsFunc(faults, d.mend) {
			return first
		}
		faults = FaultsOf(d.Report)
	}
	return nil
}

// uselessLink refuses a new link that the checker warns of, as it does of a branch that no type can take.
func (d *Draft) uselessLink() error {
	for _, warning := range d.Report.Problems {
		if at := warning.Element; d.At(at).Kind == ast.Rel && !d.Base.Tree.Has(at) {
			return Refusal{warning}
		}
	}
	return nil
}

// DeleteFaulty removes every element at which the checker has an error.
func (d *Draft) DeleteFaulty() {
	d.Announce(0)
	d.refusal = d.validate(true)
}

// remedies are the ways to be rid of a fault at an element, the gentlest first. Each reports whether it applies.
var remedies = []func(*Draft, *ast.Element) bool{unpair, lowerCount, reveal, unconstrain, removeFaulty}

// mend keeps the first remedy after which the checker no longer reports a fault.
func (d *Draft) mend(fault check.Problem) bool {
	same := func(other check.Problem) bool {
		return other.Element == fault.Element && other.Message == fault.Message
	}
	for _, remedy := range remedies {
		trial := *d
		trial.Tree, trial.notes = d.Fork(), slices.Clone(d.notes)
		if remedy(&trial, trial.At(fault.Element)) && !slices.ContainsFunc(trial.check(), same) {
			*d = trial
			return true
		}
	}
	return false
}

func unpair(d *Draft, e *ast.Element) bool {
	return d.Unpair(func(pair ast.TagPair) bool { return pair.A == e.Tag || pair.B == e.Tag })
}

// lowerCount turns a quantifier that asks for more branches than are left into All.
func lowerCount(d *Draft, q *ast.Element) bool {
	if q.Quantifier.N == 0 || len(edit.Children(q)) >= len(edit.Children(d.Base.Tree.At(q.ID))) {
		return false
	}
	was := QuantifierWords(q.Quantifier)
	q.Quantifier = ast.Quantifier{Kind: ast.All}
	if q.Kind == ast.HQuant {
		q.Quantifier = ast.Quantifier{Kind: ast.Exactly, N: len(q.Chained)}
	}
	d.Note(was + " (it becomes " + QuantifierWords(q.Quantifier) + ")")
	if edit.IsPlainAll(q) && len(q.Next) == 1 {
		d.Ungroup(q.ID)
	}
	return true
}

// reveal shows the first entity again where nothing else would be reported.
func reveal(d *Draft, _ *ast.Element) bool {
	entities := d.Entities()
	if len(entities) == 0 || !entities[0].Latent {
		return false
	}
	entities[0].Latent = false
	d.Note("the mark that hides " + entities[0].Tag)
	return true
}

// unconstrain keeps a value that others read, without its constraint.
func unconstrain(d *Draft, e *ast.Element) bool {
	if e.Con == nil || d.keeps(e) || !d.IsRead(e) {
		return false
	}
	d.Note("the condition " + d.Base.Describe(e))
	e.Con = nil
	return true
}

func removeFaulty(d *Draft, e *ast.Element) bool {
	if e.ID == 0 || e.Kind == "" || d.keeps(e) {
		return false
	}
	kept := slices.DeleteFunc(slices.Clone(d.Elements()), func(e *ast.Element) bool { return !d.keeps(e) })
	d.Remove(e.ID)
	return !slices.ContainsFunc(kept, func(e *ast.Element) bool { return !d.Has(e.ID) })
}

// keeps reports whether an element is what the change is about, and so may not be pruned.
func (d *Draft) keeps(e *ast.Element) bool {
	touched := slices.Contains(d.touched, e.ID)
	if e.Kind == ast.Quant && !touched || e.Kind == ast.Comb || e.Kind == ast.HComb {
		return false
	}
	return !d.Base.Tree.Has(e.ID) || len(d.announced) == 0 && touched
}
