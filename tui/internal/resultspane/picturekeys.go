package resultspane

import (
	"context"
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/check"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// pictureInput takes a key, a click or a turn of the wheel while a picture is the view.
func (m *Model) pictureInput(msg tea.Msg) Event {
	m.halted = false // so that what was stopped is drawn after all
	f := m.inPicture()
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		if f == nil {
			break
		}
		event := f.press(m, msg)
		if _, unused := event.(Unused); unused {
			return m.pressInPicture(f.view(), msg)
		}
		return event
	case tea.MouseWheelMsg:
		if f != nil {
			f.view().Scroll(keys.Direction(msg))
			return nil
		}
	case tea.MouseClickMsg:
		if f != nil {
			return m.clickInPicture(f, image.Pt(msg.X-theme.InsetX, msg.Y-theme.InsetY))
		}
	}
	return Unused{}
}

// clickInPicture moves the cursor. On the cursor, it does what enter does.
func (m *Model) clickInPicture(f figure, at image.Point) Event {
	if t, ok := f.(*timeline); ok && t.click(at) {
		return nil
	}
	if f.view().Click(at) {
		return m.pictureInput(tea.KeyPressMsg{Code: tea.KeyEnter})
	}
	return m.selectionOfSpot()
}

func (m *Model) pressInPicture(p *port, msg tea.KeyPressMsg) Event {
	switch pages, _ := keys.Distance(msg, 1); {
	case key.Matches(msg, keys.Scroll):
		p.Scroll(keys.Direction(msg))
	case key.Matches(msg, keys.Rows, keys.Columns):
		p.Step(keys.Arrow(msg))
	case key.Matches(msg, keys.Pages):
		p.Page(int(pages))
	case key.Matches(msg, keys.Ends):
		p.Goto(p.Nearest(image.Pt(0, p.Picture.Size().Y*int(min(max(pages, 0), 1)))))
	case key.Matches(msg, keys.TakeBack):
		return m.takeBack()
	case key.Matches(msg, keys.Show):
		return m.chooseLabel()
	case key.Matches(msg, keys.Search):
		m.openFinder()
		return nil
	case key.Matches(msg, keys.Legend):
		m.openCaption(p.Picture)
		return nil
	case key.Matches(msg, keys.InTables...):
		return request.Notice{Text: "That key works in a table. Press 1 for the matches."}
	case len(p.Spot().Entities) == 0:
		return Unused{}
	default:
		return m.pressOnSpot(p, msg)
	}
	return m.selectionOfSpot()
}

func (m *Model) pressOnSpot(p *port, msg tea.KeyPressMsg) Event {
	here, at := p.Spot().Entities, m.Subject()
	switch {
	case key.Matches(msg, keys.Select):
		m.selection.toggle(here...)
	case key.Matches(msg, keys.Hide):
		m.hide(m.Selection())
	case key.Matches(msg, keys.Alike):
		entities, links := m.pictures.state.Example(m.Selection())
		return StartFromExample{Entities: entities, Links: links}
	case !key.Matches(msg, keys.Enter, keys.Open, keys.Expand, keys.Connect,
		keys.Pin, keys.Exclude, keys.Start, keys.Copy):
		return Unused{}
	case len(here) > 1 && key.Matches(msg, keys.Enter, keys.Open):
		m.listEntities(here)
	case len(here) > 1:
		return request.Notice{Text: "There are several entities here. Press e to choose one."}
	case key.Matches(msg, keys.Connect):
		return m.connect(at.Entity)
	case key.Matches(msg, keys.Expand):
		m.openExpander(at.Entity)
	default:
		return m.pressOnEntity(msg, at)
	}
	return nil
}

// pressOnEntity handles the keys that need nothing but an entity and its tag.
func (m *Model) pressOnEntity(msg tea.KeyPressMsg, at Subject) Event {
	switch {
	case key.Matches(msg, keys.Enter, keys.Open):
		m.openProfile(at.Entity.Ref, at.Tag, m.overlay)
	case key.Matches(msg, keys.Select):
		m.selection.toggle(at.Entity)
	case key.Matches(msg, keys.Copy):
		return copyOf(m.nameOf(at.Entity), schema.String)
	default:
		return pivot(msg, at.Tag, at.Entity)
	}
	return nil
}

// subjectOf gives an entity of the pictures its tag: that of the diagram's cursor, if it has several.
func (m *Model) subjectOf(e engine.Entity) Subject {
	s, n := Subject{Entity: e}, m.pictures.state.Network
	if i := n.Index(e.Ref); i >= 0 && len(n.Entities[i].Tags) > 0 {
		tags := n.Entities[i].Tags
		s.Tag = tags[0]
		if facts := check.Of(n.Pattern).Elements[m.element]; facts != nil && slices.Contains(tags, facts.Element.Tag) {
			s.Tag = facts.Element.Tag
		}
	}
	return s
}

// selectionOfSpot takes the diagram's cursor to the tag of the entity at the picture's.
func (m *Model) selectionOfSpot() Event {
	tag := m.Subject().Tag
	if tag == "" {
		return nil
	}
	m.element = outline.Entity(check.Of(m.answer.Pattern()), tag).Element.ID
	return Selected{Element: m.element}
}

func (m *Model) hide(entities []engine.Entity) {
	m.change(engine.Ref{}, func(_ context.Context, _ engine.Options, s *explore.State) (*explore.State, error) {
		return s.Hide(entities), nil
	})
}

// name has entities drawn in the link chart, with the cursor on the first.
func (m *Model) name(entities []engine.Entity) {
	source := m.answer.Source()
	m.change(entities[0].Ref, func(ctx context.Context, _ engine.Options, s *explore.State) (*explore.State, error) {
		return s.Name(ctx, source, entities)
	})
}

// connect joins the two selected entities, or the selected one and that at the cursor.
func (m *Model) connect(here engine.Entity) Event {
	ends := slices.Clone(m.selection)
	if len(ends) < 2 && !ends.has(here.Ref) {
		ends = append(ends, here)
	}
	switch {
	case len(ends) > 2:
		return request.Notice{Text: "A path has two ends. Select only those, or press esc to clear the selection."}
	case len(ends) < 2:
		m.selection = ends
		return request.Notice{Text: "Now go to the other end, or find it with /, and press t again."}
	}
	source := m.answer.Source()
	m.selection = nil
	m.change(here.Ref, func(ctx context.Context, options engine.Options, s *explore.State) (*explore.State, error) {
		return s.Connect(ctx, source, options, ends[0], ends[1])
	})
	return nil
}

func (m *Model) takeBack() Event {
	last := m.pictures.state
	if last.Before == nil {
		return request.Notice{Text: "Nothing has been added or hidden. Undo (ctrl+z) is for the pattern."}
	}
	m.pictures.state, m.selection = last.Before, m.selection.among(last.Before.Network)
	m.redraw()
	return request.Notice{Text: "Took back: " + last.Did + "."}
}
