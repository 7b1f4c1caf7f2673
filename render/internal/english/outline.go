package english

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"striate/internal/lang/words"
	"striate/internal/text/safetext"
)

// line is a sentence or a clause. If it has lines under it, its text leads up to them.
type line struct {
	text  string
	under []line
}

// write returns sentences one to a row, each with its clauses indented below it.
func write(sentences []line) string {
	var rows []string
	var add func(l line, margin, stop string)
	add = func(l line, margin, stop string) {
		if len(l.under) > 0 {
			stop = ":"
		}
		rows = append(rows, margin+safetext.Visible(l.text)+stop)
		for _, inner := range l.under {
			add(inner, strings.Repeat(" ", len(margin))+"- ", "")
		}
	}
	for _, sentence := range sentences {
		add(sentence, "", ".")
	}
	return strings.Join(rows, "\n")
}

// after puts words before a line.
func (l line) after(lead string) line { return line{words.Join(lead, l.text), l.under} }

func (l line) capitalised() line {
	first, size := utf8.DecodeRuneInString(l.text)
	return line{string(unicode.ToUpper(first)) + l.text[size:], l.under}
}

// allOf makes one line of several that hold together.
func allOf(lines []line) line {
	switch len(lines) {
	case 0:
		return line{text: "nothing more is asked"}
	case 1:
		return lines[0]
	}
	return line{together, lines}
}

const together = "all of these hold"

// flattened takes the heading off each list of lines that hold together, for a list that says so already.
func flattened(lines []line) []line {
	var flat []line
	for _, l := range lines {
		if l.text == together {
			flat = append(flat, l.under...)
		} else {
			flat = append(flat, l)
		}
	}
	return flat
}
