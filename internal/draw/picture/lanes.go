package picture

import (
	"cmp"
	"image"
	"maps"
	"slices"
	"strconv"
	"time"

	"striate/engine"
	"striate/internal/draw/scene"
)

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
	dots, lasting := map[image.Point][]party{}, map[image.Point]int{}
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
				if end > x {
					lasting[image.Pt(x, y)] = max(lasting[image.Pt(x, y)], end)
				}
			}
		}
		if len(ys) > 0 && !slices.Contains(joins[x], [2]int{slices.Min(ys), slices.Max(ys)}) {
			joins[x] = append(joins[x], [2]int{slices.Min(ys), slices.Max(ys)})
		}
	}
	for _, start := range slices.SortedFunc(maps.Keys(lasting), comparePoints) {
		line := []image.Point{start, {lasting[start] + 1, start.Y}}
		t.add(scene.NewWire(line, scene.Faint, scene.Double).Within(t.Plot))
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
