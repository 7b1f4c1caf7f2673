package links

import (
	"cmp"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
)

var backForm = phrase.Form(`^(?:(.*) )?(?i:back|returns?|returned)(?: (?i:to))? (\S+)$`)

// Back reads "back to A" and "no transfer back to A": a link that closes a round trip.
// It goes on in the direction of the link that led here, and is of the same type if it can be.
func Back(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		if q.Words.IsEmpty() {
			return
		}
		parts := backForm().FindStringSubmatch(q.Text)
		if parts == nil || p.Tagged(parts[2]) == nil {
			return
		}
		origin := p.Tagged(parts[2])
		arrival := cmp.Or(p.LinkInto(slot.Owner), &ast.Element{})
		offered := false
		for _, link := range linksNamed(parts[1], indexIn(p, slot)) {
			reaches := slices.ContainsFunc(p.TypesOf(origin), func(t int) bool { return slices.Contains(link.To, t) })
			if link.Link.Wrapper.Absent() {
				continue
			}
			if !reaches || !goesOn(p, link.Step, arrival) || repeats(p, slot.Owner, link.Link, origin) {
				continue
			}
			c := link.in(slot, p.Again(origin))
			c.Words = link.alone.Words + " back to " + p.Describe(origin)
			c.Weight = max(c.Weight, menu.WeightBackLink)
			fit := phrase.Exact + menu.WeightEdit + link.bonus
			if sameType(link.Link.Type, arrival.Type) {
				fit += menu.WeightRare
			}
			q.Offer(c, fit)
			offered = true
		}
		if !offered {
			reason := "no further link leads from " + p.Describe(slot.Owner) + " to " + p.Describe(origin)
			q.Refuse(menu.Unavailable("back to "+origin.Tag, "", reason))
		}
	})
}

// goesOn reports whether a step points the same way as the link before it.
func goesOn(p *draft.Place, st draft.Step, arrival *ast.Element) bool {
	switch {
	case st.Rel == nil:
		return false
	case !p.IsOneWay(st.Rel) && (arrival.Dir == ast.Either || !sameType(st.Link.Type, arrival.Type)):
		return st.Link.Dir == ast.Either
	case arrival.Dir == ast.In:
		return st.Link.Dir == ast.In
	}
	return st.Link.Dir == ast.Out
}

// repeats reports whether one relationship could serve both a new link and one that already joins its two ends.
func repeats(p *draft.Place, from *ast.Element, link ast.Element, to *ast.Element) bool {
	return slices.ContainsFunc(draft.Joints(p.Tree), func(j draft.Joint) bool {
		if j.Left.Tag != to.Tag || j.Right.Tag != from.Tag || !sameType(j.Link.Type, link.Type) {
			return false
		}
		return link.Dir == ast.Either || link.Dir == draft.Opposite(j.Link.Dir)
	})
}
