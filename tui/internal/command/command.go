// Package command is the table of what the app does beside editing the pattern.
// The palette, the keys and the help all read it.
package command

import (
	"errors"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/internal/sessionapi"
	"striate/tui/internal/keys"
)

// Name is a command as the palette shows it.
type Name string

// The commands.
const (
	Undo        Name = "undo"
	Redo        Name = "redo"
	Switch      Name = "switch"
	Readings    Name = "readings…"
	GoBack      Name = "go back"
	New         Name = "new pattern"
	Open        Name = "open…"
	Save        Name = "save"
	SaveAs      Name = "save as…"
	Rename      Name = "rename…"
	Parameters  Name = "parameters…"
	Notes       Name = "notes"
	Export      Name = "export…"
	Snapshot    Name = "snapshot…"
	CopyPattern Name = "copy pattern…"
	Sets        Name = "sets"
	KeepSet     Name = "keep as a set…"
	Measures    Name = "network measures"
	Brokers     Name = "brokers…"
	Clusters    Name = "clusters…"
	Influence   Name = "influence…"
	MostLinked  Name = "most linked…"
	Islands     Name = "islands…"
	Schema      Name = "schema"
	About       Name = "about the graph"
	Screen      Name = "screen names…"
	Duplicates  Name = "duplicates…"
	Import      Name = "import a graph…"
	Remap       Name = "mapping…"
	Reload      Name = "reload the graph"
	RunAgain    Name = "run again"
	Compact     Name = "compact diagram"
	FullScreen  Name = "full screen"
	FullResults Name = "full screen results"
	LinkChart   Name = "link chart"
	Paths       Name = "paths in full"
	Timeline    Name = "timeline"
	Map         Name = "map"
	Scroll      Name = "scroll the diagram"
	English     Name = "english"
	Follow      Name = "follow…"
	Fork        Name = "fork…"
	Steps       Name = "steps"
	Leave       Name = "leave the room"
	Tour        Name = "tour"
	Help        Name = "help"
	Quit        Name = "quit"

	Case         Name = "case"
	KeepQuestion Name = "keep the question…"
	Verdict      Name = "verdict or note…"
	Verdicts     Name = "all verdicts"
	WhatIsNew    Name = "what is new"
	PastRuns     Name = "past runs"
	CaseReport   Name = "case report…"
	SaveCase     Name = "save the case as…"
)

// Command is one line of the table. As a message, it asks to be performed.
type Command struct {
	Name    Name
	aliases string // other names for it; see plainWords too
	keys    string // with spaces between them
	help    string
	needs   needs
}

// needs are the conditions under which a command is on offer.
type needs struct{ writing, files, room bool }

var (
	always  = needs{}
	writing = needs{writing: true}
	files   = needs{files: true}
	room    = needs{room: true}
)

// All is the table, in the order of the palette.
var All = []Command{
	{Undo, "", "ctrl+z", "take back the last step", writing},
	{Redo, "", "ctrl+y", "make the step that was undone again", writing},
	{Switch, "", "ctrl+x", "take the other reading of the first choice shown below the results", writing},
	{Readings, "choices", "", "list each choice that changes the answer, and switch one", always},
	{GoBack, "pivot previous", "ctrl+p", "return to the pattern and row before the last pivot", writing},
	{New, "clear", "ctrl+n", "start again with an empty pattern", writing},
	{Open, "examples history browse load", "ctrl+o", "browse saved patterns, past runs and examples", writing},
	{Save, "", "ctrl+s", "save the pattern and its notes as V1 JSON", files},
	{SaveAs, "", "", "save to another file", files},
	{Rename, "", "", "give the pattern a name", writing},
	{Parameters, "form fill in", "", "set the values that have been given names", writing},
	{Notes, "", "ctrl+t", "read and write the notes kept with the pattern", always},
	{Export, "report csv", "ctrl+e", "write the results, a report or the diagram to a file", always},
	{Snapshot, "extract piece", "", "save the answer and what is near it as a graph of its own", files},
	{CopyPattern, "clipboard", "", "copy the pattern as JSON, a diagram or English", always},
	{Case, "questions inquiry", "", "see the questions and all else that the case keeps", always},
	{KeepQuestion, "", "", "keep the pattern in the case, to be run at every refresh", writing},
	{Verdict, "confirm dismiss mark", "", "confirm, dismiss or write about what is at the cursor", writing},
	{Verdicts, "findings", "", "list the entities, links and matches that have verdicts or notes", always},
	{WhatIsNew, "refresh changes", "", "read the sources again, run every question, and list what changed", writing},
	{PastRuns, "", "", "see what was new in earlier runs of the case's questions", always},
	{CaseReport, "html", "", "write the whole case as one HTML file", always},
	{SaveCase, "folder", "", "give the case a folder of its own, and go on there", files},
	{Sets, "unite intersect subtract", "", "list the named sets, and combine them", always},
	{KeepSet, "watchlist", "",
		"keep the answer's entities, a selection, a pasted list or a file under a name", writing},
	{Measures, "centrality", "", "list the network measures that are kept, and those that can be taken", always},
	{Brokers, "betweenness", "", "find who lies on the most shortest paths between others", writing},
	{Clusters, "community communities", "", "find groups that are linked more within than without", writing},
	{Influence, "pagerank", "", "find whom the links lead to most, from those that they lead to most", writing},
	{MostLinked, "degree", "", "count each entity's links, or add up their weights", writing},
	{Islands, "components", "", "find the parts that no link joins to one another", writing},
	{Schema, "types", "ctrl+g", "see the graph's types and links as a chart, and start from one", always},
	{About, "checksum", "", "see the graph's checksum, and what was inferred when it was imported", always},
	{Screen, "watchlist sanctions match a list", "", "find the entities that a list of names may stand for", always},
	{Duplicates, "merge dedupe same", "", "find entities that are probably one thing, and merge them", always},
	{Import, "", "", "switch to another graph, from files, a folder or a Trino address", files},
	{Remap, "columns joins", "", "change how the graph's files are read, and keep the pattern", files},
	{Reload, "", "", "read the graph's files again, and keep the pattern", files},
	{RunAgain, "", "ctrl+r", "match the pattern again after stopping it", always},
	{Compact, "", "ctrl+k", "switch between boxes and one row for each element", always},
	{FullScreen, "zoom", "ctrl+f", "give the diagram or the results the whole screen", always},
	{FullResults, "zoom", "", "go to the results, and give them the whole screen", always},
	{LinkChart, "network picture", "", "draw the answer's entities and links, and work in the chart", always},
	{Paths, "", "", "read the answer's paths step by step, with each link's values", always},
	{Timeline, "", "", "see the answer's links in time, and choose a span", always},
	{Map, "", "", "plot the answer's entities by their locations", always},
	{Scroll, "", "", "let the plain arrows scroll the diagram, until another key", always},
	{English, "warnings", "", "read the pattern's English and its warnings in full", always},
	{Follow, "people who", "", "see who is here, and go wherever one of them goes", room},
	{Fork, "", "", "copy the pattern into a new room, and move there", needs{room: true, writing: true}},
	{Steps, "authors log", "", "list the steps so far, with who made each", always},
	{Leave, "lobby", "ctrl+l", "go to the list of rooms", room},
	{Tour, "tutorial", "f2", "learn to ask in a sentence, draw the chart and keep a set", writing},
	{Help, "keys", "f1", "show the keys", always},
	{Quit, "exit", keys.Quit.Help().Key, keys.Quit.Help().Desc, always},
}

var errNoRoom = errors.New("that needs a shared room: see striate serve")

// Refusal says why a command is not on offer to a viewer, or is nil.
func (c Command) Refusal(viewer sessionapi.Viewer) error {
	switch {
	case c.needs.files && !viewer.Files:
		return sessionapi.ErrNoFiles
	case c.needs.writing && viewer.ReadOnly:
		return sessionapi.ErrReadOnly
	case c.needs.room && viewer.Room == "":
		return errNoRoom
	}
	return nil
}

// Edits reports whether the command changes the pattern.
func (c Command) Edits() bool { return c.needs.writing }

// Binding returns the command's keys, of which there may be none, and its help.
func (c Command) Binding() key.Binding {
	return keys.Bind(c.help, strings.Fields(c.keys)...)
}

// For lists the commands on offer to a viewer.
func For(viewer sessionapi.Viewer) []Command {
	return slices.DeleteFunc(slices.Clone(All), func(c Command) bool { return c.Refusal(viewer) != nil })
}

// Find returns the command with a name.
func Find(name Name) Command {
	return All[slices.IndexFunc(All, func(c Command) bool { return c.Name == name })]
}

// Named returns those of some commands that are on offer to a viewer.
func Named(viewer sessionapi.Viewer, names ...Name) []Command {
	return slices.DeleteFunc(For(viewer), func(c Command) bool { return !slices.Contains(names, c.Name) })
}

// Pressed returns the command whose key a message is.
func Pressed(msg tea.Msg) (Command, bool) {
	if press, ok := msg.(tea.KeyPressMsg); ok {
		name := press.String()
		for _, c := range All {
			if slices.Contains(strings.Fields(c.keys), name) {
				return c, true
			}
		}
	}
	return Command{}, false
}
