package stage

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"striate/internal/load/join"
	"striate/internal/store/graph"
)

// lookAlikes counts the ids that look like another, and returns the first such pair.
func (s *Stage) lookAlikes(sp *space, lookOf func(string) string) (n int, a, b string) {
	ids := &sp.texts
	var looks graph.Index
	var owners []uint32 // beside looks
	for i := range uint32(ids.Len()) {
		id := ids.Texts().At(i)
		look := lookOf(id)
		if look == id {
			continue
		}
		twin, twinID := sp.find(look), look
		if at, added := looks.Add(look); added {
			owners = append(owners, i)
		} else {
			twin, twinID = sp.entities[owners[at]], ids.Texts().At(owners[at])
		}
		if own := sp.entities[i]; twin != graph.NotFound && s.survivor(own) == own && s.survivor(twin) == twin {
			n++
			if n == 1 {
				a, b = id, twinID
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

// likeness is a way in which two ids may be one party's.
type likeness struct {
	differsIn string
	lookOf    func(id string) string
}

// likenesses returns only those that the ids allow, since each costs an index of them.
func likenesses(sp *space) (all []likeness) {
	ids := sp.texts.Texts()
	if !areCodes(ids) {
		all = append(all, likeness{"case, spacing or the encoding of a letter", lookOf})
	}
	var plus, zero, named int
	digit := min(len(sp.pages), 1)
	for i := range uint32(ids.Len()) {
		switch id := ids.At(i); {
		case id == "":
		case id[len(id)-1] == '>':
			named = 1
		case id[0] == '+':
			plus = 1
		case id[0] == '0', id[0] == '(':
			zero = 1
		case '1' <= id[0] && id[0] <= '9':
			digit = 1
		}
	}
	if named > 0 {
		all = append(all, likeness{"the name before an address", join.Address})
	}
	if plus+zero+digit < 2 {
		return all
	}
	code := join.CallingCode(func(yield func(uint32, string) bool) {
		for i := range uint32(ids.Len()) {
			if id := ids.At(i); strings.HasPrefix(id, "+") && !yield(i, id) {
				return
			}
		}
	})
	if code == "" {
		return append(all, likeness{"leading zeros", func(id string) string { return strings.TrimLeft(id, "0") }})
	}
	ignore := []join.Difference{code}
	national := func(id string) string { return join.Key(id, ignore) }
	return append(all, likeness{"how a phone number is written", national})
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
