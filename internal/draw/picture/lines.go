package picture

import (
	"cmp"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/draw/layered"
	"striate/internal/lang/words"
	"striate/internal/text/safetext"
)

// lines bundles the links between two boxes, of which a is not the greater. Links with the same direction share a
// line, and so do two directions that would be labelled alike.
func (c *chart) lines(a, b int) []line {
	var lines []line
	for _, i := range c.between[[2]int{a, b}] {
		link, t := &c.Links[i], c.Schema.Relationship(c.Links[i].Type)
		l := line{from: a, to: b, added: link.Added}
		if t.Directional {
			l.from, l.to, l.heads = c.boxOf[c.ends[i][0]], c.boxOf[c.ends[i][1]], layered.AtTo
		}
		at := slices.IndexFunc(lines, func(other line) bool {
			return other.from == l.from && other.heads == l.heads && other.added == l.added
		})
		if at < 0 {
			at, lines = len(lines), append(lines, l)
		}
		lines[at].links = append(lines[at].links, &link.Link)
	}
	for i := range lines {
		c.label(&lines[i])
	}
	slices.SortFunc(lines, func(l, m line) int {
		return cmp.Or(trueFirst(m.added, l.added), cmp.Compare(l.heads, m.heads), l.from-m.from)
	})
	for i := 1; i < len(lines); i++ {
		l, back := &lines[i-1], lines[i]
		if l.heads == layered.AtTo && back.heads == l.heads && back.added == l.added && back.label == l.label {
			l.heads, l.flows, l.links = layered.AtBoth, false, append(l.links, back.links...)
			lines = slices.Delete(lines, i, i+1)
		}
	}
	return lines
}

// label says, for each type of a line's links, how many there are and what they amount to.
func (c *chart) label(l *line) {
	var said []string
	l.plain = true
	for rest := l.links; len(rest) > 0; {
		t := c.Schema.Relationship(rest[0].Type)
		n := slices.IndexFunc(rest, func(link *engine.Link) bool { return link.Type != t.Number })
		if n < 0 {
			n = len(rest)
		}
		var parts []string
		if n > 1 {
			parts = append(parts, c.atLeast()+words.Figure(n)+c.symbol("×", "x"))
		}
		if figures := c.amounts[t.Number].text(rest[:n]); figures != "" {
			parts = append(parts, figures)
		}
		l.plain = l.plain && parts == nil
		if c.typed {
			parts = slices.Insert(parts, 0, safetext.Truncate(safetext.Visible(t.Label()), usualName, c.ellipsis()))
		}
		l.flows = l.flows || t.Directional && !words.IsMutual(t)
		said, rest = append(said, strings.Join(parts, " ")), rest[n:]
	}
	l.label = strings.Join(said, ", ")
}

// endsTellTypes reports whether the links between entities of two types are always of one type.
func (c *chart) endsTellTypes() bool {
	types := map[[2]int]int{}
	for i := range c.Links {
		link := &c.Links[i]
		pair := [2]int{min(link.From.Type, link.To.Type), max(link.From.Type, link.To.Type)}
		if known, seen := types[pair]; seen && known != link.Type {
			return false
		}
		types[pair] = link.Type
	}
	return true
}

// pairs names the types of entity that the links of a type join.
func (c *chart) pairs(linkType int) (pairs []string) {
	seen := map[[2]int]bool{}
	for i := range c.Links {
		link := &c.Links[i]
		if pair := [2]int{link.From.Type, link.To.Type}; link.Type == linkType && !seen[pair] {
			seen[pair], pairs = true, append(pairs, c.noun(pair[0])+" and "+c.noun(pair[1]))
		}
	}
	return pairs
}

// lineLegend says what the lines of some link types stand for.
func (c *chart) lineLegend(types []int, b *board) (legend []string) {
	var said []string
	for _, t := range types {
		name := safetext.Visible(c.Schema.Relationship(t).Label())
		if !c.typed && c.Links[0].Type != c.Links[len(c.Links)-1].Type {
			name += " between " + strings.Join(c.pairs(t), ", or ")
		}
		if a := c.amounts[t]; a.index >= 0 {
			said = append(said, name+", with "+a.legend())
		} else if !c.typed {
			said = append(said, name)
		}
	}
	if said != nil {
		legend = append(legend, "Lines: "+strings.Join(said, "; ")+".")
	}
	var notes []string
	note := func(text string, applies func(line) bool) {
		if slices.ContainsFunc(b.drawnLines, applies) {
			notes = append(notes, text)
		}
	}
	note("N"+c.symbol("×", "x")+": N links in one line.", func(l line) bool {
		return len(l.links) > 2 || len(l.links) == 2 && l.heads != layered.AtBoth && l.links[0].Type == l.links[1].Type
	})
	note("Two arrowheads: the label holds each way.", func(l line) bool { return l.heads == layered.AtBoth })
	note("+ ?: some links have no value.", func(l line) bool { return strings.Contains(l.label, " + ?") })
	if notes != nil {
		legend = append(legend, strings.Join(notes, " "))
	}
	return legend
}
