package plan

import (
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

func (f *frame) walk(facts *check.Facts, from, to Var) *Path {
	e := facts.Element
	items := func(listed []check.PathItem, role string) (items []PathItem) {
		for i, item := range listed {
			items = append(items, PathItem{item.Type, item.Dir, f.bound(item.Con, facts, fmt.Sprint(role, i))})
		}
		return items
	}
	walk := &Path{
		At: At{e.ID}, Left: from, Right: to, Shortest: e.Shortest, Other: e.Other || len(e.Segments) == 0,
		Length: f.bound(facts.Con, facts, "con"),
		Rels:   items(facts.PathRels, "rels"), Inner: items(facts.PathEntities, "inner"),
	}
	for i, segment := range e.Segments {
		row := PathRow{Count: f.bound(facts.Segments[i], facts, fmt.Sprint("row", i))}
		for _, id := range segment.Patterns {
			row.Patterns = append(row.Patterns, f.pattern(f.Elements[id].Element))
		}
		walk.Table = append(walk.Table, row)
	}
	return walk
}

func (f *frame) pattern(e *ast.Element) *PathPattern {
	p := &PathPattern{From: f.newVar(EntityVar, e.Left, e.ID), To: f.newVar(EntityVar, e.Right, e.ID)}
	body := f.child()
	body.negated = true
	body.runPart(head{id: e.ID})
	body.test(e.ID, &Pair{body.names[entityOf(e.Left)].v, p.From, Identical})
	body.test(e.ID, &Pair{body.names[entityOf(e.Right)].v, p.To, Identical})
	p.Body = withoutListing(body.factors)
	for _, line := range f.Elements[e.ID].Lines {
		var crossings []Crossing
		for _, c := range line {
			crossings = append(crossings, Crossing{body.names[linkOf(c.Link)].v, c.Backward})
		}
		p.Lines = append(p.Lines, crossings)
	}
	return p
}
