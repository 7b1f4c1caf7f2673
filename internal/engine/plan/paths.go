package plan

import (
	"fmt"
	"slices"

	"striate/internal/check"
	"striate/internal/pattern"
)

func (f *frame) walk(facts *check.Facts, from, path, to Var) *Walk {
	e := facts.Element
	items := func(listed []check.PathItem, role string) (items []PathItem) {
		for i, item := range listed {
			items = append(items, PathItem{item.Type, item.Dir, f.bound(item.Con, facts, fmt.Sprint(role, i))})
		}
		return items
	}
	walk := &Walk{
		At: At{e.ID}, Left: from, Path: path, Right: to, Shortest: e.Shortest, Other: e.Other || len(e.Segments) == 0,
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

func (f *frame) piece(e *pattern.Element) *Piece {
	p := &Piece{From: f.newVar(EntityVar, e.Left, e.ID), To: f.newVar(EntityVar, e.Right, e.ID)}
	body := f.child()
	body.negated = true
	body.run(head{id: e.ID})
	p.Body = Pin(withoutListing(body.factors), body.names[entityOf(e.Left)].v, p.From)
	p.Body = Pin(p.Body, body.names[entityOf(e.Right)].v, p.To)
	if e.Left != e.Right {
		p.Routes = body.routes(f.reach(e.Next, positive), []string{e.Left}, e.Right)
	}
	return p
}

// routes lists the chains of links that lead on from the last tag visited to the goal.
func (f *frame) routes(elements []*check.Facts, visited []string, goal string) (routes [][]Hop) {
	here := visited[len(visited)-1]
	if here == goal {
		return [][]Hop{nil}
	}
	for _, facts := range elements {
		link, bound := f.names[linkOf(facts.Element.ID)]
		if !bound {
			continue
		}
		near, far, reversed := facts.LeftTag, f.rightEnd(facts.Element).Tag, false
		if far == here {
			near, far, reversed = far, near, true
		}
		if near != here || slices.Contains(visited, far) {
			continue
		}
		for _, rest := range f.routes(elements, append(slices.Clone(visited), far), goal) {
			routes = append(routes, append([]Hop{{link.v, reversed}}, rest...))
		}
	}
	return routes
}
