package resultspane

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/schema"
	"striate/tui/internal/keys"
	"striate/tui/internal/request"
)

// overlay is a list that takes the place of the rows until Esc.
type overlay interface {
	// press handles a key that does not move the cursor.
	press(m *Model, msg tea.KeyPressMsg) Event
	place() *list
	length() int
	title() string
	line(t *theme.Theme, i, width int) string
	hints() []theme.Hint
	subject() Subject
}

// list is an overlay's cursor.
type list struct{ cursor, top int }

func (l *list) place() *list { return l }

// Update takes a key, a paste or a click while the pane has the focus, and any other message at any time.
// The mouse's place is counted from the pane's corner. The event may be nil.
func (m *Model) Update(msg tea.Msg) (event Event, _ tea.Cmd) {
	switch {
	case m.runner.Finish(msg):
		event, m.event = m.event, nil
	case keys.IsInput(msg):
		event = m.input(msg)
	default:
		return nil, nil
	}
	return event, m.settle()
}

func (m *Model) input(msg tea.Msg) Event {
	press, isKey := msg.(tea.KeyPressMsg)
	switch finder, finding := m.overlay.(*finder); {
	case !m.isCurrent():
		return Unused{}
	case finding:
		return finder.take(m, msg)
	case m.typing:
		m.typeFilter(msg)
		return nil
	case isKey && key.Matches(press, keys.Back):
		return m.back()
	case keys.Pressed(msg, keys.View, keys.Numbered):
		return m.changeTab(press.String())
	case m.overlay != nil:
		return m.inOverlay(msg)
	case m.ShowsPicture():
		return m.pictureInput(msg)
	}
	if rows, moves := keys.Distance(msg, m.visibleRows()); moves {
		m.grid.move(rows)
		m.halted, m.err = false, nil // so that what was stopped, or failed, is read again
		return m.selectionOfRow()
	}
	if click, ok := msg.(tea.MouseClickMsg); ok {
		return m.click(click.X-theme.InsetX, click.Y-theme.InsetY)
	}
	if !isKey {
		return Unused{}
	}
	return m.press(press)
}

// back undoes the latest thing that changed what is shown. Stopping work is the app's to do, with Stop.
func (m *Model) back() Event {
	profile, inProfile := m.overlay.(*profile)
	switch {
	case m.Busy() && (m.overlay == nil || m.detailing.Running()):
		return Unused{}
	case inProfile && profile.before != nil:
		m.overlay = profile.before
	case m.overlay != nil:
		m.overlay = nil
	case m.choosesSpan():
		m.pictures.timeline.chosen = nil
	case m.showsRowPaths():
		m.drawnAs = noPicture
	case m.drawn:
		m.drawn = false
	case len(m.selection) > 0:
		m.selection = nil
	case m.drawnAs == noPicture && m.queries[m.tab].Filter != "" && !m.counting.Running():
		m.queries[m.tab].Filter = ""
		m.reopen()
		return nil
	default:
		return Unused{}
	}
	return nil
}

func (m *Model) inOverlay(msg tea.Msg) Event {
	l, last := m.overlay.place(), m.overlay.length()-1
	if rows, moves := keys.Distance(msg, m.height); moves {
		l.cursor = int(max(min(int64(l.cursor)+rows, int64(last)), 0))
		m.halted = false
		return nil
	}
	switch msg := msg.(type) {
	case tea.MouseClickMsg:
		if line := msg.Y - theme.InsetY; line >= 0 && line < m.height && l.top+line <= last {
			l.cursor = l.top + line
		}
		return nil
	case tea.KeyPressMsg:
		return m.overlay.press(m, msg)
	}
	return Unused{}
}

func (m *Model) press(msg tea.KeyPressMsg) Event {
	g := m.grid
	switch {
	case key.Matches(msg, keys.Fold):
		return m.fold()
	case key.Matches(msg, keys.InPictures...):
		return request.Notice{Text: "That key works in a picture. Press 5 for the link chart."}
	case g.answerIsEmpty && key.Matches(msg, keys.Enter) && len(m.causes) > 0:
		return Selected{Element: m.causes[0].Element}
	case g.answerIsEmpty || len(g.Columns) == 0:
		return Unused{}
	case key.Matches(msg, keys.Columns):
		return m.selectColumn(g.column + keys.Arrow(msg).X)
	case key.Matches(msg, keys.Sort):
		m.sort()
		return nil
	case key.Matches(msg, keys.Search):
		m.startFilter()
		return nil
	case key.Matches(msg, keys.Show):
		m.overlay = &chooser{sheet: g.Sheet, query: &m.queries[m.tab]}
		return nil
	case g.selected() == nil:
		return Unused{}
	}
	return m.pressOnCell(msg, g.selected(), g.selectedColumn())
}

func (m *Model) pressOnCell(msg tea.KeyPressMsg, row *engine.Row, column *sheet.Column) Event {
	switch at := m.Subject(); {
	case key.Matches(msg, keys.Bars):
		m.openBars(column)
		return nil
	case key.Matches(msg, keys.Copy):
		return copyOf(column.Data(row), column.Type.Kind)
	case key.Matches(msg, keys.Enter) && m.grid.onPaths():
		m.openPaths()
		return nil
	case key.Matches(msg, keys.Enter) && m.grid.Sheet.ListsMatches() && !m.drawn:
		m.drawn = true
		return nil
	case !key.Matches(msg, keys.Enter, keys.Open, keys.Select, keys.Pin, keys.Exclude, keys.Start):
		return Unused{}
	case at.Entity.ID == "":
		return request.Notice{Text: "There is no entity in this cell."}
	default:
		return m.pressOnEntity(msg, at)
	}
}

func copyOf(data string, kind schema.Kind) Event {
	if data == "" {
		return request.Notice{Text: "The cell is empty, so nothing was copied."}
	}
	if !kind.IsNumber() && !isPhoneLike(data) {
		data = safetext.Cell(data)
	}
	return request.Copy{What: "a cell", Text: safetext.VisibleLines(data)}
}

// isPhoneLike reports whether text that starts with a sign is harmless, and should be copied as it is.
func isPhoneLike(text string) bool { return strings.Trim(text, "+-0123456789 ().") == "" }

func pivot(msg tea.KeyPressMsg, tag string, e engine.Entity) Event {
	entity := engine.Entity{Ref: e.Ref, Name: e.Name}
	switch {
	case key.Matches(msg, keys.Start):
		return StartFrom{Entity: entity}
	case !key.Matches(msg, keys.Pin, keys.Exclude):
		return Unused{}
	case tag == "":
		return request.Notice{Text: "This entity has no tag in the pattern. Press n to start a new pattern from it."}
	case key.Matches(msg, keys.Pin):
		return Pin{Tag: tag, Entity: entity}
	}
	return Exclude{Tag: tag, Entity: entity}
}

func (m *Model) selectColumn(i int) Event {
	g := m.grid
	g.column = max(min(i, len(g.Columns)-1), 0)
	if element := g.selectedColumn().Element; element != 0 {
		m.element = element
		return Selected{Element: element}
	}
	return m.selectionOfRow()
}

// selectionOfRow follows the row in the views where it is the row, not the column, that belongs to an element.
func (m *Model) selectionOfRow() Event {
	if row := m.grid.selected(); row != nil && sheet.ElementOf(row, m.element) != m.element {
		m.element = sheet.ElementOf(row, m.element)
		return Selected{Element: m.element}
	}
	return nil
}

func (m *Model) sort() {
	switch q, key := &m.queries[m.tab], m.grid.selectedColumn().Key; {
	case q.Sort != key:
		q.Sort, q.Descending = key, false
	case !q.Descending:
		q.Descending = true
	default:
		q.Sort, q.Descending = "", false
	}
	m.reopen()
}

// click selects a cell, or sorts by a heading. x and y are counted inside the frame.
func (m *Model) click(x, y int) Event {
	g := m.grid
	i := slices.IndexFunc(g.spans, func(s span) bool { return x >= s.x && x < s.x+s.width+columnGap })
	if i < 0 || y < 0 || y > m.visibleRows() {
		return nil
	}
	if y == 0 {
		event := m.selectColumn(g.spans[i].column)
		m.sort()
		return event
	}
	if g.at(g.top+int64(y-1)).row != nil {
		g.row = g.top + int64(y-1)
	}
	return m.selectColumn(g.spans[i].column)
}
