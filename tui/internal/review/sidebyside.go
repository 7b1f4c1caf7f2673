package review

import (
	"fmt"
	"strings"

	"striate/engine"
	"striate/internal/resolve/duplicates"
	"striate/internal/term/theme"
)

// sideBySide sets out the two entities of a pair, with what each property says for it or against it.
func (m *Pairs) sideBySide(row int) []string {
	const evidence, gaps, widestLabel, widestValue = 21, 6, 18, 48
	t, p, fields := m.theme, &m.pairs[row], duplicates.Fields(m.of)
	both := m.desk.describe(m.base, engine.Ref{Type: m.of.Number, ID: p.ID1}, engine.Ref{Type: m.of.Number, ID: p.ID2})
	labels := len("id")
	for _, f := range fields {
		labels = min(max(labels, theme.Width(t.Plain(f.Label))), widestLabel)
	}
	side := max(min((m.width()-labels-evidence-gaps)/2, widestValue), 1)
	var lines []string
	// Two values often differ only at the end, so they are wrapped and never cut.
	add := func(label string, values [2]string, ink theme.Ink, said string) {
		left, right := theme.Wrap(t.Plain(values[0]), side), theme.Wrap(t.Plain(values[1]), side)
		for i := range max(len(left), len(right), 1) {
			left, right = append(left, ""), append(right, "")
			line := t.Dim.Render(t.Fit(t.Plain(label), labels)) + "  " + t.Fit(left[i], side) + "  " +
				t.Fit(right[i], side)
			lines, label, said = append(lines, line+"  "+ink.Render(said)), "", ""
		}
	}
	for _, remark := range m.remarks(row, both) {
		lines = append(lines, t.Paragraph(remark, t.Warning, m.width())...)
	}
	ink, said := m.verdict(p.Findings, len(fields)) // of the id, where that is the name
	add("id", [2]string{p.ID1, p.ID2}, ink, said)
	for i, f := range fields {
		var values [2]string
		for j := range both {
			if both[j].ID != "" {
				values[j] = strings.Join(f.AppendTexts(nil, &both[j]), ", ")
			}
		}
		if ink, said := m.verdict(p.Findings, i); values != [2]string{} {
			add(f.Label, values, ink, said)
		}
	}
	for i, e := range both {
		if e.Origin != "" {
			source := [2]string{"first", "second"}[i] + " from " + sourceOf(e)
			lines = append(lines, t.Paragraph(source, t.Dim, m.width())...)
		}
	}
	return lines
}

// verdict words one finding, as in "for +9 close".
func (m *Pairs) verdict(findings []duplicates.Finding, i int) (theme.Ink, string) {
	if i >= len(findings) || findings[i].Level == duplicates.Missing {
		return theme.Ink{}, ""
	}
	switch f := findings[i]; {
	case f.Weight >= 0.5:
		return m.theme.Good, fmt.Sprintf("%-9s for %+.0f", f.Level, f.Weight)
	case f.Weight <= -0.5:
		return m.theme.Error, fmt.Sprintf("%-9s against %+.0f", f.Level, min(f.Weight, -1))
	default:
		return m.theme.Dim, f.Level.String()
	}
}

func (m *Pairs) remarks(row int, both []engine.Entity) (remarks []string) {
	p := &m.pairs[row]
	if d, decided := m.made[p.Key()]; decided {
		remarks = append(remarks, fmt.Sprintf("Decided by %s, %s: %s.", d.By, theme.Ago(d.At), m.statuses[row]))
	}
	for _, s := range m.stopped {
		if s.Key() == p.Key() {
			remarks = append(remarks, s.String()+".")
		}
	}
	if both[0].ID == "" || both[1].ID == "" {
		remarks = append(remarks, "The graph no longer has both.")
	}
	if remark := p.Remark(); remark != "" {
		remarks = append(remarks, "Of the score: "+remark+".")
	}
	return remarks
}
