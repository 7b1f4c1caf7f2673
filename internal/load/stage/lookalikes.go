package stage

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"striate/internal/load/format"
	"striate/internal/store/graph"
)

// warnOfLookAlikes points out ids that were probably meant as one. Where a table lists the entities, such a slip
// is a dangling link. Where the links make them, it would split an entity unseen.
func (s *Stage) warnOfLookAlikes() {
	for _, g := range s.entityGroups {
		if g.listed {
			continue
		}
		for _, sp := range g.spaces {
			if n, a, b := lookAlikes(&sp.texts); n > 0 {
				quote := strconv.Quote
				if norm.NFC.String(a) == norm.NFC.String(b) {
					quote = strconv.QuoteToASCII
				}
				s.ledger.Warn("%s: %s from another only in case, spacing or the encoding of a letter, as %s does from %s; each is an entity of its own",
					g.name, format.Count(n, "id differs", "ids differ"), quote(a), quote(b))
			}
		}
	}
}

// lookAlikes counts the ids that look like another, and returns the first such pair.
func lookAlikes(ids *graph.Index) (n int, a, b string) {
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
		if found {
			if n++; n == 1 {
				a, b = id, ids.Texts().At(twin)
			}
		}
	}
	return n, a, b
}

// areCodes reports whether ids are all ASCII, in one case and without spaces, as account numbers are. No two of those look alike.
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
