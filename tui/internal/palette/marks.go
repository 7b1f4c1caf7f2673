package palette

import (
	"slices"
	"strings"

	"striate/internal/term/field"
	"striate/internal/term/theme"
	"striate/internal/text/token"
)

// spans returns how the typed text is drawn: by the marked reading, by how far it was read, or by an error's place.
// While a newer text is being searched for, the words that it shares with the last keep their marks.
func (m *Model) spans() []field.Span {
	t, p, text := m.theme, m.top(), m.Text()
	marks := p.Marks
	if likeliest := p.fromMark(); len(likeliest) > 0 && likeliest[0].Marks != nil {
		marks = likeliest[0].Marks
	}
	if marks == nil && len(p.Choices) == 0 && p.From < p.To {
		return p.current([]field.Span{{From: p.From, To: p.To, Ink: t.Error, Rule: "^"}}, text)
	}
	spans := make([]field.Span, len(marks))
	for i, mark := range marks {
		spans[i] = spanOf(t, mark.Role)
		spans[i].From, spans[i].To = mark.From, mark.To
	}
	return p.current(spans, text)
}

// current keeps the spans whose words are still as they were when the listing was made.
func (p *prompt) current(spans []field.Span, text string) []field.Span {
	return slices.DeleteFunc(spans, func(s field.Span) bool {
		return s.To > len(p.listed) || !strings.HasPrefix(text, p.listed[:s.To])
	})
}

func spanOf(t *theme.Theme, role token.Role) field.Span {
	labelled := func(ink theme.Ink, labels ...string) field.Span {
		return field.Span{Ink: ink, Rule: t.Horizontal, Labels: labels}
	}
	switch role {
	case token.Type:
		return labelled(t.Key, "type", "typ", "t")
	case token.Link:
		return labelled(t.Strong, "link", "lnk", "l")
	case token.Property:
		return labelled(t.Good, "property", "prop", "p")
	case token.Value:
		return labelled(t.Good, "value", "val", "v")
	case token.Number:
		return labelled(t.Warning, "number", "num", "#")
	case token.Negation:
		return labelled(t.Warning, "not", "no", "!")
	case token.Unused:
		return field.Span{Ink: t.Error, Rule: "^"}
	}
	return field.Span{Ink: t.Dim}
}

// whereReadingsDiffer shortens a reading that is too wide by clauses that every reading starts with, since a cut
// at the end would leave lines that look the same. A cut within a clause could take off its "not".
func (p *prompt) whereReadingsDiffer(reading string, width int) string {
	common, others, widest := reading, 0, theme.Width(reading)
	for _, c := range p.Choices {
		if c.Marks == nil || c.Words == reading {
			continue
		}
		others, widest = others+1, max(widest, theme.Width(c.Words))
		for !strings.HasPrefix(c.Words, common) {
			common = common[:len(common)-1]
		}
	}
	rest := reading
	for others > 0 && widest > width { // all lose the same, or they would seem to differ there
		clause, _, whole := strings.Cut(common, " (")
		if !whole {
			break
		}
		common, rest = common[len(clause)+1:], rest[len(clause)+1:]
		widest -= theme.Width(clause) + 1
	}
	if rest == reading {
		return reading
	}
	return "…" + rest
}
