package expr

import (
	"strings"

	"striate/internal/text/safetext"
)

// Error is a fault at a place in an expression's text.
type Error struct {
	Source     string
	Start, End int // bytes of Source
	Message    string
}

func (e *Error) Error() string { return e.Message }

// Caret returns two lines that are safe for a terminal: the source around the fault, and a mark under it.
func (e *Error) Caret() (source, mark string) {
	const context = 60
	before := []rune(e.Source[max(e.Start-4*context, 0):e.Start])
	lead := ""
	if len(before) > context {
		lead, before = "...", before[len(before)-context:]
	}
	lead += safetext.Visible(string(before))
	fault := excerpt(e.Source[e.Start:e.End], context)
	source = lead + fault + excerpt(e.Source[e.End:], context)
	return source, strings.Repeat(" ", safetext.Width(lead)) + strings.Repeat("^", max(safetext.Width(fault), 1))
}

func wholeError(source, message string) error { return &Error{source, 0, len(source), message} }

func excerpt(text string, width int) string {
	return safetext.Truncate(safetext.Visible(text[:min(len(text), 8*width)]), width, "...")
}

// quoted shows a name that someone wrote, in a message.
func quoted(name string) string { return `"` + excerpt(name, 60) + `"` }
