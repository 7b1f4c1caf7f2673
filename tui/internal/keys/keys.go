// Package keys declares the keys that are not commands. The app acts on these bindings, and its help is made from them.
package keys

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

var arrowSigns = map[string]string{
	"up": "↑", "down": "↓", "left": "←", "right": "→",
	"shift+up": "shift+↑", "shift+down": "shift+↓", "shift+left": "shift+←", "shift+right": "shift+→",
}

// Bind returns a binding with its line of help, which names every one of its keys.
func Bind(does string, names ...string) key.Binding {
	label := slices.Clone(names)
	for i, name := range label {
		label[i] = cmp.Or(arrowSigns[name], name)
	}
	return key.NewBinding(key.WithKeys(names...), key.WithHelp(strings.Join(label, " "), does))
}

// The keys of the palette and the diagram.
var (
	Choose   = Bind("make the marked move, or answer the question", "enter")
	Back     = Bind("back out of a question, clear the text, or stop a run", "esc")
	Left     = Bind("go left in the diagram, or in typed text", "left")
	Right    = Bind("go right in the diagram, or in typed text", "right")
	Up       = Bind("go up in the diagram or, once you have typed, in the list", "up")
	Down     = Bind("go down in the diagram and on into the list", "down")
	Browse   = Bind("go straight into the list of moves", "space")
	Commands = Bind("list the commands alone", "/")
	Delete   = Bind("delete the marked element, after saying what else goes", "delete", "ctrl+d")
	Pane     = Bind("go to the results and back; in a question, complete the text", "tab", "shift+tab")
	PageUp   = Bind("turn them back a page", "pgup")
	PageDown = Bind("turn the results, or a question's list, on a page", "pgdown")
	Scroll   = Bind("scroll the diagram or a picture", "shift+left", "shift+right", "shift+up", "shift+down")
	Help     = Bind("show the keys, while nothing is typed", "?")

	Quit = Bind("end the app; the pattern stays in the history", "ctrl+c", "ctrl+q")
)

// Building lists the keys that build a pattern, in the order of the help.
func Building() []key.Binding {
	return []key.Binding{
		Choose, Back, Left, Right, Up, Down, Browse, Commands, Delete, Pane, PageDown, PageUp, Scroll, Help,
	}
}

// Saying returns a binding with other words of help, for a screen that gives its meaning a narrower sense.
func Saying(does string, binding key.Binding) key.Binding { return Bind(does, binding.Keys()...) }

// Pressed reports whether a message is the press of one of these keys.
func Pressed(msg tea.Msg, bindings ...key.Binding) bool {
	press, ok := msg.(tea.KeyPressMsg)
	return ok && key.Matches(press, bindings...)
}

// IsInput reports whether a message is a key, a paste, a click or a turn of the wheel.
func IsInput(msg tea.Msg) bool {
	switch msg.(type) {
	case tea.KeyPressMsg, tea.PasteMsg, tea.MouseClickMsg, tea.MouseWheelMsg:
		return true
	}
	return false
}

var (
	arrows = map[rune]image.Point{tea.KeyLeft: {X: -1}, tea.KeyRight: {X: 1}, tea.KeyUp: {Y: -1}, tea.KeyDown: {Y: 1}}
	wheel  = map[tea.MouseButton]image.Point{
		tea.MouseWheelUp: {Y: -1}, tea.MouseWheelDown: {Y: 1}, tea.MouseWheelLeft: {X: -1}, tea.MouseWheelRight: {X: 1},
	}
)

// Direction returns the way that an arrow key points or the wheel turns. For anything else it is zero.
func Direction(msg tea.Msg) image.Point {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		return arrows[msg.Code]
	case tea.MouseWheelMsg:
		turn := wheel[msg.Button]
		if msg.Mod.Contains(tea.ModShift) {
			turn.X, turn.Y = turn.Y, turn.X
		}
		return turn
	}
	return image.Point{}
}
