package picture

import (
	"image"
	"slices"
)

// gait is how arrow keys choose among the spots that lie their way.
type gait uint8

const (
	inColumns gait = iota // up and down keep to a column while it lasts, and left and right take the next
	inRows                // left and right keep to a row or a line, and up and down take the next row
	freely
)

// Neighbour returns where an arrow, such as image.Pt(1, 0), leads from a spot: the spot itself if nowhere.
// In a chart, left and right follow a line where they can, and go on from the end of a part to the next part.
func (p *Picture) Neighbour(spot int, arrow image.Point) int {
	unlinked := slices.Repeat([]int{1}, len(p.Spots))
	for _, t := range p.ties {
		if t.from == spot || t.to == spot {
			unlinked[t.from+t.to-spot] = 0
		}
	}
	here := &p.Spots[spot]
	best, least := spot, []int(nil)
	for i := range p.Spots {
		there := &p.Spots[i]
		if cost := p.gait.cost(here, there, arrow, unlinked[i]); cost != nil &&
			(least == nil || slices.Compare(cost, least) < 0) {
			best, least = i, cost
		}
	}
	return best
}

// cost is compared item by item. It is nil if the arrow cannot lead there.
func (g gait) cost(here, there *Spot, arrow image.Point, unlinked int) []int {
	// A cell is about twice as tall as it is wide.
	from, to := here.Rect, there.Rect
	ahead, aside := (to.Min.X-from.Min.X)*arrow.X, abs(to.Min.Y+to.Max.Y-from.Min.Y-from.Max.Y)
	if arrow.Y != 0 {
		ahead, aside = 2*(to.Min.Y-from.Min.Y)*arrow.Y, abs(to.Min.X-from.Min.X)
	}
	if g == inColumns && arrow.X != 0 && here.part != there.part {
		if comparePoints(there.part, here.part)*arrow.X < 0 {
			return nil
		}
		return []int{1, there.part.Y * arrow.X, there.part.X * arrow.X, ahead, aside}
	}
	switch {
	case ahead <= 0:
		return nil
	case g == freely:
		return []int{ahead + 2*aside}
	case g == inColumns && arrow.X != 0:
		return []int{0, ahead, unlinked, aside}
	case g == inColumns && aside == 0 && here.part == there.part:
		return []int{0, ahead}
	case arrow.Y != 0:
		return []int{1, ahead, aside}
	case unlinked == 0 || aside == 0:
		return []int{unlinked, aside, ahead}
	}
	return nil
}

func abs(n int) int { return max(n, -n) }
