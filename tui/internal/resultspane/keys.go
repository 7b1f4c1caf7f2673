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
	keyEnter   = keys.Bind("enter", "draw the match into the diagram; again, open its entity; read a path", "enter")
	keyEntity  = keys.Bind("e", "open the entity: its properties and neighbours", "e")
	keyView    = keys.Bind("v 1 2 3 4", "change the view: matches, entities, links, totals",
		"v", "1", "2", "3", "4")
	keyPicture     = keys.Bind("5 6 7 8", "draw the answer: link chart, paths, timeline, map", "5", "6", "7", "8")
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
		keyRows, keyColumns, keyPages, keyEnds, keyEnter, keyEntity, keyToggle, keyView, keyPicture, keyFold,
		keySort, keyFilter, keyChoose, keyBars, keyPin, keyExclude, keyStart, KeyNote,
		keyCopy, keyCopyPattern, keyExport, keyBack,
	}
}

var (
	keyExpand  = keys.Bind("+", "add the entity's neighbours, by type of link with the count first", "+", "=")
	keyHide    = keys.Bind("-", "hide the selection, or the entity", "-")
	keyConnect = keys.Bind("t", "add the shortest paths between two entities: press it on one, then on the other", "t")
	keyUndo    = keys.Bind("u", "take back the last thing that was added, hidden or unfolded", "u")
	keyAlike   = keys.Bind("a", "start a pattern that finds others like the selection", "a")
	keyZoom    = keys.Bind("z Z", "zoom the timeline or the map in or out; draw less or more of a chart", "z", "Z")
	keyPan     = keys.Bind("< >", "go to an earlier or a later time in a zoomed timeline", "<", ">")
	keySpan    = keys.Bind("r", "choose a span of the timeline; enter adds it to the pattern", "r")
	keyLegend  = keys.Bind("L", "read the whole legend", "L")
)

func zoomsIn(msg tea.KeyPressMsg) bool { return msg.String() == "z" }

// PictureKeys lists the keys of the link chart, the paths, the timeline and the map, beyond those of any view.
func PictureKeys() []key.Binding {
	return []key.Binding{
		keys.Bind("arrows", "go from entity to entity; with shift, scroll"),
		keys.Bind("enter", "open the entity, unfold a box, or list the links of a dot"),
		keys.Bind("e", "open the entity, or list those of a box"),
		keys.Bind("/", "find an entity by name, also one that is folded, left out or not in the answer"),
		keys.Bind("c", "choose a property or a measure to show after names; in the timeline, which time"),
		keyExpand, keyHide, keyConnect, keyUndo, keyAlike, keyZoom, keyPan, keySpan, keyLegend,
	}
}

// pictureHints puts first what the selection and the steps so far make likely.
func (m *Model) pictureHints() []theme.Hint {
	view := theme.Hint{Key: "v", Does: "view"}
	f := m.inPicture()
	if f == nil {
		return []theme.Hint{view}
	}
	hints := f.hints()
	if m.choosesSpan() {
		return hints
	}
	if len(m.selection) > 0 {
		hints = slices.Insert(hints, 1, hint(keyConnect, "path"), hint(keyAlike, "find alike"), hint(keyHide, "hide"))
	} else {
		hints = append(hints, hint(keyToggle, "select"), hint(keyFilter, "find"), hint(keyHide, "hide"))
	}
	if m.pictures.state.Before != nil {
		hints = slices.Insert(hints, 2, hint(keyUndo, "take back"))
	}
	return append(hints, view, hint(keyPin, "pin"), hint(keyChoose, "labels"), hint(keyExport, "export"))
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
	case m.ShowsPicture():
		return m.pictureHints()
	}
	enter := "draw match"
	if m.drawn || !m.grid.Sheet.ListsMatches() {
		enter = "open entity"
	}
	if m.grid.onPaths() {
		enter = "read in full"
	}
	hints := []theme.Hint{hint(keyEnter, enter)}
	if slices.Contains(m.views, pathsTab) {
		hints = append(hints, theme.Hint{Key: "6", Does: "paths"})
	}
	if m.grid.foldsLinks() && m.grid.eachLink() {
		hints = append(hints, hint(keyFold, "fold links"))
	} else if m.grid.foldsLinks() {
		hints = append(hints, hint(keyFold, "row per link"))
	}
	return append(hints,
		theme.Hint{Key: "v", Does: "view"}, theme.Hint{Key: "5", Does: "chart"}, hint(keySort, "sort"),
		hint(keyFilter, "filter"), hint(keyBars, "bars"),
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
