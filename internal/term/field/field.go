// Package field is one line of editable text. It takes pastes, and never reads the clipboard of the machine it runs on.
package field

import (
	"strings"
	"unicode"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/rivo/uniseg"

	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// Limit is the most bytes that a field holds. A key or a paste that would pass it is refused whole.
const Limit = 1 << 20

// Field is a text with a caret. The zero Field is empty.
type Field struct {
	before, after string // the text on either side of the caret
}

// Text returns what was typed. Pasted line breaks are kept, as "\n".
func (f *Field) Text() string { return f.before + f.after }

// Caret returns the caret's offset in bytes.
func (f *Field) Caret() int { return len(f.before) }

// Set replaces the text and puts the caret at its end.
func (f *Field) Set(text string) { *f = Field{before: text} }

// Replace replaces the text and puts the caret at an offset.
func (f *Field) Replace(text string, caret int) { *f = Field{text[:caret], text[caret:]} }

// Fits reports whether there is room for more text.
func (f *Field) Fits(text string) bool { return len(f.before)+len(f.after)+len(text) <= Limit }

// Update applies a paste or an editing key, and reports whether the message was one.
func (f *Field) Update(msg tea.Msg) bool {
	switch msg := msg.(type) {
	case tea.PasteMsg:
		f.insert(strings.Trim(lineBreaks.Replace(msg.Content), "\n"))
		return true
	case tea.KeyPressMsg:
		return f.press(msg)
	}
	return false
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (f *Field) insert(text string) {
	if f.Fits(text) {
		f.before += text
	}
}

// edits are the editing keys. Those without help need none.
var edits = []struct {
	key.Binding
	apply func(*Field)
}{
	{bind("", "left"), func(f *Field) { f.Replace(f.Text(), lastGrapheme(f.before)) }},
	{bind("", "right"), func(f *Field) { f.Replace(f.Text(), len(f.before)+firstGrapheme(f.after)) }},
	{bind("", "backspace", "ctrl+h"), func(f *Field) { f.before = f.before[:lastGrapheme(f.before)] }},
	{bind("", "delete"), func(f *Field) { f.after = f.after[firstGrapheme(f.after):] }},
	{bind("go to the start of the text", "home", "ctrl+a"), func(f *Field) { f.Replace(f.Text(), 0) }},
	{bind("go to its end", "end"), func(f *Field) { f.Set(f.Text()) }},
	{bind("go back a word", "ctrl+left", "alt+b"), func(f *Field) { f.Replace(f.Text(), lastWord(f.before)) }},
	{bind("erase a word", "ctrl+w", "alt+backspace"), func(f *Field) { f.before = f.before[:lastWord(f.before)] }},
	{bind("erase back to the start", "ctrl+u"), func(f *Field) { f.before = "" }},
}

func bind(help string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(keys[0], help))
}

// Keys returns the editing keys that are worth a line of help.
func Keys() []key.Binding {
	var keys []key.Binding
	for _, edit := range edits {
		if edit.Help().Desc != "" {
			keys = append(keys, edit.Binding)
		}
	}
	return keys
}

func (f *Field) press(press tea.KeyPressMsg) bool {
	if press.Text != "" {
		f.insert(press.Text)
		return true
	}
	for _, edit := range edits {
		if key.Matches(press, edit.Binding) {
			edit.apply(f)
			return true
		}
	}
	return false
}

func firstGrapheme(text string) int {
	cluster, _, _, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	return len(cluster)
}

func lastGrapheme(text string) int {
	start := len(text) - len(tail(text, 256))
	for start+firstGrapheme(text[start:]) < len(text) {
		start += firstGrapheme(text[start:])
	}
	return start
}

func lastWord(text string) int {
	text = strings.TrimRightFunc(text, unicode.IsSpace)
	return len(strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsSpace(r) }))
}

// tail returns about the last n bytes, from the start of a character.
func tail(text string, n int) string {
	start := max(len(text)-n, 0)
	for start > 0 && text[start]&0xc0 == 0x80 {
		start--
	}
	return text[start:]
}

// View returns at most width cells around the caret, which is drawn if the field has the focus.
// An empty field shows the placeholder.
func (f *Field) View(t *theme.Theme, width int, placeholder string, focused bool) string {
	if width <= 0 {
		return ""
	}
	const bytesPerCell = 32 // more than any cell needs, so that a long paste costs no more than a short one
	before := visible(tail(f.before, width*bytesPerCell))
	after := visible(f.after[:min(len(f.after), width*bytesPerCell)])
	rest := func(s string) string { return s }
	if f.Text() == "" {
		after, rest = t.Text(visible(placeholder)), func(s string) string { return t.Dim.Render(s) }
	}
	if !focused {
		return t.Cut(before+rest(after), width)
	}
	after += " "
	under := after[:firstGrapheme(after)]
	if over := theme.Width(before+under) - width; over > 0 {
		before = ansi.TruncateLeft(before, over+1, "")
	}
	return t.Cut(before+t.Inverse.Render(under)+rest(strings.TrimSuffix(after[len(under):], " ")), width)
}

func visible(text string) string { return safetext.Visible(strings.ReplaceAll(text, "\n", ", ")) }
