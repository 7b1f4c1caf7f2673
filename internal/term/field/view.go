package field

import (
	"cmp"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// Span is some bytes of a field's text, and the ink to draw them in.
type Span struct {
	From, To int
	Ink      theme.Ink
}

// View returns at most width cells around the caret, which is drawn if the field has the focus.
// An empty field shows the placeholder. Spans come in order, and do not overlap.
func (f *Field) View(t *theme.Theme, width int, placeholder string, focused bool, spans ...Span) string {
	if width <= 0 {
		return ""
	}
	text, caret := f.Text(), len(f.before)
	if text == "" {
		text = t.Text(placeholder)
		spans = []Span{{0, len(text), t.Dim}}
	}
	const bytesPerCell = 32 // more than any cell needs, so that a long paste costs no more than a short one
	from, to := caret-len(tail(f.before, width*bytesPerCell)), min(len(text), caret+width*bytesPerCell)
	before := paint(text, from, caret, spans)
	if !focused {
		return t.Cut(before+paint(text, caret, to, spans), width)
	}
	next := caret + len(firstGrapheme(text[caret:to]))
	under := t.Inverse.Render(cmp.Or(visible(text[caret:next]), " "))
	if over := theme.Width(before+under) - width; over > 0 {
		before = ansi.TruncateLeft(before, over+1, "")
	}
	return t.Cut(before+under+paint(text, next, to, spans), width)
}

// paint draws some bytes of a text.
func paint(text string, from, to int, spans []Span) string {
	var line strings.Builder
	for _, span := range spans {
		if start, end := max(span.From, from), min(span.To, to); start < end {
			line.WriteString(visible(text[from:start]) + span.Ink.Render(visible(text[start:end])))
			from = end
		}
	}
	return line.String() + visible(text[from:to])
}

func visible(text string) string { return safetext.Visible(strings.ReplaceAll(text, "\n", ", ")) }
