package resultspane

import (
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/network"
	"striate/internal/answer/sheet"
	"striate/internal/lang/words"
	"striate/internal/term/theme"
)

// Subject is what the cursor is on, in any view. Each of its parts may be empty.
type Subject struct {
	Entity engine.Entity // with its name, and perhaps nothing more
	Tag    string        // that the entity has there; empty for one that is no part of the answer
	// Links is the links in a link's cell, row or mark. Their properties may not have been read.
	Links []*engine.Link
	// Match is the row, in the views in which a row is a match of the whole pattern.
	Match *engine.Row
}

// Subject returns what the cursor is on.
func (m *Model) Subject() Subject {
	if !m.isCurrent() {
		return Subject{}
	}
	if m.overlay != nil {
		return m.overlay.subject()
	}
	if m.ShowsPicture() {
		return m.subjectInPicture()
	}
	g := m.grid
	row := g.selected()
	if row == nil || len(g.Columns) == 0 {
		return Subject{}
	}
	var s Subject
	column := g.selectedColumn()
	s.Tag, s.Entity = g.Sheet.Subject(row, column, m.element)
	if column.Link {
		s.Links = slices.Concat(row.Links[column.Index]...)
	}
	if g.Sheet.ListsMatches() {
		s.Match = row
	}
	return s
}

// subjectInPicture has no entity where the cursor is on several, and has links only on a step or a dot.
func (m *Model) subjectInPicture() (s Subject) {
	f := m.inPicture()
	if f == nil || len(f.view().Spot().Entities) != 1 {
		return s
	}
	spot := f.view().Spot()
	s = m.subjectOf(spot.Entities[0])
	if m.drawnAs == Paths || m.drawnAs == Timeline && m.pictures.timeline.onDot() {
		s.Links = spot.Links
	}
	return s
}

// Selection returns the entities that were selected with space, in that order, or else those at the cursor.
func (m *Model) Selection() []engine.Entity {
	if len(m.selection) > 0 {
		return slices.Clone(m.selection)
	}
	if f := m.inPicture(); f != nil && m.overlay == nil {
		return slices.Clone(f.view().Spot().Entities)
	}
	if e := m.Subject().Entity; e.ID != "" {
		return []engine.Entity{e}
	}
	return nil
}

// selection is the entities that the user has picked out of one answer, in whichever views.
type selection []engine.Entity

func (s selection) has(ref engine.Ref) bool {
	return slices.ContainsFunc(s, func(e engine.Entity) bool { return e.Ref == ref })
}

// among leaves out those that a network lacks.
func (s selection) among(n *network.Network) selection {
	return slices.DeleteFunc(s, func(e engine.Entity) bool { return n.Index(e.Ref) < 0 })
}

// toggle selects some entities or, if they all are selected, none of them.
func (s *selection) toggle(entities ...engine.Entity) {
	selected := map[engine.Ref]bool{}
	for _, e := range *s {
		selected[e.Ref] = true
	}
	before, given := len(*s), map[engine.Ref]bool{}
	for _, e := range entities {
		if !selected[e.Ref] {
			*s = append(*s, engine.Entity{Ref: e.Ref, Name: e.Name})
		}
		given[e.Ref] = true
	}
	if len(*s) == before {
		*s = slices.DeleteFunc(*s, func(e engine.Entity) bool { return given[e.Ref] })
	}
}

// isSelected reports whether the entity of a row's cell is.
func (m *Model) isSelected(row *engine.Row, column *sheet.Column) bool {
	if len(m.selection) == 0 || row == nil {
		return false
	}
	_, e := m.grid.Sheet.Subject(row, column, m.element)
	return m.selection.has(e.Ref)
}

func (m *Model) nameOf(e engine.Entity) string {
	return cell.EntityName(m.answer.Source().Catalog().Schema, e.Type, e.ID, e.Name)
}

// mostNamed is more names than a line holds.
const mostNamed = 20

func (m *Model) selectionLine(t *theme.Theme) string {
	var names []string
	for _, e := range m.selection[:min(len(m.selection), mostNamed)] {
		names = append(names, safe(m.nameOf(e)))
	}
	count := t.Accent.Render(t.Bullet + " " + words.Figure(len(m.selection)) + " selected: ")
	return t.Spread(count+strings.Join(names, ", "), t.Dim.Render(" esc clears"), m.width)
}
