package resultspane

import (
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/term/theme"
	"striate/tui/internal/keys"
)

var (
	keyRows    = keys.Bind("↑ ↓", "choose a row", "up", "k", "down", "j")
	keyColumns = keys.Bind("← →", "choose a column, and its element in the diagram", "left", "h", "right", "l")
	keyPages   = keys.Bind("pgup pgdown [ ]", "turn the page", "pgup", "[", "pgdown", "]")
	keyEnds    = keys.Bind("home end g G", "go to the first or last row", "home", "g", "end", "G")
	keyEnter   = keys.Bind("enter", "draw the match into the diagram; again, open its entity", "enter")
	keyEntity  = keys.Bind("e", "open the entity: its properties and neighbours", "e")
	keyView    = keys.Bind("v 1 2 3 4", "change the view: matches, entities, links, totals",
		"v", "1", "2", "3", "4")
	keyFold        = keys.Bind("f", "fold parallel links into one match, or give each its own row", "f")
	keyToggle      = keys.Bind("space", "select the entity, or take it out of the selection", "space")
	keySort        = keys.Bind("s", "sort by the column: up, down, not at all", "s")
	keyFilter      = keys.Bind("/", "filter by words, or the column by a comparison such as > 5", "/")
	keyChoose      = keys.Bind("c", "choose the columns", "c")
	keyBars        = keys.Bind("b", "draw the column as bars; enter on a bar adds its constraint", "b")
	keyPin         = keys.Bind("p", "pin the entity into the pattern", "p")
	keyExclude     = keys.Bind("x", "exclude the entity from its tag", "x")
	keyStart       = keys.Bind("n", "start a new pattern from the entity", "n")
	keyCopy        = keys.Bind("y", "copy the cell", "y")
	keyCopyPattern = keys.Bind("Y", "copy the pattern", "Y")
	keyExport      = keys.Bind("w", "write the results to a file", "w")
	keyBack        = keys.Bind("esc", "go back a step, or stop what is running", "esc")
)

// KeyNote is the app's to act on.
var KeyNote = keys.Bind("m", "mark the match, an entity or a link with a verdict or a note", "m")

// Keys lists the keys that work while the pane has the focus.
func Keys() []key.Binding {
	return []key.Binding{
		keyRows, keyColumns, keyPages, keyEnds, keyEnter, keyEntity, keyToggle, keyView, keyFold, keySort, keyFilter,
		keyChoose, keyBars, keyPin, keyExclude, keyStart, KeyNote, keyCopy, keyCopyPattern, keyExport, keyBack,
	}
}

func hint(binding key.Binding, does string) theme.Hint {
	return theme.Hint{Key: binding.Help().Key, Does: does}
}

// Hints lists the likeliest keys for what the pane shows.
func (m *Model) Hints() []theme.Hint {
	switch {
	case m.overlay != nil:
		return append(m.overlay.hints(), hint(keyBack, "back"))
	case m.typing:
		return []theme.Hint{hint(keyEnter, "keep the filter"), hint(keyBack, "drop it")}
	case m.grid == nil:
		return nil
	case m.grid.answerIsEmpty && m.causes != nil && len(*m.causes) > 0:
		return []theme.Hint{hint(keyEnter, "go to the cause")}
	case m.grid.answerIsEmpty:
		return nil
	}
	enter := "draw match"
	if m.drawn || !m.grid.Sheet.ListsMatches() {
		enter = "open entity"
	}
	hints := []theme.Hint{hint(keyEnter, enter)}
	if m.grid.foldsLinks() && m.grid.eachLink() {
		hints = append(hints, hint(keyFold, "fold links"))
	} else if m.grid.foldsLinks() {
		hints = append(hints, hint(keyFold, "row per link"))
	}
	return append(hints,
		theme.Hint{Key: "v", Does: "view"}, hint(keySort, "sort"), hint(keyFilter, "filter"), hint(keyBars, "bars"),
		hint(keyChoose, "columns"), hint(keyEntity, "entity"), hint(keyPin, "pin"), hint(keyExclude, "exclude"),
		hint(KeyNote, "note"), hint(keyCopy, "copy"), hint(keyExport, "export"))
}

// far is past the end of any list.
const far = 1 << 53

// distance returns how many rows a key or the wheel moves a cursor, in a list that shows a page of them.
func distance(msg tea.Msg, page int) (rows int64, moves bool) {
	const wheelRows = 3
	switch msg := msg.(type) {
	case tea.MouseWheelMsg:
		rows = map[tea.MouseButton]int64{tea.MouseWheelUp: -wheelRows, tea.MouseWheelDown: wheelRows}[msg.Button]
	case tea.KeyPressMsg:
		switch {
		case key.Matches(msg, keyRows):
			rows = 1
		case key.Matches(msg, keyPages):
			rows = int64(max(page, 1))
		case key.Matches(msg, keyEnds):
			rows = far
		}
		if slices.Contains([]string{"up", "k", "pgup", "[", "home", "g"}, msg.String()) {
			rows = -rows
		}
	}
	return rows, rows != 0
}
