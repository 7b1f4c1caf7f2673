package resultspane

import (
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/term/theme"
)

// differsBy heads a last column, which is there only while rows or entities on screen would look the same without it.
const differsBy = "differs by"

// arrange lays out the columns, and takes room from them for what tells the rows on screen apart.
func (g *grid) arrange(t *theme.Theme, width, visible, anchor int) {
	const arrow = 2 // after the last heading
	for room := 0; ; {
		g.layOut(width-room, anchor)
		g.differences = g.tellApart(t, visible, max(width/3, len(differsBy)))
		needed := 0
		for _, text := range g.differences {
			needed = max(needed, columnGap+max(theme.Width(text), len(differsBy)+arrow))
		}
		if needed <= room {
			return
		}
		room = needed
	}
}

// tellApart says, by place, what the screen hides of how a row differs from another that looks the same,
// and of how an entity differs from another in its column.
func (g *grid) tellApart(t *theme.Theme, visible, room int) map[int64]string {
	drawn := map[int64][]string{}
	for place := g.top; place < g.top+int64(visible); place++ {
		if e := g.at(place); e.row != nil {
			drawn[place] = make([]string, len(g.Columns))
			for _, s := range g.spans {
				drawn[place][s.column] = e.cell(t, g.Columns[s.column], s.column, s.width)
			}
		}
	}
	differences := map[int64]string{}
	for place, looks := range drawn {
		e, hasTwin := g.at(place), false
		rivals := make([][]string, len(g.Columns)) // the cells that each of the row's must be told from
		for other, theirs := range drawn {
			o, isTwin := g.at(other), other != place && slices.Equal(looks, theirs)
			hasTwin = hasTwin || isTwin
			for j, c := range g.Columns {
				if looks[j] != theirs[j] || !isTwin && looks[j] == "" {
					continue
				}
				isAnother := c.Entity(e.row).Ref != c.Entity(o.row).Ref && !g.idsDiffer(j, looks, theirs)
				if isAnother || isTwin && e.cells[j] != o.cells[j] {
					rivals[j] = append(rivals[j], o.cells[j])
				}
			}
		}
		if text := g.difference(t, e, rivals, room); text != "" {
			differences[place] = text
		} else if hasTwin {
			differences[place] = t.Cut("a hidden column", room)
		}
	}
	return differences
}

// idsDiffer reports whether two rows show different ids for the entities that a column names.
func (g *grid) idsDiffer(column int, ours, theirs []string) bool {
	name := g.Columns[column]
	return slices.ContainsFunc(g.spans, func(s span) bool {
		c := g.Columns[s.column]
		return c.Field == engine.FieldID && !c.Link && c.Index == name.Index && ours[s.column] != theirs[s.column]
	})
}

// difference gives the cells that have rivals, or an entity's id where its whole name is another's too.
func (g *grid) difference(t *theme.Theme, e entry, rivals [][]string, room int) (text string) {
	for j, c := range g.Columns {
		if rivals[j] == nil {
			continue
		}
		if text != "" {
			text += ", "
		}
		label, entity := c.Heading(), c.Entity(e.row)
		if entity.ID != "" && c.Tag != "" {
			label = c.Tag
		}
		text += t.Cut(safe(label), room/2) + " "
		left := max(room-theme.Width(text), 0)
		switch {
		case slices.Contains(rivals[j], e.cells[j]):
			text += "#" + cutStart(t, safe(entity.ID), max(left-1, 0))
		case c.Type.Kind.IsNumber():
			text += cut(t, c, strings.TrimSpace(e.cells[j]), left)
		default:
			text += telling(t, e.cells[j], rivals[j], left)
		}
		if left == 0 {
			break
		}
	}
	return t.Cut(text, room)
}

// telling cuts a text to a width, and drops as much of its start as shows where it parts from its rivals.
func telling(t *theme.Theme, text string, rivals []string, room int) string {
	const after = 4 // letters that are kept from there on, where the rest does not fit
	letters, common := []rune(text), 0
	for _, rival := range rivals {
		for common < len(letters) && strings.HasPrefix(rival, string(letters[:common+1])) {
			common++
		}
	}
	if theme.Width(string(letters[:min(common+1, len(letters))])+t.Ellipsis) <= room {
		return t.Cut(text, room)
	}
	if end := common + after; end < len(letters) && theme.Width(t.Ellipsis+string(letters[common:])) > room {
		text = string(letters[:end]) + t.Ellipsis
	}
	return cutStart(t, text, room)
}
