package moves

import (
	"slices"
	"strings"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/internal/lang/ast"
)

const penaltyElsewhere = 20

// otherEntities reads "A dragon" as a move at A, and tries a text that means nothing here on the nearest entities.
func otherEntities(m *menu.Menu, _ *ast.Element) {
	p := m.Place
	palettes := map[string]func() *menu.Menu{}
	for _, e := range p.Tree.Entities() {
		palettes[e.Tag] = sync.OnceValue(func() *menu.Menu { return Palette(p.At(e.ID)) })
	}
	m.Read(func(q *menu.Query) {
		if tag, rest, _ := strings.Cut(q.Text, " "); palettes[tag] != nil && rest != "" && q.Prefix == "" {
			atTag := *q
			atTag.Bonus = menu.WeightName // before an offer here that merely has the tag among its words
			atTag.Include(palettes[tag](), rest, tag+": ")
		}
	})
	m.FallBack(func(q *menu.Query) {
		if q.Prefix != "" {
			return
		}
		for i, tag := range nearestTags(p) {
			q.IncludeLikely(palettes[tag](), tag+": ", penaltyElsewhere+i)
		}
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
