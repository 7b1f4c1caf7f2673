// Package layout shares the screen among the panes.
package layout

import (
	"image"

	"striate/tui/internal/palette"
)

const (
	narrowScreen       = 64  // below this the palette and the results take turns
	wideScreen         = 120 // from here on they always share their row
	lowBody            = 13  // below this the pattern gives way to the palette
	tallBody           = 40  // from here on the pattern stays above a picture
	leastListHeight    = 9
	leastResultsWidth  = 24
	leastResultsHeight = 2  // its frame, whose title has the count
	usualDiagram       = 12 // the pattern's pane is never lower where there is room, so that small edits move nothing
)

// Needs is what the panes ask for.
type Needs struct {
	Screen       image.Point
	ReadingLines int // which go below the results
	TourLines    int
	Zoomed       bool // one pane has the whole screen: the results if they have the focus, or else the pattern
	InResults    bool // the results have the focus
	ResultsList  bool // they show a list in place of their rows

	ResultsPicture bool // they are drawn, and with the focus take all the room that they can

	Question     palette.Question
	PaletteWidth int

	// FitPattern fits the pattern into a pane of at most that size, and returns the height that it would like.
	FitPattern func(limit image.Point) int
}

// Places is where each part of the screen is. A part that is not shown is empty.
type Places struct {
	Body                      image.Rectangle // between the header and the tour or the footer
	Pattern, Palette, Results image.Rectangle
	Readings                  image.Rectangle
}

// HasRoomForTour reports whether a screen can spare lines below the panes.
func HasRoomForTour(screen image.Point) bool { return screen.Y >= lowBody+3 }

// Arrange places the panes.
func Arrange(n Needs) Places {
	body := image.Rectangle{Max: n.Screen}
	if n.Screen.Y >= 6 {
		body.Min.Y, body.Max.Y = 1, n.Screen.Y-2
	}
	body.Max.Y -= n.TourLines
	p := Places{Body: body}
	switch {
	case n.Zoomed && n.InResults:
		p.Results = body
	case n.InResults && n.ResultsPicture:
		p.Results = body
		if body.Dy() >= tallBody {
			p.Pattern = body
			p.Pattern.Max.Y = body.Min.Y + n.FitPattern(image.Pt(body.Dx(), body.Dy()/4))
			p.Results.Min.Y = p.Pattern.Max.Y
		}
	case n.Zoomed:
		p.Pattern = body
		n.FitPattern(body.Size())
	case n.Question.Shape == palette.WholeScreen:
		p.Palette = body
	case n.Question.Shape == palette.FullHeight && body.Dx() >= narrowScreen:
		p.Palette, p.Pattern = splitAtX(body, min(body.Dx()/2, 52))
		n.FitPattern(p.Pattern.Size())
	case body.Dy() < lowBody:
		p.Palette, p.Results = n.splitLists(body)
	default:
		p.Pattern = body
		p.Pattern.Max.Y = body.Min.Y + n.patternHeight(body.Size())
		body.Min.Y = p.Pattern.Max.Y
		p.Palette, p.Results = n.splitLists(body)
	}
	if !p.Results.Empty() && p.Results.Dy()-n.ReadingLines >= leastResultsHeight {
		p.Readings = p.Body
		p.Readings.Min.Y = p.Body.Max.Y - n.ReadingLines
		p.Results.Max.Y = p.Readings.Min.Y
		p.Palette.Max.Y = min(p.Palette.Max.Y, p.Readings.Min.Y)
	}
	return p
}

func (n Needs) patternHeight(body image.Point) int {
	lists := max(min(leastListHeight, body.Y/2), body.Y*2/5)
	if said := len(n.Question.Body); said > 0 {
		lists = max(lists, min(said+5, body.Y-5))
	}
	limit := body.Y - lists
	// The readings take the rows that the diagram can spare, but never change its form.
	least := min(limit-n.ReadingLines, max(usualDiagram, body.Y/3))
	if n.Question.Previews {
		least = limit
	} else if n.InResults && n.ResultsList {
		least = 0
	}
	return max(n.FitPattern(image.Pt(body.X, limit)), least)
}

func (n Needs) splitLists(row image.Rectangle) (left, right image.Rectangle) {
	beside := n.Question.Shape == palette.BesideResults
	switch {
	case n.InResults && row.Dx() < wideScreen:
		return image.Rectangle{}, row
	case row.Dx() < narrowScreen || !beside && (row.Dx() < wideScreen || n.Question.Previews):
		return row, image.Rectangle{}
	case !beside:
		return splitAtX(row, max(row.Dx()*3/5, min(n.PaletteWidth, row.Dx()-leastResultsWidth)))
	}
	usual := min(max(row.Dx()*2/5, 36), 56)
	return splitAtX(row, max(usual, min(n.PaletteWidth, row.Dx()-leastResultsWidth)))
}

func splitAtX(r image.Rectangle, width int) (left, right image.Rectangle) {
	left, right = r, r
	left.Max.X = r.Min.X + width
	right.Min.X = left.Max.X
	return left, right
}
