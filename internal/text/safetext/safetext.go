// Package safetext makes untrusted text harmless to show, and measures it in terminal cells.
package safetext

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Visible spells out, in ASCII, whatever could steer a terminal or reorder a line: control characters,
// line breaks, direction marks and bytes that are not UTF-8. Applying it twice changes nothing more.
func Visible(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, Hidden) {
		return s
	}
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case Hidden(r):
			out.WriteString(escape(r))
		default:
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// VisibleLines is Visible for text of several lines: it keeps the line breaks.
func VisibleLines(s string) string {
	lines := strings.Split(strings.ReplaceAll(s, "\r\n", "\n"), "\n")
	for i, line := range lines {
		lines[i] = Visible(line)
	}
	return strings.Join(lines, "\n")
}

// Hidden reports whether Visible spells a character out. Joiners stay, since emoji and several scripts need them.
func Hidden(r rune) bool {
	if r < 0xa0 {
		return r < ' ' || r >= 0x7f
	}
	switch r {
	case 0x200b, 0x2028, 0x2029, 0x2060, 0xfeff, 0xfffe, 0xffff:
		return true
	}
	return unicode.Is(unicode.Bidi_Control, r)
}

func escape(r rune) string {
	switch {
	case r == '\n':
		return `\n`
	case r == '\r':
		return `\r`
	case r == '\t':
		return `\t`
	case r < utf8.RuneSelf:
		return fmt.Sprintf(`\x%02x`, r)
	}
	return fmt.Sprintf(`\u%04x`, r)
}

// Cell keeps text from being run as a formula when a spreadsheet opens it in a CSV cell, by putting
// an apostrophe first. Use it for text only: a negative number needs none.
func Cell(s string) string {
	if rest := strings.TrimLeftFunc(s, unicode.IsSpace); strings.IndexAny(rest, "=+-@＝＋－＠") == 0 {
		return "'" + s
	}
	return s
}

// Quote shows a piece of someone's data in a message.
func Quote(text string) string {
	const longest = 60
	return `"` + Truncate(Visible(text[:min(len(text), 8*longest)]), longest, "...") + `"`
}
