package tui

import (
	"slices"
	"strings"
	"unicode"

	"striate/internal/sessionapi"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// command is something that the app does beside editing the pattern. The palette, the keys and the help all read it.
type command struct {
	name    string
	aliases string // other words that find it
	keys    []string
	help    string
	needs   need
	run     func(*App)
}

// need is a set of conditions under which a command is on offer.
type need int

const (
	writing need = 1 << iota
	files
	room
)

func commands() []command {
	return []command{
		{"undo", "", []string{"ctrl+z"}, "take back the last step", writing, (*App).undo},
		{"redo", "", []string{"ctrl+y"}, "make the step that was undone again", writing, (*App).redo},
		{"go back", "pivot previous", []string{"ctrl+p"}, "return to the pattern and row before the last pivot", writing, (*App).goBack},
		{"new pattern", "clear", []string{"ctrl+n"}, "start again with an empty pattern", writing, (*App).startNew},
		{"open…", "examples history browse load", []string{"ctrl+o"}, "browse saved patterns, past runs and examples", writing, (*App).browse},
		{"save", "", []string{"ctrl+s"}, "save the pattern and its notes as V1 JSON", files, (*App).save},
		{"save as…", "", nil, "save to another file", files, (*App).saveAs},
		{"rename…", "", nil, "give the pattern a name", writing, (*App).rename},
		{"notes", "", []string{"ctrl+t"}, "read and write the notes kept with the pattern", 0, (*App).showNotes},
		{"export…", "report csv", []string{"ctrl+e"}, "write the results, a report or the diagram to a file", 0, (*App).export},
		{"copy pattern…", "clipboard", nil, "copy the pattern as JSON, a diagram or English", 0, (*App).copyPattern},
		{"schema", "types", []string{"ctrl+g"}, "see the graph's types and links, and start from one", 0, (*App).showSchema},
		{"about the graph", "checksum", nil, "see the graph's checksum, and what was inferred when it was imported", files, (*App).showGraphNotes},
		{"import a graph…", "", nil, "switch to another graph, from files or a folder", files, (*App).askForGraph},
		{"run again", "", []string{"ctrl+r"}, "match the pattern again after stopping it", 0, (*App).match},
		{"compact diagram", "", []string{"ctrl+k"}, "switch between boxes and one row for each element", 0, (*App).toggleCompact},
		{"full screen", "zoom", []string{"ctrl+f"}, "give the diagram or the results the whole screen", 0, (*App).toggleZoom},
		{"follow…", "people who", nil, "see who is here, and go wherever one of them goes", room, (*App).askWhomToFollow},
		{"fork…", "", nil, "copy the pattern into a new room, and move there", room | writing, (*App).fork},
		{"steps", "authors log", nil, "list the steps so far, with who made each", 0, (*App).showSteps},
		{"leave the room", "lobby", []string{"ctrl+l"}, "go to the list of rooms", room, (*App).leaveRoom},
		{"tour", "tutorial", []string{"f2"}, "learn the app in five steps", writing, (*App).startTour},
		{"help", "keys", []string{"f1"}, "show the keys", 0, (*App).showHelp},
		{"quit", "exit", append(keyQuit.Keys(), "ctrl+q"), keyQuit.Help().Desc, 0, (*App).quit},
	}
}

// refusal says why a command is not on offer to this viewer, or is nil.
func (a *App) refusal(c command) error {
	viewer := a.session.Viewer()
	switch {
	case c.needs&files != 0 && !viewer.Files:
		return sessionapi.ErrNoFiles
	case c.needs&writing != 0 && viewer.ReadOnly:
		return sessionapi.ErrReadOnly
	case c.needs&room != 0 && !a.inRoom():
		return errNoRoom
	}
	return nil
}

func (c command) binding() key.Binding { return bind(strings.Join(c.keys, ", "), c.help, c.keys...) }

func (a *App) commandFor(msg tea.Msg) *command {
	press, ok := msg.(tea.KeyPressMsg)
	if !ok {
		return nil
	}
	name := press.String()
	if i := slices.IndexFunc(a.commands, func(c command) bool { return slices.Contains(c.keys, name) }); i >= 0 {
		return &a.commands[i]
	}
	return nil
}

func (a *App) perform(c command) {
	if a.failed(a.refusal(c)) {
		return
	}
	if a.cover(nil); a.palette.inUse() {
		a.resetPalette()
	}
	c.run(a)
}

func (a *App) quit() {
	a.queue.inputs = nil
	a.jobs.Do(tea.Quit)
}

// offeredCommand is a command as a line of the palette.
type offeredCommand struct {
	choice
	terms string
}

func (a *App) offeredCommands() []offeredCommand {
	var offered []offeredCommand
	for _, c := range a.commands {
		if a.refusal(c) != nil {
			continue
		}
		line := choice{words: c.name, help: c.help, pick: func() { a.perform(c) }}
		if len(c.keys) > 0 {
			line.detail = c.keys[0]
		}
		offered = append(offered, offeredCommand{line, c.name + " " + c.aliases})
	}
	return offered
}

func commandsAlone(text string) (string, bool) { return strings.CutPrefix(text, keyCommands.Keys()[0]) }

// searchCommands finds commands by the starts of their words, which is stricter than moves are found:
// a command must never be what a few stray letters lead to.
func searchCommands(offered []offeredCommand, text string) []choice {
	var named, others []choice
	for _, c := range offered {
		switch {
		case strings.HasPrefix(c.words, strings.ToLower(text)):
			for i := range len(text) {
				c.matched = append(c.matched, i)
			}
			named = append(named, c.choice)
		case startsWord(c.terms, text):
			others = append(others, c.choice)
		}
	}
	return append(named, others...)
}

// withCommands adds the commands that a text finds to the moves. They come first only where
// the text spells a command better than it spells the best move.
func withCommands(moves listing, first []choice, offered []offeredCommand, text string) listing {
	found := searchCommands(offered, text)
	if text == "" {
		moves.choices = slices.Concat(first, moves.choices, found)
		return moves
	}
	if len(found) == 0 {
		return moves
	}
	leads := len(moves.choices) == 0 && (moves.note == "" || len(text) > 3)
	if len(moves.choices) > 0 && len(text) > 3 {
		best := moves.choices[0].words
		spelled := slices.ContainsFunc(offered, func(c offeredCommand) bool { return isWord(c.terms, text) })
		leads = !startsWord(best, text) || spelled && !isWord(best, text)
	}
	if leads {
		return listing{choices: append(found, moves.choices...), complete: moves.complete}
	}
	moves.choices = append(moves.choices, found...)
	return moves
}

// spaced returns a text's words in lower case, with one space before and after each.
func spaced(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) })
	return " " + strings.Join(words, " ") + " "
}

func startsWord(words, text string) bool {
	return strings.Contains(spaced(words), " "+strings.ToLower(text))
}

func isWord(words, text string) bool { return startsWord(words, text+" ") }
