package resultspane

import (
	tea "charm.land/bubbletea/v2"

	"striate/tui/internal/keys"
)

func (m *Model) startFilter() {
	m.typing, m.filterFault = true, nil
	m.filter.Set(m.queries[m.tab].Filter)
}

// typeFilter filters as the text changes. Text that is not yet a valid comparison leaves the rows as they were.
func (m *Model) typeFilter(msg tea.Msg) {
	switch {
	case keys.Pressed(msg, keys.Back):
		m.typing = false
		m.filter.Set("")
	case keys.Pressed(msg, keys.Enter):
		m.typing = m.filterFault != nil
		return
	case !m.filter.Update(msg):
		return
	}
	q := m.queries[m.tab]
	q.Filter, q.FilterColumn = m.filter.Text(), m.grid.selectedColumn().Key
	_, m.filterFault = m.grid.Sheet.Select(q)
	if m.filterFault == nil && q.Filter != m.queries[m.tab].Filter {
		m.queries[m.tab] = q
		m.reopen()
	}
}
