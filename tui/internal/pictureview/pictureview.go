// Package pictureview is a cursor in a picture, and the window that follows it.
package pictureview

import (
	"image"
	"slices"

	"striate/internal/draw/picture"
	"striate/internal/term/theme"
)

// margin is how much is kept in view around the cursor, where there is room, so that its links can be followed.
var margin = image.Pt(8, 2)

// Model is one viewer's place in a picture. The zero Model has no picture.
type Model struct {
	Picture *picture.Picture
	Cursor  int // a spot, or picture.None

	header int         // the picture's first rows, which do not scroll up
	size   image.Point // of the window, with the header
	corner image.Point // how far it has scrolled
	placed bool        // the window has been put somewhere
}

// Show takes another picture, with the cursor on a spot or else the first. That spot comes where the cursor was on
// screen, as far as it can, so that the eye need not look for it.
func (m *Model) Show(p *picture.Picture, header, cursor int) {
	was, hadCursor := m.Spot().Rect.Min.Sub(m.corner), m.Picture != nil && m.Cursor != picture.None
	m.Picture, m.header, m.Cursor, m.corner = p, header, cursor, image.Point{}
	if cursor == picture.None && len(p.Spots) > 0 {
		m.Cursor = 0
	} else if hadCursor {
		m.corner = m.Spot().Rect.Min.Sub(was)
	}
	m.follow()
}

// Resize sets the size of the window.
func (m *Model) Resize(size image.Point) {
	if size != m.size {
		m.size = size
		m.follow()
	}
}

// Spot returns the spot at the cursor, or the zero Spot.
func (m *Model) Spot() picture.Spot {
	if m.Picture == nil || m.Cursor == picture.None {
		return picture.Spot{}
	}
	return m.Picture.Spots[m.Cursor]
}

// Goto puts the cursor on a spot, unless that is none.
func (m *Model) Goto(spot int) {
	if spot >= 0 && spot < len(m.Picture.Spots) {
		m.Cursor = spot
		m.follow()
	}
}

// Step moves the cursor the way of an arrow. Where no spot lies that way it scrolls, so that every cell can be seen.
// It reports whether the cursor moved.
func (m *Model) Step(arrow image.Point) bool {
	if m.Cursor == picture.None {
		return false
	}
	next := m.Picture.Neighbour(m.Cursor, arrow)
	if next == m.Cursor {
		m.Scroll(arrow)
		return false
	}
	m.Goto(next)
	return true
}

// Page scrolls down by some windows, or up, and takes the cursor to the spot that is nearest its place on screen.
func (m *Model) Page(pages int) {
	if m.Cursor == picture.None {
		return
	}
	by := image.Pt(0, pages*max(m.window().Dy()-1, 1))
	target := m.Spot().Rect.Min.Add(by)
	m.corner = m.corner.Add(by)
	m.Goto(m.Nearest(target))
}

// Nearest returns the spot nearest a cell, or picture.None. A row is as high as two columns are wide.
func (m *Model) Nearest(cell image.Point) int {
	nearest, least := picture.None, 0
	for i, spot := range m.Picture.Spots {
		d := spot.Rect.Min.Sub(cell)
		if distance := d.X*d.X + 4*d.Y*d.Y; nearest == picture.None || distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}

// Scroll moves the window a little the way of an arrow, and leaves the cursor.
func (m *Model) Scroll(arrow image.Point) {
	m.corner = m.corner.Add(image.Pt(arrow.X*8, arrow.Y*3))
	m.clamp()
}

// Cell returns the picture's cell at a place in the window, and whether the place is in it.
func (m *Model) Cell(at image.Point) (image.Point, bool) {
	cell := at.Add(m.corner)
	if at.Y < m.header {
		cell.Y = at.Y
	}
	return cell, at.In(image.Rectangle{Max: m.size})
}

// Click puts the cursor on the spot at a place in the window, and reports whether it was there already.
func (m *Model) Click(at image.Point) (again bool) {
	cell, inside := m.Cell(at)
	spot := m.Picture.At(cell)
	if !inside || spot == picture.None {
		return false
	}
	again, m.Cursor = spot == m.Cursor, spot // and the window stays, or the spot would slip from under the mouse
	return again
}

// window is the cells in view below the header.
func (m *Model) window() image.Rectangle {
	return image.Rectangle{image.Pt(0, min(m.header, m.size.Y)), m.size}.Add(m.corner)
}

// follow scrolls as little as shows the cursor. The first time, a cursor that is out of sight comes to the middle.
func (m *Model) follow() {
	if m.Picture == nil || m.size.Y == 0 {
		return
	}
	if spot := m.Spot().Rect; !m.placed && !spot.In(m.window()) {
		m.corner = spot.Min.Add(spot.Max).Sub(m.size).Div(2)
	}
	m.placed = true
	if spot, window := m.Spot().Rect, m.window(); m.Cursor != picture.None {
		room := window.Size().Sub(spot.Size()).Div(2)
		around := image.Pt(max(min(margin.X, room.X), 0), max(min(margin.Y, room.Y), 0))
		beyond, before := spot.Max.Add(around).Sub(window.Max), spot.Min.Sub(around).Sub(window.Min)
		m.corner = m.corner.Add(image.Pt(min(max(beyond.X, 0), before.X), min(max(beyond.Y, 0), before.Y)))
	}
	m.clamp()
}

func (m *Model) clamp() {
	most := m.Picture.Size().Sub(m.size)
	m.corner = image.Pt(max(min(m.corner.X, most.X), 0), max(min(m.corner.Y, most.Y), 0))
}

// Lines draws the window, as exactly as many lines as it is high.
func (m *Model) Lines(t *theme.Theme, withCursor bool, selected []int) []string {
	view := picture.View{Theme: t.Diagram(), Cursor: picture.None, Selected: selected}
	if withCursor {
		view.Cursor = m.Cursor
	}
	var lines []string
	below := m.window()
	for _, part := range []image.Rectangle{image.Rect(below.Min.X, 0, below.Max.X, m.size.Y-below.Dy()), below} {
		if view.Window = part; !part.Empty() {
			lines = append(lines, m.Picture.Paint(view)...)
		}
	}
	return slices.Concat(lines, make([]string, max(m.size.Y-len(lines), 0)))
}

// Beyond says on which sides there is more of the picture than the window shows. It is empty if on none.
func (m *Model) Beyond(t *theme.Theme) string {
	window, size, sides := m.window(), m.Picture.Size(), ""
	for i, more := range []bool{m.corner.X > 0, m.corner.Y > 0, window.Max.Y < size.Y, window.Max.X < size.X} {
		if more {
			sides += []string{t.Left, t.Up, t.Down, t.Right}[i]
		}
	}
	if sides == "" {
		return ""
	}
	return t.Key.Render("more " + sides)
}
