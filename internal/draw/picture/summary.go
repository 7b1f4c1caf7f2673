package picture

import (
	"maps"
	"slices"
	"strings"

	"striate/internal/answer/network"
	"striate/internal/lang/words"
)

// describe writes the summary and the legend.
func (c *chart) describe(p *Picture, b *board) {
	var shown, added network.Size
	var folded int64
	for i := range b.places {
		size := int64(len(c.groups[i]))
		if c.Entities[c.groups[i][0]].Added {
			added.Entities += size
			continue
		}
		if shown.Entities += size; size > 1 {
			folded += size
		}
	}
	all := network.Size{Entities: c.Unread.Entities + c.Hidden.Entities, Links: c.Unread.Links + c.Hidden.Links}
	var addedOut network.Size
	for i := range c.Entities {
		if !c.Entities[i].Added {
			all.Entities++
		} else if !b.isDrawn(c.boxOf[i]) {
			addedOut.Entities++
		}
	}
	types := map[int]bool{}
	for i := range c.Links {
		link, drawn := &c.Links[i], b.isDrawn(c.boxOf[c.ends[i][0]]) && b.isDrawn(c.boxOf[c.ends[i][1]])
		switch {
		case link.Added && drawn:
			added.Links++
		case link.Added:
			addedOut.Links++
		case drawn:
			shown.Links, all.Links = shown.Links+1, all.Links+1
		default:
			all.Links++
		}
		if drawn {
			types[link.Type] = true
		}
	}

	p.Partial = shown != all || addedOut != network.Size{}
	p.Summary = share(shown.Entities, all.Entities, "entity")
	if folded > 0 {
		p.Summary += " (" + words.Figure(folded) + " folded)"
	}
	p.Summary += ", " + share(shown.Links, all.Links, "link")
	if b.parts > 1 {
		p.Summary += ", " + share(b.drawnParts, b.parts, "part")
	}
	said := []string{p.Summary}
	if shown != all {
		said = append(said, "left out: "+sized(network.Size{
			Entities: all.Entities - shown.Entities, Links: all.Links - shown.Links,
		}))
	}
	if c.Hidden != (network.Size{}) {
		said = append(said, words.Figure(c.Hidden.Entities)+" hidden")
	}
	if added != (network.Size{}) {
		said = append(said, "added: "+share(added.Entities, added.Entities+addedOut.Entities, "entity")+", "+
			share(added.Links, added.Links+addedOut.Links, "link"))
	}
	p.Summary = strings.Join(said, "; ") + "."
	p.Legend = slices.Concat(c.tagLegend(p.Spots), c.lineLegend(slices.Sorted(maps.Keys(types)), b))
	if b.cut {
		p.Legend = append(p.Legend, "+N: neighbours that are left out.")
	}
	if added != (network.Size{}) {
		p.Legend = append(p.Legend, "In ( ) or dotted: not part of the answer.")
	}
	if !c.Whole() {
		p.Summary += " " + unreadNotice(c.Network)
	}
}

func sized(s network.Size) string {
	var said []string
	if s.Entities > 0 {
		said = append(said, words.Count(s.Entities, "entity"))
	}
	if s.Links > 0 {
		said = append(said, words.Count(s.Links, "link"))
	}
	return strings.Join(said, ", ")
}

func unreadNotice(n *network.Network) string {
	return "The answer is too large to read whole, so counts and totals leave out " + sized(n.Unread) + "."
}
