// Package schemaview shows what a graph holds: its types and links as a chart, and how it was loaded.
package schemaview

import (
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/engine"
	"striate/internal/draw/picture"
	"striate/internal/lang/words"
	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/schema"
	"striate/tui/internal/command"
	"striate/tui/internal/keys"
	"striate/tui/internal/palette"
	"striate/tui/internal/pictureview"
)

// manyTypes is the number from which a search draws only the surroundings of what it finds.
const manyTypes = 16

// Model is the dialogue: the chart, and below it the list of what a search has found or of one type's details.
type Model struct {
	theme   *theme.Theme
	catalog *engine.Catalog
	size    image.Point // with the frame

	chart   pictureview.Model
	laidFor int  // the chart's width
	centre  *int // the type that alone is drawn with its neighbours; nil for all

	text        field.Field
	list        []palette.Choice // nil while the arrows are in the chart
	marked, top int
}

// New returns the chart of a graph's schema. Enter on a type or a kind of link starts a pattern from it.
func New(t *theme.Theme, catalog *engine.Catalog) *Model { return &Model{theme: t, catalog: catalog} }

// SetSize takes the size, with the frame.
func (m *Model) SetSize(size image.Point) {
	m.size = size
	width, height := theme.Inside(size.X, size.Y)
	if m.chart.Picture == nil || width != m.laidFor {
		m.laidFor = width
		m.draw(m.centre, m.chart.Spot().Type)
	}
	m.top = theme.Scroll(m.top, m.marked, len(m.list), m.listRows())
	m.chart.Resize(image.Pt(width, max(height-1-len(m.below()), 0)))
}

func (m *Model) draw(centre *int, cursor int) {
	shown := m.catalog
	m.centre = centre
	if centre != nil {
		shown = around(m.catalog, *centre)
	}
	drawn := picture.Schema(shown, picture.Options{Width: max(m.laidFor, 1), ASCII: m.theme.ASCII})
	m.chart.Show(drawn, 0, spotOf(drawn, cursor))
}

func spotOf(p *picture.Picture, eType int) int {
	return slices.IndexFunc(p.Spots, func(s picture.Spot) bool { return s.Type == eType && eType != schema.NullEntity })
}

// chosen returns what enter would start from.
func (m *Model) chosen() (palette.Choice, bool) {
	switch {
	case m.marked < len(m.list):
		return m.list[m.marked], true
	case m.text.Text() != "" || m.chart.Cursor == picture.None:
		return palette.Choice{}, false
	}
	return typeChoice(m.catalog, m.chart.Spot().Type), true
}

// Update takes one input, with the mouse's place counted from the dialogue's corner. It returns a request, or nil.
func (m *Model) Update(msg tea.Msg) tea.Msg {
	choice, chosen := m.chosen()
	idle, arrow := m.text.Text() == "", keys.Direction(msg)
	click, clicked := msg.(tea.MouseClickMsg)
	_, wheeled := msg.(tea.MouseWheelMsg)
	switch {
	case keys.Pressed(msg, keys.Choose) && chosen:
		return choice.Pick.(start).request()
	case keys.Pressed(msg, keys.Help) && idle:
		return command.Find(command.Help)
	case clicked:
		m.click(image.Pt(click.X-theme.InsetX, click.Y-theme.InsetY-1))
	case wheeled || keys.Pressed(msg, keys.Scroll):
		m.chart.Scroll(arrow)
	case keys.Pressed(msg, keys.Pane) && idle && m.list != nil:
		m.list = nil
	case keys.Pressed(msg, keys.Pane) && chosen:
		m.text.Set("")
		m.list, m.marked = details(m.catalog, choice.Pick.(start).eType), 0
	case keys.Pressed(msg, keys.Browse) && idle && chosen:
		m.recentre()
	case keys.Pressed(msg, keys.Up, keys.Down, keys.PageUp, keys.PageDown) && m.list != nil:
		m.mark(m.marked + arrow.Y + pages(msg)*m.listRows())
	case keys.Pressed(msg, keys.PageUp, keys.PageDown):
		m.chart.Page(pages(msg))
	case keys.Pressed(msg, keys.Up, keys.Down, keys.Left, keys.Right) && idle:
		m.list = nil
		m.chart.Step(arrow)
	default:
		m.edit(msg)
	}
	return nil
}

func pages(msg tea.Msg) int {
	switch {
	case keys.Pressed(msg, keys.PageUp):
		return -1
	case keys.Pressed(msg, keys.PageDown):
		return 1
	}
	return 0
}

func (m *Model) click(at image.Point) {
	_, height := theme.Inside(m.size.X, m.size.Y)
	if row := at.Y - (height - 1 - len(m.below())); row >= 0 && row < m.listRows() {
		m.mark(m.top + row)
	} else if _, inside := m.chart.Cell(at); inside {
		m.text.Set("")
		m.list = nil
		m.chart.Click(at)
	}
}

// recentre draws only the cursor's type and its neighbours or, if that is what is drawn, everything.
func (m *Model) recentre() {
	at := m.chart.Spot().Type
	if m.centre != nil && *m.centre == at {
		m.draw(nil, at)
	} else {
		m.draw(&at, at)
	}
}

func (m *Model) edit(msg tea.Msg) {
	before := m.text.Text()
	m.text.Update(msg)
	switch text := m.text.Text(); text {
	case before:
	case "":
		m.list = nil
	default:
		m.list = search(m.catalog, text)
		m.mark(0)
	}
}

// mark moves the list's mark and, during a search, the chart's cursor with it.
func (m *Model) mark(row int) {
	m.marked = max(min(row, len(m.list)-1), 0)
	if m.text.Text() == "" || len(m.list) == 0 {
		return
	}
	at := m.list[m.marked].Pick.(start).eType
	spot := spotOf(m.chart.Picture, at)
	if spot == picture.None || m.centre != nil || len(m.catalog.Schema.EntityTypes) >= manyTypes {
		m.draw(&at, at)
	} else {
		m.chart.Goto(spot)
	}
}

func (m *Model) listRows() int { return min(len(m.list), max(m.size.Y/3, 1)) }

// below is the lines under the chart: the list, the properties of what is chosen, and the chart's summary.
func (m *Model) below() (lines []string) {
	const propertyLines = 2
	t, width := m.theme, m.laidFor
	for i := m.top; i < min(m.top+m.listRows(), len(m.list)); i++ {
		pointer, ink := "  ", theme.Ink{}
		if i == m.marked {
			pointer, ink = t.Accent.Render(t.Pointer)+" ", t.Selected
		}
		c := m.list[i]
		lines = append(lines, t.Spread(pointer+ink.Render(t.Plain(c.Words)), t.Dim.Render(t.Plain(c.Detail)), width))
	}
	properties := t.Shorten(t.Paragraph(m.propertyWords(), theme.Ink{}, width), propertyLines, width)
	lines = slices.Concat(lines, properties, make([]string, propertyLines-len(properties)))
	summary, ink := m.chart.Picture.Summary, t.Dim
	if m.centre != nil {
		summary = "Only " + m.catalog.Schema.Entity(*m.centre).Label() + " and its neighbours, of " +
			words.Figure(len(m.catalog.Schema.EntityTypes)) + " types: " + summary
	}
	if m.chart.Picture.Partial {
		ink = t.Warning
	}
	caption := strings.Join(append([]string{summary}, m.chart.Picture.Legend...), " ")
	return append(lines, t.Paragraph(caption, ink, width)...)
}

func (m *Model) propertyWords() string {
	choice, chosen := m.chosen()
	if !chosen {
		return "No type or link matches."
	}
	from, s := choice.Pick.(start), m.catalog.Schema
	owner := s.Entity(from.eType).Label()
	if from.link != nil {
		owner = s.Relationship(from.link.Type).Label()
	}
	var names []string
	for _, p := range from.properties(s) {
		names = append(names, p.Label())
		if from.link != nil { // a type's own have theirs in its details
			names[len(names)-1] += " (" + typeWords(p) + ")"
		}
	}
	if names == nil {
		return owner + " has no properties."
	}
	return owner + ": " + strings.Join(names, ", ")
}

// View draws the dialogue with its frame.
func (m *Model) View() []string {
	t := m.theme
	search := t.Accent.Render("> ") + m.text.View(t, m.laidFor-2, "search types and links", true)
	return t.Frame(theme.Pane{
		Title: "Schema", Note: m.chart.Beyond(t), Focused: true, Width: m.size.X, Height: m.size.Y,
		Lines: slices.Concat([]string{search}, m.chart.Lines(t, true, nil), m.below()),
	})
}

// Keys lists the dialogue's keys, for the help.
func Keys() []key.Binding {
	return []key.Binding{
		keys.Saying("start a pattern from the type or the link", keys.Choose),
		keys.Saying("select the type, to draw only its links, or draw all again", keys.Select),
		keys.Saying("go to the list of the type's links and properties, and back", keys.Pane),
	}
}

// Hints lists the dialogue's keys.
func (m *Model) Hints() []theme.Hint {
	near := "only its links"
	if m.centre != nil && *m.centre == m.chart.Spot().Type {
		near = "all types"
	}
	switch {
	case m.text.Text() != "":
		return theme.HintsOf("enter", "start from it", "↑↓", "select", "tab", "details", "esc", "close")
	case m.list != nil:
		return theme.HintsOf("enter", "start from it", "↑↓", "select", "tab", "chart", "esc", "close")
	}
	return theme.HintsOf("enter", "start from it", "tab", "details", "space", near, "esc", "close", "←↑↓→", "move")
}

// Close has nothing to keep.
func (m *Model) Close() error { return nil }
