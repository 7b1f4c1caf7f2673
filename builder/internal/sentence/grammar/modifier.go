package grammar

import (
	"slices"

	"striate/builder/internal/sentence/english"
	"striate/builder/internal/sentence/meaning"
)

// modifiers reads any number of phrases about an entity, none included.
func (a at) modifiers(e meaning.Entity) (out many[meaning.Entity]) {
	out.add(a, e)
	s := subjectOf(e)
	if a.place.Types != nil && slices.Equal(e.Types, a.place.Types) && a.pos <= 1 {
		s.number = anyNumber
	}
	for _, m := range a.modifierRun(s) {
		out.add(m.at, e.With(m.value))
	}
	return out
}

func (a at) modifierRun(s subject) conditions {
	s.far = a.open > 0
	return remembered(a.attach(), a.conditions, "modifiers", s, func(a at) (out conditions) {
		for _, first := range a.maybe(",").joined(true, func(a at) conditions { return a.modifier(s) }) {
			out.add(first.at, first.value)
			for _, rest := range first.at.modifierRun(s) {
				out.add(rest.at, meaning.All{first.value, rest.value})
			}
		}
		return out
	})
}

// modifier reads one phrase that follows a noun.
func (a at) modifier(s subject) conditions {
	return remembered(a, a.conditions, "modifier", s, func(a at) (out conditions) {
		if after, ok := a.says("who|that|which"); ok {
			out.join(after.predicates(s))
		}
		out.join(a.maybe("who|whom|that|which|where|to which|at which|in which|to whom").objectClause(s))
		if after, ok := a.says("with|having"); ok {
			out.join(after.possessions(s))
		}
		if after, ok := a.denies("without|lacking|missing"); ok {
			out.join(negated(after.possessions(s)))
		}
		if after, ok := a.says("whose|where|where the"); ok {
			out.join(after.joined(false, func(a at) conditions { return a.maybe("whose").whose(s) }))
		}
		out.join(a.complement(s))
		out.join(a.participle(s))
		if a.terse {
			for _, p := range a.predicate(s) {
				out.add(p.at.pay(costLessSo), p.value)
			}
		}
		return out
	})
}

// participle reads "owning a horse".
func (a at) participle(s subject) conditions {
	if after, ok := a.denies("not"); ok {
		return negated(after.participle(s))
	}
	if a.form(0) != english.Ing {
		return nil
	}
	return slices.Concat(a.active(s), a.sharing(s))
}
