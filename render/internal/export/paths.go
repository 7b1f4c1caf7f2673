package export

import (
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/answer/cell"
	"striate/internal/answer/sheet"
	"striate/internal/text/safetext"
	"striate/schema"
)

// pathCell is what a table's line says of a cell of paths, and the lines that follow where that is too little.
// A path is spelt with each link's values: within the cell if that is short, and otherwise a step to a line.
func pathCell(s *schema.Schema, c *sheet.Column, row *engine.Row) (text string, below []string) {
	shorterFirst := func(a, b []*engine.Link) int { return len(a) - len(b) }
	paths := slices.SortedStableFunc(slices.Values(row.Links[c.Index]), shorterFirst)
	var short []string
	for _, path := range paths[:min(len(paths), widestColumn)] {
		short = append(short, inLine(s, path))
	}
	if text = strings.Join(short, cell.Separator); safetext.Width(text) <= widestColumn {
		return text, nil
	}
	for i, path := range paths {
		lead := "    "
		if len(paths) > 1 {
			lead += fmt.Sprintf("%d. ", i+1)
		}
		start, _ := ends(path[0])
		below = append(below, lead+safetext.Visible(nameOf(s, start)))
		for _, link := range path {
			_, next := ends(link)
			step := arrow(s, link, "") + " " + nameOf(s, next)
			if values := valuesOf(s, link); values != "" {
				step += "  (" + values + ")"
			}
			below = append(below, strings.Repeat(" ", len(lead)+2)+safetext.Visible(step))
		}
	}
	return "(below)", below
}

// inLine leaves out the path's two ends, which have columns of their own.
func inLine(s *schema.Schema, path []*engine.Link) string {
	var parts []string
	for i, link := range path {
		if left, _ := ends(link); i > 0 {
			parts = append(parts, nameOf(s, left))
		}
		parts = append(parts, arrow(s, link, valuesOf(s, link)))
	}
	return strings.Join(parts, " ")
}

// ends returns a step's entities in the order of its path.
func ends(link *engine.Link) (left, right engine.Entity) {
	if link.Backward {
		return link.To, link.From
	}
	return link.From, link.To
}

func nameOf(s *schema.Schema, e engine.Entity) string {
	return cell.EntityName(s, e.Type, e.ID, e.Name)
}

func arrow(s *schema.Schema, link *engine.Link, values string) string {
	t := s.Relationship(link.Type)
	label := t.Label()
	if values != "" {
		label += " (" + values + ")"
	}
	return cell.Arrow(label, t.Directional, link.Backward)
}

func valuesOf(s *schema.Schema, link *engine.Link) string {
	var values []string
	for i, v := range link.Properties {
		if p := s.Relationship(link.Type).Properties[i]; !v.IsNull() {
			values = append(values, strings.TrimSpace(p.Label()+": "+cell.Show(p.Type, v)+" "+p.Units))
		}
	}
	return strings.Join(values, ", ")
}
