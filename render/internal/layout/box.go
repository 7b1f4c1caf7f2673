package layout

import (
	"image"
	"slices"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/text/safetext"
)

// The widths at which text is broken or cut, and the rows that a long text may take.
const (
	oneLineWidth = 26
	narrowWidth  = 14
	wrapWidth    = 36
	maxWidth     = 72
	maxRows      = 5
)

// face is what a box shows.
type face struct {
	role    scene.Role
	rounded bool
	tight   bool          // no space beside the text
	header  scene.Label   // the upper part of an aggregator
	tag     scene.Label   // top left
	title   scene.Label   // after the tag
	marks   []scene.Label // top right
	lines   []scene.Label
	foot    scene.Label // bottom right
}

// box draws a face. Its origin is on its left border, level with the first line, or in the middle of its top.
func (l *layout) box(id ast.ID, content face, way flow) figure {
	drawn, axis := l.chip(id, content), 0
	if !l.Compact {
		drawn, axis = content.draw(id, way), 1
	}
	var f figure
	if way == right {
		f.place(drawn, image.Pt(0, -axis))
		return f
	}
	f.place(drawn, image.Pt(-(drawn.bounds.Dx()/2), 0))
	f.add(joint(id, content.role, down, image.Point{}))
	return f
}

func (c face) draw(id ast.ID, way flow) figure {
	marks := slices.Concat(c.marks...)
	width := c.width(marks, way)
	var f figure
	centre := func(y int, label scene.Label) {
		f.add(scene.Write(scene.Text, id, image.Pt((width-label.Width())/2, y), label))
	}
	y := 0
	if c.header != nil {
		centre(1, c.header)
		y = 2
		f.add(scene.Shape{Kind: scene.Rule, Element: id, Role: c.role, Own: true, Rect: image.Rect(0, y, width, y+1)})
	}
	f.add(scene.Write(scene.Note, id, image.Pt(1, y), c.tag))
	f.add(scene.Write(scene.Note, id, image.Pt(c.tag.Width()+2, y), c.title))
	f.add(scene.Write(scene.Note, id, image.Pt(width-1-marks.Width(), 0), marks))
	for _, line := range c.lines {
		y++
		centre(y, line)
	}
	y = max(y, 1) + 1
	f.add(scene.Write(scene.Note, id, image.Pt(width-2-c.foot.Width(), y), c.foot))
	border := scene.Shape{Kind: scene.Box, Element: id, Role: c.role, Own: true, Rect: image.Rect(0, 0, width, y+1)}
	if c.rounded {
		border.Stroke = scene.Rounded
	}
	f.add(border)
	return f
}

func (c face) width(marks scene.Label, way flow) int {
	width := c.header.Width()
	for _, line := range c.lines {
		width = max(width, line.Width())
	}
	if c.tight {
		return width + 2
	}
	corner := c.tag.Width()
	if c.title != nil {
		corner += c.title.Width() + 1
	}
	width = max(width+4, corner+marks.Width()+3, c.foot.Width()+4)
	if way == down { // the middle of each border stays free for the chain's line
		width = max(width, 2*max(corner, marks.Width(), c.foot.Width()+1)+3)
	}
	return width
}

// chip is a face on one row: [A Person], or (color = white) for what has round corners.
func (l *layout) chip(id ast.ID, c face) figure {
	opening, closing := "[", "]"
	if c.rounded {
		opening, closing = "(", ")"
	}
	for _, heading := range []*scene.Label{&c.header, &c.title} {
		if *heading != nil {
			*heading = append(slices.Clip(*heading), data(":", c.role)...)
		}
	}
	text := l.shortened(spaced(slices.Concat([]scene.Label{c.tag, c.header, c.title}, c.lines)...))
	inside := spaced(text, slices.Concat(c.marks...))
	if c.foot != nil {
		inside = slices.Concat(inside, data(" (", c.role), c.foot, data(")", c.role))
	}
	shape := scene.Write(scene.Chip, id, image.Point{},
		slices.Concat(data(opening, c.role), inside, data(closing, c.role)))
	shape.Role = c.role
	var f figure
	f.add(shape)
	return f
}

// rows puts parts on one line if they are short, and otherwise each on lines of its own.
func (l *layout) rows(parts ...scene.Label) []scene.Label {
	limit := oneLineWidth
	if l.narrow {
		limit = narrowWidth
	}
	if whole := spaced(parts...); l.Compact || whole.Width() <= limit {
		return []scene.Label{whole}
	}
	var lines []scene.Label
	for _, part := range parts {
		lines = append(lines, l.wrapped(part)...)
	}
	return lines
}

// wrapped breaks a label between words where it can. A very long one, such as a pasted list, ends in an ellipsis.
func (l *layout) wrapped(label scene.Label) []scene.Label {
	var lines []scene.Label
	for label.Width() > wrapWidth {
		if len(lines) == maxRows-1 {
			head, _ := split(label, wrapWidth-3, false)
			return append(lines, append(head, l.label("…", scene.Faint)...))
		}
		var head scene.Label
		head, label = split(label, wrapWidth, true)
		lines = append(lines, head)
	}
	if label.Width() > 0 {
		lines = append(lines, label)
	}
	return lines
}

func (l *layout) shortened(label scene.Label) scene.Label {
	if label.Width() <= maxWidth {
		return label
	}
	head, _ := split(label, maxWidth-3, false)
	return append(head, l.label("…", scene.Faint)...)
}

// split cuts a label so that its head takes at most width cells: at a space, if asked and there is one.
func split(label scene.Label, width int, atSpace bool) (head, rest scene.Label) {
	type place struct{ span, from, to int }
	var cut, space place
	used := 0
scan:
	for i, span := range label {
		offset := 0
		for grapheme, cells := range safetext.Graphemes(span.Text) {
			cut = place{i, offset, offset}
			if grapheme == " " && used > width/3 {
				space = place{i, offset, offset + 1}
			}
			used += cells
			if used > width {
				break scan
			}
			offset += len(grapheme)
		}
	}
	if atSpace && space != (place{}) {
		cut = space
	}
	head, rest = slices.Clone(label[:cut.span+1]), slices.Clone(label[cut.span:])
	head[cut.span].Text, rest[0].Text = rest[0].Text[:cut.from], rest[0].Text[cut.to:]
	return head, rest
}
