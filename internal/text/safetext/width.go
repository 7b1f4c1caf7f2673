package safetext

import (
	"iter"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// Width returns the cells that one line takes, by grapheme. Colour sequences take none.
func Width(s string) int {
	// Every line of every frame is measured, and nearly all hold only characters of one cell and colours.
	cells, inColour := 0, false
	for i, r := range s {
		switch {
		case inColour && (r == '[' && s[i-1] == ansi.ESC || '0' <= r && r <= ';'):
		case inColour && r == 'm' && s[i-1] != ansi.ESC:
			inColour = false
		case !inColour && strings.HasPrefix(s[i:], "\x1b["):
			inColour = true
		case !inColour && isNarrow(r):
			cells++
		default:
			return ansi.StringWidth(s)
		}
	}
	return cells
}

// eastAsian is whether the user has asked, with RUNEWIDTH_EASTASIAN, for symbols to count as wide.
var eastAsian = ansi.StringWidth("─") != 1

// isNarrow reports whether a character is sure to take one cell: ASCII, and most Latin letters, arrows and lines.
func isNarrow(r rune) bool {
	if r <= '~' || eastAsian {
		return ' ' <= r && r <= '~'
	}
	return '°' <= r && r <= 'ɏ' || '‐' <= r && r <= '…' || r == '›' || '←' <= r && r <= '⋿' || '─' <= r && r <= '◯'
}

// Truncate cuts a line to at most width cells, between graphemes. A line that was cut ends with tail.
func Truncate(s string, width int, tail string) string {
	if Width(tail) > width {
		tail = ""
	}
	return ansi.Truncate(s, max(width, 0), tail)
}

// Pad adds spaces after a line until it takes width cells.
func Pad(s string, width int) string { return s + strings.Repeat(" ", max(width-Width(s), 0)) }

// PadLeft adds spaces before a line until it takes width cells.
func PadLeft(s string, width int) string { return strings.Repeat(" ", max(width-Width(s), 0)) + s }

// Fit cuts or pads a line to exactly width cells.
func Fit(s string, width int, tail string) string { return Pad(Truncate(s, width, tail), width) }

// Wrap breaks text into lines of at most width cells, between words where it can.
// An item of a list, which starts with "- ", keeps its indent.
func Wrap(s string, width int) []string {
	var lines []string
	for line := range strings.SplitSeq(s, "\n") {
		text, isItem := strings.CutPrefix(strings.TrimLeft(line, " "), "- ")
		margin := line[:len(line)-len(text)]
		if !isItem || 2*len(margin) > width {
			text, margin = line, ""
		}
		for piece := range strings.SplitSeq(ansi.Wrap(text, max(width-len(margin), 1), ""), "\n") {
			lines = append(lines, margin+piece)
			margin = strings.Repeat(" ", len(margin))
		}
	}
	return lines
}

// Graphemes yields each grapheme of a line without colour sequences, and the cells it takes.
func Graphemes(s string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for rest := s; rest != ""; {
			grapheme, width := ansi.FirstGraphemeCluster(rest, ansi.GraphemeWidth)
			if !yield(grapheme, width) {
				return
			}
			rest = rest[len(grapheme):]
		}
	}
}
