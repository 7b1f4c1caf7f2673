package resultspane

import (
	"context"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/cases/notes"
	"striate/internal/lang/ast"
	"striate/internal/renderapi"
	"striate/internal/text/safetext"
	"striate/tui/internal/keys"
)

const (
	blockRows  = 250 // read at once
	keptBlocks = 3   // on each side of the cursor
)

// grid is the rows of one view and query, and the cell that is selected. It holds only the blocks near that cell.
type grid struct {
	*sheet.Selection
	tab           tab
	query         sheet.Query
	table         engine.Table
	notes         *notes.Index
	ascii         bool
	noted         bool // a row that was read has notes
	answerIsEmpty bool // and not just this view or filter

	blocks   map[int64][]entry
	widths   []width // of the widest cells so far, beside Columns
	known    int64   // rows that are known to be there
	total    int64   // negative until it is known
	countErr error
	counts   *counts // nil until they are known

	row, top     int64
	column, left int
	toEnd        bool   // go to the last row once the total is known
	spans        []span // where the columns are drawn

	measures    []int            // the columns that are rounded
	differences map[int64]string // under differsBy, for the rows on screen that need it

	match    *renderapi.Match // for the diagram
	matchRow *engine.Row
}

// counts say what the rows of matches stand for. Either may be empty.
type counts struct {
	subjects string // "3 people", where a condition on a total picks them
	links    string // as Sheet.SayCounts gives it
}

// entry is a row with its cells ready to draw, so that a key press reads nothing from the graph.
type entry struct {
	row   *engine.Row
	cells []string
	notes []notes.Found
	marks []*notes.Thing // beside cells, on their entities; nil if there are no notes
}

type block struct {
	number int64
	rows   []entry
	widths []width
	noted  bool
}

func loadBlock(
	ctx context.Context, table engine.Table, of *sheet.Selection, index *notes.Index, number int64, ascii bool,
) (block, error) {
	columns, drawArrows := of.Columns, cell.ArrowDrawer(of.Sheet.Report.Schema)
	rows, err := table.Page(ctx, number*blockRows, blockRows)
	b := block{number: number, widths: make([]width, len(columns))}
	for i := range rows {
		cells := make([]string, len(columns))
		for j, c := range columns {
			text := c.Grouped(&rows[i])
			if c.Link && c.Field == engine.FieldName && !ascii {
				text = drawArrows(text)
			}
			cells[j] = safe(text)
		}
		b.rows = append(b.rows, entry{row: &rows[i], cells: cells})
		if ctx.Err() != nil {
			return b, ctx.Err()
		}
	}
	for j, c := range columns {
		if c.Type.Kind.IsNumber() {
			evenOut(b.rows, j)
		}
		for _, e := range b.rows {
			b.widths[j] = b.widths[j].atLeast(widthOf(c, e.cells[j]))
		}
	}
	b.annotate(index, of)
	return b, err
}

// safe makes data harmless, and short enough to measure at every key.
func safe(text string) string {
	const longest = 2000 // bytes; wider than any screen
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return safetext.Visible(text)
}

func openGrid(
	ctx context.Context, s *sheet.Sheet, t tab, query sheet.Query, index *notes.Index, ascii bool,
) (*grid, error) {
	selection, err := s.Select(query)
	if err != nil {
		return nil, err
	}
	selection.View = index.View(selection.View)
	table, err := selection.Rows(ctx)
	if err != nil {
		return nil, err
	}
	first, err := loadBlock(ctx, table, selection, index, 0, ascii)
	table.Release() // nobody would release the table of a grid that comes too late
	if err != nil {
		return nil, err
	}
	g := &grid{
		Selection: selection, tab: t, query: query, table: table, notes: index, ascii: ascii,
		blocks: map[int64][]entry{}, widths: first.widths, total: -1,
	}
	for j, c := range g.Columns {
		if s.IsMeasure(c) {
			g.measures = append(g.measures, j)
		}
	}
	g.take(first)
	if g.total == 0 {
		g.answerIsEmpty, err = s.Answer.Empty(ctx)
	}
	return g, err
}

// takeOver keeps the place that the user had in other rows of the same answer and tab.
func (g *grid) takeOver(old *grid) {
	g.selectKey(old.selectedColumn().Key, old.column)
	if g.Sheet != old.Sheet {
		return
	}
	g.counts = old.counts
	if old.query.Sort == g.query.Sort && old.query.Descending == g.query.Descending && old.Filter+g.Filter == "" {
		g.row, g.top = old.row, old.top // only the columns have changed
	}
}

func (g *grid) eachLink() bool { return g.Sheet.Listing == engine.Assignments }

// drawSelected keeps the match of the row before while the selected one is being read.
func (g *grid) drawSelected() {
	if row := g.selected(); row != nil && row != g.matchRow {
		g.match, g.matchRow = renderapi.MatchOf(g.Sheet.Answer, row), row
	}
}

func (g *grid) take(b block) {
	g.blocks[b.number], g.noted = b.rows, g.noted || b.noted
	for i, w := range b.widths {
		g.widths[i] = g.widths[i].atLeast(w)
	}
	end := b.number*blockRows + int64(len(b.rows))
	if len(b.rows) > 0 {
		g.known = max(g.known, end)
	}
	if len(b.rows) < blockRows && end == g.known {
		g.setTotal(end)
	}
}

func (g *grid) setTotal(total int64) {
	g.total, g.known = total, total
	if g.toEnd {
		g.row = total
	}
	g.toEnd = false
	g.row = max(min(g.row, total-1), 0)
}

// at returns an entry, which has no row if that is not read yet or not there.
func (g *grid) at(place int64) entry {
	if rows := g.blocks[place/blockRows]; place%blockRows < int64(len(rows)) {
		return rows[place%blockRows]
	}
	return entry{}
}

func (g *grid) selected() *engine.Row { return g.at(g.row).row }

func (g *grid) selectedColumn() *sheet.Column { return g.Columns[g.column] }

// onPaths reports whether the selected cell holds any path.
func (g *grid) onPaths() bool {
	row := g.selected()
	if row == nil || len(g.Columns) == 0 {
		return false
	}
	c := g.selectedColumn()
	return g.Sheet.HasPaths(row, c) && len(row.Links[c.Index]) > 0
}

// missingBlock returns the next block to read: the cursor's, those on screen, then the one just below.
func (g *grid) missingBlock(visible int) (int64, bool) {
	for _, place := range []int64{g.row, g.top, g.top + int64(visible), g.top + int64(2*visible)} {
		if _, read := g.blocks[place/blockRows]; !read && (g.total < 0 || place/blockRows*blockRows < g.total) {
			return place / blockRows, true
		}
	}
	return 0, false
}

func (g *grid) move(rows int64) {
	g.toEnd = rows == keys.Far && g.total < 0
	last := g.total - 1
	if g.total < 0 {
		last = g.known
	}
	if g.toEnd {
		last = g.known - 1
	}
	g.row = max(min(g.row+rows, last), 0)
}

func (g *grid) place(to Position) {
	g.row, g.column = max(to.Row, 0), int(max(min(to.Column, int64(len(g.Columns)-1)), 0))
	if g.total >= 0 {
		g.setTotal(g.total)
	}
}

// scroll keeps the cursor on screen, and lets go of the blocks that are far from it.
func (g *grid) scroll(visible int) {
	page := int64(max(visible, 1))
	if g.total >= 0 {
		g.top = min(g.top, g.total-page)
	}
	g.top = max(min(g.top, g.row), g.row-page+1, 0)
	reach := keptBlocks + 2*page/blockRows
	maps.DeleteFunc(g.blocks, func(number int64, _ []entry) bool {
		return number < g.row/blockRows-reach || number > g.row/blockRows+reach
	})
}

// follow selects the first column of an element, or of another element with the same tag.
func (g *grid) follow(element ast.ID) {
	facts := g.Sheet.Report.Elements[element]
	belongs := func(c *sheet.Column) bool {
		e := facts.Element
		return c.Element == element ||
			e.Kind.IsEntity() && c.Tag == e.Tag || e.Kind.HasValueTag() && c.ValueTag == e.ValueTag
	}
	if facts == nil || element == 0 || len(g.Columns) == 0 || belongs(g.selectedColumn()) {
		return
	}
	if i := slices.IndexFunc(g.Columns, belongs); i >= 0 {
		g.column = i
	}
}

// selectKey selects the column with that key or, if it is no longer shown, the one in its place.
func (g *grid) selectKey(key string, fallback int) {
	g.column = slices.IndexFunc(g.Columns, func(c *sheet.Column) bool { return c.Key == key })
	if g.column < 0 {
		g.column = max(min(fallback, len(g.Columns)-1), 0)
	}
}
