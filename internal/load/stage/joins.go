package stage

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"striate/internal/load/join"
	"striate/internal/unionfind"
)

// Joined is what joining did, and what else it could do.
type Joined struct {
	Outcomes    []join.Outcome  // of the mapping's joins in their order, and then of those proposed
	Columns     []join.Column   // that a join can name; they have no values
	CallingCode join.Difference // of most phone numbers that have one
}

// joiner makes the joins of a mapping between the staged entities.
type joiner struct {
	*Stage
	readLinks []*piece
	members   map[*group][]uint32
	sorted    int      // the entities that are in members
	uses      []uint32 // by entity
	parts     unionfind.Sets
}

// step is a join with its columns.
type step struct {
	*join.Outcome
	from, to column
}

// Join makes the mapping's joins. With propose, it also counts those that are skipped and looks for others.
func (s *Stage) Join(propose bool) Joined {
	j := &joiner{Stage: s, members: map[*group][]uint32{}}
	for _, g := range s.linkGroups {
		j.readLinks = append(j.readLinks, g.pieces...)
	}
	if propose {
		j.findParts()
	}
	joined := Joined{Outcomes: make([]join.Outcome, len(s.mapping.Joins))}
	for i, given := range s.mapping.Joins {
		joined.Outcomes[i].Join = given
	}
	j.makeAll(joined.Outcomes, propose)
	if propose {
		var values []iter.Seq2[uint32, string]
		for _, c := range j.columns() {
			joined.Columns, values = append(joined.Columns, c.Column), append(values, c.Values)
		}
		joined.CallingCode = join.CallingCode(values...)
		proposed := join.Propose(joined.Columns, s.mapping.Joins, joined.CallingCode)
		joined.Outcomes = append(joined.Outcomes, proposed...)
		for i, c := range joined.Columns {
			for _, value := range c.Values {
				joined.Columns[i].Example = strings.Clone(value)
				break
			}
			joined.Columns[i].Values, joined.Columns[i].Rows = nil, nil // they would keep the stage alive
		}
	}
	j.dropMerged()
	return joined
}

// makeAll merges spellings first, then entities, and links last, so that each finds the entities that will stay.
func (j *joiner) makeAll(outcomes []join.Outcome, countSkipped bool) {
	var merges []step
	for i := range outcomes {
		if outcomes[i].Link != "" {
			continue
		}
		switch st, ok := j.stepFor(&outcomes[i], countSkipped); {
		case !ok:
		case st.from.group == st.to.group && st.to.place == theIDs:
			j.fold(st)
		default:
			merges = append(merges, st)
		}
	}
	for len(merges) > 0 {
		g := merges[0].from.group
		j.mergeType(slices.DeleteFunc(slices.Clone(merges), func(st step) bool { return st.from.group != g }))
		merges = slices.DeleteFunc(merges, func(st step) bool { return st.from.group == g })
	}
	for i := range outcomes {
		if outcomes[i].Link == "" {
			continue
		}
		if st, ok := j.stepFor(&outcomes[i], countSkipped); ok {
			j.link(st)
		}
	}
}

// stepFor reports false for a join that cannot be made, or is not to be.
func (j *joiner) stepFor(o *join.Outcome, countSkipped bool) (step, bool) {
	if o.Skip && !countSkipped {
		return step{}, false
	}
	st, err := j.resolve(o)
	switch {
	case err != nil:
		o.Problem = err.Error()
	case o.Skip:
		*o = join.Try(o.Join, st.from.Column, st.to.Column)
	default:
		o.Unmatched, o.Code = join.WouldMatch(o.Join, st.from.Column, st.to.Column)
	}
	return st, err == nil && !o.Skip
}

func (j *joiner) resolve(o *join.Outcome) (step, error) {
	from, err := j.find(o.From)
	if err != nil {
		return step{}, err
	}
	to, err := j.find(o.To)
	switch isNewType := err != nil && o.Link != "" && !strings.Contains(o.To, "."); {
	case isNewType && o.Skip:
		to = j.column(&group{name: o.To}, theIDs)
	case isNewType:
		to = j.column(j.group(o.To, false, false), theIDs)
	case err != nil:
		return step{}, err
	case o.Link == "" && !from.IsOpen():
		return step{}, errors.New(`it needs a "link", since only the ids of a type that no table lists can be merged`)
	case o.Link != "" && from.Name() == to.Name():
		return step{}, errors.New("it would link each entity to itself")
	}
	return step{o, from, to}, nil
}

// fold makes one entity of all the spellings of an id. The first spelling stays.
func (j *joiner) fold(st step) {
	index := join.NewIndex(st.Join, st.to.Column)
	for entity, id := range st.to.Values {
		found, spelling := index.Find(id)
		if found == entity {
			found = join.None
		}
		st.Count(id, st.to.Rows(entity), found, spelling)
		if found != join.None {
			j.merge(entity, found, st.Ignore)
			st.Merged++
		}
	}
}

// mergeType makes all the joins that merge the entities of one type. One that two of them match is left as it is.
func (j *joiner) mergeType(steps []step) {
	indexes := make([]*join.Index, len(steps))
	for i, st := range steps {
		indexes[i] = join.NewIndex(st.Join, st.to.Column)
	}
	found, spellings := make([]uint32, len(steps)), make([]string, len(steps))
	for entity, id := range steps[0].from.Values {
		match, by := join.None, 0
		for i := range steps {
			found[i], spellings[i] = indexes[i].Find(id)
			if found[i] < join.Several && j.survivor(found[i]) == entity {
				found[i] = join.None
			}
			switch {
			case found[i] == join.None || found[i] == match:
			case match == join.None:
				match, by = found[i], i
			default:
				match = join.Several
			}
		}
		for i, st := range steps {
			if found[i] != join.None {
				found[i] = match
			}
			st.Count(id, st.from.Rows(entity), found[i], spellings[i])
		}
		if match < join.Several {
			j.merge(entity, j.survivor(match), steps[by].Ignore)
		}
	}
}

// link gives each entity a link to the one that its value refers to.
func (j *joiner) link(st step) {
	st.Makes = st.to.IsOpen()
	if st.Makes && len(st.Ignore) > 0 {
		spellings := step{&join.Outcome{Join: st.Join}, st.to, st.to}
		j.fold(spellings)
		st.Merged = spellings.Merged
	}
	directed, chosen := j.mapping.Directed[st.Link]
	p := &piece{group: j.group(st.Link, true, chosen && !directed)}
	p.group.pairs = append(p.group.pairs, pair{st.from.group, st.to.group})
	index := join.NewIndex(st.Join, st.to.Column)
	first := 0 // of the links from the entity at hand
	for number, value := range st.from.Values {
		e := j.entities[number]
		found, spelling := index.Find(value)
		if found == number {
			found = join.None
		}
		st.Count(value, st.from.Rows(number), found, spelling)
		if found == join.None && st.Makes && join.Key(value, st.Ignore) != "" {
			found, _ = j.enter(st.to.group, j.space(madeSpace(st.to.group)), value, e.piece.layout, int(e.line))
			index.Add(found, value)
		}
		if p.rows > 0 && p.from[p.rows-1] != number {
			first = p.rows
		}
		if found < join.Several && !slices.Contains(p.to[first:], found) {
			p.from, p.to, p.rows = append(p.from, number), append(p.to, found), p.rows+1
			p.origins.Append(originOf(e.piece.layout, int(e.line)), 1)
		}
	}
	if p.rows > 0 {
		p.group.pieces = append(p.group.pieces, p)
	}
}
