package resultspane

import (
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/picture"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

// members lists what a picture has in one place: the entities of a fold or of a cell of the map, or the links of a dot.
type members struct {
	list
	pane     *Model
	name     string
	entities []engine.Entity
	links    []*engine.Link // beside entities, which are then their far ends; may be nil
	from     engine.Ref     // their near end
}

func (m *Model) listEntities(entities []engine.Entity) {
	m.overlay = &members{pane: m, name: words.Figure(len(entities)) + " entities", entities: entities}
}

func (m *Model) listLinks(spot picture.Spot) {
	e := spot.Entities[0]
	l := &members{pane: m, name: "Links of " + m.nameOf(e), links: spot.Links, from: e.Ref}
	for _, link := range spot.Links {
		l.entities = append(l.entities, otherEnd(link, l.from))
	}
	m.overlay = l
}

func (l *members) network() *network.Network { return l.pane.pictures.state.Network }

func (l *members) length() int { return len(l.entities) }

func (l *members) title() string { return safe(l.name) }

func (l *members) subject() Subject {
	if len(l.entities) == 0 {
		return Subject{}
	}
	s := l.pane.subjectOf(l.entities[l.cursor])
	if l.links != nil {
		s.Links = l.links[l.cursor : l.cursor+1]
	}
	return s
}

func (l *members) hints() []theme.Hint {
	return []theme.Hint{
		hint(keys.Enter, "go there"), hint(keys.Open, "open"), hint(keys.Select, "select"), hint(keys.Pin, "pin"),
		hint(keys.Exclude, "exclude"),
	}
}

func (l *members) line(t *theme.Theme, i, _ int) string {
	mark := "  "
	if l.pane.selection.has(l.entities[i].Ref) {
		mark = t.Accent.Render(t.Bullet) + " "
	}
	if l.links != nil {
		return mark + l.pane.linkLine(t, l.links[i], l.from)
	}
	return mark + l.pane.entityLine(t, l.entities[i])
}

func (l *members) press(m *Model, msg tea.KeyPressMsg) Event {
	switch {
	case len(l.entities) == 0:
		return Unused{}
	case key.Matches(msg, keys.Enter):
		return m.goToEntity(l.subject().Entity)
	}
	return m.pressOnEntity(msg, l.subject())
}

// goToEntity puts the picture's cursor on an entity. If it has no box of its own there, the link chart gives it one.
func (m *Model) goToEntity(e engine.Entity) Event {
	p := m.figure().view()
	spot := p.Picture.Find(e.Ref)
	if spot == picture.None || m.drawnAs == LinkChart && len(p.Picture.Spots[spot].Entities) > 1 {
		m.name([]engine.Entity{e})
		return nil
	}
	m.overlay = nil
	p.Goto(spot)
	return m.selectionOfSpot()
}
