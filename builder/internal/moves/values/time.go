package values

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// time is a date or a time of an entity or a link.
type time struct {
	draft.Property
	owner *ast.Element
}

// timesNear lists the times that an element may stand for: those of the link that leads to an entity, then its own.
// Where no link leads to it, those that leave it come last.
func timesNear(p *draft.Place, e *ast.Element) []time {
	owners := []*ast.Element{e}
	if link := p.LinkInto(e); e.Kind.IsEntity() && link != nil {
		owners = []*ast.Element{link, e}
	} else if e.Kind.IsEntity() {
		owners = append(owners, p.Tree.Branches(e.ID)...)
	}
	var all []time
	for _, owner := range owners {
		if owner.Kind.IsEntity() || owner.Kind == ast.Rel {
			for _, prop := range p.Times(owner) {
				all = append(all, time{prop, owner})
			}
		}
	}
	return all
}

var timeWords = map[operator.Comparison]string{
	operator.More: " after ", operator.AtLeast: " not before ",
	operator.Less: " before ", operator.AtMost: " not after ",
}

// InTime reads "after B" and "before B" as a comparison of times, never of anything else.
// With no tag, it compares the link at the cursor with the one before it.
func InTime(m *menu.Menu, e *ast.Element) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			other := p.Tagged(c.Value)
			if c.Value == "" && c.Subject == "" {
				other = previous(p, e)
			}
			if !c.Temporal || other == nil {
				continue
			}
			pairs := pairsOfTimes(timesNear(p, e), timesNear(p, other))
			for i, pair := range pairs {
				own := pair[0]
				if c.Subject == "" || phrase.Fit(c.Subject, own.Words, own.Synonyms) > phrase.Inside {
					q.Offer(inTime(p, own, c.Op, pair[1]), 2*phrase.Exact-i)
				}
			}
			if len(pairs) == 0 && c.Subject == "" {
				reason := "there are no two dates or times here to compare"
				q.Refuse(menu.Unavailable(q.Text, "", reason))
			}
		}
	})
}

// pairsOfTimes lists what can be compared: first the same property on both sides, then link with link or entity with
// entity, then the rest.
func pairsOfTimes(these, those []time) [][2]time {
	var pairs [][2]time
	for _, this := range these {
		for _, that := range those {
			if this.owner != that.owner {
				pairs = append(pairs, [2]time{this, that})
			}
		}
	}
	distance := func(pair [2]time) int {
		switch {
		case pair[0].owner.Kind.IsLink() != pair[1].owner.Kind.IsLink():
			return 2
		case pair[0].Expr != pair[1].Expr:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(pairs, func(a, b [2]time) int { return distance(a) - distance(b) })
	return pairs
}

func (t time) name(p *draft.Place) string { return t.Words + " of " + p.OwnerWords(t.owner) }

func inTime(p *draft.Place, own time, op operator.Comparison, other time) *menu.Candidate {
	return own.meeting(p, own.name(p)+timeWords[op]+other.name(p), op, func(d *draft.Draft) string {
		return d.Read(other.owner, other.Expr)
	})
}

// meeting is the move that constrains a time by others, which right reads.
func (t time) meeting(
	p *draft.Place, words string, op operator.Comparison, right func(*draft.Draft) string,
) *menu.Candidate {
	slot := p.Beside(t.owner)
	if t.owner.Kind == ast.Rel {
		slot = p.Under(t.owner)
	}
	return &menu.Candidate{
		Words: words, Symbol: string(op), Weight: menu.WeightProperty,
		Help: "Compare the two times. A match that lacks either is left out.",
		Change: draft.Adding(func(d *draft.Draft) {
			con := &ast.Constraint{Op: op, Expr: right(d)}
			slot.Box(d, t.Expr).Con = con
		}),
	}
}

// previous returns the entity that the link with a time before the cursor's leads to: the one that the cursor's link
// leaves or, if nothing leads there, the end of its last other branch.
func previous(p *draft.Place, e *ast.Element) *ast.Element {
	link := e
	if e.Kind.IsEntity() {
		link = p.LinkInto(e)
	}
	if link == nil || link.Kind != ast.Rel || len(p.Times(link)) == 0 {
		return nil
	}
	left := p.Tree.Left(link.ID)
	if left == nil {
		return nil
	}
	isTimed := func(e *ast.Element) bool { return e != nil && e.Kind == ast.Rel && len(p.Times(e)) > 0 }
	if isTimed(p.LinkInto(left)) {
		return left
	}
	branches := p.Tree.Branches(left.ID)
	for _, earlier := range slices.Backward(branches[:max(slices.Index(branches, link), 0)]) {
		if isTimed(earlier) && !earlier.Wrapper.Absent() {
			return p.Tree.Right(earlier.ID)
		}
	}
	return nil
}
