package resultspane

import (
	"cmp"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// Picture is one of the views that draw the answer.
type Picture = tab

// tab is one of the views that the pane offers. Rooms and histories keep its number.
type tab int

// The views of an answer.
const (
	matches tab = iota
	entities
	links
	totals
	matchesByLink // only as the View of a Position

	// LinkChart and those after it draw the answer.
	LinkChart
	Paths
	Timeline
	Map

	noPicture = matches
)

func (t tab) String() string {
	return [...]string{"matches", "entities", "links", "totals", "", "chart", "paths", "timeline", "map"}[t]
}

func (t tab) isPicture() bool { return t >= LinkChart && t <= Map }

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

// tabsOf lists an answer's tables.
func tabsOf(answer engine.Answer) []tab {
	switch {
	case len(answer.Reported().Tags) == 0:
		return []tab{totals}
	case sheet.HasTotals(answer):
		return []tab{matches, entities, links, totals}
	}
	return []tab{matches, entities, links}
}

// viewsOf lists an answer's tables, and then the pictures for which its types have something to show.
func viewsOf(answer engine.Answer) []tab {
	views, reported, report := tabsOf(answer), answer.Reported(), check.Of(answer.Pattern())
	if len(reported.Tags) == 0 {
		return views
	}
	var properties []schema.Property
	hasPaths := len(network.PathElements(answer)) > 0
	elements := slices.Concat(sheet.TagElements(answer), reported.Links)
	takes := func(link bool, number int) bool {
		return hasPaths || slices.ContainsFunc(elements, func(id ast.ID) bool {
			facts := report.Elements[id]
			return facts.Element.Kind.IsLink() == link && slices.Contains(facts.Types, number)
		})
	}
	for _, t := range report.Schema.EntityTypes {
		if takes(false, t.Number) {
			properties = append(properties, t.Properties...)
		}
	}
	hasPlaces := slices.ContainsFunc(properties, func(p schema.Property) bool { return p.Type.Kind == schema.Location })
	for _, t := range report.Schema.RelationshipTypes {
		if takes(true, t.Number) {
			properties = append(properties, t.Properties...)
		}
	}
	hasTimes := slices.ContainsFunc(properties, func(p schema.Property) bool { return network.IsTime(p.Type) })
	for i, offered := range []bool{true, hasPaths, hasTimes, hasPlaces} {
		if offered {
			views = append(views, LinkChart+tab(i))
		}
	}
	return views
}

func (m *Model) listing(t tab) engine.Listing {
	if t == matches && m.eachLink {
		return engine.Assignments
	}
	return [...]engine.Listing{engine.Matches, engine.Entities, engine.Links, engine.Totals}[t]
}

// changeTab goes to the view with a key's number, or for v to the next.
func (m *Model) changeTab(pressed string) Event {
	next := m.views[(slices.Index(m.views, cmp.Or(m.drawnAs, m.tab))+1)%len(m.views)]
	if number := slices.Index(keys.Numbered.Keys(), pressed); number >= 0 {
		next = [...]tab{matches, entities, links, totals, LinkChart, Paths, Timeline, Map}[number]
	}
	return m.show(next)
}

// show goes to a view. The timeline and the map are never refused, since what is added to the chart may fill them.
func (m *Model) show(next tab) Event {
	switch {
	case len(m.views) == 1:
		return request.Notice{Text: "This pattern yields only numbers, so it has one view."}
	case next == Paths && !slices.Contains(m.views, next):
		return request.Notice{Text: "The pattern has no path. In the link chart (5), t finds one between two entities."}
	case next.isPicture():
		m.showPicture(next)
	case !m.has(next):
		return request.Notice{Text: "There are no totals yet. Add a count or a sum to the pattern."}
	default:
		m.tab, m.drawnAs, m.overlay = next, noPicture, nil
		m.reopen()
	}
	return nil
}

// showPicture takes the cursor's entity along.
func (m *Model) showPicture(next tab) {
	m.drawing.Stop()
	at, moved := m.Subject().Entity.Ref, m.Position().Row > 0
	m.drawnAs, m.drawn, m.overlay, m.typing = next, false, nil, false
	m.fading, m.halted, m.pictures.err = nil, false, nil
	if m.pictures.paths.ofRow != nil {
		m.pictures.paths = pathList{}
	}
	if moved { // or else a picture is best entered where it says
		m.figure().view().seek(at)
	}
}

// Draw makes a picture the view, now or as soon as there is an answer. The event may be nil.
func (m *Model) Draw(p Picture) (event Event, _ tea.Cmd) {
	if m.answer == nil {
		m.drawnAs = p
		return nil, nil
	}
	event = m.show(p)
	return event, m.settle()
}

// fold switches between a row for each choice of entities and one for each choice of links too.
func (m *Model) fold() Event {
	if m.tab != matches || !m.grid.Sheet.HasLinks() {
		return request.Notice{Text: "Only the matches of a pattern with links can be folded or unfolded."}
	}
	m.eachLink = !m.eachLink
	m.reopen()
	return nil
}

func (m *Model) tabs(t *theme.Theme) string {
	if len(m.views) <= 1 {
		return ""
	}
	current := cmp.Or(m.drawnAs, m.grid.tab)
	marked := t.Strong.Render("[" + current.String() + "]")
	var names []string
	for _, one := range m.views {
		if one == current {
			names = append(names, marked)
		} else {
			names = append(names, t.Dim.Render(one.String()))
		}
	}
	if all := strings.Join(names, " "); theme.Width(all)+2 <= m.width && slices.Contains(m.views, current) {
		return all
	}
	return marked
}
