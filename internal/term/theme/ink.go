package theme

import (
	"strings"

	"charm.land/lipgloss/v2"
)

// Ink is a style for a span of text, with its escape sequences worked out once: a frame draws hundreds of spans.
// The zero Ink leaves text as it is.
type Ink struct {
	lipgloss.Style
	open, shut string
}

// NewInk returns the ink for a style of colours and attributes.
func NewInk(style lipgloss.Style) Ink {
	open, shut, _ := strings.Cut(style.Render("x"), "x")
	return Ink{style, open, shut}
}

// Render styles text of one line. Like a Style's, it joins its arguments with spaces.
func (i Ink) Render(texts ...string) string {
	text := strings.Join(texts, " ")
	if text == "" {
		return ""
	}
	return i.open + text + i.shut
}
