package paths

import (
	"slices"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/values"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
)

// AddRow offers a further row for a path's table.
func AddRow(m *menu.Menu, path *ast.Element) {
	attach := func(d *draft.Draft, seg ast.ID) {
		e := d.At(path.ID)
		atLeastOnce := &ast.Constraint{Op: operator.AtLeast, Expr: "1"}
		e.Other = e.Other || len(e.Segments) == 0
		e.Segments = append(e.Segments, ast.Segment{Con: atLeastOnce, Patterns: []ast.ID{seg}})
	}
	m.AddQuestion(&menu.Candidate{
		Words: "path pattern…", Symbol: "table", Synonyms: "made of segment row", Weight: menu.WeightEdit,
		Help: "Count the places along the path where a small pattern matches. " +
			"Go on building it where the cursor lands.",
		Ask: func() *menu.Menu { return askPattern(m.Place, attach) },
	}, "pattern")
}

func askPattern(p *draft.Place, attach func(d *draft.Draft, seg ast.ID)) *menu.Menu {
	m := menu.New(p, "A path pattern of what?", "a link for a step, or a type for an entity on the way")
	entities.Start(m, draft.Slot{Owner: p.Tree.At(0), Attach: func(d *draft.Draft, first ast.ID) {
		left, right := d.At(first).Tag, d.At(d.Cursor).Tag
		attach(d, d.Add(ast.Element{Kind: ast.PathSeg, Next: []ast.ID{first}, Left: left, Right: right}).ID)
	}})
	return m
}

// EditRow offers what can be changed in the row of a path pattern.
func EditRow(m *menu.Menu, seg *ast.Element) {
	path := m.Place.Tree.Parent(seg.ID).ID
	row := func(d *draft.Draft) *ast.Segment {
		rows := d.At(path).Segments
		i := slices.IndexFunc(rows, func(row ast.Segment) bool { return slices.Contains(row.Patterns, seg.ID) })
		if i < 0 {
			d.Refuse("the path pattern is in no row")
			return &ast.Segment{}
		}
		return &rows[i]
	}
	values.Offer(m, values.Subject{
		Subject: values.WholeNumber, Words: "times along the path", Symbol: "table",
		Weight: menu.WeightInPlace, Chosen: true, NeedsConstraint: true,
		Help:  "How often the patterns of this row must match along the path.",
		Apply: func(d *draft.Draft, con *ast.Constraint) { row(d).Con = con },
	})
	m.Add(&menu.Candidate{
		Words: "any number of times", Symbol: "table", Weight: menu.WeightEdit,
		Help:   "Allow this row's patterns without counting them.",
		Change: draft.Adding(func(d *draft.Draft) { row(d).Con = nil }),
	})
	inSameRow := func(d *draft.Draft, other ast.ID) { row(d).Patterns = append(row(d).Patterns, other) }
	m.AddQuestion(&menu.Candidate{
		Words: "or another path pattern…", Symbol: "table", Weight: menu.WeightProperty,
		Help: "Count a further pattern in the same row.",
		Ask:  func() *menu.Menu { return askPattern(m.Place, inSameRow) },
	}, "or")
}

// Terminals offers to make an entity of a path pattern one of its two ends.
func Terminals(m *menu.Menu, entity *ast.Element) {
	lineage := m.Place.Tree.Lineage(entity.ID)
	i := slices.IndexFunc(lineage, func(e *ast.Element) bool { return e.Kind == ast.PathSeg })
	if i < 0 {
		return
	}
	seg := lineage[i]
	add := func(words, side string, do func(*draft.Draft)) {
		m.Add(&menu.Candidate{
			Words: words + entity.Tag, Symbol: "table", Synonyms: side + " terminal", Weight: menu.WeightProperty,
			Help: "Make this entity the path pattern's " + side + " terminal.", Change: draft.Adding(do),
		})
	}
	if seg.Left != entity.Tag {
		add("the step begins at ", "left", func(d *draft.Draft) { d.At(seg.ID).Left = entity.Tag })
	}
	if seg.Right != entity.Tag {
		add("the step ends at ", "right", func(d *draft.Draft) { d.At(seg.ID).Right = entity.Tag })
	}
}
