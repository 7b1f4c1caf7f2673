package picture

import (
	"cmp"
	"image"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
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
	if t.IsFrame() {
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

// lanesOf lists the busiest entities in the order of their first events, and counts all.
func lanesOf(n namer, events []event, most int) (lanes []int, all int) {
	counts, firsts := map[int]int{}, map[int]time.Time{}
	for _, e := range events {
		for _, p := range e.parties {
			if counts[p.entity]++; counts[p.entity] == 1 || e.known().From.Before(firsts[p.entity]) {
				firsts[p.entity] = e.known().From
			}
		}
	}
	named := func(a, b int) int { return trueFirst(n.isNamed(&n.Entities[a]), n.isNamed(&n.Entities[b])) }
	lanes = slices.SortedFunc(maps.Keys(counts), func(a, b int) int {
		return cmp.Or(named(a, b), counts[b]-counts[a], firsts[a].Compare(firsts[b]), a-b)
	})
	lanes = lanes[:min(len(lanes), most)]
	slices.SortStableFunc(lanes, func(a, b int) int { return cmp.Or(named(a, b), firsts[a].Compare(firsts[b])) })
	return lanes, len(counts)
}

// addLanes writes their names, and returns the width of those.
func (t *Timeline) addLanes(n namer, lanes []int) (width int) {
	faces := make([]face, len(lanes))
	for i, entity := range lanes {
		faces[i] = n.face(&n.Entities[entity])
	}
	for i, label := range n.labels(faces, max(n.width()/4, shortestName)) {
		e := n.Entities[lanes[i]].Entity
		spot := Spot{Rect: image.Rect(0, 0, label.Width()+2, 1).Add(image.Pt(0, headerRows+i)), Type: e.Type}
		spot.Entities = []engine.Entity{e}
		t.addSpot(spot, boxShapes(spot.Rect, label, faces[i].role)...)
		width = max(width, spot.Rect.Dx())
	}
	return max(width, len("all"))
}

// addHeader draws the axis, and how many events start in each column, and returns the most that do.
func (t *Timeline) addHeader(events []event, o Options) (most int) {
	left := t.Plot.Min.X
	t.add(scene.Shape{Kind: scene.Rule, Rect: image.Rect(left, 1, t.Plot.Max.X, 2), Role: scene.Faint})
	free := 0
	for _, tick := range t.axis.ticks() {
		t.add(scene.Shape{Kind: scene.Joint, Rect: scene.Cell(image.Pt(left+tick.column, 1)), Vertical: true,
			Role: scene.Faint})
		if x := min(left+tick.column-len(tick.label)/2, t.Plot.Max.X-len(tick.label)); x >= free {
			t.add(text(scene.Note, image.Pt(x, 0), tick.label, scene.Ink))
			free = x + len(tick.label) + 1
		}
	}
	counts := make([]int, t.axis.columns)
	for _, e := range events {
		if !e.From.Before(t.Span.From) {
			counts[t.axis.column(e.From)]++
		}
	}
	most = slices.Max(counts)
	t.add(text(scene.Text, image.Pt(0, 2), "all", scene.Faint))
	bars := []rune(o.symbol("▁▂▃▄▅▆▇█", "_.:=#"))
	for column, n := range counts {
		if n > 0 {
			bar := bars[(n*len(bars)+most-1)/most-1]
			t.add(text(scene.Text, image.Pt(left+column, 2), string(bar), scene.Faint))
		}
	}
	return most
}

func (t *Timeline) addEvents(n namer, events []event, lanes []int) {
	rows := map[int]int{}
	for i, entity := range lanes {
		rows[entity] = headerRows + i
	}
	dots, lasting := map[image.Point][]party{}, map[[3]int]bool{}
	joins := map[int][][2]int{} // by column, the first and last row of each event
	for _, e := range events {
		span := e.known()
		x, end := t.Plot.Min.X+t.axis.column(span.From), t.Plot.Min.X+t.axis.column(span.To)
		if e.To.IsZero() {
			end = t.Plot.Max.X - 1
		}
		began := e.From.Before(t.Span.From) // as the zero time is
		if began {
			x = t.Plot.Min.X
		}
		var ys []int
		for _, p := range e.parties {
			if began {
				p.symbol = scene.HeadLeft
			}
			if y, shown := rows[p.entity]; shown {
				dots[image.Pt(x, y)], ys = append(dots[image.Pt(x, y)], p), append(ys, y)
				lasting[[3]int{y, x, end}] = true
			}
		}
		if len(ys) > 0 && !slices.Contains(joins[x], [2]int{slices.Min(ys), slices.Max(ys)}) {
			joins[x] = append(joins[x], [2]int{slices.Min(ys), slices.Max(ys)})
		}
	}
	for _, s := range slices.SortedFunc(maps.Keys(lasting), func(a, b [3]int) int { return slices.Compare(a[:], b[:]) }) {
		if s[2] > s[1] {
			t.add(scene.NewWire([]image.Point{{s[1], s[0]}, {s[2] + 1, s[0]}}, scene.Faint, scene.Double).Within(t.Plot))
		}
	}
	for y := headerRows; y < headerRows+len(lanes); y++ {
		line := []image.Point{{t.Plot.Min.X - 1, y}, {t.Plot.Max.X, y}}
		t.add(scene.NewWire(line, scene.Grid, scene.Dotted).Within(t.Plot))
	}
	for _, x := range slices.Sorted(maps.Keys(joins)) {
		t.addJoins(x, joins[x])
	}
	for _, at := range slices.SortedFunc(maps.Keys(dots), comparePoints) {
		lane := &t.Spots[at.Y-headerRows]
		spot := Spot{Rect: scene.Cell(at), Entities: lane.Entities, Type: lane.Type}
		for _, p := range dots[at] {
			if p.link != nil {
				spot.Links = append(spot.Links, p.link)
			}
		}
		lane.Links = append(lane.Links, spot.Links...)
		role := n.face(&n.Entities[lanes[at.Y-headerRows]]).role
		t.addSpot(spot, dot(at, len(dots[at]), dots[at][0].symbol, role))
	}
}

// addJoins draws a line between the lanes of an event, unless it would run into the dot of another.
func (t *Timeline) addJoins(x int, joins [][2]int) {
	slices.SortFunc(joins, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	reached := 0
	for i, join := range joins {
		if join[0] > reached && join[1] > join[0] && (i+1 == len(joins) || joins[i+1][0] > join[1]) {
			t.add(scene.NewWire([]image.Point{{x, join[0]}, {x, join[1]}}, scene.Faint, scene.Solid))
		}
		reached = max(reached, join[1])
	}
}

func comparePoints(a, b image.Point) int { return cmp.Or(a.Y-b.Y, a.X-b.X) }

// dot is a symbol for one thing, a digit for a few, and # for more.
func dot(at image.Point, count int, symbol scene.Symbol, role scene.Role) scene.Shape {
	if count == 1 {
		return mark(at, symbol, role)
	}
	digit := "#"
	if count < 10 {
		digit = strconv.Itoa(count)
	}
	return scene.Write(scene.Text, None, at, scene.Label{{Text: digit, Role: role, Bold: true}})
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
	marks = append(marks, "2 to 9 so many", "# more")
	return []string{
		"Time: " + words.List(clocks, "and") + ". The tallest bar is " + words.Figure(most) + ".", strings.Join(marks, ", ") + ".",
	}
}
