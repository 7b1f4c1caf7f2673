package expr

import (
	"striate/internal/text/safetext"
)

// Error is a fault at a place in an expression's text.
type Error struct {
	Source     string
	Start, End int // bytes of Source
	Message    string
}

func (e *Error) Error() string { return e.Message }

func wholeError(source, message string) error { return &Error{source, 0, len(source), message} }

func excerpt(text string, width int) string {
	return safetext.Truncate(safetext.Visible(text[:min(len(text), 8*width)]), width, "...")
}

// quoted shows a name that someone wrote, in a message.
func quoted(name string) string { return `"` + excerpt(name, 60) + `"` }
