package layout

import (
	"image"
	"slices"

	"striate/internal/draw/scene"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
)

// maxStretch is how much longer a link may be drawn to end in the same column as its siblings.
const maxStretch = 14

// bundle is branches side by side. Ports are where each starts, across the flow.
type bundle struct {
	figure
	ports []int
}

// fork draws a quantifier's bar, its branches and the combiners that gather them.
func (l *layout) fork(e *ast.Element, way flow) figure {
	var branches []bundle
	for _, branch := range l.branches(e, way) {
		branches = besideKin(branches, bundle{figure: branch, ports: []int{0}})
	}
	all := stack(l.gather(branches, way), way)
	symbol := l.Parameters(e, ast.InQuantifier) + words.QuantifierSymbol(e.Quantifier)
	label := append(bold(l.label(symbol, scene.Quantifier)), l.fault(e)...)
	if way == down && !l.Compact && e.Quantifier.Kind.Numbers() == 0 { // there is room to spell the symbol out
		label = spaced(label, data(words.Quantifier(e.Quantifier), scene.Faint))
	}
	axis := axisOf(all.ports, way)
	bar := l.bar(e, label, way, all.ports)
	bar.place(all.figure, way.point(way.along(bar.bounds.Max), 0))
	var f figure
	f.place(bar, way.point(0, -axis))
	if way == down {
		f.add(joint(e.ID, scene.Quantifier, down, image.Point{}))
	}
	return f
}

func (l *layout) branches(e *ast.Element, way flow) []figure {
	var figures []figure
	if way == down {
		outer := l.narrow
		l.narrow = true
		for _, id := range e.Chained {
			figures = append(figures, l.chain(e, id))
		}
		l.narrow = outer
		return figures
	}
	var wires []*wire
	var ends []int
	for _, id := range e.Next {
		w := l.follow(e, id, -1)
		wires = append(wires, w)
		if w.line.Own && w.combiner == nil {
			ends = append(ends, w.measure().end)
		}
	}
	for _, w := range wires {
		reach := 0
		for _, end := range ends {
			if w.line.Own && w.combiner == nil && end <= w.measure().end+maxStretch {
				reach = max(reach, end)
			}
		}
		figures = append(figures, w.draw(reach))
	}
	return figures
}

// besideKin adds a branch after the last one that shares a combiner with it, or else at the end.
func besideKin(branches []bundle, branch bundle) []bundle {
	for i, other := range slices.Backward(branches) {
		if slices.ContainsFunc(branch.exits, func(open exit) bool { return other.exitsTo(open.combiner) > 0 }) {
			return slices.Insert(branches, i+1, branch)
		}
	}
	return append(branches, branch)
}

func (f *figure) exitsTo(combiner *ast.Element) int {
	n := 0
	for _, open := range f.exits {
		if open.combiner == combiner {
			n++
		}
	}
	return n
}

func stack(branches []bundle, way flow) bundle {
	var all bundle
	for i, branch := range branches {
		offset := 0
		if i > 0 {
			offset = way.across(all.bounds.Max) - way.across(branch.bounds.Min)
			if way == down {
				offset++
			}
		}
		all.place(branch.figure, way.point(0, offset))
		for _, port := range branch.ports {
			all.ports = append(all.ports, port+offset)
		}
	}
	return all
}

// gather closes each combiner that all of its lines have reached, the narrowest first.
func (l *layout) gather(branches []bundle, way flow) []bundle {
	for {
		combiner, first, last := l.complete(branches)
		if combiner == nil {
			return branches
		}
		group := stack(branches[first:last+1], way)
		group.figure = l.combine(group.figure, combiner, way)
		branches = slices.Replace(branches, first, last+1, group)
	}
}

// complete finds a combiner whose lines all leave from branches first to last.
func (l *layout) complete(branches []bundle) (combiner *ast.Element, first, last int) {
	for i, branch := range branches {
		for _, open := range branch.exits {
			missing := l.incoming[open.combiner.ID]
			for j := i; j < len(branches) && missing > 0; j++ {
				missing -= branches[j].exitsTo(open.combiner)
				if missing <= 0 && (combiner == nil || j-i < last-first) {
					combiner, first, last = open.combiner, i, j
				}
			}
		}
	}
	return combiner, first, last
}

// settle closes every combiner that is still open.
func (l *layout) settle(f figure, way flow) figure {
	for len(f.exits) > 0 {
		f = l.combine(f, f.exits[0].combiner, way)
	}
	return f
}

// combine places a combiner past a figure, runs its lines to it, and draws what follows it.
func (l *layout) combine(f figure, combiner *ast.Element, way flow) figure {
	edge := way.along(f.bounds.Max)
	if way == right {
		edge += f.gapAt(edge)
	}
	step := map[flow]Step{right: Beside, down: Under}[way]
	var ports []int
	for _, open := range f.exits {
		if open.combiner != combiner {
			continue
		}
		port := way.across(open.at)
		if run := way.rect(way.along(open.at), edge, port, port+1); l.placed[combiner.ID] || f.blocks(run) {
			f.add(l.jump(open))
		} else {
			f.add(open.runOver(run)...)
			ports = append(ports, port)
			l.edges = append(l.edges, Edge{From: open.from, To: combiner.ID, Step: step})
		}
	}
	f.exits = slices.DeleteFunc(slices.Clone(f.exits), func(open exit) bool { return open.combiner == combiner })
	if len(ports) == 0 {
		return f
	}
	l.placed[combiner.ID] = true
	slices.Sort(ports)
	bar := l.bar(combiner, append(bold(data("}", scene.Quantifier)), l.fault(combiner)...), way, ports)
	bar.place(l.past(combiner, way), way.point(way.along(bar.bounds.Max), axisOf(ports, way)))
	f.place(bar, way.point(edge, 0))
	return f
}

// gapAt is the column to leave free before a bar at that edge, unless only lines reach it.
func (f *figure) gapAt(edge int) int {
	if slices.ContainsFunc(f.shapes, func(shape scene.Shape) bool { return shape.Rect.Max.X == edge }) {
		return 1
	}
	return 0
}

func (l *layout) past(combiner *ast.Element, way flow) figure {
	switch {
	case way == right && len(combiner.Next) > 0:
		return l.follow(combiner, combiner.Next[0], -1).draw(0)
	case way == down && len(combiner.Chained) > 0:
		outer := l.narrow
		defer func() { l.narrow = outer }()
		l.narrow = false
		return l.chain(combiner, combiner.Chained[0])
	}
	return figure{}
}

func (e exit) runOver(run image.Rectangle) []scene.Shape {
	line := e.line
	line.Rect = run
	if !e.head {
		return []scene.Shape{line}
	}
	line.Rect.Max.X--
	return []scene.Shape{line, mark(line.Element, line.Role, scene.HeadRight, image.Pt(line.Rect.Max.X, run.Min.Y))}
}

// jump ends a line that would cross another on its way to a combiner, with the tag that it leads to.
func (l *layout) jump(open exit) scene.Shape {
	label := l.label("»", scene.Quantifier)
	if next := l.First(open.combiner.Next); next != nil && data(next.Tag, scene.Ink).Width() < exitRoom {
		label = append(label, data(next.Tag, scene.Repeated)...)
	}
	return scene.Write(scene.Note, open.from, open.at, label)
}
