// Package patternpane shows a pattern: its diagram, its English and its warnings.
package patternpane

import (
	"fmt"
	"image"
	"slices"
	"strings"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/renderapi"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/tui/internal/shared"
)

// Model is the pane.
type Model struct {
	theme   *theme.Theme
	diagram diagram
	caption []string    // the lines below the diagram
	cut     bool        // the caption is not whole
	size    image.Point // with the frame
	cursor  ast.ID
}

// New returns a pane that needs a pattern before it is drawn.
func New(t *theme.Theme) *Model { return &Model{theme: t} }

// SetPattern shows another pattern, with no counts and no match.
func (m *Model) SetPattern(report *check.Report) { m.diagram.setPattern(report, m.theme.ASCII) }

// SetCounts shows how many entities each tag matches.
func (m *Model) SetCounts(counts map[string]int) { m.diagram.setCounts(counts) }

// SetMatch draws one match into the diagram, or none if it is nil.
func (m *Model) SetMatch(match *renderapi.Match) { m.diagram.match = match }

// ToggleCompact switches between boxes and one row for each element.
func (m *Model) ToggleCompact() {
	m.diagram.chosen = new(!m.diagram.compact)
	m.FollowCursor()
}

// Scroll moves the window one step in a direction, and leaves it there until FollowCursor.
func (m *Model) Scroll(direction image.Point) {
	d := &m.diagram
	d.window, d.scrolled = d.window.Add(image.Pt(direction.X*8, direction.Y*2)), true
}

// FollowCursor keeps the cursor in sight from now on.
func (m *Model) FollowCursor() { m.diagram.scrolled = false }

// Neighbour returns where a step in a direction leads from an element: the element itself if nowhere.
func (m *Model) Neighbour(id ast.ID, direction image.Point) ast.ID {
	return m.diagram.bare().Neighbour(id, direction)
}

// At returns the element at a cell of the pane.
func (m *Model) At(cell image.Point) (ast.ID, bool) {
	d := &m.diagram
	cell = cell.Sub(image.Pt(theme.InsetX, theme.InsetY)).Add(d.window.Min)
	if !cell.In(d.window) {
		return 0, false
	}
	return d.shown().At(cell)
}

// Fit chooses the diagram's form and the caption's length for a pane of at most that size, and returns the height
// that it would like. A pane that has the screen to itself is alone.
func (m *Model) Fit(limit image.Point, alone bool) int {
	width, height := theme.Inside(limit.X, limit.Y)
	room := max(height/4, min(height-3, 2))
	if alone {
		room = height / 2
	}
	m.setCaption(width, room)
	rows := m.diagram.fit(width, height-len(m.caption))
	if spare := height - rows - len(m.caption); spare > 1 {
		m.setCaption(width, room+spare/2)
	}
	return min(rows+1+len(m.caption)+2*theme.InsetY, limit.Y)
}

// setCaption wraps the English in at most room lines, and with the warnings in twice that.
func (m *Model) setCaption(width, room int) {
	t := m.theme
	warnings := warningLines(t, m.diagram.report, width)
	runOn := len(t.Paragraph(safetext.RunOn(m.diagram.english), theme.Ink{}, width))
	// A warning may say that the answer is not the one asked for, so it takes lines from the English if it must.
	kept := min(len(warnings), max(2*room-min(runOn, max(room/2, 1)), 0))
	english := t.Outline(m.diagram.english, theme.Ink{}, width, min(room, 2*room-kept))
	m.caption = slices.Concat(english, t.Shorten(warnings, kept, width))
	m.cut = len(english) < runOn || kept < len(warnings)
}

// Place takes the pane's size, after Fit, and scrolls the diagram to the cursor.
func (m *Model) Place(size image.Point, cursor ast.ID) {
	m.size, m.cursor = size, cursor
	width, height := theme.Inside(size.X, size.Y)
	m.diagram.frame(image.Pt(max(width, 1), max(height-len(m.caption), 1)), cursor)
}

// View draws the pane with its frame, the cursors of colleagues, and the first line of the notes.
// Viewers who would see the same share the lines.
func (m *Model) View(peers []renderapi.Peer, notes string) []string {
	notes, _, _ = strings.Cut(strings.TrimSpace(notes), "\n")
	d := &m.diagram
	caption := strings.Join(m.caption, "\n")
	key := paneKey{d.shown(), d.window, m.size, m.theme.Look, m.cursor, caption, fmt.Sprint(peers), notes}
	return shared.Get(d.cache, key, func() []string { return m.draw(peers, notes) })
}

// paneKey is all that the pane's lines depend on.
type paneKey struct {
	diagram      renderapi.Diagram
	window       image.Rectangle
	size         image.Point
	look         theme.Look
	cursor       ast.ID
	caption      string
	peers, notes string
}

func (m *Model) draw(peers []renderapi.Peer, notes string) []string {
	t, d := m.theme, &m.diagram
	if d.compact {
		peers = slices.Clone(peers)
		for i := range peers {
			peers[i].Name = "" // it would cover the element's own text; the colour is enough
		}
	}
	lines := make([]string, d.window.Dy())
	copy(lines, d.shown().Paint(renderapi.View{Window: d.window, Theme: t.Diagram(), Cursor: &m.cursor, Peers: peers}))
	pane := theme.Pane{Title: "Pattern", Width: m.size.X, Height: m.size.Y, Lines: append(lines, m.caption...)}
	if d.match != nil {
		pane.Title = "Pattern, with one match"
	}
	var marks []string
	if d.compact {
		marks = append(marks, t.Dim.Render("compact"))
	}
	if hidden := d.beyond(t); hidden != "" {
		marks = append(marks, t.Key.Render("more "+hidden))
	}
	pane.Note = strings.Join(marks, "  ")
	if m.cut {
		pane.Footer = t.Key.Render("/english") + t.Dim.Render(" for all of it")
	}
	if notes != "" {
		pane.Footer = strings.TrimLeft(pane.Footer+"  "+t.Dim.Render("notes: "+t.Plain(notes)), " ")
	}
	return t.Frame(pane)
}
