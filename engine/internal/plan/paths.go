package plan

import (
	"fmt"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

func (f *frame) walk(facts *check.Facts, from, to Var) *Walk {
	e := facts.Element
	items := func(listed []check.PathItem, role string) (items []PathItem) {
		for i, item := range listed {
			items = append(items, PathItem{item.Type, item.Dir, f.bound(item.Con, facts, fmt.Sprint(role, i))})
		}
		return items
	}
	walk := &Walk{
		At: At{e.ID}, Left: from, Right: to, Shortest: e.Shortest, Other: e.Other || len(e.Segments) == 0,
		Length: f.bound(facts.Con, facts, "con"), Rels: items(facts.PathRels, "rels"), Inner: items(facts.PathEntities, "inner"),
	}
	for i, segment := range e.Segments {
		row := PathRow{Count: f.bound(facts.Segments[i], facts, fmt.Sprint("row", i))}
		for _, id := range segment.Patterns {
			row.Pieces = append(row.Pieces, f.piece(f.Elements[id].Element))
		}
		walk.Table = append(walk.Table, row)
	}
	return walk
}

func (f *frame) piece(e *ast.Element) *Piece {
	p := &Piece{From: f.newVar(EntityVar, e.Left, e.ID), To: f.newVar(EntityVar, e.Right, e.ID)}
	body := f.child()
	body.negated = true
	body.run(head{id: e.ID})
	p.Body = pin(withoutListing(body.factors), body.names[entityOf(e.Left)].v, p.From)
	p.Body = pin(p.Body, body.names[entityOf(e.Right)].v, p.To)
	for _, id := range f.Elements[e.ID].Spine {
		p.Spine = append(p.Spine, body.names[linkOf(id)].v)
	}
	return p
}
