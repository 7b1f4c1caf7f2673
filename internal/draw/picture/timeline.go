package picture

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"time"

	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
	"striate/schema"
)

// TimelineOptions say what a timeline shows.
type TimelineOptions struct {
	Options
	Clocks []network.Clock // nil for the network's usual ones
	Span   network.Span    // to zoom in on
	Lanes  int             // the most that are drawn; 0 is 60
}

// Timeline is a picture with a lane for each entity, and time across. Its first Header rows are the axis and a
// histogram of all events. Its first spots are the lanes, and the rest are their dots.
type Timeline struct {
	*Picture
	Clocks []network.Clock
	Span   network.Span    // what the columns cover
	Whole  network.Span    // from the first link to the last
	Plot   image.Rectangle // the cells that stand for times; empty if no link has a time
	Header int

	axis axis
}

const (
	usualLanes = 60
	headerRows = 3
)

// InTime draws a network's links in time.
func InTime(n *network.Network, o TimelineOptions) *Timeline {
	t := &Timeline{Picture: &Picture{gait: inRows}, Clocks: o.Clocks}
	if t.Clocks == nil {
		t.Clocks = n.UsualClocks()
	}
	h := eventsOf(n, t.Clocks)
	if len(h.events) == 0 {
		t.Summary = "Nothing in this answer has a time."
		t.finish(o.Options)
		return t
	}
	t.Whole = h.events[0].known()
	for _, e := range h.events {
		t.Whole.From = slices.MinFunc([]time.Time{t.Whole.From, e.known().From}, time.Time.Compare)
		t.Whole.To = slices.MaxFunc([]time.Time{t.Whole.To, e.known().To}, time.Time.Compare)
	}
	dates := !slices.ContainsFunc(t.Clocks, func(c network.Clock) bool { return !isDates(c.Of) })
	covered := newAxis(cmp.Or(o.Span, t.Whole), dates, 1)
	t.Span = covered.span(0, 0)
	reach := network.Span{From: t.Span.From, To: t.Span.To.Add(time.Second - 1)}
	events := slices.DeleteFunc(slices.Clone(h.events), func(e event) bool { return !e.within(reach) })

	namer := newNamer(n, o.Options)
	lanes, entities := lanesOf(namer, events, cmp.Or(o.Lanes, usualLanes))
	left := t.addLanes(namer, lanes) + 1
	const fewestColumns = 10
	t.axis, t.Header = newAxis(t.Span, dates, max(o.width()-left, fewestColumns)), headerRows
	t.Plot = image.Rect(left, headerRows, left+t.axis.columns, headerRows+max(len(lanes), 1))
	most := t.addHeader(events, o.Options)
	t.addEvents(namer, events, lanes)

	noun := "link"
	if !t.Clocks[0].Link && len(t.Clocks) == 1 {
		noun = namer.noun(t.Clocks[0].Type)
	} else if slices.ContainsFunc(t.Clocks, func(c network.Clock) bool { return !c.Link }) {
		noun = "event"
	}
	t.Summary = share(len(events), len(h.events), noun) + ", " + t.axis.format(t.Span.From) + " to " +
		t.axis.format(t.Span.To) + "; " + share(len(lanes), entities, "lane")
	if len(lanes) < entities {
		t.Summary += ", the busiest"
	}
	if h.untimed != (network.Size{}) {
		t.Summary += "; with no time: " + sized(h.untimed)
	}
	if t.Summary += "."; !n.Whole() {
		t.Summary += " " + unreadNotice(n)
	}
	t.Partial = len(events) < len(h.events) || len(lanes) < entities || h.untimed != network.Size{} || !n.Whole()
	t.Legend = slices.Concat(namer.tagLegend(t.Spots[:len(lanes)]), t.legend(namer, h, most))
	t.finish(o.Options)
	return t
}

func isDates(t *schema.Type) bool {
	if datatype.IsFrame(t) {
		t = t.Fields[0].Type
	}
	return cmp.Or(t.Elem, t).Kind == schema.Date
}

// SpanOf returns the first and the last day that the picture's columns from one to another cover, both included.
// Where the clocks tell the time of day, they are the first and the last second.
func (t *Timeline) SpanOf(from, to int) network.Span {
	if t.Plot.Empty() {
		return t.Span
	}
	column := func(x int) int { return max(min(x, t.Plot.Max.X-1)-t.Plot.Min.X, 0) }
	return t.axis.span(column(min(from, to)), column(max(from, to)))
}

// Through extends one of the timeline's spans to the last moment of its last day, or second.
func (t *Timeline) Through(span network.Span) network.Span {
	span.To = span.To.Add(time.Duration(t.axis.unit)*time.Second - time.Microsecond)
	return span
}

func (t *Timeline) legend(n namer, h happenings, most int) []string {
	var clocks, marks []string
	say := func(symbol scene.Symbol, meaning string) {
		if said := symbol.Glyph(n.ASCII) + " " + meaning; !slices.Contains(marks, said) {
			marks = append(marks, said)
		}
	}
	lasts := false
	for _, c := range t.Clocks {
		clocks = append(clocks, safetext.Visible(c.Label))
		lasts = lasts || c.Of.Kind != schema.Date && c.Of.Kind != schema.DateTime
		if c.Link && n.Schema.Relationship(c.Type).Directional {
			say(scene.Terminal, "from")
			say(scene.Ring, "to")
		} else if c.Link {
			say(scene.Diamond, "with")
		}
	}
	for i, number := range h.types {
		say(partySymbols[min(i, len(partySymbols)-1)], safetext.Visible(n.Schema.Relationship(number).Label()))
	}
	if lasts {
		marks = append(marks, n.symbol("═", "=")+" lasts, to the edge if no end is known")
		say(scene.HeadLeft, "began earlier or at an unknown time")
	}
	marks = append(marks, "each digit so many", "# ten or more")
	return []string{
		"Time: " + words.List(clocks, "and") + ". The tallest bar is " + words.Figure(most) + ".",
		strings.Join(marks, ", ") + ".",
	}
}
