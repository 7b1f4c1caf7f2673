// Package layout measures each part of a pattern, from its right end back, and places the parts as shapes.
package layout

import (
	"image"
	"slices"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/text/safetext"
	"striate/render/internal/notation"
)

// Options are those of render.Options.
type Options struct {
	Compact, ASCII bool
	Counts         map[string]int
	Names          map[string]string
	Values         map[int]string
}

// Step is how an element is reached from the one before it.
type Step uint8

// The steps.
const (
	Beside Step = iota // to the right, as a next or a branch
	Under              // below, as a chained element or a branch of a horizontal quantifier
	Row                // in a path's table
	Loose              // not at all: it is drawn on a row of its own, as the start is
)

// Edge is one step of the drawn pattern. The edge that an element was drawn from comes first.
type Edge struct {
	From, To ast.ID
	Step     Step
}

// Picture is a pattern laid out.
type Picture struct {
	Shapes []scene.Shape
	Edges  []Edge
}

type layout struct {
	*notation.Reader
	Options
	edges    []Edge
	placed   map[ast.ID]bool
	incoming map[ast.ID]int
	places   map[string]int  // of each entity tag
	concrete map[string]bool // by entity tag
	segment  *ast.Element
	narrow   bool // boxes stand side by side
}

// Lay lays out every element once, however the pattern is joined up.
func Lay(report *check.Report, options Options) Picture {
	l := &layout{
		Reader: notation.Read(report), Options: options,
		placed: map[ast.ID]bool{}, incoming: map[ast.ID]int{}, places: map[string]int{}, concrete: map[string]bool{},
	}
	l.ShowsParameters = true
	for _, e := range report.Pattern.Elements {
		for _, id := range slices.Concat(e.Next, e.Chained) {
			l.incoming[id]++
		}
		if e.Kind.IsEntity() {
			l.places[e.Tag]++
			l.concrete[e.Tag] = e.Kind == ast.Concrete
		}
	}
	var whole figure
	for e := l.nextRoot(); e != nil; e = l.nextRoot() {
		l.edges = append(l.edges, Edge{From: e.ID, To: e.ID, Step: Loose})
		row := l.root(e)
		whole.place(row, image.Pt(0, whole.bounds.Max.Y).Sub(row.bounds.Min))
	}
	return Picture{Shapes: whole.shapes, Edges: l.edges}
}

// nextRoot returns the start, and then whatever it did not lead to.
func (l *layout) nextRoot() *ast.Element {
	if start := l.Element(0); start != nil && !l.placed[0] {
		return start
	}
	var root *ast.Element
	for _, e := range l.Pattern.Elements {
		if !l.placed[e.ID] && (root == nil || l.incoming[e.ID] < l.incoming[root.ID]) {
			root = l.Element(e.ID)
		}
	}
	return root
}

// root draws a sequence that nothing leads into, with all its combiners.
func (l *layout) root(e *ast.Element) figure {
	var f figure
	switch e.Kind {
	case ast.Start, ast.PathSeg:
		f = l.start(e)
	default:
		f.add(scene.Write(scene.Note, e.ID, image.Pt(-1, 0), l.label("?", scene.Fault)))
		f.place(l.wireTo(e, e.ID, 0).draw(0), image.Point{})
	}
	return l.settle(f, right)
}

func (l *layout) start(e *ast.Element) figure {
	l.placed[e.ID] = true
	role, symbol := scene.Ink, scene.Diamond
	if e.Kind == ast.PathSeg {
		role = scene.Path
	}
	if first := l.First(e.Next); e.Kind == ast.PathSeg && first != nil && first.Tag == e.Left {
		symbol = scene.Terminal // otherwise the entity at which the stretch begins has the mark
	}
	var f figure
	fault := l.fault(e)
	f.add(mark(e.ID, l.role(e, role), symbol, image.Pt(-1, 0)),
		scene.Write(scene.Note, e.ID, image.Pt(-1-fault.Width(), 0), fault))
	if len(e.Next)+len(e.Chained) > 0 {
		w := l.stub(e, role, 1)
		w.chain, w.room = l.hang(e, figure{}), 1
		l.arrive(w, e)
		f.place(w.draw(0), image.Point{})
	}
	return f
}

// enter returns the element that a pointer names, or nil if there is none left to draw there.
func (l *layout) enter(from *ast.Element, id ast.ID, step Step) *ast.Element {
	e := l.First([]ast.ID{id})
	if e == nil || l.placed[id] {
		return nil
	}
	if !combines(e, step == Under) {
		l.edges = append(l.edges, Edge{From: from.ID, To: id, Step: step})
	}
	return e
}

func combines(e *ast.Element, way flow) bool {
	return (way == right && e.Kind == ast.Comb) || (way == down && e.Kind == ast.HComb)
}

// label is text that is safe to draw, with the notation in ASCII if that was asked for.
func (l *layout) label(text string, role scene.Role) scene.Label {
	if l.ASCII {
		text = expr.ASCII(text)
	}
	return data(text, role)
}

// data is text that is safe to draw, as it was written.
func data(text string, role scene.Role) scene.Label {
	if text == "" {
		return nil
	}
	return scene.Label{{Text: safetext.Visible(text), Role: role}}
}

func bold(label scene.Label) scene.Label {
	for i := range label {
		label[i].Bold = true
	}
	return label
}

func spaced(labels ...scene.Label) scene.Label { return scene.Join(scene.Span{Text: " "}, labels...) }

// fault is the mark of an element's error or warning, if it has one.
func (l *layout) fault(e *ast.Element) scene.Label {
	if l.Blank() {
		return nil
	}
	var found scene.Label
	for _, problem := range l.Problems {
		switch {
		case problem.Element != e.ID:
		case problem.Warning:
			found = bold(data("?", scene.Warning))
		default:
			return bold(data("!", scene.Fault))
		}
	}
	return found
}

// role is the colour of an element's lines: its own, unless it has an error.
func (l *layout) role(e *ast.Element, own scene.Role) scene.Role {
	if fault := l.fault(e); fault != nil && fault[0].Role == scene.Fault {
		return scene.Fault
	}
	return own
}
