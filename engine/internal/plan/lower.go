package plan

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// maxVars bounds a plan: combiners inside nested quantifiers double what follows them at each level.
const maxVars = 20_000

// TooLargeError says that a pattern unfolds to more than a plan may hold.
type TooLargeError struct{ Element ast.ID }

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("its combiners repeat into more than %d parts", maxVars)
}

type lowering struct {
	*check.Report
	plan  *Plan
	order map[ast.ID]int // of each element, left to right
	ctx   context.Context
	err   error // once it is set, nothing more is lowered
}

// Lower turns a valid pattern into a plan. Its error is a *TooLargeError or the context's.
func Lower(ctx context.Context, report *check.Report) (*Plan, error) {
	l := &lowering{Report: report, ctx: ctx, order: map[ast.ID]int{}}
	l.plan = &Plan{Schema: report.Schema, Vars: make([]Variable, 1)}
	for i, facts := range l.reach([]ast.ID{0}, everything) {
		l.order[facts.Element.ID] = i
	}
	top := &frame{lowering: l, names: map[name]binding{}, fallbacks: map[int][]fallback{}}
	top.run(head{id: 0})
	if l.err != nil {
		return nil, l.err
	}
	top.publish()
	return l.plan, nil
}

func (l *lowering) stopped() bool {
	l.err = cmp.Or(l.err, l.ctx.Err())
	return l.err != nil
}

func (l *lowering) newVar(kind VarKind, label string, at ast.ID) Var {
	if len(l.plan.Vars) == maxVars {
		l.err = &TooLargeError{at}
	}
	l.plan.Vars = append(l.plan.Vars, Variable{Kind: kind, Name: label, Element: at})
	return Var(len(l.plan.Vars) - 1)
}

func (l *lowering) varLike(v Var) Var {
	like := l.plan.Vars[v]
	return l.newVar(like.Kind, like.Name, like.Element)
}

// publish fills in what the plan reports, from the names that the outermost scope ends with.
func (f *frame) publish() {
	p := f.plan
	p.Rows = withoutListing(f.factors)
	p.Listed = slices.Concat(p.Rows, listingTests(f.factors))
	p.AnyTag, p.AnyLink = map[string]Var{}, map[ast.ID]Var{}
	for _, n := range sortedNames(f.names) {
		v := f.names[n].v
		switch n.kind {
		case entityName:
			p.AnyTag[n.text] = v
		case linkName:
			p.AnyLink[ast.ID(n.number)] = v
		case shownEntity:
			p.Tags = append(p.Tags, Output[string]{n.text, v})
		case shownLink:
			p.Links = append(p.Links, Output[ast.ID]{ast.ID(n.number), v})
		}
	}
	first := f.firstPlaces()
	slices.SortStableFunc(p.Tags, func(a, b Output[string]) int { return cmp.Compare(first[a.Name], first[b.Name]) })
	slices.SortFunc(p.Links, func(a, b Output[ast.ID]) int { return cmp.Compare(f.order[a.Name], f.order[b.Name]) })
	for _, tag := range slices.Sorted(maps.Keys(f.Values)) {
		if _, known := f.names[valueOf(tag)]; known {
			at := f.definition(tag).Element.ID
			p.Values = append(p.Values, Calculation{tag, at, f.tagTerm(tag), f.tagOwners(tag)})
		}
	}
}

// firstPlaces returns where each entity tag first stands, from left to right.
func (l *lowering) firstPlaces() map[string]int {
	first := map[string]int{}
	for id, at := range l.order {
		e := l.Elements[id].Element
		if known, ok := first[e.Tag]; e.Kind.IsEntity() && (!ok || at < known) {
			first[e.Tag] = at
		}
	}
	return first
}
