// Package sheet chooses and names the columns of an answer, whatever its source, for the app and the exports.
package sheet

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
)

// Sheet is one listing of an answer, with every column that can be chosen. It is never changed.
type Sheet struct {
	Answer  engine.Answer
	Report  *check.Report
	Listing engine.Listing
	Columns []*Column
	engine.Reported

	partial bool // its rows are not those of one answer
}

// Open chooses the columns of a listing. A pattern that reports no entity has only totals, whichever is asked for.
func Open(ctx context.Context, answer engine.Answer, listing engine.Listing) (*Sheet, error) {
	s := &Sheet{Answer: answer, Report: check.Of(answer.Pattern()), Listing: listing, Reported: answer.Reported()}
	if len(s.Tags) == 0 {
		s.Listing = engine.Totals
	}
	add := s.addMatchColumns
	switch s.Listing {
	case engine.Entities:
		add = s.addEntityColumns
	case engine.Links, engine.Relationships:
		add = s.addLinkColumns
	case engine.Totals:
		add = s.addTotalColumns
	}
	if err := add(ctx); err != nil {
		return nil, err
	}
	if !answer.Source().Catalog().Origins {
		s.Columns = slices.DeleteFunc(s.Columns, func(c *Column) bool { return c.Field == engine.FieldOrigin })
	}
	for _, c := range s.Columns {
		c.read = c.Reader(answer.Pattern())
	}
	if more, ok := answer.(Annotator); ok {
		return s, more.Annotate(ctx, s)
	}
	return s, nil
}

// ListsMatches reports whether each row is a match of the whole pattern.
func (s *Sheet) ListsMatches() bool {
	return s.Listing == engine.Matches || s.Listing == engine.Assignments
}

// HasPaths reports whether a cell lists the steps of paths, whose links are of the sheet's own schema.
func (s *Sheet) HasPaths(row *engine.Row, c *Column) bool {
	listsSteps := c.Link && c.Field == engine.FieldName && !s.partial
	return listsSteps && (row.IsPath || s.ListsMatches() && s.isPath(s.Links[c.Index]))
}

// Column returns the column with that key, or nil.
func (s *Sheet) Column(key string) *Column {
	if i := slices.IndexFunc(s.Columns, func(c *Column) bool { return c.Key == key }); i >= 0 {
		return s.Columns[i]
	}
	return nil
}

// Subject returns the entity that a cell is about, and the tag that it has in that row. Either may be empty.
// Of several elements that the row matched, prefer is chosen.
func (s *Sheet) Subject(row *engine.Row, c *Column, prefer ast.ID) (tag string, e engine.Entity) {
	switch s.Listing {
	case engine.Totals:
		return groupSubject(row.Per, c.Tag)
	case engine.Entities:
		return s.Report.Elements[ElementOf(row, prefer)].Element.Tag, row.Entities[0]
	case engine.Relationships:
		return "", row.Entities[0]
	case engine.Links:
		end := 0
		if c.Field == engine.FieldName && !c.Link {
			end = c.Index
		}
		return s.endTag(row, ElementOf(row, prefer), end), row.Entities[end]
	}
	i := slices.Index(s.Tags, c.Tag)
	if i < 0 {
		i = max(slices.Index(s.Tags, s.Report.Elements[c.Element].LeftTag), 0)
	}
	return s.Tags[i], row.Entities[i]
}

// groupSubject returns the entity with that tag among a group's owners, or else the first that is an entity.
func groupSubject(per []engine.Owner, tag string) (label string, e engine.Entity) {
	for _, o := range slices.Backward(per) {
		if o.Entity.ID != "" && (label != tag || e.ID == "") {
			label, e = o.Label, o.Entity
		}
	}
	return label, e
}

// endTag returns the tag that one end of a relationship or path has at a link.
func (s *Sheet) endTag(row *engine.Row, link ast.ID, end int) string {
	facts := s.Report.Elements[link]
	likeliest := []string{facts.LeftTag, outline.RightTag(s.Report, facts)}
	if reversed := !row.IsPath && facts.Element.Dir == ast.In; reversed == (end == 0) {
		slices.Reverse(likeliest)
	}
	for _, tag := range slices.Concat(likeliest, row.Tags[end]) {
		if slices.Contains(row.Tags[end], tag) {
			return tag
		}
	}
	return ""
}

// ElementOf returns the element that a row matched: prefer if that is one of them, or if the row has none of its own.
func ElementOf(row *engine.Row, prefer ast.ID) ast.ID {
	if len(row.Elements) == 0 || slices.Contains(row.Elements, prefer) {
		return prefer
	}
	return row.Elements[0]
}
