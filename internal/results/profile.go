package results

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/valuetext"
	"striate/internal/store/graph"
	"striate/schema"
)

// Profile is all that a graph holds on one entity, whatever the pattern. Its texts are unescaped.
type Profile struct {
	Entity     graph.Entity
	Name, Type string
	Facts      []Fact // its id, then each property
	Neighbours []*Neighbours
}

// Fact is a property and its value.
type Fact struct {
	Name string
	Text string // as people read it, with its units
	Data string // in full precision
	Null bool
}

// Neighbours is an entity's relationships of one type and direction to entities of one type. It has no cap.
type Neighbours struct {
	Link  *schema.RelationshipType
	Dir   ast.Direction
	Other *schema.EntityType
	Count int
	runs  []adjacent
}

// adjacent is a stretch of one of the graph's adjacency lists.
type adjacent struct {
	table  *graph.Table
	list   *graph.Adjacency
	lo, hi int
}

// ProfileOf describes an entity. Its cost does not grow with the number of neighbours.
func ProfileOf(g *graph.Graph, e graph.Entity) *Profile {
	id := g.EntityID(e)
	p := &Profile{Entity: e, Name: EntityName(g, e), Type: g.Schema.Entity(g.EntityType(e)).Label()}
	p.Facts = append([]Fact{{Name: "id", Text: id, Data: id}}, factsOf(entitiesOf(g), e)...)
	for _, table := range g.Tables {
		link := g.Schema.Relationship(table.Type)
		out, in := adjacentTo(e, table, &table.Out), adjacentTo(e, table, &table.In)
		if link.Directional {
			p.add(link, ast.Out, g.Schema.Entity(table.ToType), out)
			p.add(link, ast.In, g.Schema.Entity(table.FromType), in)
			continue
		}
		p.add(link, ast.Either, g.Schema.Entity(table.ToType), out)
		for _, run := range in.without(e) { // a loop is in both lists
			p.add(link, ast.Either, g.Schema.Entity(table.FromType), run)
		}
	}
	return p
}

// RelFacts lists a relationship's properties.
func RelFacts(g *graph.Graph, r graph.Rel) []Fact { return factsOf(relsOf(g), r) }

func factsOf(of things, thing uint32) (facts []Fact) {
	of.eachProperty(thing, func(p schema.Property, v schema.Value) {
		fact := Fact{Name: p.Label(), Text: ShowValue(p.Type, v), Data: valuetext.Spell(p.Type, v), Null: v.IsNull()}
		if p.Units != "" && !fact.Null {
			fact.Text += " " + p.Units
		}
		facts = append(facts, fact)
	})
	return facts
}

func adjacentTo(e graph.Entity, table *graph.Table, list *graph.Adjacency) adjacent {
	lo, hi := list.Run(e)
	return adjacent{table, list, int(lo), int(hi)}
}

func (a adjacent) without(e graph.Entity) [2]adjacent {
	first, _ := slices.BinarySearch(a.list.Neighbours[a.lo:a.hi], e)
	end, _ := slices.BinarySearch(a.list.Neighbours[a.lo:a.hi], e+1)
	return [2]adjacent{{a.table, a.list, a.lo, a.lo + first}, {a.table, a.list, a.lo + end, a.hi}}
}

func (p *Profile) add(link *schema.RelationshipType, dir ast.Direction, other *schema.EntityType, run adjacent) {
	if run.lo == run.hi {
		return
	}
	i := slices.IndexFunc(p.Neighbours, func(n *Neighbours) bool { return n.Link == link && n.Dir == dir && n.Other == other })
	if i < 0 {
		i, p.Neighbours = len(p.Neighbours), append(p.Neighbours, &Neighbours{Link: link, Dir: dir, Other: other})
	}
	n := p.Neighbours[i]
	n.Count, n.runs = n.Count+run.hi-run.lo, append(n.runs, run)
}

// At returns one of the relationships, counting from 0, and the entity at its other end.
func (n *Neighbours) At(i int) (graph.Rel, graph.Entity) {
	runs := n.runs
	for i >= runs[0].hi-runs[0].lo {
		i, runs = i-(runs[0].hi-runs[0].lo), runs[1:]
	}
	run := runs[0]
	if i += run.lo; run.list.Rels == nil {
		return run.table.Rels.Lo + graph.Rel(i), run.list.Neighbours[i]
	}
	return run.list.Rels[i], run.list.Neighbours[i]
}
