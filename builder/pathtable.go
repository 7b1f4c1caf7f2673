package builder

import (
	"slices"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

const pathPatternHelp = "Count the places along the path where a small pattern matches. Go on building it where the cursor lands."

// offerPathRow offers a further row for a path's table.
func (p *place) offerPathRow(m *Menu, path *ast.Element) {
	m.branch(&candidate{
		words: "path pattern…", symbol: "table", keys: "made of segment row", help: pathPatternHelp, weight: weightEdit,
		ask: func() *Menu {
			return p.askPathPattern(func(d *draft, seg ast.ID) {
				e := d.At(path.ID)
				e.Other = e.Other || len(e.Segments) == 0
				e.Segments = append(e.Segments, ast.Segment{Con: &ast.Constraint{Op: operator.AtLeast, Expr: "1"}, Patterns: []ast.ID{seg}})
			})
		},
	}, "pattern")
}

func (p *place) askPathPattern(attach func(d *draft, seg ast.ID)) *Menu {
	m := p.menu("A path pattern of what?", "a link for a step, or a type for an entity on the way")
	p.offerBeginnings(m, site{p.tree.At(0), func(d *draft, first ast.ID) {
		left, right := d.At(first).Tag, d.At(d.cursor).Tag
		attach(d, d.Add(ast.Element{Kind: ast.PathSeg, Next: []ast.ID{first}, Left: left, Right: right}).ID)
	}})
	return m
}

// offerRowEdits offers what can be changed in the row of a path pattern.
func (p *place) offerRowEdits(m *Menu, seg *ast.Element) {
	path := p.tree.Parent(seg.ID).ID
	row := func(d *draft) *ast.Segment {
		rows := d.At(path).Segments
		if i := slices.IndexFunc(rows, func(row ast.Segment) bool { return slices.Contains(row.Patterns, seg.ID) }); i >= 0 {
			return &rows[i]
		}
		d.refuse("the path pattern is in no row")
		return &ast.Segment{}
	}
	p.offerSubjects(m, []subject{{
		Subject: phrase.Subject{Type: schema.IntType}, words: "times along the path", symbol: "table", weight: weightInPlace, needsConstraint: true,
		help:  "How often the patterns of this row must match along the path.",
		apply: func(d *draft, con *ast.Constraint) { row(d).Con = con },
	}})
	m.add(&candidate{
		words: "any number of times", symbol: "table", help: "Allow this row's patterns without counting them.", weight: weightEdit,
		change: adding(func(d *draft) { row(d).Con = nil }),
	})
	m.branch(&candidate{
		words: "or another path pattern…", symbol: "table", help: "Count a further pattern in the same row.", weight: weightProperty,
		ask: func() *Menu {
			return p.askPathPattern(func(d *draft, other ast.ID) { row(d).Patterns = append(row(d).Patterns, other) })
		},
	}, "or")
}

// offerTerminals offers to make an entity of a path pattern one of its two ends.
func (p *place) offerTerminals(m *Menu, entity *ast.Element) {
	lineage := p.tree.Lineage(entity.ID)
	i := slices.IndexFunc(lineage, func(e *ast.Element) bool { return e.Kind == ast.PathSeg })
	if i < 0 {
		return
	}
	seg := lineage[i]
	if seg.Left != entity.Tag {
		m.add(&candidate{
			words: "the step begins at " + entity.Tag, symbol: "table", keys: "left terminal", weight: weightProperty,
			help: "Make this entity the path pattern's left terminal.", change: adding(func(d *draft) { d.At(seg.ID).Left = entity.Tag }),
		})
	}
	if seg.Right != entity.Tag {
		m.add(&candidate{
			words: "the step ends at " + entity.Tag, symbol: "table", keys: "right terminal", weight: weightProperty,
			help: "Make this entity the path pattern's right terminal.", change: adding(func(d *draft) { d.At(seg.ID).Right = entity.Tag }),
		})
	}
}
