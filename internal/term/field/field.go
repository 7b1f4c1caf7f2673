// Package field fits Bubbles' text input to text that is someone's data. A pasted list keeps its lines and tabs,
// the caret keeps to whole graphemes, nothing that is shown can steer a terminal, and the clipboard of the machine
// that the app runs on, which may be a server, is never read.
package field

import (
	"strings"
	"unicode/utf8"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
	"github.com/rivo/uniseg"
)

// Limit is the most bytes that a field holds. A key or a paste that would pass it is refused whole.
const Limit = 1 << 20

// A text input turns line breaks and tabs into spaces, so it holds two of Unicode's noncharacters in their place.
var (
	toInput   = strings.NewReplacer("\n", "\ufdd0", "\t", "\ufdd1")
	fromInput = strings.NewReplacer("\ufdd0", "\n", "\ufdd1", "\t")
)

// UnixLines ends every line of a text with "\n", which terminals paste as "\r".
var UnixLines = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace

// Bind makes a binding whose help names all its keys.
func Bind(does string, names ...string) key.Binding {
	return key.NewBinding(key.WithKeys(names...), key.WithHelp(strings.Join(names, " "), does))
}

// keyMap leaves out the text input's keys that the app has other uses for.
var keyMap = textinput.KeyMap{
	CharacterBackward:       Bind("", "left"),
	CharacterForward:        Bind("", "right"),
	DeleteCharacterBackward: Bind("erase the letter before the caret", "backspace", "shift+backspace", "ctrl+h"),
	DeleteCharacterForward:  Bind("erase the letter after it", "delete", "ctrl+d"),
	LineStart:               Bind("go to the start of the text", "home", "ctrl+a"),
	LineEnd:                 Bind("go to its end", "end"),
	WordBackward:            Bind("go back a word", "ctrl+left", "alt+left", "alt+b"),
	WordForward:             Bind("go on a word", "ctrl+right", "alt+right", "alt+f"),
	DeleteWordBackward:      Bind("erase a word", "ctrl+w", "alt+backspace"),
	DeleteBeforeCursor:      Bind("erase back to the start", "ctrl+u"),
}

// Keys returns the editing keys, but for the arrows.
func Keys() []key.Binding {
	k := keyMap
	return []key.Binding{
		k.LineStart, k.LineEnd, k.WordBackward, k.WordForward,
		k.DeleteCharacterBackward, k.DeleteCharacterForward, k.DeleteWordBackward, k.DeleteBeforeCursor,
	}
}

// Field is one line of text with a caret. The zero Field is empty.
type Field struct {
	input         textinput.Model
	before, after string // the text on either side of the caret
}

// Text returns what was typed. Pasted line breaks are kept, as "\n".
func (f *Field) Text() string { return f.before + f.after }

// Set replaces the text and puts the caret at its end. Until it is edited it keeps any control characters.
func (f *Field) Set(text string) {
	input := textinput.New()
	input.KeyMap = keyMap
	input.SetVirtualCursor(false)
	input.Focus()
	input.SetValue(toInput.Replace(text))
	*f = Field{input: input, before: text}
}

// Update applies a paste or an editing key, and reports whether the message was one.
func (f *Field) Update(msg tea.Msg) bool {
	if !f.input.Focused() {
		f.Set("")
	}
	switch msg := msg.(type) {
	case tea.PasteMsg:
		f.insert(strings.Trim(UnixLines(msg.Content), "\n"))
		return true
	case tea.KeyPressMsg:
		return f.press(msg)
	}
	return false
}

func (f *Field) insert(text string) {
	if len(f.before)+len(f.after)+len(text) <= Limit {
		f.apply(tea.PasteMsg{Content: toInput.Replace(text)}, 1)
	}
}

func (f *Field) press(press tea.KeyPressMsg) bool {
	switch {
	case press.Text != "":
		f.insert(press.Text)
	case key.Matches(press, keyMap.CharacterBackward, keyMap.DeleteCharacterBackward):
		f.apply(press, utf8.RuneCountInString(lastGrapheme(f.before)))
	case key.Matches(press, keyMap.CharacterForward, keyMap.DeleteCharacterForward):
		f.apply(press, utf8.RuneCountInString(firstGrapheme(f.after)))
	case key.Matches(press, Keys()...):
		f.apply(press, 1)
	default:
		return false
	}
	return true
}

// apply gives the input a message several times, since it steps by runes.
func (f *Field) apply(msg tea.Msg, times int) {
	for range times {
		f.input, _ = f.input.Update(msg)
	}
	runes, caret := []rune(f.input.Value()), f.input.Position()
	f.before, f.after = fromInput.Replace(string(runes[:caret])), fromInput.Replace(string(runes[caret:]))
}

func firstGrapheme(text string) string {
	cluster, _, _, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	return cluster
}

func lastGrapheme(text string) (last string) {
	for rest := tail(text, 256); rest != ""; rest = rest[len(last):] {
		last = firstGrapheme(rest)
	}
	return last
}

// tail returns about the last n bytes, from the start of a character.
func tail(text string, n int) string {
	start := max(len(text)-n, 0)
	for start > 0 && !utf8.RuneStart(text[start]) {
		start--
	}
	return text[start:]
}
