package resultspane

import (
	"context"
	"image"
	"slices"
	"strings"
	"time"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/answer/network"
	"striate/internal/draw/picture"
	"striate/internal/lang/valuetext"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
	"striate/tui/internal/explore"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// timeline is the view of the answer's links in time, with a lane for each entity.
type timeline struct {
	port
	drawn  *picture.Timeline
	clocks []network.Clock // nil for the usual ones
	spans  []network.Span  // that were zoomed in on, in that order
	chosen *columns        // the span that is being chosen; may be nil
}

// columns are the ends of a span in the picture: the one that stays, and the one that the arrows move.
type columns struct{ fixed, moving int }

func (t *timeline) layOut(_ *Model, s *explore.State) layout {
	options := picture.TimelineOptions{Clocks: t.clocks, Span: last(t.spans)}
	return func(_ context.Context, o picture.Options) (func(), error) {
		options.Options = o
		drawn := picture.InTime(s.Network, options)
		return func() { t.take(drawn) }, nil
	}
}

// take keeps a cursor that was on a dot near the same time, in the same lane.
func (t *timeline) take(drawn *picture.Timeline) {
	var when network.Span
	if t.onDot() {
		when = t.drawn.SpanOf(t.column(), t.column())
	}
	t.drawn, t.chosen = drawn, nil
	t.show(drawn.Picture, drawn.Header)
	if when == (network.Span{}) || len(drawn.Spots) == 0 {
		return
	}
	for t.Step(image.Pt(1, 0)) {
		if !drawn.SpanOf(t.column(), t.column()).To.Before(when.From) {
			return
		}
	}
}

func (m *Model) choosesSpan() bool {
	return m.drawnAs == Timeline && m.pictures.timeline.chosen != nil
}

func (t *timeline) onDot() bool { return t.drawn != nil && t.Spot().Rect.Min.In(t.drawn.Plot) }

// column is that of the cursor's dot, or else the first.
func (t *timeline) column() int { return max(t.Spot().Rect.Min.X, t.drawn.Plot.Min.X) }

func (t *timeline) press(m *Model, msg tea.KeyPressMsg) Event {
	switch {
	case key.Matches(msg, keys.Show):
		return m.chooseClock()
	case key.Matches(msg, keys.ZoomOut):
		return t.zoomOut()
	case t.drawn.Plot.Empty():
		return Unused{}
	case key.Matches(msg, keys.ZoomIn):
		return t.zoomIn()
	case t.chosen != nil:
		return t.pressInSpan(msg)
	case key.Matches(msg, keys.Span):
		t.chosen = &columns{t.column(), t.column()}
	case key.Matches(msg, keys.Enter) && t.onDot() && len(t.Spot().Links) > 0:
		m.listLinks(t.Spot())
	case len(t.spans) > 0 && t.sideways(msg) != 0:
		t.pan(t.sideways(msg) > 0)
	default:
		return Unused{}
	}
	return nil
}

// sideways returns the way that a key scrolls in time: an arrow with shift, or one that has no dot left to go to.
func (t *timeline) sideways(msg tea.KeyPressMsg) int {
	if key.Matches(msg, keys.Scroll) {
		return keys.Direction(msg).X
	}
	arrow := keys.Arrow(msg)
	if arrow.X != 0 && (t.Cursor == picture.None || t.Picture.Neighbour(t.Cursor, arrow) == t.Cursor) {
		return arrow.X
	}
	return 0
}

func (t *timeline) pressInSpan(msg tea.KeyPressMsg) Event {
	const stride = 8
	plot, by := t.drawn.Plot, keys.Arrow(msg).X
	if pages, moves := keys.Distance(msg, stride); moves && !key.Matches(msg, keys.Rows) {
		by = int(max(min(pages, int64(plot.Dx())), -int64(plot.Dx())))
	}
	switch {
	case by != 0:
		t.chosen.moving = max(min(t.chosen.moving+by, plot.Max.X-1), plot.Min.X)
	case key.Matches(msg, keys.Span):
		t.chosen.fixed, t.chosen.moving = t.chosen.moving, t.chosen.fixed
	case key.Matches(msg, keys.Enter):
		event := During{Span: t.span()}
		for _, clock := range t.drawn.Clocks {
			event.Times = append(event.Times, clock.Property)
		}
		return event
	default:
		return Unused{}
	}
	return nil
}

// span is the time of the chosen columns to its last moment, widened to whole days, hours or minutes where a column
// is longer than one of those.
func (t *timeline) span() network.Span {
	span := t.drawn.Through(t.drawn.SpanOf(t.chosen.fixed, t.chosen.moving))
	column := t.drawn.SpanOf(t.chosen.fixed, t.chosen.fixed)
	for _, unit := range []time.Duration{24 * time.Hour, time.Hour, time.Minute} {
		if column.To.Sub(column.From) >= unit {
			return network.Span{From: span.From.Truncate(unit), To: span.To.Truncate(unit).Add(unit - time.Microsecond)}
		}
	}
	return span
}

// click starts a span on the axis, and moves its end wherever it lands once there is one. It reports whether it did.
func (t *timeline) click(at image.Point) bool {
	cell, inside := t.Cell(at)
	switch plot := t.drawn.Plot; {
	case !inside || cell.X < plot.Min.X || cell.X >= plot.Max.X:
		return false
	case t.chosen != nil:
		t.chosen.moving = cell.X
	case at.Y < t.drawn.Header:
		t.chosen = &columns{cell.X, cell.X}
	}
	return t.chosen != nil
}

// zoomIn goes to the chosen span, or to a part of the time around the cursor's dot or else the lane's first.
func (t *timeline) zoomIn() Event {
	if !t.onDot() {
		t.Step(image.Pt(1, 0))
	}
	plot := t.drawn.Plot
	width := plot.Dx() / zoomFactor
	from := max(min(t.column()-width/2, plot.Max.X-width), plot.Min.X)
	span := t.drawn.SpanOf(from, from+width-1)
	if t.chosen != nil {
		span = t.span()
	}
	if span == t.drawn.Span {
		return request.Notice{Text: "The timeline zooms in no further."}
	}
	t.spans = append(t.spans, span)
	t.outdate()
	return nil
}

func (t *timeline) zoomOut() Event {
	if len(t.spans) == 0 {
		return request.Notice{Text: "The timeline shows all the time that there is."}
	}
	t.spans = t.spans[:len(t.spans)-1]
	t.outdate()
	return nil
}

// pan moves a zoomed timeline by half its length, as far as there are events. It counts in seconds, since a Duration
// holds only 292 years.
func (t *timeline) pan(later bool) {
	span, whole, plot := t.drawn.Span, t.drawn.Whole, t.drawn.Plot
	half := t.drawn.Through(t.drawn.SpanOf(plot.Min.X, plot.Min.X+plot.Dx()/2)).To.Unix() + 1 - span.From.Unix()
	by := max(-half, min(whole.From.Unix()-span.From.Unix(), 0))
	if later {
		by = min(half, max(whole.To.Unix()-span.To.Unix(), 0))
	}
	shift := func(at time.Time) time.Time { return time.Unix(at.Unix()+by, 0).UTC() }
	t.spans[len(t.spans)-1] = network.Span{From: shift(span.From), To: shift(span.To)}
	t.outdate()
}

// cursorLines are a ruler that marks the span or the cursor's column, and the words for either.
func (t *timeline) cursorLines(m *Model, look *theme.Theme, onLane string) []string {
	pointer := look.Accent.Render(look.Pointer) + " "
	switch spot := t.Spot(); {
	case t.chosen != nil:
		from, to := min(t.chosen.fixed, t.chosen.moving), max(t.chosen.fixed, t.chosen.moving)
		ruler := slices.Repeat([]string{look.Block}, to-from+1)
		ruler[t.chosen.moving-from] = look.Up
		span := t.span()
		return []string{
			theme.Spaces(from) + look.Accent.Render(strings.Join(ruler, "")),
			pointer + look.Strong.Render("Span "+valuetext.ShowSpan(span.From, span.To)),
		}
	case !t.onDot():
		return []string{"", onLane}
	case len(spot.Links) == 1:
		return []string{onLane, "  " + m.linkLine(look, spot.Links[0], spot.Entities[0].Ref)}
	default:
		span, what := t.drawn.Through(t.drawn.SpanOf(t.column(), t.column())), ""
		if len(spot.Links) > 0 {
			what = words.Figure(len(spot.Links)) + " links "
		}
		return []string{onLane, "  " + what + valuetext.ShowSpan(span.From, span.To)}
	}
}

func (t *timeline) hints() []theme.Hint {
	if t.chosen != nil {
		return theme.HintsOf("enter", "add to the pattern", "←→ [ ]", "move its end", "z", "zoom", "r", "other end",
			"esc", "drop it")
	}
	hints := []theme.Hint{hint(keys.Span, "choose a span"), zoomHint}
	if len(t.spans) > 0 {
		hints = append(hints, theme.Hint{Key: "←→", Does: "earlier, later"})
	}
	return append(hints, hint(keys.Enter, "open"), hint(keys.Show, "which time"))
}

// chooseClock offers each property that can place the network in time.
func (m *Model) chooseClock() Event {
	t, n := &m.pictures.timeline, m.pictures.state.Network
	pick := func(clocks []network.Clock) func() Event {
		return func() Event {
			t.clocks, t.spans = clocks, nil
			t.outdate()
			return nil
		}
	}
	menu := &picker{name: "Place in time by", verb: "choose"}
	for _, clock := range n.Clocks() {
		menu.options = append(menu.options, option{words: clock.Label, pick: pick([]network.Clock{clock})})
	}
	if len(menu.options) == 0 {
		return request.Notice{Text: "No link or entity here has a date or a time."}
	}
	if len(n.UsualClocks()) > 1 {
		menu.options = slices.Insert(menu.options, 0, option{words: "the first time of each type", pick: pick(nil)})
	}
	m.overlay = menu
	return nil
}
