package safetext

import "strings"

// RunOn writes an outline on one line, with each inner list of indented "- " items in brackets.
// The outermost needs none, since it ends with its sentence.
func RunOn(outline string) string {
	var text strings.Builder
	depth := 0
	for line := range strings.SplitSeq(outline+"\n", "\n") {
		item, isItem := strings.CutPrefix(strings.TrimLeft(line, " "), "- ")
		level := 0
		if isItem {
			level = (len(line) - len(item)) / 2
		}
		text.WriteString(strings.Repeat("]", max(depth-max(level, 1), 0)))
		switch {
		case level > 0 && depth == 0:
			text.WriteString(": ")
		case level > depth:
			text.WriteString(" [")
		case level > 0:
			text.WriteString("; ")
		case depth > 0:
			text.WriteString(". ")
		default:
			text.WriteString(" ")
		}
		text.WriteString(strings.TrimSuffix(item, ":"))
		depth = level
	}
	return strings.TrimSpace(text.String())
}
