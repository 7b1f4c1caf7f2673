package resultspane

import (
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/term/theme"
)

// tab is one of the views that the pane offers. Rooms and histories keep its number.
type tab int

const (
	matches tab = iota
	entities
	links
	totals
	matchesByLink // only as the View of a Position
)

func (t tab) String() string { return [...]string{"matches", "entities", "links", "totals"}[t] }

// noun is what that many of a tab's rows are called.
func (t tab) noun(count int64) string {
	if count == 1 {
		return [...]string{"match", "entity", "link", "total"}[t]
	}
	return t.String()
}

func viewNumber(t tab, eachLink bool) int {
	if t == matches && eachLink {
		return int(matchesByLink)
	}
	return int(t)
}

func viewNumbered(n int) (_ tab, eachLink bool) {
	if tab(n) == matchesByLink {
		return matches, true
	}
	return tab(n), false
}

func tabsOf(answer engine.Answer) []tab {
	switch {
	case len(answer.Reported().Tags) == 0:
		return []tab{totals}
	case sheet.HasTotals(answer):
		return []tab{matches, entities, links, totals}
	}
	return []tab{matches, entities, links}
}

func (m *Model) listing(t tab) engine.Listing {
	if t == matches && m.eachLink {
		return engine.Assignments
	}
	return [...]engine.Listing{engine.Matches, engine.Entities, engine.Links, engine.Totals}[t]
}

func (m *Model) changeTab(pressed string) Event {
	tabs := tabsOf(m.answer)
	next := tabs[(slices.Index(tabs, m.tab)+1)%len(tabs)]
	if pressed != "v" {
		next = tab(pressed[0] - '1')
	}
	switch {
	case len(tabs) == 1:
		return Notice{Text: "This pattern yields only numbers, so it has one view."}
	case !m.has(next):
		return Notice{Text: "There are no totals yet. Add a count or a sum to the pattern."}
	}
	m.tab = next
	m.reopen()
	return nil
}

// fold switches between a row for each choice of entities and one for each choice of links too.
func (m *Model) fold() Event {
	if m.tab != matches || !m.grid.Sheet.HasLinks() {
		return Notice{Text: "Only the matches of a pattern with links can be folded or unfolded."}
	}
	m.eachLink = !m.eachLink
	m.reopen()
	return nil
}

func (m *Model) tabs(t *theme.Theme) string {
	offered := tabsOf(m.grid.Sheet.Answer)
	if len(offered) == 1 {
		return ""
	}
	var names []string
	for _, one := range offered {
		if one == m.grid.tab {
			names = append(names, t.Strong.Render("["+one.String()+"]"))
		} else {
			names = append(names, t.Dim.Render(one.String()))
		}
	}
	if all := strings.Join(names, " "); theme.Width(all)+2 <= m.width {
		return all
	}
	return names[m.grid.tab]
}
