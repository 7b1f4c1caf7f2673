package resultspane

import (
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/internal/results"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/schema"
)

// fewNeighbours is the largest group that starts unfolded.
const fewNeighbours = 3

// profile shows one entity: its properties, then its neighbours in groups that fold.
type profile struct {
	place list
	*results.Profile
	graph     *graph.Graph
	tag       string // empty for an entity that was reached as a neighbour
	before    *profile
	unfolded  []bool // beside Neighbours
	nameWidth int
}

func newProfile(g *graph.Graph, e graph.Entity, tag string, before *profile) *profile {
	p := &profile{Profile: results.ProfileOf(g, e), graph: g, tag: tag, before: before}
	for _, group := range p.Neighbours {
		p.unfolded = append(p.unfolded, group.Count <= fewNeighbours)
	}
	for _, fact := range p.Facts {
		p.nameWidth = max(p.nameWidth, safetext.Width(safe(fact.Name)))
	}
	return p
}

func (p *profile) list() *list { return &p.place }

func (p *profile) linesOf(group int) int {
	if p.unfolded[group] {
		return 1 + p.Neighbours[group].Count
	}
	return 1
}

func (p *profile) length() int {
	n := len(p.Facts)
	for group := range p.Neighbours {
		n += p.linesOf(group)
	}
	return n
}

// locate says what a line shows: a fact if group is -1, a group's heading if member is -1, or else a neighbour.
func (p *profile) locate(line int) (group, member int) {
	if line < len(p.Facts) {
		return -1, line
	}
	for line -= len(p.Facts); line >= p.linesOf(group); group++ {
		line -= p.linesOf(group)
	}
	return group, line - 1
}

func (p *profile) title() string { return safe(strings.TrimSpace(p.tag+" "+p.Type) + ": " + p.Name) }

func (p *profile) hints() []theme.Hint {
	var hints []theme.Hint
	switch group, member := p.locate(p.place.cursor); {
	case group >= 0 && member >= 0:
		return []theme.Hint{hint(keyEnter, "go there"), hint(keyStart, "new pattern from it"), hint(keyCopy, "copy")}
	case group >= 0:
		hints = append(hints, hint(keyEnter, "fold or unfold"))
	}
	if p.tag != "" {
		hints = append(hints, hint(keyPin, "pin"), hint(keyExclude, "exclude"))
	}
	return append(hints, hint(keyStart, "new pattern"), hint(keyCopy, "copy"))
}

func (p *profile) line(t *theme.Theme, i, width int) string {
	group, member := p.locate(i)
	switch {
	case group < 0:
		fact := p.Facts[member]
		text := safe(fact.Text)
		if fact.Null {
			text = t.Dim.Render(text)
		}
		return t.Dim.Render(t.Fit(safe(fact.Name), min(p.nameWidth, width/2))) + "  " + text
	case member < 0:
		n, fold := p.Neighbours[group], "+ "
		if p.unfolded[group] {
			fold = "- "
		}
		arrow := map[ast.Direction]string{ast.Out: t.Right, ast.In: t.Left, ast.Either: t.Horizontal}[n.Dir]
		return fold + t.Strong.Render(safe(n.Link.Label())+" "+arrow+" "+safe(n.Other.Label())) + "  " + words.Figure(int64(n.Count))
	}
	rel, other := p.Neighbours[group].At(member)
	var facts []string
	for _, fact := range results.RelFacts(p.graph, rel) {
		if !fact.Null {
			facts = append(facts, fact.Name+": "+fact.Text)
		}
	}
	return "    " + safe(results.EntityName(p.graph, other)) + "  " + t.Dim.Render(safe(strings.Join(facts, ", ")))
}

func (p *profile) press(m *Model, msg tea.KeyPressMsg) (Event, tea.Cmd) {
	group, member := p.locate(p.place.cursor)
	tag, entity := p.tag, p.Entity
	if group >= 0 && member >= 0 {
		_, entity = p.Neighbours[group].At(member)
		tag = ""
	}
	switch opens := key.Matches(msg, keyEnter, keyEntity) || msg.String() == "space"; {
	case key.Matches(msg, keyCopy) && group < 0:
		return copyOf(p.Facts[member].Data, schema.String), nil
	case key.Matches(msg, keyCopy):
		return copyOf(results.EntityName(p.graph, entity), schema.String), nil
	case opens && group >= 0 && member < 0:
		p.unfolded[group] = !p.unfolded[group]
	case opens && group >= 0:
		m.overlay = newProfile(p.graph, entity, "", p)
	case !opens:
		return m.pivot(msg, tag, entity), nil
	}
	return nil, nil
}
