package tui

import "charm.land/bubbles/v2/key"

func bind(shown, help string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(shown, help))
}

// The keys that are not commands in the palette.
var (
	keyChoose   = bind("enter", "make the marked move, or answer the question", "enter")
	keyBack     = bind("esc", "back out of a question, clear the text, or stop a run", "esc")
	keyLeft     = bind("←", "go left in the diagram, or in typed text", "left")
	keyRight    = bind("→", "go right in the diagram, or in typed text", "right")
	keyUp       = bind("↑", "go up in the diagram or, once you have typed, in the list", "up")
	keyDown     = bind("↓", "go down in the diagram and on into the list", "down")
	keyBrowse   = bind("space", "go straight into the list of moves", "space")
	keyCommands = bind("/", "list the commands alone", "/")
	keyDelete   = bind("delete, ctrl+d", "delete the marked element, after saying what else goes", "delete", "ctrl+d")
	keyPane     = bind("tab", "go to the results and back; in a question, complete the text", "tab", "shift+tab")
	keyPageUp   = bind("pgup", "turn the results back a page", "pgup")
	keyPageDown = bind("pgdown", "turn the results on a page", "pgdown")
	keyScroll   = bind("shift+arrows", "scroll the diagram", "shift+left", "shift+right", "shift+up", "shift+down")
	keyAsk      = bind("?", "show the keys, while nothing is typed", "?")

	keyQuit = bind("ctrl+c", "end the app; the pattern stays in the history", "ctrl+c")
)

func buildingKeys() []key.Binding {
	return []key.Binding{
		keyChoose, keyBack, keyLeft, keyRight, keyUp, keyDown, keyBrowse, keyCommands, keyDelete,
		keyPane, keyPageDown, keyPageUp, keyScroll, keyAsk,
	}
}
