package resultspane

import (
	"context"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/term/theme"
	"striate/internal/text/unitext"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// furtherAfield is how many entities of the whole graph a finder asks for.
const furtherAfield = 20

// finder lists the entities whose names hold the words that are being typed: the network's, and then the graph's.
type finder struct {
	members
	text  string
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
	typed, n, m := strings.Fields(unitext.Fold(text)), f.network(), f.pane
	var starting, others []engine.Entity
	for i, name := range f.names {
		switch {
		case slices.ContainsFunc(typed, func(word string) bool { return !strings.Contains(name, word) }):
		case len(typed) > 0 && strings.HasPrefix(name, typed[0]):
			starting = append(starting, n.Entities[i].Entity)
		default:
			others = append(others, n.Entities[i].Entity)
		}
	}
	f.entities, f.list, f.text = slices.Concat(starting, others), list{}, text
	m.detailing.Stop()
	if len(typed) == 0 {
		return
	}
	source := m.answer.Source()
	detail(m, func(ctx context.Context, _ engine.Options) ([]engine.Found, error) {
		return source.Names(ctx, text, nil, furtherAfield)
	}, func(found []engine.Found) {
		for _, e := range found {
			switch {
			case !e.Words || n.Index(e.Ref) >= 0:
			case e.Exact && !slices.ContainsFunc(f.entities, f.isNamed):
				f.entities = slices.Insert(f.entities, 0, e.Entity)
			default:
				f.entities = append(f.entities, e.Entity)
			}
		}
	})
}

func (f *finder) isNamed(e engine.Entity) bool { return unitext.Fold(e.Name) == unitext.Fold(f.text) }

// take handles all input while the finder is open, since every letter is text.
func (f *finder) take(m *Model, msg tea.Msg) Event {
	press, _ := msg.(tea.KeyPressMsg)
	switch _, isMouse := msg.(tea.MouseMsg); {
	case keys.Pressed(msg, keys.Back):
		m.detailing.Stop()
		m.overlay, m.typing = nil, false
	case keys.Pressed(msg, keys.Enter) && len(f.entities) == 0:
		return request.Notice{Text: "No entity of the graph has that name or id."}
	case keys.Pressed(msg, keys.Enter):
		m.detailing.Stop()
		m.overlay, m.typing = nil, false
		return f.press(m, press)
	case isMouse || keys.Pressed(msg, keys.Up, keys.Down, keys.PageUp, keys.PageDown):
		return m.inOverlay(msg)
	case m.filter.Update(msg):
		f.search(m.filter.Text())
	}
	return nil
}

// Waits reports whether a key needs something that is still being read.
func (m *Model) Waits(msg tea.Msg) bool {
	_, finding := m.overlay.(*finder)
	return m.Busy() || finding && m.detailing.Running() && keys.Pressed(msg, keys.Enter, keys.Up, keys.Down)
}

func (f *finder) title() string {
	if len(f.entities) == 0 && !f.pane.detailing.Running() {
		return "Find: " + safe(f.text) + "_  (no such name or id)"
	}
	return "Find: " + safe(f.text) + "_"
}

func (f *finder) hints() []theme.Hint { return theme.HintsOf("type", "a name", "enter", "go there") }
