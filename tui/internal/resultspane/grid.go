package resultspane

import (
	"context"
	"maps"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/results"
	"striate/internal/text/safetext"
)

const (
	blockRows  = 250 // read at once
	keptBlocks = 3   // on each side of the cursor
)

// grid is the rows of one view and query, and the cell that is selected. It holds only the blocks near that cell.
type grid struct {
	view          results.View
	query         results.Query
	pager         *results.Pager
	answerIsEmpty bool // and not just this view or filter

	blocks   map[int64][]entry
	widths   []int // of the widest cell so far, beside pager.Columns
	known    int64 // rows that are known to be there
	total    int64 // negative until it is known
	countErr error

	row, top     int64
	column, left int
	toEnd        bool   // go to the last row once the total is known
	spans        []span // where the columns were last drawn
}

// entry is a row with its cells ready to draw, so that a key press reads nothing from the graph.
type entry struct {
	row   *results.Row
	cells []string
}

type block struct {
	number int64
	rows   []entry
	widths []int
}

func loadBlock(ctx context.Context, pager *results.Pager, number int64) (block, error) {
	rows, err := pager.Rows(ctx, number*blockRows, blockRows)
	b := block{number: number, widths: make([]int, len(pager.Columns))}
	for _, row := range rows {
		cells := make([]string, len(pager.Columns))
		for i, c := range pager.Columns {
			cells[i] = safe(c.Grouped(row))
			b.widths[i] = max(b.widths[i], safetext.Width(cells[i]))
		}
		if b.rows = append(b.rows, entry{row, cells}); ctx.Err() != nil {
			return b, ctx.Err()
		}
	}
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

func openGrid(ctx context.Context, sheet *results.Sheet, view results.View, query results.Query) (*grid, error) {
	pager, err := sheet.Pager(query)
	if err != nil {
		return nil, err
	}
	first, err := loadBlock(ctx, pager, 0)
	pager.Release() // nobody would release the pager of a grid that comes too late
	if err != nil {
		return nil, err
	}
	g := &grid{view: view, query: query, pager: pager, blocks: map[int64][]entry{}, widths: first.widths, total: -1}
	if g.take(first); g.total == 0 {
		items, err := sheet.Result.Count(ctx, engine.AnswerUnion)
		g.answerIsEmpty = items == 0
		return g, err
	}
	return g, nil
}

func (g *grid) take(b block) {
	g.blocks[b.number] = b.rows
	for i, width := range b.widths {
		g.widths[i] = max(g.widths[i], width)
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
	if g.total, g.known = total, total; g.toEnd {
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

func (g *grid) selected() *results.Row { return g.at(g.row).row }

func (g *grid) selectedColumn() *results.Column { return g.pager.Columns[g.column] }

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
	g.toEnd = rows == far && g.total < 0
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
	g.row, g.column = max(to.Row, 0), int(max(min(to.Column, int64(len(g.pager.Columns)-1)), 0))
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
	facts := g.pager.Sheet.Result.Report.Elements[element]
	belongs := func(c *results.Column) bool {
		e := facts.Element
		return c.Element == element || e.Kind.IsEntity() && c.Tag == e.Tag || e.Kind.HasValueTag() && c.ValueTag == e.ValueTag
	}
	if facts == nil || element == 0 || len(g.pager.Columns) == 0 || belongs(g.selectedColumn()) {
		return
	}
	if i := slices.IndexFunc(g.pager.Columns, belongs); i >= 0 {
		g.column = i
	}
}

// selectKey selects the column with that key or, if it is no longer shown, the one in its place.
func (g *grid) selectKey(key string, fallback int) {
	if g.column = slices.IndexFunc(g.pager.Columns, func(c *results.Column) bool { return c.Key == key }); g.column < 0 {
		g.column = min(fallback, len(g.pager.Columns)-1)
	}
}
