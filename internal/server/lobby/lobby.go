// Package lobby is what a guest of a server sees: the list of rooms, and the app once they are in one.
package lobby

import (
	"context"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	"github.com/sahilm/fuzzy"

	"striate/internal/sessionapi"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/sessions"
	"striate/tui"
)

// Model is one guest's program.
type Model struct {
	ctx    context.Context
	rooms  sessionapi.Rooms
	person sessionapi.Person
	theme  *theme.Theme
	size   tea.WindowSizeMsg

	list        []sessionapi.RoomInfo
	watching    bool
	search      field.Field
	rows        []row
	cursor, top int
	problem     string // shown until the next key
	helping     bool   // the keys are on show in place of the rooms

	app       *tui.App // nil in the lobby
	leaveRoom context.CancelFunc
}

// row is a room on offer, or the offer to create one.
type row struct {
	sessionapi.RoomInfo
	create bool
}

type roomsChangedMsg struct{}

// New returns a lobby. Everything that it starts ends with ctx.
func New(ctx context.Context, rooms sessionapi.Rooms, person sessionapi.Person, look theme.Look) *Model {
	return &Model{ctx: ctx, rooms: rooms, person: person, theme: theme.New(look)}
}

// Enter joins or creates a room. Called before the program starts, it skips the lobby.
func (m *Model) Enter(room string) error {
	session, err := m.rooms.Join(room, m.person)
	if err != nil {
		return err
	}
	ctx, leave := context.WithCancel(m.ctx)
	m.app = tui.New(ctx, sessions.Session(sessionapi.Seal(session)), tui.Look(m.theme.Look))
	m.leaveRoom = leave
	return nil
}

// Close leaves the room, if the guest is in one.
func (m *Model) Close() {
	if m.app != nil {
		_ = m.app.Close() // only the log can fail, and the guest is leaving either way
		m.leaveRoom()
		m.app = nil
	}
}

// Init implements tea.Model.
func (m *Model) Init() tea.Cmd {
	if m.app != nil {
		return tea.Batch(tea.RequestBackgroundColor, m.app.Init())
	}
	return tea.Batch(tea.RequestBackgroundColor, m.refresh())
}

// Update implements tea.Model.
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.theme.Adapt(msg)
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.size = msg
	case roomsChangedMsg:
		m.watching = false
		return m, m.refresh()
	case tui.LeftMsg:
		m.Close()
		return m, m.refresh()
	}
	if m.app != nil {
		_, cmd := m.app.Update(msg)
		return m, cmd
	}
	cmd := m.browse(msg)
	m.top = theme.Scroll(m.top, m.cursor, len(m.rows), m.visibleRows())
	return m, cmd
}

// refresh reads the rooms again and waits for the next change, unless the guest is in one of them.
func (m *Model) refresh() tea.Cmd {
	if m.app != nil {
		return nil
	}
	selected := m.selected()
	list, changed := m.rooms.List()
	m.list = list
	m.filter()
	m.cursor = max(0, slices.IndexFunc(m.rows, func(r row) bool { return r.Name == selected }))
	if m.watching {
		return nil
	}
	m.watching = true
	return func() tea.Msg {
		select {
		case <-changed:
			return roomsChangedMsg{}
		case <-m.ctx.Done():
			return nil
		}
	}
}

func (m *Model) selected() string {
	if m.cursor < len(m.rows) {
		return m.rows[m.cursor].Name
	}
	return ""
}

// typed returns what was typed, spelt as a room's name would be.
func (m *Model) typed() string {
	return strings.Join(strings.Fields(strings.ToLower(m.search.Text())), "-")
}

func (m *Model) filter() {
	m.rows, m.cursor = nil, 0
	typed := m.typed()
	var names []string
	for _, room := range m.list {
		names = append(names, room.Name)
		if typed == "" || typed == room.Name {
			m.rows = append(m.rows, row{RoomInfo: room})
		}
	}
	for _, match := range fuzzy.Find(typed, names) {
		if match.Str != typed {
			m.rows = append(m.rows, row{RoomInfo: m.list[match.Index]})
		}
	}
	if !slices.Contains(names, typed) && !m.person.ReadOnly && sessionapi.CheckRoomName(typed) == nil {
		m.rows = append(m.rows, row{sessionapi.RoomInfo{Name: typed}, true})
	}
}

func (m *Model) browse(msg tea.Msg) tea.Cmd {
	if press, isKey := msg.(tea.KeyPressMsg); m.helping && !key.Matches(press, quit) {
		m.helping = !isKey || !key.Matches(press, help, back, choose)
		return nil
	}
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		m.problem = ""
		if cmd, used := m.press(msg); used {
			return cmd
		}
	case tea.MouseWheelMsg:
		switch msg.Button {
		case tea.MouseWheelUp:
			m.move(-1)
		case tea.MouseWheelDown:
			m.move(1)
		}
	case tea.MouseClickMsg:
		line := msg.Y - firstRowY
		if msg.Button == tea.MouseLeft && line >= 0 && line < m.visibleRows() && m.top+line < len(m.rows) {
			m.cursor = m.top + line
			return m.join()
		}
	}
	if before := m.typed(); m.search.Update(msg) && m.typed() != before {
		m.filter()
	}
	return nil
}

func (m *Model) move(by int) { m.cursor = max(0, min(m.cursor+by, len(m.rows)-1)) }

func (m *Model) join() tea.Cmd {
	if len(m.rows) == 0 {
		return nil
	}
	if err := m.Enter(m.selected()); err != nil {
		m.problem = err.Error()
		return nil
	}
	m.search.Set("")
	_, resized := m.app.Update(m.size)
	return tea.Batch(m.app.Init(), resized)
}
