package field

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"striate/internal/term/theme"
	"striate/internal/text/safetext"
)

// Span is some bytes of a field's text, and how they are drawn and underlined.
type Span struct {
	From, To int
	Ink      theme.Ink
	Rule     string   // one cell, repeated below the text; empty for no underline
	Labels   []string // the first that fits starts the underline
}

// View returns at most width cells around the caret, which is drawn if the field has the focus.
// An empty field shows the placeholder. Spans come in order, and do not overlap.
func (f *Field) View(t *theme.Theme, width int, placeholder string, focused bool, spans ...Span) string {
	if width <= 0 {
		return ""
	}
	text := f.Text()
	if text == "" {
		text = t.Text(placeholder)
		spans = []Span{{To: len(text), Ink: t.Dim}}
	}
	w := f.window(text, width, focused)
	if !focused {
		return t.Cut(paint(text, w.from, w.to, spans), width)
	}
	before := ansi.TruncateLeft(paint(text, w.from, w.caret, spans), w.hidden, "")
	under := t.Inverse.Render(cmp.Or(visible(text[w.caret:w.next]), " "))
	return t.Cut(before+under+paint(text, w.next, w.to, spans), width)
}

// Underline returns the line that goes below View's. It tells the spans apart without colour.
func (f *Field) Underline(width int, focused bool, spans ...Span) string {
	text := f.Text()
	w := f.window(text, max(width, 1), focused)
	var line strings.Builder
	at := w.from
	for _, span := range spans {
		start, end := max(span.From, at), min(span.To, w.to)
		if start >= end || span.Rule == "" {
			continue
		}
		cells, label := theme.Width(visible(text[start:end])), ""
		if i := slices.IndexFunc(span.Labels, func(label string) bool { return len(label) <= cells }); i >= 0 {
			label = span.Labels[i]
		}
		line.WriteString(theme.Spaces(theme.Width(visible(text[at:start]))))
		line.WriteString(span.Ink.Render(label + strings.Repeat(span.Rule, cells-len(label))))
		at = end
	}
	return ansi.Cut(line.String(), w.hidden, w.hidden+width)
}

// window is the bytes of a text that may show, and the cells of those that have scrolled off to the left.
type window struct{ from, caret, next, to, hidden int }

func (f *Field) window(text string, width int, focused bool) window {
	const bytesPerCell = 32 // more than any cell needs, so that a long paste costs no more than a short one
	w := window{caret: len(f.before)}
	w.from, w.to = w.caret-len(tail(f.before, width*bytesPerCell)), min(len(text), w.caret+width*bytesPerCell)
	w.next = w.caret + len(firstGrapheme(text[w.caret:w.to]))
	needed := theme.Width(visible(text[w.from:w.caret])) + max(theme.Width(visible(text[w.caret:w.next])), 1)
	if focused && needed > width {
		w.hidden = needed - width + 1 // one more, since a wide character is not cut in two
	}
	return w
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
