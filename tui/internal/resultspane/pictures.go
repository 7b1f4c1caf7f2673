package resultspane

import (
	"context"
	"image"

	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/picture"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
	"striate/tui/internal/pictureview"
	"striate/tui/internal/request"
)

// figure is one of the views that draw the answer.
type figure interface {
	view() *port
	layOut(m *Model, s *explore.State) layout
	// press handles the keys that are the figure's own. For any other it returns Unused.
	press(m *Model, msg tea.KeyPressMsg) Event
	hints() []theme.Hint
}

// layout draws a picture in the background. What it returns puts that on show.
type layout func(context.Context, picture.Options) (show func(), _ error)

// port is a figure's picture and the cursor in it.
type port struct {
	pictureview.Model
	laidFor image.Point // the pane's size; zero if the picture is out of date
	wanted  engine.Ref  // where the cursor goes in the next picture, if not to the entity that it is on
}

func (p *port) view() *port { return p }

func (p *port) outdate() { p.laidFor = image.Point{} }

// seek takes the cursor to an entity, now or in the first picture.
func (p *port) seek(ref engine.Ref) {
	if p.Picture == nil {
		p.wanted = ref
	} else {
		p.Goto(p.Picture.Find(ref))
	}
}

// show keeps the cursor on its entity or, if that has gone, on what is now nearest its place.
func (p *port) show(next *picture.Picture, header int) {
	was, cursor := p.Spot(), next.Find(p.wanted)
	if cursor == picture.None && len(was.Entities) > 0 {
		cursor = next.Find(was.Entities[0].Ref)
	}
	p.Show(next, header, cursor)
	if cursor == picture.None && len(was.Entities) > 0 {
		p.Goto(p.Nearest(was.Rect.Min))
	}
	p.wanted = engine.Ref{}
}

// pictures are the figures of one answer. They share its network, with what the user has added and hidden.
type pictures struct {
	state *explore.State // nil until the answer has been read
	err   error

	chart    linkChart
	paths    pathList
	timeline timeline
	places   placeMap
}

// figure returns the one on show, or nil if the view is a table.
func (m *Model) figure() figure {
	switch p := m.pictures; m.drawnAs {
	case LinkChart:
		return &p.chart
	case Paths:
		return &p.paths
	case Timeline:
		return &p.timeline
	case Map:
		return &p.places
	default:
		return nil
	}
}

// ShowsPicture reports whether the view is the link chart, the paths, the timeline or the map, which need room.
func (m *Model) ShowsPicture() bool {
	return m.drawnAs != noPicture && m.grid != nil && !m.grid.answerIsEmpty
}

// inPicture returns the figure that has the keys, or nil.
func (m *Model) inPicture() figure {
	if f := m.figure(); f != nil && m.isCurrent() && !m.grid.answerIsEmpty && f.view().Picture != nil {
		return f
	}
	return nil
}

// forgetPictures keeps the one on show to look at until the next is drawn, as the rows are kept.
func (m *Model) forgetPictures() {
	if f := m.inPicture(); f != nil {
		m.fading = f.view()
	}
	if m.showsRowPaths() {
		m.drawnAs = noPicture
	}
	m.pictures = &pictures{}
}

// redraw marks every picture as out of date.
func (m *Model) redraw() {
	p := m.pictures
	for _, f := range []figure{&p.chart, &p.paths, &p.timeline, &p.places} {
		f.view().outdate()
	}
	m.drawing.Stop()
}

// draw reads the network, or lays the figure out, if that is called for.
func (m *Model) draw() {
	f, p := m.figure(), m.pictures
	if f == nil || m.grid.answerIsEmpty || p.err != nil || m.drawing.Running() {
		return
	}
	if p.state == nil {
		m.readNetwork()
		return
	}
	size := image.Pt(m.width, m.height)
	if laid := f.view().laidFor; laid == size || laid.X == size.X && m.drawnAs != Map {
		return
	}
	n, layOut, label, of, verdicts := p.state.Network, f.layOut(m, p.state), m.label, m.grid.Sheet, m.notes
	options := picture.Options{Width: max(size.X, 1), ASCII: m.theme.ASCII}
	start(m, &m.drawing, func(ctx context.Context, _ engine.Options) (func(), error) {
		options.Marks = label.marks(n, of, verdicts)
		return layOut(ctx, options)
	}, func(show func(), err error) {
		if p.err = err; err == nil {
			show()
			f.view().laidFor, m.fading = size, nil
		}
	})
}

func (m *Model) readNetwork() {
	answer, p := m.answer, m.pictures
	start(m, &m.drawing, func(ctx context.Context, _ engine.Options) (*network.Network, error) {
		return network.Read(ctx, answer, network.Limit)
	}, func(n *network.Network, err error) {
		if p.err = err; err == nil {
			p.state = explore.Start(n)
			m.arriveInPicture()
		}
	})
}

// placeInPicture is the cursor's entity as a place among the answer's, which is the same for every viewer.
func (m *Model) placeInPicture() int64 {
	f := m.inPicture()
	if f == nil || len(f.view().Spot().Entities) == 0 {
		return 0
	}
	return int64(m.pictures.state.Answer.Index(f.view().Spot().Entities[0].Ref)) + 1
}

// arriveInPicture takes the cursor to a place that was asked for, once the network is known.
func (m *Model) arriveInPicture() {
	f, state, place := m.figure(), m.pictures.state, m.arriveAt
	if f == nil || state == nil {
		return
	}
	m.arriveAt = 0
	if place >= 1 && place <= int64(len(state.Answer.Entities)) {
		f.view().seek(state.Answer.Entities[place-1].Ref)
	}
}

// change takes a step in the network in the background, says what it did, and draws the pictures again.
// Given an entity, it then goes to that in the link chart.
func (m *Model) change(
	goTo engine.Ref, step func(context.Context, engine.Options, *explore.State) (*explore.State, error),
) {
	p, before := m.pictures, m.pictures.state
	detail(m, func(ctx context.Context, options engine.Options) (*explore.State, error) {
		return step(ctx, options, before)
	}, func(after *explore.State) {
		p.state, m.overlay = after, nil
		if goTo.ID != "" {
			m.drawnAs, p.chart.wanted = LinkChart, goTo
		}
		m.selection = m.selection.among(after.Network)
		m.redraw()
		m.event = request.Notice{Text: sentence(after.Did) + " u takes it back."}
	})
}
