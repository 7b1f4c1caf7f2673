package keys

import (
	"image"
	"slices"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// The keys of the views, in which letters are shortcuts. Each is declared once, so it has one meaning in all of them.
var (
	Rows    = Bind("go up or down", "up", "down", "k", "j")
	Columns = Bind("go to the next column, and its element in the diagram; in a picture, to the next entity or, "+
		"past the last of a zoomed timeline, on in time", "left", "right", "h", "l")
	Pages = Bind("turn the page", "pgup", "pgdown", "[", "]")
	Ends  = Bind("go to the first or last row", "home", "end", "g", "G")
	Enter = Saying("draw the match into the diagram, and again to open its entity; read a path, unfold a box, "+
		"list the links of a dot, or give a candidate or a pair the whole screen", Choose)
	Open    = Bind("open the entity with its properties and neighbours, the list of a box, a candidate or a pair", "e")
	Select  = Bind("select the entity, or not; tick a column, or a candidate as a hit; in an entity, as enter", "space")
	View    = Bind("go to the next view", "v")
	Exclude = Bind("rule it out: exclude the entity from its tag, or say that a pair is not the same", "x")
	Start   = Bind("start a new pattern from the entity", "n")
	Keep    = Bind("keep the answer's entities, the selection or the hits as a set", "K")
	Escape  = Saying("go back a step, or stop what is running", Back)

	Numbered = Bind("go to the matches, entities, links, totals, link chart, paths, timeline or map",
		"1", "2", "3", "4", "5", "6", "7", "8")
	Search = Saying("filter a table by words, or its column by a comparison such as > 5; in a picture, "+
		"find any entity of the graph by name", Commands)
	Show = Bind("choose what is shown: a table's columns, a value after the names in a picture, "+
		"or which time is in the timeline", "c")
	Pin         = Bind("pin the entity into the pattern", "p")
	Note        = Bind("mark the match, an entity or a link with a verdict or a note", "m")
	Copy        = Bind("copy the cell, or the name", "y")
	CopyPattern = Bind("copy the pattern", "Y")
	Export      = Bind("write the results to a file", "w")

	Sort = Bind("sort by the column: up, down, not at all", "s")
	Bars = Bind("draw the column as bars; enter on a bar adds its constraint", "b")
	Fold = Bind("fold parallel links into one match, or give each its own row", "f")

	Expand   = Bind("add the entity's neighbours, by type of link with the count first", "+")
	Hide     = Bind("hide the selection, or the entity", "-")
	Connect  = Bind("add the shortest paths between two entities: press it on one, then on the other", "t")
	TakeBack = Bind("take back the last thing that was added, hidden or unfolded", "u")
	Alike    = Bind("start a pattern that finds others like the selection", "a")
	ZoomIn   = Bind("zoom in on the timeline or the map; draw less of a chart", "z")
	ZoomOut  = Bind("zoom out; draw more of a chart, or more paths", "Z")
	Span     = Bind("choose a span of the timeline; enter adds it to the pattern", "r")
	Legend   = Bind("read the whole legend", "L")

	Same        = Bind("say that the pair is one thing, and merge it", "=")
	AllSame     = Bind("merge every open pair from a score up", ">")
	NoneSame    = Bind("reject every open pair from a score down", "<")
	Undecide    = Saying("delete the decision on the pair", Delete)
	UndecideAll = Bind("delete all that were made in one go with it", "D")
)

// The keys of the views, in the order of the help.
var (
	InViews = []key.Binding{
		Rows, Columns, Pages, Ends, Enter, Open, Select, View, Exclude, Start, Keep, Escape,
		Saying("show the keys", Help),
	}
	InResults = []key.Binding{
		Numbered, Search, Show, Pin, Note, Copy, CopyPattern, Export, Saying("go back to the pattern", Pane),
	}
	InTables   = []key.Binding{Sort, Bars, Fold}
	InPictures = []key.Binding{Expand, Hide, Connect, TakeBack, Alike, ZoomIn, ZoomOut, Span, Legend, Scroll}
	InPairs    = []key.Binding{Same, AllSame, NoneSame, Undecide, UndecideAll}
)

// Far is past the end of any list.
const Far = 1 << 53

// Distance returns how many rows a key or the wheel moves a cursor, in a list that shows a page of them.
func Distance(msg tea.Msg, page int) (rows int64, moves bool) {
	const wheelRows = 3
	switch _, wheeled := msg.(tea.MouseWheelMsg); {
	case wheeled:
		rows = int64(Direction(msg).Y) * wheelRows
	case Pressed(msg, Rows):
		rows = int64(Arrow(msg).Y)
	case Pressed(msg, Pages):
		rows = way(msg, Pages) * int64(max(page, 1))
	case Pressed(msg, Ends):
		rows = way(msg, Ends) * Far
	}
	return rows, rows != 0
}

// Arrow returns the way that an arrow key or its letter points, or zero.
func Arrow(msg tea.Msg) image.Point {
	return image.Pt(int(way(msg, Columns)), int(way(msg, Rows)))
}

// way is -1 for a key that leads back, 1 for one that leads on, and 0 for any other. A binding lists them by turns.
func way(msg tea.Msg, binding key.Binding) int64 {
	if press, ok := msg.(tea.KeyPressMsg); ok && key.Matches(press, binding) {
		return int64(slices.Index(binding.Keys(), press.String())%2*2 - 1)
	}
	return 0
}
