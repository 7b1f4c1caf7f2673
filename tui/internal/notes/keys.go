package notes

import (
	"slices"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textarea"

	"striate/tui/internal/keys"
)

// Keys lists the keys of Bubbles' text area that a one-line field lacks, for the help.
func Keys() []key.Binding {
	k := textarea.DefaultKeyMap()
	all := func(does string, bindings ...key.Binding) key.Binding {
		var names []string
		for _, binding := range bindings {
			names = slices.Concat(names, binding.Keys())
		}
		return keys.Bind(does, names...)
	}
	return []key.Binding{
		all("start a new line", k.InsertNewline),
		keys.Bind("go back a letter", "ctrl+b"),
		all("go to the start or the end of the notes", k.InputBegin, k.InputEnd),
		all("erase the word before or after the caret", k.DeleteWordBackward, k.DeleteWordForward),
		all("give a word a capital, or put it in lower or upper case",
			k.CapitalizeWordForward, k.LowercaseWordForward, k.UppercaseWordForward),
		all("select letters or lines",
			k.SelectCharacterBackward, k.SelectCharacterForward, k.SelectLineUp, k.SelectLineDown),
		all("select words", k.SelectWordBackward, k.SelectWordForward),
	}
}
