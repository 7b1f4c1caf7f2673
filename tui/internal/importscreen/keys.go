package importscreen

import (
	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"striate/tui/internal/keys"
)

var (
	keyAccept   = keys.Bind("load with these choices, or act on the line", "enter")
	keyCancel   = keys.Bind("go back, or give up the load", "esc")
	keyUp       = keys.Bind("move up", "up", "shift+tab")
	keyDown     = keys.Bind("move down", "down", "tab")
	keyPageUp   = keys.Bind("move up a page", "pgup")
	keyPageDown = keys.Bind("move down a page", "pgdown")
	keyNext     = keys.Bind("give a column its next role, change a setting, or tick a join", "right", "space")
	keyPrevious = keys.Bind("give a column its previous role", "left")
	keyFrom     = keys.Bind("make a column the link's start", "f")
	keyTo       = keys.Bind("make a column the link's end", "t")
	keyID       = keys.Bind("make a column the id", "i")
	keyIgnore   = keys.Bind("leave a column out, or an answer unsaved", "x")
	keyType     = keys.Bind("change a property's type", "y")
	keyRename   = keys.Bind("rename a property or a join's link", "r")
	keySplit    = keys.Bind("say what divides several ends in a cell", "d")
	keyIgnoring = keys.Bind(
		"let a join ignore case, spaces, punctuation, accents, names or a calling code", "c", "s", "p", "a", "n", "+")
)

// Keys lists the keys, for help.
func Keys() []key.Binding {
	return []key.Binding{
		keyAccept, keyCancel, keyUp, keyDown, keyPageUp, keyPageDown, keyNext, keyPrevious,
		keyFrom, keyTo, keyID, keyIgnore, keyType, keyRename, keySplit, keyIgnoring,
	}
}

// movement returns how many rows a message moves by.
func movement(msg tea.Msg) int {
	const page = 10
	wheel, _ := msg.(tea.MouseWheelMsg)
	switch {
	case keys.Pressed(msg, keyUp) || wheel.Button == tea.MouseWheelUp:
		return -1
	case keys.Pressed(msg, keyDown) || wheel.Button == tea.MouseWheelDown:
		return 1
	case keys.Pressed(msg, keyPageUp):
		return -page
	case keys.Pressed(msg, keyPageDown):
		return page
	}
	return 0
}

// moved returns where a message takes a cursor among that many rows.
func moved(cursor, rows int, msg tea.Msg) int { return max(min(cursor+movement(msg), rows-1), 0) }
