package resultspane

import (
	"image"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/engine"
	"striate/internal/draw/picture"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
)

// onShow returns the picture to draw, which may be that of the last answer, or nil.
func (m *Model) onShow() *port {
	if f := m.inPicture(); f != nil {
		return f.view()
	}
	if m.halted || m.pictures.err != nil {
		return nil
	}
	return m.fading
}

// caption is the lines below a picture: always its summary and what a label stands for, and its legend where the
// picture or the pane leaves room.
func (m *Model) caption(p *picture.Picture) (summary, legend []string) {
	summary = theme.Wrap(p.Summary, m.width)
	if about := m.label.about; about != "" {
		summary = append(summary, theme.Wrap(safe(about), m.width)...)
	}
	if !m.focused || len(p.Legend) == 0 {
		return summary, nil
	}
	legend = theme.Wrap(strings.Join(p.Legend, " "), m.width)
	const ofCursor = 3
	room := max(m.height-p.Size().Y-ofCursor, m.height/6+1) - len(summary)
	if len(legend) <= room {
		return summary, legend
	}
	legend = legend[:max(room, 1)]
	legend[len(legend)-1] = m.theme.Spread(legend[len(legend)-1]+m.theme.Ellipsis, "L for more", m.width)
	return summary, legend
}

// openCaption lists the whole of a picture's caption.
func (m *Model) openCaption(p *picture.Picture) {
	const pointer = 2 // the room before each line of a list
	lines := &picker{name: "What the " + m.drawnAs.String() + " shows", verb: "close"}
	for _, line := range theme.Wrap(strings.TrimSpace(p.Caption()+"\n"+safe(m.label.about)), m.width-pointer) {
		lines.options = append(lines.options, option{words: line, pick: func() Event { return nil }})
	}
	m.overlay = lines
}

// fitPicture gives the picture the room that the lines below it leave.
func (m *Model) fitPicture() {
	p := m.onShow()
	if p == nil {
		return
	}
	summary, legend := m.caption(p.Picture)
	below := len(summary) + len(legend)
	if m.focused {
		below += len(m.cursorLines(m.theme))
	}
	p.Resize(image.Pt(m.width, max(m.height-below, 0)))
}

func (m *Model) pictureLines(t *theme.Theme) (lines []string) {
	p := m.onShow()
	switch {
	case m.pictures.err != nil:
		return t.Paragraph("There is no "+m.drawnAs.String()+": "+m.pictures.err.Error(), t.Error, m.width)
	case m.halted && p == nil:
		return t.Paragraph("Stopped. Press an arrow to draw it after all, or 1 for the rows.", t.Warning, m.width)
	case p == nil:
		return []string{t.Dim.Render(m.progress(t))}
	}
	var selected []int
	for _, e := range m.selection {
		if spot := p.Picture.Find(e.Ref); spot != picture.None && !slices.Contains(selected, spot) {
			selected = append(selected, spot)
		}
	}
	lines = p.Lines(t, m.focused, selected)
	if window, end := len(lines), p.Picture.Size().Y; m.focused {
		lines = append(lines, m.cursorLines(t)...)
		if m.choosesSpan() && end < window { // its ruler goes right under the last lane
			lines[end], lines[window] = lines[window], lines[end]
		}
	}
	summary, legend := m.caption(p.Picture)
	ink := t.Dim
	if p.Picture.Partial {
		ink = t.Warning
	}
	for i, line := range slices.Concat(summary, legend) {
		if i == len(summary) {
			ink = t.Dim
		}
		lines = append(lines, ink.Render(line))
	}
	if m.isSlow() && (p == m.fading || m.drawing.Running()) {
		fade(t, lines)
	}
	return lines
}

// cursorLines say in full what the cursor is on, and what is selected.
func (m *Model) cursorLines(t *theme.Theme) []string {
	f := m.inPicture()
	if f == nil {
		return []string{""}
	}
	lines := []string{m.spotLine(t, f.view().Spot())}
	if timeline, ok := f.(*timeline); ok && !timeline.drawn.Plot.Empty() {
		lines = timeline.cursorLines(m, t, lines[0])
	}
	if len(m.selection) > 0 {
		lines = append(lines, m.selectionLine(t))
	}
	return lines
}

func (m *Model) spotLine(t *theme.Theme, spot picture.Spot) string {
	n, pointer := m.pictures.state.Network, t.Accent.Render(t.Pointer)+" "
	switch len(spot.Entities) {
	case 0:
		return ""
	case 1:
		return pointer + m.entityLine(t, spot.Entities[0])
	}
	var names []string
	for _, e := range spot.Entities[:min(len(spot.Entities), mostNamed)] {
		names = append(names, safe(n.Name(e)))
	}
	return pointer + t.Strong.Render(words.Figure(len(spot.Entities))+" entities: ") + strings.Join(names, ", ")
}

// entityLine is an entity's name, and what it is to the answer.
func (m *Model) entityLine(t *theme.Theme, e engine.Entity) string {
	n := m.pictures.state.Network
	about := []string{n.Schema.Entity(e.Type).Label()}
	if i := n.Index(e.Ref); i < 0 {
		about = append(about, "not in the picture; enter adds it")
	} else {
		switch known := n.Entities[i]; {
		case known.Added && n.Whole():
			about = append(about, "not part of the answer")
		case known.Added:
			about = append(about, "added; the answer was not read in full")
		case len(known.Tags) == 0:
			about = append(about, "on a path")
		default:
			about = append(about, "as "+words.List(known.Tags, "and"))
		}
	}
	if thing := m.notes.OnEntity(e.Ref); thing != nil {
		about = append(about, thing.Said())
	}
	return t.Strong.Render(safe(n.Name(e))) + "  " + t.Dim.Render(safe(strings.Join(about, ", ")))
}

// linkLine is a link as seen from one of its ends, with its values.
func (m *Model) linkLine(t *theme.Theme, link *engine.Link, from engine.Ref) string {
	n := m.pictures.state.Network
	lead := leadWords(t, n.Schema.Relationship(link.Type), link.From.Ref != from)
	return safe(lead+n.Name(otherEnd(link, from))) + "  " + t.Dim.Render(linkFacts(n.Schema, m.notes, link))
}

// sentence gives some words a capital and a full stop.
func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}
