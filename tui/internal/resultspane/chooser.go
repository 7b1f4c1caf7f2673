package resultspane

import (
	"maps"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/answer/sheet"
	"striate/internal/term/theme"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// chooser lists every column, to show or hide it.
type chooser struct {
	list
	sheet *sheet.Sheet
	query *sheet.Query
}

func (c *chooser) length() int { return len(c.sheet.Columns) }

func (c *chooser) subject() Subject { return Subject{} }

func (c *chooser) title() string { return "Columns" }

func (c *chooser) hints() []theme.Hint {
	return []theme.Hint{hint(keys.Select, "show or hide"), hint(keys.Bars, "bars")}
}

func (c *chooser) line(t *theme.Theme, i, width int) string {
	column, box := c.sheet.Columns[i], "[ ] "
	if c.query.Shows(column) {
		box = "[x] "
	}
	return t.Spread(box+heading(t, c.sheet, column), t.Dim.Render(safe(column.Type.String())), width)
}

func (c *chooser) press(m *Model, msg tea.KeyPressMsg) Event {
	column := c.sheet.Columns[c.cursor]
	switch {
	case key.Matches(msg, keys.Show):
		m.overlay = nil
		return nil
	case key.Matches(msg, keys.Bars) && m.grid.selected() != nil:
		m.openBars(column)
		return nil
	case !key.Matches(msg, keys.Enter, keys.Select):
		return Unused{}
	case c.query.Shows(column) && len(c.sheet.Shown(*c.query)) == 1:
		return request.Notice{Text: "One column has to stay."}
	}
	chosen := map[string]bool{} // a copy, since background work may be reading the old one
	maps.Copy(chosen, c.query.Chosen)
	chosen[column.Key] = !c.query.Shows(column)
	c.query.Chosen = chosen
	m.reopen()
	return nil
}
