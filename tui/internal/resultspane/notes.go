package resultspane

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/notes"
	"striate/internal/term/theme"
	"striate/schema"
)

// markWidth is the room that a verdict takes after a name.
const markWidth = 2

// SetNotes shows a case's notes and verdicts beside whatever they are on.
func (m *Model) SetNotes(index *notes.Index) tea.Cmd {
	if index == m.notes {
		return nil
	}
	m.notes = index
	for p, _ := m.overlay.(*profile); p != nil; p, _ = p.before.(*profile) {
		p.setNotes(index)
	}
	if m.answer == nil || m.err != nil {
		return nil
	}
	m.redraw()
	if m.isCurrent() && !m.opening.Running() && !m.ShowsPicture() {
		m.arrive = new(m.Position())
	}
	m.reopen()
	return m.settle()
}

// verdictMark is one cell wide.
func verdictMark(t *theme.Theme, thing *notes.Thing) string {
	switch thing.Verdict() {
	case notes.Confirmed:
		return t.Good.Render(t.Tick)
	case notes.Dismissed:
		return t.Error.Render(t.Struck)
	}
	return t.Warning.Render("?")
}

// marked puts a thing's verdict, if it has one, after its name.
func marked(t *theme.Theme, name string, thing *notes.Thing) string {
	if thing == nil {
		return name
	}
	return name + " " + verdictMark(t, thing)
}

// annotate finds the notes in a block of rows, and makes room for their marks.
func (b *block) annotate(index *notes.Index, selection *sheet.Selection) {
	if index == nil {
		return
	}
	in := index.InRows(selection.Sheet.Answer, selection.Sheet.Listing)
	for i := range b.rows {
		e := &b.rows[i]
		if e.notes = in(e.row); e.notes == nil {
			continue
		}
		b.noted, e.marks = true, make([]*notes.Thing, len(selection.Columns))
		for j, c := range selection.Columns {
			if e.marks[j] = index.OnEntity(c.Entity(e.row).Ref); e.marks[j] != nil {
				b.widths[j] = b.widths[j].atLeast(width{whole: theme.Width(e.cells[j]) + markWidth})
			}
		}
	}
}

// mark is the verdict on a row that is a match or a link, or else says that a link or a step in it has a note.
func (e entry) mark(t *theme.Theme) string {
	for _, f := range e.notes {
		switch {
		case slices.Contains(e.marks, f.Thing):
		case f.Row || f.Sole:
			return verdictMark(t, f.Thing)
		default:
			return t.Warning.Render("*")
		}
	}
	return " "
}

// cell returns a cell cut to a width. It keeps the verdict on its entity, which has no colour, since the row may have.
func (e entry) cell(t *theme.Theme, c *sheet.Column, column, width int) string {
	if e.marks == nil || e.marks[column] == nil || width <= markWidth {
		return cut(t, c, e.cells[column], width)
	}
	return ansi.Strip(marked(t, cut(t, c, e.cells[column], width-markWidth), e.marks[column]))
}

// notesLine gives the notes in the selected row, those on the cell's entity first, or else what the marks mean.
func (m *Model) notesLine(t *theme.Theme) string {
	e := m.grid.at(m.grid.row)
	if e.notes == nil {
		return t.Dim.Render(t.Cut(t.Tick+" confirmed  "+t.Struck+" dismissed  ? open  * on a part", m.width))
	}
	found := slices.Clone(e.notes)
	isHere := func(f notes.Found) bool { return f.Thing == e.marks[m.grid.column] }
	if i := slices.IndexFunc(found, isHere); i > 0 && !found[0].Row {
		found[0], found[i] = found[i], found[0]
	}
	return t.Cut(t.Text(safe(notes.Say(found))), m.width)
}

// setNotes puts an entity's notes before its properties.
func (p *profile) setNotes(index *notes.Index) {
	var said []fact
	if thing := index.OnEntity(p.entity.Ref); thing != nil {
		verdict := strings.TrimSuffix(string(thing.Verdict())+"; "+thing.Warning, "; ")
		said = append(said, fact{name: "verdict", text: verdict, data: verdict, isNote: true})
		for _, note := range slices.Backward(thing.Notes) {
			said = append(said, fact{name: "note", text: note.String(), data: note.String(), isNote: true})
		}
		p.nameWidth = max(p.nameWidth, len("verdict"))
	}
	before := len(p.facts)
	p.notes, p.facts = index, slices.Concat(said, slices.DeleteFunc(p.facts, func(f fact) bool { return f.isNote }))
	if p.cursor > 0 {
		p.cursor = max(p.cursor+len(p.facts)-before, 0)
	}
}

// Notable reads the things at the cursor that can have a note, the likeliest first. Each is one, or a selection.
type Notable func(context.Context) ([][]notes.About, error)

// mostLinks of one row are offered.
const mostLinks = 500

// Notable returns nil if there are no results.
func (m *Model) Notable() Notable {
	if !m.isCurrent() {
		return nil
	}
	at, selected, answer := m.Subject(), slices.Clone(m.selection), m.answer
	s, view, place := answer.Source().Catalog().Schema, m.grid.View, m.grid.row
	inTable := m.overlay == nil && !m.ShowsPicture() && m.grid.selected() != nil
	return func(ctx context.Context) (options [][]notes.About, _ error) {
		var some []notes.About
		for _, e := range selected {
			if e.Type != schema.NullEntity {
				some = append(some, notes.OfEntity(s, e))
			}
		}
		if some != nil {
			options = append(options, some)
		}
		entities, links := []engine.Entity{at.Entity}, at.Links
		if inTable {
			row, err := wholeRow(ctx, answer, view, place)
			if err != nil {
				return nil, err
			}
			if at.Match != nil {
				options = append(options, []notes.About{notes.OfMatch(answer, view.Listing, row)})
			}
			entities, links = append(entities, row.Entities...), slices.Concat(slices.Concat(row.Links...)...)
		}
		ofEntities, ofLinks := distinctEntities(s, entities), distinctLinks(s, links)
		if view.Listing == engine.Links && inTable {
			return slices.Concat(options, ofLinks, ofEntities), nil
		}
		return slices.Concat(options, ofEntities, ofLinks), nil
	}
}

// wholeRow reads a row again, since a table has only what its columns show.
func wholeRow(ctx context.Context, answer engine.Answer, view engine.View, place int64) (*engine.Row, error) {
	view.Whole = true
	table, err := answer.Rows(ctx, view)
	if err != nil {
		return nil, err
	}
	defer table.Release()
	rows, err := table.Page(ctx, place, 1)
	if len(rows) == 0 {
		return nil, cmp.Or(err, errors.New("that row is no longer there"))
	}
	return &rows[0], err
}

func distinctEntities(s *schema.Schema, entities []engine.Entity) (options [][]notes.About) {
	seen := map[engine.Ref]bool{}
	for _, e := range entities {
		if e.Type != schema.NullEntity && !seen[e.Ref] {
			options, seen[e.Ref] = append(options, []notes.About{notes.OfEntity(s, e)}), true
		}
	}
	return options
}

func distinctLinks(s *schema.Schema, links []*engine.Link) (options [][]notes.About) {
	seen := map[[2]uint64]bool{}
	for _, link := range links {
		if key := [2]uint64{uint64(link.Type), link.Key}; !seen[key] && len(options) < mostLinks {
			options, seen[key] = append(options, []notes.About{notes.OfLink(s, link)}), true
		}
	}
	return options
}
