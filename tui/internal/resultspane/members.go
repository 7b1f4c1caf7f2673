package resultspane

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/picture"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/internal/text/unitext"
	"striate/tui/internal/keys"
)

// members lists what a picture has in one place: the entities of a fold or of a cell of the map, or the links of a dot.
// With all the network's entities, it is where one is found by name.
type members struct {
	place    list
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

func (l *members) list() *list { return &l.place }

func (l *members) length() int { return len(l.entities) }

func (l *members) title() string { return safe(l.name) }

func (l *members) subject() Subject {
	if len(l.entities) == 0 {
		return Subject{}
	}
	s := l.pane.subjectOf(l.entities[l.place.cursor])
	if l.links != nil {
		s.Links = l.links[l.place.cursor : l.place.cursor+1]
	}
	return s
}

func (l *members) hints() []theme.Hint {
	return []theme.Hint{
		hint(keyEnter, "go there"), hint(keyEntity, "open"), hint(keyToggle, "select"), hint(keyPin, "pin"),
		hint(keyExclude, "exclude"),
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
	case key.Matches(msg, keyEnter):
		return m.goToEntity(l.subject().Entity)
	}
	return m.pressOnEntity(msg, l.subject())
}

// goToEntity puts the picture's cursor on an entity. If it has no box of its own there, the link chart gives it one.
func (m *Model) goToEntity(e engine.Entity) Event {
	p := m.figure().view()
	spot := p.Picture.Find(e.Ref)
	if spot == picture.None || m.drawnAs == chartTab && len(p.Picture.Spots[spot].Entities) > 1 {
		m.name([]engine.Entity{e})
		return nil
	}
	m.overlay = nil
	p.Goto(spot)
	return m.selectionOfSpot()
}

// finder is the list of the network's entities whose names hold the words that are being typed.
type finder struct {
	members
	names []string // folded, beside the network's entities
}

func (m *Model) openFinder() {
	f := &finder{members: members{pane: m}}
	for _, e := range f.network().Entities {
		f.names = append(f.names, unitext.Fold(f.network().Name(e.Entity)+" "+e.ID))
	}
	m.filter.Set("")
	m.overlay, m.typing = f, true
	f.search("")
}

func (f *finder) search(text string) {
	typed := strings.Fields(unitext.Fold(text))
	var starting, others []engine.Entity
	for i, name := range f.names {
		switch e := f.network().Entities[i].Entity; {
		case slices.ContainsFunc(typed, func(word string) bool { return !strings.Contains(name, word) }):
		case len(typed) > 0 && strings.HasPrefix(name, typed[0]):
			starting = append(starting, e)
		default:
			others = append(others, e)
		}
	}
	f.entities, f.place, f.name = append(starting, others...), list{}, "Find: "+text+"_"
	if !f.network().Whole() {
		f.name += "  (among those that were read)"
	}
}

// take handles all input while the finder is open, since every letter is text.
func (f *finder) take(m *Model, msg tea.Msg) Event {
	press, _ := msg.(tea.KeyPressMsg)
	switch _, isMouse := msg.(tea.MouseMsg); {
	case keys.Pressed(msg, keyBack):
		m.overlay, m.typing = nil, false
	case keys.Pressed(msg, keyEnter) && len(f.entities) > 0:
		m.overlay, m.typing = nil, false
		return f.press(m, press)
	case isMouse || keys.Pressed(msg, keys.Up, keys.Down, keys.PageUp, keys.PageDown):
		return m.inOverlay(msg)
	case m.filter.Update(msg):
		f.search(m.filter.Text())
	}
	return nil
}

func (f *finder) hints() []theme.Hint { return theme.HintsOf("type", "a name", "enter", "go there") }
