package tui

import "image"

const (
	narrowScreen      = 64  // below this the palette and the results take turns
	wideScreen        = 120 // from here on they always share their row
	lowBody           = 13  // below this the pattern gives way to the palette
	leastListHeight   = 9
	leastResultsWidth = 24
	usualDiagram      = 12 // the pattern's pane is never lower where there is room, so that small edits move nothing
)

// layout is where each part of the screen is. A part that is not shown is empty.
type layout struct {
	body                      image.Rectangle
	pattern, palette, results image.Rectangle
}

// arrange places the panes and scrolls each to its cursor. It runs after every change, so that drawing changes nothing.
func (a *App) arrange() {
	a.widenPalette()
	a.places = a.layout()
	a.arrangeDiagram()
	a.arrangePalette()
	a.arrangeResults()
}

func (a *App) layout() layout {
	body := image.Rect(0, 0, a.size.X, a.size.Y)
	if a.size.Y >= 6 {
		body.Min.Y, body.Max.Y = 1, a.size.Y-2
	}
	body.Max.Y -= len(a.tourLines())
	l, p := layout{body: body}, a.palette.top()
	switch {
	case a.zoomed && a.focus == onResults:
		l.results = body
	case a.zoomed:
		a.patternHeight(body.Dx(), body.Dy())
		l.pattern = body
	case p.shape == fullHeight && body.Dx() >= narrowScreen:
		l.palette, l.pattern = splitAtX(body, min(body.Dx()/2, 52))
		a.patternHeight(l.pattern.Dx(), body.Dy())
	case body.Dy() < lowBody:
		l.palette, l.results = a.splitLists(body)
	default:
		lists := max(min(leastListHeight, body.Dy()/2), body.Dy()*2/5)
		if len(p.body) > 0 {
			lists = max(lists, min(len(p.body)+5, body.Dy()-5))
		}
		limit := body.Dy() - lists
		least := min(limit, max(usualDiagram, body.Dy()/3))
		if p.previews {
			least = limit
		} else if a.focus == onResults && a.results.ShowsList() {
			least = 0
		}
		l.pattern = body
		l.pattern.Max.Y = body.Min.Y + max(a.patternHeight(body.Dx(), limit), least)
		body.Min.Y = l.pattern.Max.Y
		l.palette, l.results = a.splitLists(body)
	}
	return l
}

func (a *App) splitLists(row image.Rectangle) (palette, results image.Rectangle) {
	p := a.palette.top()
	switch {
	case a.focus == onResults && row.Dx() < wideScreen:
		return image.Rectangle{}, row
	case row.Dx() < narrowScreen || p.shape != besideResults && (row.Dx() < wideScreen || p.previews):
		return row, image.Rectangle{}
	case p.shape != besideResults:
		return splitAtX(row, row.Dx()*3/5)
	}
	usual := min(max(row.Dx()*2/5, 36), 56)
	return splitAtX(row, max(usual, min(p.widest, row.Dx()-leastResultsWidth)))
}

func splitAtX(r image.Rectangle, width int) (left, right image.Rectangle) {
	left, right = r, r
	left.Max.X = r.Min.X + width
	right.Min.X = left.Max.X
	return left, right
}
