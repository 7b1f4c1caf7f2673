package picture

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/draw/scene"
	"striate/internal/lang/words"
	"striate/internal/testkit"
	"striate/internal/text/safetext"
)

var (
	west, east, north, south = image.Pt(-1, 0), image.Pt(1, 0), image.Pt(0, -1), image.Pt(0, 1)

	// ways says where each character of a line leads.
	ways = map[string][]image.Point{
		"─": {west, east}, "┄": {west, east}, "│": {north, south}, "┊": {north, south},
		"╭": {east, south}, "┌": {east, south}, "╮": {west, south}, "┐": {west, south},
		"╰": {east, north}, "└": {east, north}, "╯": {west, north}, "┘": {west, north},
		"├": {north, south, east}, "┤": {north, south, west}, "┬": {west, east, south}, "┴": {west, east, north},
		"┼": {west, east, north, south},
		"▶": {west, east}, "◀": {west, east}, "▲": {north, south}, "▼": {north, south},
	}
	heads = map[image.Point]string{west: "◀", east: "▶", north: "▲", south: "▼"}
)

// reader follows the lines of a painted chart by their characters alone, as a person would.
type reader struct {
	*Picture
	cells map[image.Point]string
}

// terminal is where a line meets a box.
type terminal struct {
	spot    int
	side    image.Point
	hasHead bool
}

func newReader(p *Picture) reader {
	r := reader{p, map[image.Point]string{}}
	for y, row := range p.Paint(View{Cursor: None}) {
		x := 0
		for grapheme, width := range safetext.Graphemes(row) {
			r.cells[image.Pt(x, y)], x = grapheme, x+width
		}
	}
	for _, shape := range p.shapes {
		for x := shape.Rect.Min.X; shape.Kind == scene.Note && x < shape.Rect.Max.X; x++ {
			if r.cells[shape.Rect.Min.Add(west)] != "│" { // a label stands beside an upright line, and on a level one
				r.cells[image.Pt(x, shape.Rect.Min.Y)] = "─"
			}
		}
	}
	return r
}

func (r reader) boxAt(cell image.Point) int {
	return slices.IndexFunc(r.Spots, func(s Spot) bool { return cell.In(s.Rect) })
}

// follow goes a step on from a cell, and returns every terminal that the line leads to.
func (r reader) follow(from, step image.Point, seen map[image.Point]bool) (ends []terminal, err error) {
	at := from.Add(step)
	if spot := r.boxAt(at); spot >= 0 {
		return []terminal{{spot, step, r.cells[from] == heads[step]}}, nil
	}
	back, onward := image.Point{}.Sub(step), ways[r.cells[at]]
	switch {
	case step.Y == 0 && slices.Equal(onward, ways["│"]): // it passes under
		return r.follow(at, step, seen)
	case !slices.Contains(onward, back):
		return nil, fmt.Errorf("a line breaks off at %v", at)
	case seen[at]:
		return nil, fmt.Errorf("lines close a ring at %v", at)
	}
	seen[at] = true
	for _, way := range onward {
		if way != back {
			more, err := r.follow(at, way, seen)
			if ends = append(ends, more...); err != nil {
				return nil, err
			}
		}
	}
	return ends, nil
}

// lines reads each line as "0>1", "0<>1" or "0-1", by spot.
func (r reader) lines() (lines []string, _ error) {
	seen := map[image.Point]bool{}
	for i, spot := range r.Spots {
		for y := spot.Rect.Min.Y; y < spot.Rect.Max.Y; y++ {
			for x := spot.Rect.Min.X; x < spot.Rect.Max.X; x++ {
				for _, step := range ways["┼"] {
					next, back := image.Pt(x, y).Add(step), image.Point{}.Sub(step)
					if seen[next] || r.boxAt(next) >= 0 || !slices.Contains(ways[r.cells[next]], back) {
						continue
					}
					ends, err := r.follow(image.Pt(x, y), step, seen)
					if err != nil {
						return nil, err
					}
					fan, err := readFan(append(ends, terminal{i, back, r.cells[next] == heads[back]}))
					if lines = append(lines, fan...); err != nil {
						return nil, err
					}
				}
			}
		}
	}
	slices.Sort(lines)
	return lines, nil
}

// readFan finds the one terminal that all the others are linked to, by its arrowhead or else by its side.
func readFan(ends []terminal) (lines []string, _ error) {
	mixed := slices.ContainsFunc(ends, func(e terminal) bool { return e.hasHead != ends[0].hasHead })
	hub := slices.IndexFunc(ends, func(hub terminal) bool {
		alike := slices.DeleteFunc(slices.Clone(ends), func(e terminal) bool {
			return mixed && e.hasHead != hub.hasHead || !mixed && e.side != hub.side
		})
		return len(alike) == 1
	})
	loops := !slices.ContainsFunc(ends, func(e terminal) bool { return e.spot != ends[0].spot })
	if hub < 0 && (len(ends) == 2 || loops) {
		hub = 0
	}
	if hub < 0 {
		return nil, fmt.Errorf("one cannot tell which of %v are linked", ends)
	}
	for i, tip := range ends {
		if i != hub {
			lines = append(lines, spell(ends[hub].spot, tip.spot, tip.hasHead, ends[hub].hasHead))
		}
	}
	return lines, nil
}

func spell(a, b int, toB, toA bool) string {
	switch {
	case toA && toB:
		return fmt.Sprint(min(a, b), "<>", max(a, b))
	case toB:
		return fmt.Sprint(a, ">", b)
	case toA:
		return fmt.Sprint(b, ">", a)
	}
	return fmt.Sprint(min(a, b), "-", max(a, b))
}

// checkChart holds a chart to its network: each entity and link is shown once or counted as left out, the lines read
// as the links, and no text lies on other text.
func checkChart(n *network.Network, p *Picture) error {
	spots, drawn := map[engine.Ref]int{}, map[*engine.Link]int{}
	for i, spot := range p.Spots {
		for _, e := range spot.Entities {
			if _, twice := spots[e.Ref]; twice {
				return fmt.Errorf("%v is drawn twice", e.Ref)
			}
			spots[e.Ref] = i
		}
		for _, link := range spot.Links {
			drawn[link]++
		}
	}
	var want []string
	var shown network.Size
	bundles := map[string]bool{}
	for i := range n.Links {
		link := &n.Links[i]
		from, hasFrom := spots[link.From.Ref]
		to, hasTo := spots[link.To.Ref]
		ends := len(slices.Compact([]int{from, to}))
		if !hasFrom || !hasTo {
			ends = 0
		}
		if drawn[&link.Link] != ends {
			return fmt.Errorf("link %d is at %d boxes, want %d", i, drawn[&link.Link], ends)
		}
		line := spell(from, to, n.Schema.Relationship(link.Type).Directional, false)
		if key := fmt.Sprint(line, link.Added); ends > 0 && !bundles[key] {
			bundles[key], want = true, append(want, line)
		}
		if ends > 0 && !link.Added {
			shown.Links++
		}
	}
	lines, err := newReader(p).lines()
	if err != nil {
		return err
	}
	var got []string
	for _, line := range lines {
		if a, b, both := strings.Cut(line, "<>"); both {
			got, line = append(got, b+">"+a), a+">"+b
		}
		got = append(got, line)
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		return fmt.Errorf("the lines read as %v, want %v", got, want)
	}
	for ref := range spots {
		if !n.Entities[n.Index(ref)].Added {
			shown.Entities++
		}
	}
	isWhole := len(spots) == len(n.Entities) && n.Hidden == (network.Size{})
	if !strings.HasPrefix(p.Summary, words.Figure(shown.Entities)+" ") || p.Partial == isWhole ||
		!strings.Contains(p.Summary, ", "+words.Figure(shown.Links)+" ") {
		return fmt.Errorf("%v are shown, and it says %q, partial %t", shown, p.Summary, p.Partial)
	}
	return checkText(p)
}

// checkText finds each text whole in the painted picture.
func checkText(p *Picture) error {
	var texts []image.Rectangle
	for _, shape := range p.shapes {
		if shape.Label == nil {
			continue
		}
		if slices.ContainsFunc(texts, shape.Rect.Overlaps) {
			return fmt.Errorf("%q lies on another text", shape.Label)
		}
		texts = append(texts, shape.Rect)
		got := p.Paint(View{Window: shape.Rect, Cursor: None})[0]
		if got != strings.TrimRight(shape.Label.String(), " ") {
			return fmt.Errorf("%q is painted as %q", shape.Label, got)
		}
	}
	return nil
}

// unreachable counts the spots that no arrow keys lead to from the first.
func unreachable(p *Picture) int {
	if len(p.Spots) == 0 {
		return 0
	}
	reached := []int{0}
	for i := 0; i < len(reached); i++ {
		for _, arrow := range ways["┼"] {
			if next := p.Neighbour(reached[i], arrow); !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return len(p.Spots) - len(reached)
}

func TestAnyChartReadsBackAsItsNetwork(t *testing.T) {
	testkit.Property(t, func(rt *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 1))
		rows := randomRows(r)
		o := ChartOptions{Options: Options{Width: []int{0, 40, 80}[r.IntN(3)]}, Boxes: []int{0, 0, 12}[r.IntN(3)]}
		n := read(t, everything, rows...)
		p := Chart(n, o)
		if err := checkChart(n, p); err != nil {
			rt.Fatalf("%v\n%s", err, plain(p))
		}
		if lost := unreachable(p); lost > 0 {
			rt.Fatalf("arrows cannot reach %d boxes\n%s", lost, plain(p))
		}
		r.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		if again := Chart(read(t, everything, rows...), o); plain(again) != plain(p) {
			rt.Fatalf("the order of the rows changes\n%s\nto\n%s", plain(p), plain(again))
		}

		var added []engine.Link
		for i := range r.IntN(8) {
			link := engine.Link{Type: 1 + r.IntN(3), Key: uint64(1000 + i)}
			link.From = n.Entities[r.IntN(len(n.Entities))].Entity
			link.To = engine.Entity{Ref: account(fmt.Sprint("e", r.IntN(2*len(n.Entities)))), Name: "new"}
			added = append(added, link)
		}
		n, o.Before = n.With(nil, added), p
		if len(n.Entities) > 1 {
			n = n.Without(n.Entities[r.IntN(len(n.Entities))].Ref)
		}
		if grown := Chart(n, o); checkChart(n, grown) != nil {
			rt.Fatalf("%v\n%s", checkChart(n, grown), plain(grown))
		}
	})
}
