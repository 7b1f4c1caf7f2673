package stage

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"striate/internal/store/graph"
)

// lookAlikes counts the ids that look like another, and returns the first such pair.
func lookAlikes(ids *graph.Index, stays func(id uint32) bool) (n int, a, b string) {
	if areCodes(ids.Texts()) {
		return 0, "", ""
	}
	var looks graph.Index
	var owners []uint32 // beside looks
	for i := range uint32(ids.Len()) {
		id := ids.Texts().At(i)
		look := lookOf(id)
		if look == id {
			continue
		}
		twin, found := ids.Find(look)
		if at, added := looks.Add(look); added {
			owners = append(owners, i)
		} else {
			twin, found = owners[at], true
		}
		if found && stays(i) && stays(twin) {
			n++
			if n == 1 {
				a, b = id, ids.Texts().At(twin)
			}
		}
	}
	return n, a, b
}

// areCodes reports whether ids are all ASCII, in one case and without spaces, as account numbers are.
// No two of those look alike.
func areCodes(ids *graph.Texts) bool {
	var upper, lower bool
	for i := range uint32(ids.Len()) {
		for _, c := range []byte(ids.At(i)) {
			upper, lower = upper || 'A' <= c && c <= 'Z', lower || 'a' <= c && c <= 'z'
			if c <= ' ' || c >= utf8.RuneSelf || upper && lower {
				return false
			}
		}
	}
	return true
}

func lookOf(id string) string {
	if strings.ContainsFunc(id, func(r rune) bool { return r >= utf8.RuneSelf }) {
		id = norm.NFKC.String(id)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, id)
}
