package picture

import "image"

// gait is how arrow keys choose among the spots that lie their way.
type gait uint8

const (
	inColumns gait = iota // up and down keep to a column while it lasts
	inRows                // left and right keep to a row, and up and down take the next
	freely
)

// Neighbour returns where an arrow, such as image.Pt(1, 0), leads from a spot: the spot itself if nowhere.
// Left and right follow a line where there is one.
func (p *Picture) Neighbour(spot int, arrow image.Point) int {
	linked := map[int]bool{}
	for _, t := range p.ties {
		if t.from == spot || t.to == spot {
			linked[t.from+t.to-spot] = true
		}
	}
	const far = 1 << 20
	here := p.Spots[spot].Rect
	best, least := spot, 0
	for i := range p.Spots {
		there := p.Spots[i].Rect
		// A cell is about twice as tall as it is wide.
		ahead, aside := (there.Min.X-here.Min.X)*arrow.X, abs(there.Min.Y+there.Max.Y-here.Min.Y-here.Max.Y)
		if arrow.Y != 0 {
			ahead, aside = 2*(there.Min.Y-here.Min.Y)*arrow.Y, abs(there.Min.X-here.Min.X)
		}
		cost := ahead + 2*aside
		switch {
		case ahead <= 0:
			continue
		case p.gait == freely:
		case arrow.X != 0 && !linked[i] && p.gait == inRows && aside > 0:
			continue
		case arrow.X != 0 && !linked[i], arrow.Y != 0 && p.gait == inColumns && aside > 0:
			cost += far
		case arrow.Y != 0 && p.gait == inRows:
			cost = ahead*far + aside
		}
		if best == spot || cost < least {
			best, least = i, cost
		}
	}
	return best
}

func abs(n int) int { return max(n, -n) }
