package moves

import (
	"slices"
	"strings"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/values"
	"striate/internal/lang/ast"
	"striate/internal/text/lazy"
)

const penaltyElsewhere = 20

// directionForm is a direction alone, which can only be from the cursor.
var directionForm = lazy.Regexp(`(?i)^(?:not? )?(?:in|out)(?:coming|going|bound)?$`)

// otherEntities reads "A dragon" as a move at A, and tries a text that means nothing here on the nearest entities.
func otherEntities(m *menu.Menu, _ *ast.Element) {
	p := m.Place
	palettes := map[string]func() *menu.Menu{}
	for _, e := range p.Tree.Entities() {
		palettes[e.Tag] = sync.OnceValue(func() *menu.Menu { return Palette(p.At(e.ID)) })
	}
	m.Address(func(word string) (*menu.Menu, string) {
		if palettes[word] == nil && word != "a" { // which is more often the article
			word = strings.ToUpper(word)
		}
		if palettes[word] == nil {
			return nil, ""
		}
		return palettes[word](), word
	})
	m.FallBack(func(q *menu.Query) {
		if q.Prefix != "" || directionForm().MatchString(q.Text) {
			return
		}
		for i, tag := range nearestTags(p) {
			q.IncludeLikely(palettes[tag](), tag+": ", func(c *menu.Candidate) (int, string) {
				if c.Symbol == values.Symbol && mayBeLinkAway(p, p.Tagged(tag)) {
					return 2*penaltyElsewhere + i, "this is not said of " + p.Describe(p.Entity()) +
						": start the line with " + tag + " if it is for " + p.Describe(p.Tagged(tag))
				}
				return penaltyElsewhere + i, ""
			})
		}
	})
}

// mayBeLinkAway reports whether what can be said of another entity could as well be meant of a new one of its type,
// linked to the cursor's. That is unlikely of the entity from which the cursor's was reached.
func mayBeLinkAway(p *draft.Place, other *ast.Element) bool {
	here := p.Entity()
	if here == nil || here.Tag == other.Tag {
		return false
	}
	if left := p.Tree.Left(here.ID); left != nil && left.Tag == other.Tag {
		return false
	}
	return slices.ContainsFunc(p.Steps(p.TypesOf(here)), func(st draft.Step) bool {
		return slices.ContainsFunc(p.TypesOf(other), func(t int) bool { return slices.Contains(st.To, t) })
	})
}

// nearestTags lists a few entities other than the cursor's: those on its left, then the newest.
func nearestTags(p *draft.Place) []string {
	const most = 4
	newest := p.Tree.Entities()
	slices.Reverse(newest)
	var near []string
	for _, e := range slices.Concat(p.Tree.Lineage(p.Cursor.ID), newest) {
		isOther := e.Kind.IsEntity() && e.Tag != p.Cursor.Tag && !slices.Contains(near, e.Tag)
		inReach := !p.IsInOtherTable(e, p.Cursor) && slices.Contains(newest, p.Tagged(e.Tag))
		if isOther && inReach && len(near) < most {
			near = append(near, e.Tag)
		}
	}
	return near
}
