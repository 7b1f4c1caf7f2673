package menu

import (
	"slices"
	"strings"

	"striate/internal/text/lazy"
	"striate/internal/text/unitext"
)

// Address makes a line that starts with a tag a line for the menu that find gives for its first word, if any.
func (m *Menu) Address(find func(word string) (to *Menu, tag string)) { m.addressee = find }

var signedForm = lazy.Regexp(`^[!-]\pL[\pL\pN ]*$`)

// unsigned spells out the "not" of !US and -US, which search words would lose.
func unsigned(text string) string {
	if signedForm().MatchString(text) {
		return "not " + text[1:]
	}
	return text
}

// read finds the candidates for a whole line, and returns the query that they were matched against.
func (m *Menu) read(s *search, line string) *Query {
	text := strings.TrimSpace(line)
	if m.addressee != nil {
		text = unsigned(text)
	}
	q := s.query(text)
	m.gather(q)
	word, rest, _ := strings.Cut(q.Text, " ")
	if m.addressee != nil && rest != "" {
		if to, tag := m.addressee(word); to != nil {
			prefix := tag + ": "
			values := slices.DeleteFunc(s.found, func(f found) bool { return !f.hasValue(q.Text) })
			*s = search{Context: s.Context, lacksData: s.lacksData, err: s.err, address: prefix}
			q = s.query(unsigned(rest))
			q.Prefix = prefix
			to.gather(q)
			s.found = append(s.found, values...)
			m, line = to, strings.Replace(line, word, tag, 1) // a sentence marks the tag too
		}
	}
	if m.lineReader != nil && s.refused == nil {
		q.Place = m.Place
		m.lineReader(q, line)
	}
	return q
}

// hasValue reports whether a whole text starts a name or a value that it took from the data, as "A Coruña" may be.
func (f found) hasValue(text string) bool {
	words, text := unitext.Fold(f.Words), unitext.Fold(text)
	return f.Detail != "" && slices.ContainsFunc([]string{"= ", "→ ", "← ", "— ", " to "}, func(before string) bool {
		return strings.Contains(words, before+text)
	})
}

func (f found) hasWholeValue(text string) bool {
	return f.Detail != "" && strings.HasSuffix(unitext.Fold(f.Words), "= "+unitext.Fold(text))
}

func (f found) hasLongerValue(text string) bool {
	return f.Detail != "" && strings.Contains(unitext.Fold(f.Words), "= "+unitext.Fold(text)) && !f.hasWholeValue(text)
}

// isOnlyStartOfValues reports whether all that the text is likely to mean is a value that goes on after it.
func (q *Query) isOnlyStartOfValues() bool {
	return !q.answered && q.refused == nil && !slices.ContainsFunc(q.found, func(f found) bool {
		return f.isLikely() && !f.hasLongerValue(q.Text)
	})
}

// IsPlain reports whether the text is a move of its own or an alternative, here or at the entity that it addresses.
func (q *Query) IsPlain() bool {
	prefix := strings.TrimPrefix(q.Prefix, q.address)
	return prefix == "" || prefix == OrPrefix
}
