package paths

import (
	"slices"
	"strings"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/text/lazy"
	"striate/schema"
)

// degreeForm reads "hubs over 50", "degree > 50" and "more than 50 links".
var degreeForm = lazy.Regexp(`(?i)^(hubs? |degree )?(?:with )?(>=|≥|at least|>|over|above|more than)? ?([\d,]{1,9})` +
	`( (?:links|neighbou?rs|others))?$`)

// readHubs offers a bound on how many others an entity on the way is linked to.
func (w passage) readHubs(q *menu.Query, path *ast.Element, links []*schema.RelationshipType) {
	move := func(most int) *menu.Candidate {
		return &menu.Candidate{
			Words:  w.prefix + "hubs, linked to more than " + words.Figure(most) + " others",
			Symbol: "path", Synonyms: "degree", Weight: menu.WeightLink,
			Help:   "Type another number after \"hubs\" to change it. The path's two ends are not tested.",
			Change: draft.Adding(func(d *draft.Draft) { w.byDegree(d, path.ID, most) }).WithoutCount(),
		}
	}
	if parts := degreeForm().FindStringSubmatch(q.Text); parts != nil && parts[1]+parts[4] != "" {
		most, ok := phrase.Whole(parts[3])
		if slices.Contains([]string{">=", "≥", "at least"}, strings.ToLower(parts[2])) {
			most--
		}
		if ok {
			q.Offer(move(most), 2*phrase.Exact)
		}
	} else if fit := phrase.Fit(q.Text, "hubs", "degree"); fit > phrase.Inside && q.MayRead() {
		if q.Text == "" {
			fit = -1
		}
		bounds, err := q.Place.HubBounds(q.Context, links)
		q.Failed(err)
		for _, most := range bounds {
			q.Offer(move(most), fit)
		}
	}
}
