package resultspane

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/results"
	"striate/internal/store/graph"
	"striate/internal/term/theme"
	"striate/internal/text/safetext"
	"striate/schema"
)

// overlay is a list that takes the place of the rows until Esc.
type overlay interface {
	// press handles a key that does not move the cursor.
	press(m *Model, msg tea.KeyPressMsg) (Event, tea.Cmd)
	list() *list
	length() int
	title() string
	line(t *theme.Theme, i, width int) string
	hints() []theme.Hint
}

// list is an overlay's cursor.
type list struct{ cursor, top int }

// Update takes a key, a paste or a click while the pane has the focus, and any other message at any time.
// The mouse's place is counted from the pane's corner. The event may be nil.
func (m *Model) Update(msg tea.Msg) (event Event, cmd tea.Cmd) {
	switch msg := msg.(type) {
	case doneMsg:
		if msg.job.serial != msg.serial || !msg.job.stop() {
			return nil, nil
		}
		event = msg.finish()
	case tickMsg:
		m.ticking = m.ticking && msg.model != m
	case tea.KeyPressMsg, tea.PasteMsg, tea.MouseClickMsg, tea.MouseWheelMsg:
		event, cmd = m.input(msg)
	default:
		return nil, nil
	}
	return event, tea.Batch(cmd, m.settle())
}

func (m *Model) input(msg tea.Msg) (Event, tea.Cmd) {
	press, isKey := msg.(tea.KeyPressMsg)
	switch {
	case !m.isCurrent():
		return Unused{}, nil
	case m.typing:
		return nil, m.typeFilter(msg)
	case isKey && key.Matches(press, keyBack):
		return m.back()
	case m.overlay != nil:
		return m.inOverlay(msg)
	}
	if rows, moves := distance(msg, m.visibleRows()); moves {
		m.grid.move(rows)
		m.halted, m.err = false, nil // so that what was stopped, or failed, is read again
		return m.selectionOfRow(), nil
	}
	if click, ok := msg.(tea.MouseClickMsg); ok {
		return m.click(click.X-theme.InsetX, click.Y-theme.InsetY)
	}
	if !isKey {
		return Unused{}, nil
	}
	return m.press(press)
}

// back undoes the latest thing that changed what is shown. Stopping work is the app's to do, with Stop.
func (m *Model) back() (Event, tea.Cmd) {
	profile, inProfile := m.overlay.(*profile)
	switch {
	case m.Busy() && (m.overlay == nil || m.charting.running()):
		return Unused{}, nil
	case inProfile && profile.before != nil:
		m.overlay = profile.before
	case m.overlay != nil:
		m.overlay = nil
	case m.drawn:
		m.drawn = false
	case m.queries[m.view].Filter != "" && !m.counting.running():
		m.queries[m.view].Filter = ""
		return nil, m.reopen()
	default:
		return Unused{}, nil
	}
	return nil, nil
}

func (m *Model) inOverlay(msg tea.Msg) (Event, tea.Cmd) {
	l, last := m.overlay.list(), m.overlay.length()-1
	if rows, moves := distance(msg, m.height); moves {
		l.cursor = int(max(min(int64(l.cursor)+rows, int64(last)), 0))
		return nil, nil
	}
	switch msg := msg.(type) {
	case tea.MouseClickMsg:
		if line := msg.Y - theme.InsetY; line >= 0 && line < m.height && l.top+line <= last {
			l.cursor = l.top + line
		}
		return nil, nil
	case tea.KeyPressMsg:
		return m.overlay.press(m, msg)
	}
	return Unused{}, nil
}

func (m *Model) press(msg tea.KeyPressMsg) (Event, tea.Cmd) {
	g := m.grid
	switch {
	case key.Matches(msg, keyView):
		return m.changeView(msg.String())
	case key.Matches(msg, keyCopyPattern):
		return CopyPattern{}, nil
	case key.Matches(msg, keyExport):
		return Export{}, nil
	case g.answerIsEmpty && key.Matches(msg, keyEnter) && m.causes != nil && len(*m.causes) > 0:
		return Selected{Element: (*m.causes)[0].Element}, nil
	case g.answerIsEmpty || len(g.pager.Columns) == 0:
		return Unused{}, nil
	case key.Matches(msg, keyColumns):
		step := 1
		if name := msg.String(); name == "left" || name == "h" {
			step = -1
		}
		return m.selectColumn(g.column + step), nil
	case key.Matches(msg, keySort):
		return nil, m.sort()
	case key.Matches(msg, keyFilter):
		m.startFilter()
		return nil, nil
	case key.Matches(msg, keyChoose):
		m.overlay = &chooser{sheet: g.pager.Sheet, query: &m.queries[m.view]}
		return nil, nil
	case g.selected() == nil:
		return Unused{}, nil
	}
	return m.pressOnCell(msg, g.selected(), g.selectedColumn())
}

func (m *Model) pressOnCell(msg tea.KeyPressMsg, row *results.Row, column *results.Column) (Event, tea.Cmd) {
	tag, entity := m.grid.pager.Sheet.Subject(row, column, m.element)
	switch {
	case key.Matches(msg, keyChart):
		return nil, m.chart(column, row.Place(m.element))
	case key.Matches(msg, keyCopy):
		return copyOf(column.Data(row), column.Type.Kind), nil
	case key.Matches(msg, keyEnter) && row.Item != nil && !m.drawn:
		m.drawn = true
		return nil, nil
	case !key.Matches(msg, keyEnter, keyEntity, keyPin, keyExclude, keyStart):
		return Unused{}, nil
	case entity == graph.NoEntity:
		return Notice{Text: "There is no entity in this cell."}, nil
	case key.Matches(msg, keyEnter, keyEntity):
		m.overlay = newProfile(m.result.Graph, entity, tag, nil)
		return nil, nil
	}
	return m.pivot(msg, tag, entity), nil
}

func copyOf(data string, kind schema.Kind) Event {
	if data == "" {
		return Notice{Text: "The cell is empty, so nothing was copied."}
	}
	if !kind.IsNumber() && !isPhoneLike(data) {
		data = safetext.Cell(data)
	}
	return Copy{Text: safetext.VisibleLines(data)}
}

// isPhoneLike reports whether text that starts with a sign is harmless, and should be copied as it is.
func isPhoneLike(text string) bool { return strings.Trim(text, "+-0123456789 ().") == "" }

func (m *Model) named(e graph.Entity) engine.Entity {
	g := m.result.Graph
	return engine.Entity{Ref: engine.Ref{Type: g.EntityType(e), ID: g.EntityID(e)}, Name: g.EntityName(e)}
}

func (m *Model) pivot(msg tea.KeyPressMsg, tag string, e graph.Entity) Event {
	entity := m.named(e)
	switch {
	case key.Matches(msg, keyStart):
		return StartFrom{Entity: entity}
	case !key.Matches(msg, keyPin, keyExclude):
		return Unused{}
	case tag == "":
		return Notice{Text: "This entity has no tag in the pattern. Press n to start a new pattern from it."}
	case key.Matches(msg, keyPin):
		return Pin{Tag: tag, Entity: entity}
	}
	return Exclude{Tag: tag, Entity: entity}
}

func (m *Model) changeView(pressed string) (Event, tea.Cmd) {
	views := results.ViewsOf(m.result)
	next := views[(slices.Index(views, m.view)+1)%len(views)]
	if pressed != "v" {
		next = results.View(pressed[0] - '1')
	}
	switch {
	case len(views) == 1:
		return Notice{Text: "This pattern yields only numbers, so it has one view."}, nil
	case !m.has(next):
		return Notice{Text: "There are no totals yet. Add a count or a sum to the pattern."}, nil
	}
	m.view = next
	return nil, m.reopen()
}

func (m *Model) selectColumn(i int) Event {
	g := m.grid
	g.column = max(min(i, len(g.pager.Columns)-1), 0)
	if element := g.selectedColumn().Element; element != 0 {
		m.element = element
		return Selected{Element: element}
	}
	return m.selectionOfRow()
}

// selectionOfRow follows the row in the views where it is the row, not the column, that belongs to an element.
func (m *Model) selectionOfRow() Event {
	if row := m.grid.selected(); row != nil && row.Place(m.element) != m.element {
		m.element = row.Place(m.element)
		return Selected{Element: m.element}
	}
	return nil
}

func (m *Model) sort() tea.Cmd {
	switch q, key := &m.queries[m.view], m.grid.selectedColumn().Key; {
	case q.Sort != key:
		q.Sort, q.Descending = key, false
	case !q.Descending:
		q.Descending = true
	default:
		q.Sort, q.Descending = "", false
	}
	return m.reopen()
}

// click selects a cell, or sorts by a heading. x and y are counted inside the frame.
func (m *Model) click(x, y int) (Event, tea.Cmd) {
	g := m.grid
	i := slices.IndexFunc(g.spans, func(s span) bool { return x >= s.x && x < s.x+s.width+columnGap })
	if i < 0 || y < 0 || y > m.visibleRows() {
		return nil, nil
	}
	if y == 0 {
		return m.selectColumn(g.spans[i].column), m.sort()
	}
	if g.at(g.top+int64(y-1)).row != nil {
		g.row = g.top + int64(y-1)
	}
	return m.selectColumn(g.spans[i].column), nil
}

func (m *Model) startFilter() {
	m.typing, m.filterFault = true, nil
	m.filter.Set(m.queries[m.view].Filter)
}

// typeFilter filters as the text changes. Text that is not yet a valid comparison leaves the rows as they were.
func (m *Model) typeFilter(msg tea.Msg) tea.Cmd {
	press, isKey := msg.(tea.KeyPressMsg)
	switch {
	case isKey && key.Matches(press, keyBack):
		m.typing = false
		m.filter.Set("")
	case isKey && key.Matches(press, keyEnter):
		m.typing = m.filterFault != nil
		return nil
	case !m.filter.Update(msg):
		return nil
	}
	q := m.queries[m.view]
	q.Filter, q.FilterColumn = m.filter.Text(), m.grid.selectedColumn().Key
	if _, m.filterFault = m.grid.pager.Sheet.Pager(q); m.filterFault != nil || q.Filter == m.queries[m.view].Filter {
		return nil
	}
	m.queries[m.view] = q
	return m.reopen()
}
