package plan

import (
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
)

func (f *frame) negate(st *step) {
	part := f.child()
	part.negated = true
	part.run(st.heads...)
	f.test(st.facts.Element.ID, not(NewExists(part.factors)))
}

func (f *frame) extend(st *step) {
	b := f.branch(st.heads[0])
	f.add(&Optional{At: At{b.at}, Flag: b.flag, Body: b.factors})
	f.adopt(b, true)
}

// branch is a part that has been lowered alone.
type branch struct {
	*frame
	at   ast.ID
	flag Var
	news map[name]binding
}

func (f *frame) branch(h head) *branch {
	b := &branch{at: h.id, flag: f.newVar(FlagVar, "", h.id)}
	b.frame = f.child()
	b.run(h)
	b.news = f.news(b.frame)
	return b
}

// tiesTo returns what must hold for the branch to match together with some others.
func (b *branch) tiesTo(others []*branch) (tests []Factor) {
	for _, other := range others {
		for _, n := range b.sortedNames() {
			if own, isNew := b.news[n]; isNew && n.declared() && other != b {
				tests = append(tests, b.ties(b.at, n, own.v, other.news)...)
			} else if _, shared := other.news[n]; isNew && shared && other != b && b.isAggregated(n) {
				agree := b.reading(n.number).agrees(other.reading(n.number))
				tests = append(tests, &Test{At: At{b.at}, Cond: atLeast(1, not(&IsBound{other.flag}), agree)})
			}
		}
	}
	return tests
}

func (f *frame) isAggregated(n name) bool {
	return n.kind == valueName && f.definition(n.number).Element.Kind.IsAggregator()
}

// quantify lowers a counting quantifier. A branch that nothing else depends on matches whenever it can,
// so it is a vote and a left join. The others are each taken or left, and the joint match is tested.
func (f *frame) quantify(st *step) {
	at := st.facts.Element.ID
	var branches, tied []*branch
	for _, h := range st.heads {
		branches = append(branches, f.branch(h))
	}
	var votes []Cond
	var joint []Factor
	outside := f.namedOutside(st)
	for _, b := range branches {
		if len(b.tiesTo(branches)) == 0 && !f.tiedOutside(b, outside) {
			votes = append(votes, alsoExists(b.factors))
			f.add(&Optional{At: At{b.at}, Flag: b.flag, Body: b.factors})
			continue
		}
		votes = append(votes, &IsBound{b.flag})
		joint = append(joint, &Optional{At{b.at}, b.flag, slices.Concat(b.factors, b.tiesTo(tied)), true})
		tied = append(tied, b)
	}
	f.add(joint...)
	f.test(at, passes(at, st.facts.Element.Quantifier, votes, joint))
	for _, b := range tied {
		extends := alsoExists(slices.Concat(b.factors, b.tiesTo(tied)))
		f.add(&Test{At{at}, atLeast(1, &IsBound{b.flag}, not(extends)), true})
	}
	for _, b := range branches {
		f.adopt(b, false)
	}
}

// namedOutside lists the entity tags of the pattern without a quantifier's branches, and the {n} that it
// reads in a way that can tell a branch left out from one taken.
func (f *frame) namedOutside(st *step) (names []name) {
	for _, facts := range f.reach([]ast.ID{0}, func(_ *lowering, from, to *ast.Element) bool {
		return from != st.facts.Element || !slices.Contains(idsOf(st.heads), to.ID)
	}) {
		reader := check.Facts{Element: facts.Element, Con: facts.Con}
		if facts.Expr != nil && facts.Expr.Kind != expr.Tag {
			reader.Expr = facts.Expr
		}
		if names = append(names, f.readBy(&reader)...); facts.Element.Kind.IsEntity() {
			names = append(names, entityOf(facts.Element.Tag))
		}
	}
	return names
}

// tiedOutside reports whether a part that has yet to be joined depends on what the branch binds.
func (f *frame) tiedOutside(b *branch, outside []name) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(b.news)), func(n name) bool {
		return slices.ContainsFunc(append(f.partners(n), n), func(tied name) bool {
			return !f.names[tied].sure && slices.Contains(outside, tied)
		})
	})
}

// passes holds for a joint match that is at least as large as the lower end of the passing range
// in which the largest joint match lies.
func passes(at ast.ID, q ast.Quantifier, votes []Cond, joint []Factor) Cond {
	if len(joint) == 0 {
		return &Tally{q, votes}
	}
	var ranges []Cond
	for low := 1; low <= len(votes); low++ {
		if !q.Passes(low, len(votes)) {
			continue
		}
		high := low
		for high < len(votes) && q.Passes(high+1, len(votes)) {
			high++
		}
		cond := atLeast(low, votes...)
		if high < len(votes) {
			larger := append(slices.Clone(joint), &Test{At: At{at}, Cond: atLeast(high+1, votes...)})
			cond = allOf(cond, not(alsoExists(larger)))
		}
		ranges, low = append(ranges, cond), high
	}
	return atLeast(1, ranges...)
}
