package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cases/casefile"
	"striate/internal/cases/decisions"
	"striate/internal/cases/identity"
	"striate/internal/cases/notes"
	"striate/internal/draw/page"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
	"striate/internal/resolve/merges"
)

func (m *maker) notesSection(ctx context.Context) (string, error) {
	html := `<h2 id="notes">Notes and verdicts</h2>` + "\n"
	things, err := m.index.Trace(ctx, m.Graph.Source)
	if len(things) == 0 || err != nil {
		return html + page.Paragraph("", "There are none."), err
	}
	order := []notes.Verdict{notes.Confirmed, notes.Open, notes.Dismissed}
	slices.SortStableFunc(things, func(a, b notes.Traced) int {
		return slices.Index(order, a.Verdict()) - slices.Index(order, b.Verdict())
	})
	t := newTable("Verdict", "On", "Notes", "Source")
	for _, thing := range things {
		on := page.Text(thing.Kind() + " " + thing.String())
		if e := thing.Entity; e != nil {
			on = page.Text(fmt.Sprintf("%s %s (id %s)", e.Type, e, e.ID))
		}
		if m.unmet[thing.Of] {
			thing.Warning = "no longer in the answer"
		}
		if thing.Warning != "" {
			on += "\n<b>" + page.Text(thing.Warning) + "</b>"
		}
		t.add("<td>"+badge(string(thing.Verdict()))+"</td>", "<td>"+on+"</td>",
			`<td class="said">`+strings.Join(noteLines(&thing.Thing), "\n")+"</td>", m.sources.cell(thing.Origins))
	}
	return html + t.String(), nil
}

// noteLines gives a thing's notes as HTML, the newest first. That one's verdict is left to the badge beside it.
func noteLines(thing *notes.Thing) (lines []string) {
	for i, note := range slices.Backward(thing.Notes) {
		if i == len(thing.Notes)-1 {
			note.Verdict = ""
		}
		lines = append(lines, page.Lines(strings.TrimSpace(note.String())))
	}
	return lines
}

// mergesSection cites each entity of a pair from the graph as it was before any merge.
func (m *maker) mergesSection(ctx context.Context) (string, error) {
	html := `<h2 class="question" id="merges">Merges</h2>` + "\n"
	decided, err := decisions.Read(m.Graph.Files)
	if len(decided) == 0 || err != nil {
		return html + page.Paragraph("", "No entities were merged."), err
	}
	var ends []*identity.Entity
	for _, d := range decided {
		ends = append(ends, &identity.Entity{Type: d.Type, ID: d.ID1, Name: d.Name1},
			&identity.Entity{Type: d.Type, ID: d.ID2, Name: d.Name2})
	}
	found, err := identity.Follow(ctx, m.Graph.Base, ends)
	if err != nil {
		return "", err
	}
	groups, _ := decided.Groups()
	standing := decided.Standing()
	t := newTable("Decision", "Entity", "Source", "Entity", "Source", "Reasons", "By")
	for i, d := range decided {
		verdict := "merged"
		switch {
		case !d.Same:
			verdict = "not the same"
		case found[2*i].ID == "" || found[2*i+1].ID == "":
			verdict = "one is no longer in the graph"
		case standing(d.Pair) == merges.Held:
			verdict = "not merged: it would join two that are not the same"
		}
		cells := []string{text(verdict)}
		for _, at := range []int{2 * i, 2*i + 1} {
			entity := fmt.Sprintf("%s (%s %s)", ends[at], d.Type, ends[at].ID)
			cells = append(cells, text(entity), m.sources.cell([]string{found[at].Origin}))
		}
		t.add(append(cells, text(d.Why), text(cmp.Or(d.By, "unknown")+", "+casefile.When(d.At)))...)
	}
	count := "Every answer is of the graph with these decisions applied. Merged entities: " + words.Figure(len(groups))
	return html + page.Paragraph("", count+".") + t.String(), nil
}

// attachedSection says how the sets and measures that questions may read were got.
func (m *maker) attachedSection() string {
	attached := m.Graph.Source.Catalog().Attached
	if len(attached) == 0 {
		return ""
	}
	t := newTable("Name", "Entities", "How it was made")
	for _, a := range attached {
		count := words.Figure(len(a.Refs))
		if len(a.Missing) > 0 {
			count += ", of which the graph lacks " + words.Figure(len(a.Missing))
		}
		name := a.Name
		if a.Type == datatype.Membership {
			name = "set " + strings.TrimPrefix(name, datatype.SetProperty(""))
		}
		t.add(text(name), text(count), text(m.Stamp.Shorten(a.About)))
	}
	return "<h2>Sets and measures</h2>\n" + t.String()
}
