package stage

import (
	"slices"

	"striate/internal/load/join"
	"striate/internal/store/graph"
)

// survivor returns the entity that another has become, or else that one.
func (s *Stage) survivor(number uint32) uint32 {
	for len(s.merged) > 0 {
		next, gone := s.merged[number]
		if !gone {
			break
		}
		number = next
	}
	return number
}

// merge gives an entity's links and values to another. Values that differ only in what is ignored do not disagree.
func (j *joiner) merge(number, into uint32, ignore []join.Difference) {
	if j.merged == nil {
		j.merged = map[uint32]uint32{}
	}
	j.merged[number] = into
	if int(max(number, into)) < len(j.uses) {
		j.uses[into] += j.uses[number]
	}
	e, other := j.entities[number], j.entities[into]
	from, to := e.piece.group, other.piece.group
	for place, p := range from.properties {
		text := e.text(place)
		if text == "" {
			continue
		}
		own := to.property(p.name)
		if old := other.text(own); old == "" || join.Key(old, ignore) != join.Key(text, ignore) {
			j.set(into, own, e.piece.segments[place].Origin, text)
		}
		if p.dispute.has(number) {
			p.dispute.entities.Remove(number)
			to.properties[own].dispute.mark(into)
			if to.properties[own].dispute.example == "" {
				to.properties[own].dispute.example = p.dispute.example
			}
		}
	}
	if from != to && !slices.Contains(from.mergedInto, to) {
		from.mergedInto = append(from.mergedInto, to)
	}
}

// dropMerged takes the merged entities out of their pieces, and drops a type that has none left.
func (j *joiner) dropMerged() {
	if len(j.merged) == 0 {
		return
	}
	var emptied []*group
	for _, g := range j.entityGroups {
		members := j.membersOf(g)
		if !slices.ContainsFunc(members, func(number uint32) bool { return j.survivor(number) != number }) {
			continue
		}
		j.repack(g, members)
		j.passOnFeeds(g)
		if len(g.pieces) == 0 {
			emptied = append(emptied, g)
		}
	}
	isEmptied := func(g *group) bool { return slices.Contains(emptied, g) }
	j.entityGroups = slices.DeleteFunc(j.entityGroups, isEmptied)
	for _, g := range j.linkGroups {
		// The pairs that links do join are found as the graph is built.
		g.pairs = slices.DeleteFunc(g.pairs, func(ends pair) bool { return slices.ContainsFunc(ends[:], isEmptied) })
	}
}

func (j *joiner) repack(g *group, members []uint32) {
	g.pieces = nil
	var old, fresh *piece
	for _, number := range members {
		e := j.entities[number]
		if j.survivor(number) != number {
			continue
		}
		if e.piece != old {
			old, fresh = e.piece, &piece{group: g, layout: e.piece.layout, ids: &graph.Texts{}}
			g.pieces = append(g.pieces, fresh)
		}
		fresh.ids.Append(e.id())
		for place, segment := range old.segments {
			if text := e.text(place); text != "" {
				fresh.segment(place, segment.Origin, 0).Set(fresh.rows, text)
			}
		}
		j.entities[number] = entity{piece: fresh, row: uint32(fresh.rows), line: e.line}
		fresh.rows++
	}
}

// passOnFeeds makes the columns that described a type describe those that it was merged into as well.
func (j *joiner) passOnFeeds(g *group) {
	for _, links := range j.linkGroups {
		for _, f := range links.feeds {
			for _, into := range g.mergedInto {
				if f.of == g {
					links.feeds = append(links.feeds, feed{f.own, into, f.property, f.atTarget, f.rows})
				}
			}
		}
	}
}
