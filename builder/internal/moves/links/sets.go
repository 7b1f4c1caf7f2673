package links

import (
	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
)

// ToSet reads "knows suspects": a link to any member of a set.
func ToSet(m *menu.Menu, slot draft.Slot) {
	if len(m.Place.Sets()) == 0 {
		return
	}
	m.Read(func(q *menu.Query) {
		for _, c := range q.Comparisons {
			if c.Op != "" || q.Words.IsEmpty() {
				continue
			}
			penalty := menu.WeightRare
			if c.Subject == "" {
				penalty = menu.WeightLink // the name alone is first of all a test of this entity
			}
			for _, link := range linksNamed(c.Subject, indexIn(m.Place, slot)) {
				for _, member := range entities.Members(q, c.Value, link.To) {
					move := link.in(slot, member.Target)
					move.Doubt = member.Doubt
					q.Offer(move, member.Fit+link.bonus-penalty)
				}
			}
		}
	})
}
