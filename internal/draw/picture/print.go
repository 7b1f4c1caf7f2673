package picture

import (
	"fmt"
	"image"

	"striate/internal/draw/scene"
)

// Print returns all of a picture for where it cannot be scrolled, with an empty row after it. If it is wider than a
// width other than 0, it comes in strips, each of which starts with the last boxes of the one before.
func (p *Picture) Print(theme scene.Theme, width int) (rows []string) {
	size := p.Size()
	if size.Y == 0 {
		return nil
	}
	if width <= 0 || size.X <= width {
		return append(p.Paint(View{Theme: theme, Cursor: None}), "")
	}
	var strips []image.Rectangle
	for start := 0; start < size.X; {
		end, next := p.strip(start, width)
		strips, start = append(strips, image.Rect(start, 0, end, size.Y)), next
	}
	for i, strip := range strips {
		painted := p.Paint(View{Window: strip, Theme: theme, Cursor: None})
		for len(painted) > 0 && painted[len(painted)-1] == "" {
			painted = painted[:len(painted)-1]
		}
		rows = append(rows, fmt.Sprintf("Strip %d of %d, from the left:", i+1, len(strips)))
		rows = append(append(rows, painted...), "")
	}
	return rows
}

// strip returns where a strip ends, so as to cut no text if it can, and where the next starts.
func (p *Picture) strip(start, width int) (end, next int) {
	if start+width >= p.Size().X {
		return p.Size().X, p.Size().X
	}
	cuts := make([]bool, p.Size().X+1)
	for _, shape := range p.shapes {
		if shape.Kind == scene.Box || shape.Label != nil {
			for x := shape.Rect.Min.X + 1; x < shape.Rect.Max.X; x++ {
				cuts[x] = true
			}
		}
	}
	end = start + width
	for end > start && cuts[end] {
		end--
	}
	if end < start+width/4+1 {
		end = start + width
	}
	last := start
	for _, spot := range p.Spots {
		if r := spot.Rect; r.Max.X <= end && !cuts[r.Min.X] {
			last = max(last, r.Min.X)
		}
	}
	if last == start {
		return end, end
	}
	return end, last
}
