// Package results turns a match into rows and columns: to page through, sort, filter, chart and export.
package results

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/store/graph"
)

// View is one way to lay out an answer.
type View int

// The views.
const (
	Assignments View = iota // a row for each item; the totals, where a pattern yields only numbers
	Entities                // each entity of the union, with all its tags
	Links                   // each relationship and path
	Totals                  // each group of the aggregators
)

func (v View) String() string { return [...]string{"matches", "entities", "links", "totals"}[v] }

// Sheet is one view of a match: its columns, and the means to read its rows. It is never changed.
type Sheet struct {
	Result  *engine.Result
	Columns []*Column // all that can be chosen
	source  source
	union   *engine.Union // of the links view
}

// Row is one row of a sheet.
type Row struct {
	Index int64        // in the sheet, before any filter or sort
	Item  *engine.Item // of an assignment

	// The other views have an entity, or else a relationship or path, and the elements that it matched.
	Places []ast.ID
	Entity graph.Entity // the entity, or the left end of a path
	Rels   []graph.Rel
	isPath bool

	group *group // of the totals
}

// Open prepares a view. The assignments are those of the entities answer.
func Open(ctx context.Context, result *engine.Result, view View) (*Sheet, error) {
	switch view {
	case Entities:
		return entitiesSheet(ctx, result)
	case Links:
		return linksSheet(ctx, result, true)
	case Totals:
		return totalsSheet(ctx, result)
	}
	return assignmentsSheet(ctx, result, engine.AnswerEntities)
}

// Column returns the column with that key, or nil.
func (s *Sheet) Column(key string) *Column {
	if i := slices.IndexFunc(s.Columns, func(c *Column) bool { return c.Key == key }); i >= 0 {
		return s.Columns[i]
	}
	return nil
}

// Shown returns the columns that a query shows, with those that say least at the end. It is never empty unless the sheet has no column.
func (s *Sheet) Shown(q Query) []*Column {
	shown := slices.DeleteFunc(slices.Clone(s.Columns), func(c *Column) bool { return !q.Shows(c) })
	if len(shown) == 0 {
		return s.Columns[:min(len(s.Columns), 1)]
	}
	var first, last []*Column
	for _, c := range shown {
		if c.Minor && !q.Chosen[c.Key] {
			last = append(last, c)
		} else {
			first = append(first, c)
		}
	}
	return append(first, last...)
}

// inOrder lists a pattern's elements as they are read: each, then what hangs under it, then what is on its right.
func inOrder(report *check.Report) []*check.Facts {
	var order []*check.Facts
	seen := map[ast.ID]bool{}
	var visit func(ast.ID)
	visit = func(id ast.ID) {
		facts := report.Elements[id]
		if seen[id] || facts == nil {
			return
		}
		seen[id], order = true, append(order, facts)
		for _, next := range slices.Concat(facts.Element.Chained, facts.Element.Next) {
			visit(next)
		}
	}
	visit(0)
	return order
}

// placeOf returns the first element that reports an entity tag.
func placeOf(report *check.Report, tag string) *check.Facts {
	var found *check.Facts
	for _, facts := range slices.Backward(inOrder(report)) {
		if e := facts.Element; e.Kind.IsEntity() && e.Tag == tag && (found == nil || !facts.Hidden && !e.Latent) {
			found = facts
		}
	}
	return found
}

// Subject returns the entity that a cell is about, and the tag that it has in that row. The tag may be empty.
// Of an entity with several, the one at prefer is chosen.
func (s *Sheet) Subject(row *Row, c *Column, prefer ast.ID) (tag string, e graph.Entity) {
	switch {
	case row.Item != nil:
		i := slices.Index(s.Result.Tags, c.Tag)
		if i < 0 {
			i = max(slices.Index(s.Result.Tags, s.Result.Report.Elements[c.Element].LeftTag), 0)
		}
		return s.Result.Tags[i], row.Item.Entities[i]
	case row.group != nil:
		return row.group.subject(c.Tag)
	case row.Rels == nil:
		return s.Result.Report.Elements[row.Place(prefer)].Element.Tag, row.Entity
	}
	e, named := c.Entity(row)
	if !named {
		e = row.Entity
	}
	return s.endTag(row, row.Place(prefer), e), e
}

// endTag returns the tag that one end of a relationship or path has at a link.
func (s *Sheet) endTag(row *Row, link ast.ID, end graph.Entity) string {
	facts := s.Result.Report.Elements[link]
	ends := []string{facts.LeftTag, rightTag(s.Result.Report, facts)}
	if reversed := !row.isPath && facts.Element.Dir == ast.In; reversed == (end == row.Entity) {
		slices.Reverse(ends)
	}
	for _, tag := range slices.Concat(ends, s.Result.Tags) {
		if i := slices.Index(s.Result.Tags, tag); i >= 0 && s.union.Entities[i].Has(end) {
			return tag
		}
	}
	return ""
}

// Place returns the element that a row matched: prefer if that is one of them, or if the row has none of its own.
func (r *Row) Place(prefer ast.ID) ast.ID {
	if len(r.Places) == 0 || slices.Contains(r.Places, prefer) {
		return prefer
	}
	return r.Places[0]
}
