package plan

import (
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
	f.add(f.leftJoin(b.at, b.flag, b.factors))
	f.adopt(b, true)
}

func (l *lowering) leftJoin(at ast.ID, flag Var, body []Factor) *Optional {
	join := newOptional(At{at}, flag, body, false)
	for _, v := range join.Declares() {
		l.plan.Vars[v].Nullable = true
	}
	return join
}

// branch is a part that has been lowered alone.
type branch struct {
	*frame
	at   ast.ID
	flag Var

	added      map[name]binding // what it binds that the scope around it may not
	addedNames []name           // sorted
}

func (f *frame) branch(h head) *branch {
	b := &branch{at: h.id, flag: f.newVar(FlagVar, "", h.id)}
	b.frame = f.child()
	b.runPart(h)
	b.added = f.added(b.frame)
	b.addedNames = sortedNames(b.added)
	return b
}

// runPart lowers a part that need not match. It fails for an entity of a type that its own links do not allow.
func (f *frame) runPart(h head) {
	narrowed := f.Elements[h.id].Narrowed
	for _, tag := range narrowed {
		if b := f.names[entityOf(tag.Tag)]; tag.Outer && b.sure && !slices.Equal(tag.Types, f.plan.Vars[b.v].Types) {
			f.test(h.id, &OfType{b.v, tag.Types})
		}
	}
	f.narrowed = slices.Concat(f.narrowed, narrowed)
	f.run(h)
}

// typesOf returns the types that an entity may take in this part of the pattern.
func (f *frame) typesOf(entity *check.Facts) []int {
	types := entity.Types
	for _, tag := range f.narrowed {
		if tag.Tag == entity.Element.Tag {
			types = slices.DeleteFunc(slices.Clone(types), func(t int) bool { return !slices.Contains(tag.Types, t) })
		}
	}
	return types
}

// tiesTo returns what must hold for the branch to match together with some others.
func (b *branch) tiesTo(others []*branch) (tests []Factor) {
	for _, other := range others {
		if other == b {
			continue
		}
		for _, n := range b.addedNames {
			if n.declared() {
				tests = append(tests, b.ties(b.at, n, b.added[n].v, other.added)...)
			} else if _, shared := other.added[n]; shared && b.isAggregated(n) {
				agree := b.tagValue(n.number).agrees(other.tagValue(n.number))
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
// so it is a semi-join and a left join. The others are each taken or left, and the joint match is tested.
func (f *frame) quantify(st *step) {
	at := st.facts.Element.ID
	var branches, tied []*branch
	for _, h := range st.heads {
		branches = append(branches, f.branch(h))
	}
	var tests []Cond
	var joint []Factor
	outside := f.namedOutside(st)
	for _, b := range branches {
		if len(b.tiesTo(branches)) == 0 && !f.tiedOutside(b, outside) {
			tests = append(tests, NewExists(b.factors))
			f.add(f.leftJoin(b.at, b.flag, b.factors))
			continue
		}
		tests = append(tests, &IsBound{b.flag})
		free := f.leftJoin(b.at, b.flag, slices.Concat(b.factors, b.tiesTo(tied)))
		free.Free = true
		joint, tied = append(joint, free), append(tied, b)
	}
	f.add(joint...)
	f.test(at, passes(at, st.facts.Element.Quantifier, tests, joint))
	for _, b := range tied {
		extends := NewExists(slices.Concat(b.factors, b.tiesTo(tied)))
		f.add(listingTest{&Test{At{at}, atLeast(1, &IsBound{b.flag}, not(extends))}})
	}
	for _, b := range branches {
		f.adopt(b, false)
	}
}

// namedOutside lists the entity tags of the pattern without a quantifier's branches, and the {n} that it
// reads in a way that can tell a branch left out from one taken.
func (f *frame) namedOutside(st *step) (names []name) {
	outside := func(_ *lowering, from, to *ast.Element) bool {
		return from != st.facts.Element || !slices.Contains(idsOf(st.heads), to.ID)
	}
	for _, facts := range f.reach([]ast.ID{0}, outside) {
		if facts.Element.Wrapper.Optional() {
			names = append(names, f.namedByOptional(facts.Element.ID, outside)...)
		}
		reader := check.Facts{Element: facts.Element, Con: facts.Con}
		if facts.Expr != nil && facts.Expr.Kind != expr.Tag {
			reader.Expr = facts.Expr
		}
		names = append(names, f.readBy(&reader)...)
		if facts.Element.Kind.IsEntity() {
			names = append(names, entityOf(facts.Element.Tag))
		}
	}
	return names
}

// namedByOptional lists what else an optional part can tell of a branch left out, which shows in its defaults: the
// entities that it groups by, and the {n} past a combiner, which it defines as well.
func (f *frame) namedByOptional(id ast.ID, outside follow) (names []name) {
	for _, facts := range f.reach([]ast.ID{id}, outside) {
		names = append(names, f.readBy(&check.Facts{Element: facts.Element, Per: facts.Per, Els: facts.Els})...)
		if facts.Element.Kind == ast.Comb {
			repeated := f.definedBy(f.reach(facts.Element.Next, everything)...)
			names = append(names, slices.DeleteFunc(repeated, func(n name) bool { return n.kind != valueName })...)
		}
	}
	return names
}

// tiedOutside reports whether a part that has yet to be joined depends on what the branch binds.
func (f *frame) tiedOutside(b *branch, outside []name) bool {
	return slices.ContainsFunc(b.addedNames, func(n name) bool {
		return slices.ContainsFunc(append(f.partners(n), n), func(tied name) bool {
			return !f.names[tied].sure && slices.Contains(outside, tied)
		})
	})
}

// passes holds for a joint match that is at least as large as the lower end of the passing range
// in which the largest joint match lies.
func passes(at ast.ID, q ast.Quantifier, tests []Cond, joint []Factor) Cond {
	if len(joint) == 0 {
		return &Quantified{q, tests}
	}
	var ranges []Cond
	for low := 1; low <= len(tests); low++ {
		if !q.Passes(low, len(tests)) {
			continue
		}
		high := low
		for high < len(tests) && q.Passes(high+1, len(tests)) {
			high++
		}
		cond := atLeast(low, tests...)
		if high < len(tests) {
			larger := append(slices.Clone(joint), &Test{At: At{at}, Cond: atLeast(high+1, tests...)})
			cond = allOf(cond, not(NewExists(larger)))
		}
		ranges, low = append(ranges, cond), high
	}
	return atLeast(1, ranges...)
}
