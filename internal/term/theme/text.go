package theme

import (
	"fmt"
	"strings"
	"time"

	"striate/internal/text/safetext"
)

// Plain makes any text, ours or the graph's, fit to show to this viewer.
func (t *Theme) Plain(text string) string { return t.Text(safetext.Visible(text)) }

// Paragraph wraps any text and styles its lines.
func (t *Theme) Paragraph(text string, style Ink, width int) []string {
	lines := Wrap(t.Plain(text), width)
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// Outline wraps a text of indented clauses in at most height lines. If they are too few, the clauses run on.
func (t *Theme) Outline(text string, style Ink, width, height int) []string {
	lines := Wrap(t.Text(safetext.VisibleLines(text)), width)
	if len(lines) > height {
		return t.Shorten(t.Paragraph(safetext.RunOn(text), style, width), height, width)
	}
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// Instruction wraps a sentence in which each `quoted` part is something to type or press.
func (t *Theme) Instruction(sentence string, width int) []string {
	var lines []string
	quoted := false
	for _, line := range t.Paragraph(sentence, Ink{}, width) {
		parts := strings.Split(line, "`")
		for i, part := range parts {
			if i > 0 {
				quoted = !quoted
			}
			if quoted {
				parts[i] = t.Accent.Render(part)
			}
		}
		lines = append(lines, strings.Join(parts, ""))
	}
	return lines
}

// AtMost cuts a block to a height, and says so on its last line.
func (t *Theme) AtMost(lines []string, height int) []string {
	if len(lines) <= height {
		return lines
	}
	if height <= 0 {
		return nil
	}
	more := fmt.Sprintf("%s and %d more lines", t.Ellipsis, len(lines)-height+1)
	return append(lines[:height-1:height-1], t.Dim.Render(more))
}

// Shorten cuts a paragraph to a height, ending it with an ellipsis.
func (t *Theme) Shorten(lines []string, height, width int) []string {
	if len(lines) <= height {
		return lines
	}
	if height <= 0 {
		return nil
	}
	last := t.Cut(lines[height-1]+" "+lines[height], width-Width(t.Ellipsis))
	if !strings.Contains(last, t.Ellipsis) {
		last += t.Ellipsis
	}
	return append(lines[:height-1:height-1], last)
}

// Ago says when something was, as in "5 min ago". The zero time gives nothing.
func Ago(when time.Time) string {
	switch since := time.Since(when); {
	case when.IsZero():
		return ""
	case since < time.Minute:
		return "just now"
	case since < time.Hour:
		return fmt.Sprintf("%d min ago", int(since.Minutes()))
	case since < 24*time.Hour:
		return fmt.Sprintf("%d h ago", int(since.Hours()))
	}
	return "on " + when.Local().Format(time.DateOnly)
}
