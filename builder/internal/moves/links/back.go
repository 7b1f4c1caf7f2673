package links

import (
	"cmp"
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
	"striate/schema"
)

var backForm = lazy.Regexp(`^(?:(.*) )?(?i:back|returns?|returned)(?: (?i:to))? (\S+)$`)

var untaggedBackForm = lazy.Regexp(`^(?:.* )?(?i:back|return)$`)

// Back reads "back to A" and "no transfer back to A": a link that closes a round trip.
// It goes on in the direction of the link that led here, and is of the same type if it can be.
func Back(m *menu.Menu, slot draft.Slot) {
	p := m.Place
	m.Read(func(q *menu.Query) {
		if q.Words.IsEmpty() {
			return
		}
		parts := backForm().FindStringSubmatch(q.Text + impliedOrigin(p, slot, q.Text))
		if parts == nil || p.Tagged(parts[2]) == nil {
			return
		}
		origin := p.Tagged(parts[2])
		arrival := cmp.Or(p.LinkInto(slot.Owner), &ast.Element{})
		ways := waysBack(p, linksNamed(parts[1], indexIn(p, slot)), arrival, origin)
		offered := false
		for _, link := range ways {
			if c := returning(p, slot, link, arrival, origin); c != nil {
				q.Offer(c, phrase.Exact+menu.WeightEdit+link.bonus)
				offered = true
			}
		}
		if !offered {
			reason := "no further link leads from " + p.Describe(slot.Owner) + " to " + p.Describe(origin)
			q.Refuse(menu.Unavailable("back to "+origin.Tag, "", reason))
		}
	})
}

// impliedOrigin is what "back" leaves unsaid after a one-way link between two entities of one type: " to A".
func impliedOrigin(p *draft.Place, slot draft.Slot, text string) string {
	arrival, left := p.LinkInto(slot.Owner), p.Tree.Left(slot.Owner.ID)
	if arrival == nil || left == nil || arrival.Type == nil || arrival.Dir == ast.Either {
		return ""
	}
	if !untaggedBackForm().MatchString(text) || !slices.Equal(p.TypesOf(left), p.TypesOf(slot.Owner)) {
		return ""
	}
	return " to " + left.Tag
}

// waysBack keeps the links that reach the origin: those of the type that led here, if there are any.
func waysBack(p *draft.Place, links []namedLink, arrival, origin *ast.Element) []namedLink {
	links = slices.DeleteFunc(links, func(link namedLink) bool {
		reaches := slices.ContainsFunc(p.TypesOf(origin), func(t int) bool { return slices.Contains(link.To, t) })
		return !reaches || link.Rel == nil || link.Link.Wrapper.Absent()
	})
	isOther := func(link namedLink) bool { return !sameType(link.Link.Type, arrival.Type) }
	goesBack := func(link namedLink) bool { return !isOther(link) && link.Link.Dir == onwards(p, link.Rel, arrival) }
	if slices.ContainsFunc(links, goesBack) {
		return slices.DeleteFunc(links, isOther)
	}
	return links
}

// onwards is the direction in which a link goes on the way that the one before it points.
func onwards(p *draft.Place, rel *schema.RelationshipType, arrival *ast.Element) ast.Direction {
	sameAsBefore := arrival.Type != nil && arrival.Type.Number == rel.Number
	switch {
	case !rel.Directional || !p.IsOneWay(rel) && (arrival.Dir == ast.Either || !sameAsBefore):
		return ast.Either
	case arrival.Dir == ast.In:
		return ast.In
	}
	return ast.Out
}

// returning is the move that adds a link back to the origin, or nil if it does not go on or would add nothing.
func returning(p *draft.Place, slot draft.Slot, link namedLink, arrival, origin *ast.Element) *menu.Candidate {
	if link.Link.Dir != onwards(p, link.Rel, arrival) {
		return nil
	}
	c := link.in(slot, p.Again(origin))
	c.Words = link.alone.Words + " back to " + p.Describe(origin)
	if !repeats(p, slot.Owner, link.Link, origin) {
		return c
	}
	if arrival.Dir != ast.Either || !link.Rel.Directional || !sameType(link.Link.Type, arrival.Type) {
		return nil
	}
	// A mutual link can be returned only if each of the two is taken as it was recorded.
	back := link.Link
	back.Dir = ast.Out
	c.Words = p.LinkWords(&back) + " back to " + p.Describe(origin) + ", as recorded"
	c.Change = draft.Adding(func(d *draft.Draft) {
		d.At(arrival.ID).Dir = ast.Out
		d.PutLink(slot, back, p.Again(origin))
	})
	return c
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
