package safetext

import (
	"strings"
	"unicode/utf8"
)

// XML spells out the characters that an XML document cannot hold even as references. It escapes nothing else.
func XML(s string) string {
	barred := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff }
	if utf8.ValidString(s) && !strings.ContainsFunc(s, barred) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		if barred(r) {
			out.WriteString(escape(r))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
