package stage

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"striate/internal/load/infer"
	"striate/internal/load/join"
	"striate/internal/load/layout"
	"striate/internal/store/graph"
	"striate/internal/text/nearmatch"
	"striate/internal/unionfind"
)

// theIDs stands for the ids where the place of a property goes.
const theIDs = -1

// column is what a join reads of a type of entity.
type column struct {
	join.Column
	group *group
	place int
}

func (j *joiner) column(g *group, place int) column {
	c := column{group: g, place: place}
	c.Type, c.Unlisted, c.Part = g.name, !g.listed, j.partOf(g)
	c.Rows = func(uint32) int { return 1 }
	if place != theIDs {
		c.Property, c.Names = g.properties[place].name, place == g.namePlace()
	} else if !g.listed {
		c.Rows = j.rowsNaming
	}
	decide := sync.OnceValue(func() *infer.Decision {
		// A type that is in doubt is asked about when the graph is built. Only lists matter here.
		decision, _ := infer.Decide(c.Property, g.segments(place))
		return decision
	})
	c.Values = func(yield func(uint32, string) bool) {
		for _, number := range j.membersOf(g) {
			if _, gone := j.merged[number]; gone {
				continue
			}
			texts := []string{j.entities[number].id()}
			if place != theIDs {
				texts = itemsOf(decide, j.entities[number].text(place))
			}
			for _, text := range texts {
				if !yield(number, text) {
					return
				}
			}
		}
	}
	return c
}

func itemsOf(decide func() *infer.Decision, text string) []string {
	switch {
	case text == "":
		return nil
	case !strings.ContainsAny(text, ";|[") || decide() == nil || decide().Type == nil:
		return []string{text}
	}
	return decide().Items(text)
}

// namePlace returns the property that is likeliest to hold the entities' own names, or -1.
func (g *group) namePlace() int {
	own := layout.Singular(layout.Plain(g.name))
	for _, name := range []string{"name", "fullname", own + "name", "legalname", "label", "title", "caption", own} {
		if i := slices.IndexFunc(g.properties, func(p *property) bool { return layout.Plain(p.name) == name }); i >= 0 {
			return i
		}
	}
	return -1
}

func (j *joiner) columns() (all []column) {
	for _, g := range j.entityGroups {
		for place := theIDs; place < len(g.properties); place++ {
			if place == theIDs || len(g.segments(place)) > 0 {
				all = append(all, j.column(g, place))
			}
		}
	}
	return all
}

// find reads Type or Type.property. Type.id is the ids too, unless a property has that name.
func (j *joiner) find(name string) (column, error) {
	for _, g := range j.entityGroups {
		property, ofType := strings.CutPrefix(name, g.name+".")
		if place, known := g.places[property]; ofType && known {
			return j.column(g, place), nil
		}
		if name == g.name || ofType && property == "id" {
			return j.column(g, theIDs), nil
		}
	}
	var names []string
	for _, c := range j.columns() {
		names = append(names, c.Name())
	}
	return column{}, fmt.Errorf("the data has no %q%s", name, nearmatch.Hint(name, names))
}

// membersOf returns the entities of a type, with those that have been merged into others.
func (j *joiner) membersOf(g *group) []uint32 {
	for ; j.sorted < len(j.entities); j.sorted++ {
		own := j.entities[j.sorted].piece.group
		j.members[own] = append(j.members[own], uint32(j.sorted))
	}
	return j.members[g]
}

// rowsNaming counts the links that were read with an entity at an end.
func (j *joiner) rowsNaming(entity uint32) int {
	if j.uses == nil {
		j.uses = make([]uint32, len(j.entities))
		j.eachReadLink(func(from, to graph.Ref) {
			if from != graph.NullRef {
				j.uses[from]++
			}
			if to != graph.NullRef && to != from {
				j.uses[to]++
			}
		})
	}
	if int(entity) >= len(j.uses) {
		return 1
	}
	return max(int(j.uses[entity]), 1)
}

func (j *joiner) eachReadLink(visit func(from, to graph.Ref)) {
	for _, p := range j.readLinks {
		for i, from := range p.from {
			visit(from, p.to[i])
		}
	}
}

// partOf gives one number to all the types that the links which were read connect.
func (j *joiner) partOf(g *group) int {
	i := slices.Index(j.entityGroups, g)
	if i < 0 || i >= len(j.parts) { // a join makes it
		return i
	}
	return int(j.parts.Find(uint32(i)))
}

// findParts looks at the pairs of types that tables declare, and at as many links as it needs to.
func (j *joiner) findParts() {
	j.parts = unionfind.New(len(j.entityGroups))
	places := map[*group]uint32{}
	for i, g := range j.entityGroups {
		places[g] = uint32(i)
	}
	apart := len(j.entityGroups) - 1
	unite := func(a, b *group) {
		if a != nil && b != nil && j.parts.Find(places[a]) != j.parts.Find(places[b]) {
			j.parts.Unite(places[a], places[b])
			apart--
		}
	}
	for _, g := range j.linkGroups {
		for _, ends := range g.pairs {
			unite(ends[0], ends[1])
		}
	}
	for _, p := range j.readLinks {
		var last pair
		for i := 0; i < p.rows && apart > 0 && len(p.group.pairs) == 0; i++ {
			if p.from[i] == graph.NullRef || p.to[i] == graph.NullRef {
				continue
			}
			if ends := (pair{j.entities[p.from[i]].piece.group, j.entities[p.to[i]].piece.group}); ends != last {
				unite(ends[0], ends[1])
				last = ends
			}
		}
	}
}
