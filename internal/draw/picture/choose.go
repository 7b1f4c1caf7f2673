package picture

import (
	"cmp"
	"slices"

	"striate/internal/draw/layered"
)

const (
	fewestBoxes = 10   // of a part that is worth drawing in part
	mostPairs   = 1200 // of linked boxes in a part
	mostNeeded  = 400  // boxes of a part that are drawn though there is no room
)

// choose lays out the parts, the largest first, while there is room.
func (b *board) choose() (pieces []*piece) {
	all := make([]int, len(b.boxes))
	for i := range all {
		all[i] = i
	}
	parts := b.components(all, func(int) bool { return true })
	for _, part := range parts {
		b.parts += min(len(part)-1, 1)
	}
	room, least := b.room, 0
	for _, part := range b.inOrder(parts) {
		if !part.needed && (part.size < least || len(part.boxes) > room && room < min(fewestBoxes, b.room)) {
			break
		}
		b.drawnParts += min(len(part.boxes)-1, 1)
		before := room
		for _, p := range b.readable(part.boxes, room) {
			b.narrow(p)
			pieces, room = append(pieces, p), room-len(p.boxes)
		}
		if before-room < len(part.boxes) {
			least = max(least, part.size/4) // far smaller parts, drawn whole, would crowd out the one that matters
		}
	}
	return pieces
}

// components divides boxes into those that are connected, keeping their order.
func (b *board) components(boxes []int, among func(int) bool) (components [][]int) {
	of := make(map[int]int, len(boxes))
	for _, start := range boxes {
		if _, seen := of[start]; !seen {
			of[start] = len(components)
			for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
				for _, next := range b.boxes[queue[0]].around {
					if _, seen := of[next]; !seen && among(next) {
						of[next], queue = len(components), append(queue, next)
					}
				}
			}
			components = append(components, nil)
		}
		components[of[start]] = append(components[of[start]], start)
	}
	return components
}

type part struct {
	boxes     []int
	needed    bool
	was, size int
}

// inOrder keeps the order of the chart before.
func (b *board) inOrder(components [][]int) []part {
	parts := make([]part, len(components))
	for i, boxes := range components {
		p := part{boxes: boxes, was: len(b.boxes)}
		for _, box := range boxes {
			p.needed, p.size = p.needed || b.boxes[box].needed, p.size+b.boxes[box].size
			if was := b.boxes[box].was; was != nil {
				p.was = min(p.was, was.part)
			}
		}
		parts[i] = p
	}
	slices.SortStableFunc(parts, func(p, q part) int {
		return cmp.Or(p.was-q.was, trueFirst(p.needed, q.needed), trueFirst(len(p.boxes) > 1, len(q.boxes) > 1),
			q.size-p.size)
	})
	return parts
}

// readable lays out all of a part, or else as much as leaves its lines easy to follow.
func (b *board) readable(part []int, room int) []*piece {
	g := b.grow(part, room)
	for stop := len(g.stops) - 1; ; {
		boxes := slices.Clone(g.order[:g.stops[stop]])
		slices.Sort(boxes[1:])
		chosen := map[int]bool{}
		for _, box := range boxes {
			chosen[box] = true
		}
		// Crossings are worth putting up with to see everything, and not to see a little more.
		patience := 1 + b.patience
		crossingsPerLine, tracks := 0.6*patience, 6*patience
		columns := max(int(4*patience), g.stops[0]+1)
		if len(boxes) == len(part) {
			crossingsPerLine, tracks, columns = 5*patience, 20*patience, len(boxes)
		}
		if stop == 0 || float64(b.pairs(boxes, chosen)) <= min((2+crossingsPerLine)*float64(len(boxes)), mostPairs) {
			var pieces []*piece
			for _, connected := range b.components(boxes, func(box int) bool { return chosen[box] }) {
				pieces = append(pieces, b.lay(connected, chosen))
			}
			if stop == 0 || !slices.ContainsFunc(pieces, func(p *piece) bool {
				return float64(p.Crossings) > crossingsPerLine*float64(len(p.lines)) || float64(p.Tracks) > tracks ||
					slices.ContainsFunc(p.Places, func(at layered.Place) bool { return at.Layer >= columns })
			}) {
				return pieces
			}
		}
		stop = stop * 4 / 5
	}
}

// pairs counts the pairs of boxes that are linked.
func (b *board) pairs(boxes []int, chosen map[int]bool) (n int) {
	for _, box := range boxes {
		for _, other := range b.boxes[box].around {
			if other > box && chosen[other] {
				n++
			}
		}
	}
	return n
}

// growth is an order in which to take the boxes of a part.
type growth struct {
	*board
	order    []int
	stops    []int // the lengths of order at which it makes a sensible picture; the first has all that is needed
	taken    map[int]bool
	frontier map[int]bool
	toward   []map[int]int // for each tag, the next box on the way to the nearest that has it
}

// grow starts from what the pattern names or else from the busiest box, and takes the busiest neighbour each time.
// With each box come those that lead to the other tags, so that no match or path is left as a stump.
func (b *board) grow(part []int, room int) *growth {
	g := &growth{board: b, taken: map[int]bool{}, frontier: map[int]bool{}}
	part = slices.SortedFunc(slices.Values(part), b.busier)
	g.findWays(part)
	g.take(part[0])
	for _, box := range part {
		if b.boxes[box].needed && len(g.order) < mostNeeded {
			g.take(box)
		}
	}
	g.stops = []int{len(g.order)}
	for len(g.order) < room && len(g.frontier) > 0 {
		next := -1
		for box := range g.frontier {
			if next < 0 || b.busier(box, next) < 0 {
				next = box
			}
		}
		g.take(next)
		g.stops = append(g.stops, len(g.order))
	}
	return g
}

func (b *board) busier(i, j int) int {
	p, q := &b.boxes[i], &b.boxes[j]
	if p.first && q.first {
		return cmp.Or(slices.Compare(p.tags, q.tags), i-j)
	}
	return cmp.Or(trueFirst(p.first, q.first), len(q.around)-len(p.around), slices.Compare(p.tags, q.tags), i-j)
}

func (g *growth) findWays(part []int) {
	var tagged [][]int
	for _, box := range part {
		for _, tag := range g.boxes[box].tags {
			for len(tagged) <= tag {
				tagged = append(tagged, nil)
			}
			tagged[tag] = append(tagged[tag], box)
		}
	}
	for _, queue := range tagged {
		next := map[int]int{}
		for _, box := range queue {
			next[box] = box
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, other := range g.boxes[queue[0]].around {
				if _, seen := next[other]; !seen {
					next[other], queue = queue[0], append(queue, other)
				}
			}
		}
		if len(next) > 0 {
			g.toward = append(g.toward, next)
		}
	}
}

func (g *growth) take(box int) {
	g.add(box)
	for _, next := range g.toward {
		for at := box; next[at] != at; at = next[at] {
			g.add(next[at])
		}
	}
}

func (g *growth) add(box int) {
	if g.taken[box] {
		return
	}
	g.taken[box], g.order = true, append(g.order, box)
	delete(g.frontier, box)
	for _, other := range g.boxes[box].around {
		if g.boxes[other].follows {
			g.add(other)
		} else if !g.taken[other] {
			g.frontier[other] = true
		}
	}
}
