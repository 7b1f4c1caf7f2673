package names

import (
	"slices"
	"strings"
)

// Why says what agrees and what does not, for a first name that is on a list and a second that is in the graph.
func (m *Match) Why() string {
	var agree, reasons []string
	for _, l := range m.inOrder() {
		a, b := m.quote(0, l.spans[0]), m.quote(1, l.spans[1])
		switch l.way {
		case same:
			agree = append(agree, b)
		case spelt:
			reasons = append(reasons, a+" is like "+b)
		case joined, translated:
			reasons = append(reasons, a+" is "+b)
		case shortened, initial:
			if len(a) > len(b) {
				a, b = b, a
			}
			reasons = append(reasons, a+" may stand for "+b)
		}
	}
	for side, where := range []string{"only the list has ", "only the graph has "} {
		var spare []string
		for _, w := range m.leftOver(side) {
			if !m.isForm(w) || m.names[0].formLetters() != m.names[1].formLetters() {
				spare = append(spare, w.Written)
			}
		}
		if spare != nil {
			reasons = append(reasons, where+strings.Join(spare, " "))
		}
	}
	if m.note != "" {
		reasons = append(reasons, m.note)
	}
	switch {
	case reasons == nil && m.Score == 1:
		return "the same name"
	case reasons == nil:
		return "the same words in another order"
	case agree != nil:
		reasons = slices.Insert(reasons, 0, "both have "+strings.Join(agree, " "))
	}
	return strings.Join(reasons, "; ")
}

func (m *Match) quote(side int, s span) string { return Joined(m.names[side].words[s.lo:s.hi]).Written }
