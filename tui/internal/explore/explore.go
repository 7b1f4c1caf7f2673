// Package explore holds an answer's network as a user changes it: with neighbours and paths added, and entities hidden.
package explore

import (
	"context"
	"maps"
	"slices"

	"striate/engine"
	"striate/internal/answer/network"
	"striate/internal/lang/words"
)

const (
	// AtOnce is the most links that one expansion adds. The next of that kind adds those after them.
	AtOnce = 500
	// fewNeighbours is the most that are drawn by name when they are added, and not left to fold.
	fewNeighbours = 12
)

// State is a network after some steps. It is never changed.
type State struct {
	Network *network.Network
	Answer  *network.Network // as it was read
	Keep    []engine.Ref     // those that were asked for by name, the latest first
	Did     string           // the last step, in words
	Before  *State           // nil before the first step

	entities []engine.Entity
	links    []engine.Link
	hidden   []engine.Ref
	expanded map[expansion]int64
}

type expansion struct {
	of   engine.Ref
	kind engine.Degree
}

// Start returns an answer's network before any step.
func Start(answer *network.Network) *State { return &State{Network: answer, Answer: answer} }

func (s *State) next(did string, keep ...engine.Ref) *State {
	next := *s
	next.Did, next.Before, next.Keep = did, s, slices.Concat(keep, s.Keep)
	return &next
}

// rebuild starts from the answer, so that what was hidden and comes back is still known to be part of it.
func (s *State) rebuild() *State {
	s.Network = s.Answer.With(s.entities, s.links).Without(s.hidden...)
	return s
}

func refsOf(entities []engine.Entity) []engine.Ref {
	refs := make([]engine.Ref, len(entities))
	for i, e := range entities {
		refs[i] = e.Ref
	}
	return refs
}

func (s *State) called(entities []engine.Entity) string {
	if len(entities) == 1 {
		return s.Network.Name(entities[0])
	}
	return words.Figure(len(entities)) + " entities"
}

// Hide takes entities out with their links.
func (s *State) Hide(entities []engine.Entity) *State {
	next := s.next("hid " + s.called(entities))
	next.hidden = slices.Concat(s.hidden, refsOf(entities))
	return next.rebuild()
}

// Name has entities drawn by name, which were folded, left out, hidden or not there at all.
func (s *State) Name(ctx context.Context, source engine.Source, entities []engine.Entity) (*State, error) {
	refs := refsOf(entities)
	next := s.next("drew "+s.called(entities), refs...)
	if !slices.ContainsFunc(refs, s.lacks) {
		return next, nil
	}
	next.reveal(refs)
	return next, next.add(ctx, source, refs, nil)
}

func (s *State) lacks(ref engine.Ref) bool { return s.Network.Index(ref) < 0 }

func (s *State) reveal(refs []engine.Ref) {
	isWanted := func(ref engine.Ref) bool { return slices.Contains(refs, ref) }
	s.hidden = slices.DeleteFunc(slices.Clone(s.hidden), isWanted)
}

// Expanded returns how many of an entity's links of a kind have been added.
func (s *State) Expanded(of engine.Ref, kind engine.Degree) int64 {
	return s.expanded[expansion{of, kind}]
}

// Held returns how many of an entity's links of a kind the network has.
func (s *State) Held(of engine.Ref, kind engine.Degree) (n int64) {
	eitherWay := !s.Network.Schema.Relationship(kind.Type).Directional
	for i := range s.Network.Links {
		link := &s.Network.Links[i]
		leaves := link.From.Ref == of && link.To.Type == kind.Other
		arrives := link.To.Ref == of && link.From.Type == kind.Other
		if link.Type == kind.Type && (leaves && !kind.In || arrives && (kind.In || eitherWay)) {
			n++
		}
	}
	return n
}

// Expand adds an entity's next links of some kinds, with the entities that they lead to. Those that are hidden stay so.
func (s *State) Expand(
	ctx context.Context, source engine.Source, of engine.Ref, kinds ...engine.Degree,
) (*State, error) {
	next := s.next("", of)
	next.expanded = map[expansion]int64{}
	maps.Copy(next.expanded, s.expanded)
	var links []engine.Link
	var left int64
	for _, kind := range kinds {
		read, err := source.Neighbours(ctx, of, kind, s.Expanded(of, kind), AtOnce)
		if err != nil {
			return nil, err
		}
		next.expanded[expansion{of, kind}] += int64(len(read))
		links, left = append(links, read...), left+kind.Count-next.Expanded(of, kind)
	}
	ends := endsOf(links)
	if len(ends) <= fewNeighbours+1 {
		next.Keep = slices.Concat(ends, next.Keep)
	}
	if err := next.add(ctx, source, ends, links); err != nil {
		return nil, err
	}
	next.Did = "added " + next.growth()
	if left > 0 {
		next.Did += ", and left " + words.Count(left, "more link") + " of this kind"
	}
	return next, nil
}

func endsOf(links []engine.Link) (ends []engine.Ref) {
	for i := range links {
		ends = append(ends, links[i].From.Ref, links[i].To.Ref)
	}
	slices.SortFunc(ends, network.CompareRefs)
	return slices.Compact(ends)
}

// add reads the properties of the entities that are new, which the timeline and the map may need.
func (s *State) add(ctx context.Context, source engine.Source, refs []engine.Ref, links []engine.Link) error {
	fresh := slices.DeleteFunc(slices.Clone(refs), func(ref engine.Ref) bool { return !s.lacks(ref) })
	described, err := source.Describe(ctx, fresh)
	if err != nil {
		return err
	}
	described = slices.DeleteFunc(slices.Clone(described), func(e engine.Entity) bool { return e.ID == "" })
	s.entities, s.links = slices.Concat(s.entities, described), slices.Concat(s.links, links)
	s.rebuild()
	return nil
}

// growth says what the last step has added.
func (s *State) growth() string {
	now, was := s.Network, s.Before.Network
	entities, links := len(now.Entities)-len(was.Entities), len(now.Links)-len(was.Links)
	if links == 0 {
		return "nothing, since those links were here already or lead to what is hidden"
	}
	return words.Count(entities, "entity") + " and " + words.Count(links, "link")
}

// Example returns some entities with the links among them. One entity alone comes with its neighbours in the network.
func (s *State) Example(selected []engine.Entity) (entities []engine.Entity, links []engine.Link) {
	isSelected := map[engine.Ref]bool{}
	for _, e := range selected {
		isSelected[e.Ref] = true
	}
	entities = slices.Clone(selected)
	for i := range s.Network.Links {
		link := s.Network.Links[i].Link
		switch from, to := isSelected[link.From.Ref], isSelected[link.To.Ref]; {
		case from && to:
			links = append(links, link)
		case len(selected) == 1 && (from || to):
			entities, links = append(entities, link.From, link.To), append(links, link)
		}
	}
	return entities, links
}
