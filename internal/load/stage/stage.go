// Package stage reads laid-out tables, decides the types of their properties, and builds the graph.
package stage

import (
	"context"
	"slices"

	"striate/internal/load/derive"
	"striate/internal/load/infer"
	"striate/internal/load/layout"
	"striate/internal/load/ledger"
	"striate/internal/load/mapping"
	"striate/internal/load/table"
	"striate/internal/store/graph"
	"striate/schema"
)

// Stage holds all that has been read, until the types of its properties can be decided.
type Stage struct {
	mapping  *mapping.Mapping
	ledger   *ledger.Ledger
	progress func(*table.File)

	entityGroups, linkGroups []*group
	spaces                   []*space
	entities                 []entity // by the number that links know them by
	adopted                  *schema.Schema
	merged                   map[uint32]uint32 // the entity that another has become
}

// New starts an empty stage. Progress is told whenever more of a file has been read.
func New(m *mapping.Mapping, l *ledger.Ledger, progress func(*table.File)) *Stage {
	return &Stage{mapping: m, ledger: l, progress: progress}
}

// Read stages the rows of tables. Faulty rows go to the ledger.
func (s *Stage) Read(ctx context.Context, layouts []*layout.Layout) error {
	// Entities come first, so that a link's ends can be looked up as it is read.
	for _, links := range []bool{false, true} {
		for i, lay := range layouts {
			if lay == nil || lay.IsLinks() != links {
				continue
			}
			derived, err := derive.Columns(lay, s.ledger)
			if err != nil {
				return err
			}
			if err := s.read(ctx, derived); err != nil {
				return err
			}
			layouts[i] = nil // it may hold its rows in memory
		}
	}
	return nil
}

// group is the entities or links of one type.
type group struct {
	name       string
	links      bool
	undirected bool
	properties []*property
	places     map[string]int // of the properties, by name
	pieces     []*piece
	locations  []location

	listed     bool // a table lists these entities, so a link cannot bring in another
	mergedInto []*group
	spaces     []*space // that hold its entities' ids
	linkIDs    idSet
	idsFrom    *layout.Layout // the first that gave a link an id
	pairs      []pair         // of types that headers or file names give
	feeds      []feed         // of links
	oneParty   bool           // some of the links are one party's records

	entityType *schema.EntityType // from an adopted graph at first, and the group's own once it is built
	linkType   *schema.RelationshipType
}

// pair is the types at the two ends of a link. Nil is the Null entity.
type pair [2]*group

type property struct {
	name     string
	ifEmpty  *schema.Type // nil if the property is dropped when it has no value
	spare    bool         // it repeats a property of a link's end, and is needed only if rows disagree about that
	late     bool         // it is numbered last, since patterns that were saved without it hold the others' numbers
	decision *infer.Decision
	dispute  dispute
}

// piece is some rows of a group.
type piece struct {
	group    *group
	layout   *layout.Layout // that entities were read by
	origins  graph.Origins  // of links
	rows     int
	ids      *graph.Texts
	from, to []graph.Ref
	segments []*infer.Segment // beside the group's properties; may be short or hold nil
	first    graph.Ref        // set when the entities are handed to the builder
}

type entity struct {
	piece     *piece
	row, line uint32
}

// group finds or starts a type. Links that differ in direction are different types.
func (s *Stage) group(name string, links, undirected bool) *group {
	groups := &s.entityGroups
	if links {
		groups = &s.linkGroups
	}
	same := func(g *group) bool { return g.name == name && g.undirected == undirected }
	if i := slices.IndexFunc(*groups, same); i >= 0 {
		return (*groups)[i]
	}
	g := &group{name: name, links: links, undirected: undirected, places: map[string]int{}}
	*groups = append(*groups, g)
	return g
}

func (s *Stage) findSpace(name string) *space {
	if i := slices.IndexFunc(s.spaces, func(sp *space) bool { return sp.name == name }); i >= 0 {
		return s.spaces[i]
	}
	return nil
}

func (s *Stage) space(name string) *space {
	if s.findSpace(name) == nil {
		s.spaces = append(s.spaces, &space{name: name})
	}
	return s.findSpace(name)
}

// property returns the place of a property, which it adds if need be.
func (g *group) property(name string) int {
	if _, known := g.places[name]; !known {
		g.places[name] = len(g.properties)
		g.properties = append(g.properties, &property{name: name})
	}
	return g.places[name]
}

// named returns a property, which it adds if need be.
func (g *group) named(name string) *property {
	place := g.property(name)
	return g.properties[place]
}

func (g *group) use(sp *space) {
	if !slices.Contains(g.spaces, sp) {
		g.spaces, sp.types = append(g.spaces, sp), append(sp.types, g.name)
	}
}

// pieceRows bounds a piece of entities, so that the work on a large type can be shared out.
const pieceRows = 1 << 16

// enter returns the entity with an id in a space, which it adds to a group if it is new.
func (s *Stage) enter(g *group, sp *space, id string, lay *layout.Layout, line int) (number uint32, added bool) {
	number = sp.add(id, uint32(len(s.entities)))
	if int(number) < len(s.entities) {
		return number, false
	}
	if last := len(g.pieces) - 1; last < 0 || g.pieces[last].layout != lay || g.pieces[last].rows == pieceRows {
		g.pieces = append(g.pieces, &piece{group: g, layout: lay, ids: &graph.Texts{}})
	}
	g.use(sp)
	if len(g.spaces) > 1 && s.takenElsewhere(g, sp, id) {
		id = sp.name + ":" + id
	}
	p := g.pieces[len(g.pieces)-1]
	p.ids.Append(id)
	s.entities = append(s.entities, entity{piece: p, row: uint32(p.rows), line: uint32(line)})
	p.rows++
	return number, true
}

// takenElsewhere reports whether another entity of the type has the id, which separate spaces allow.
func (s *Stage) takenElsewhere(g *group, own *space, id string) bool {
	return slices.ContainsFunc(g.spaces, func(sp *space) bool {
		var found [1]uint32
		sp.findAll([]string{id}, found[:])
		return sp != own && found[0] != graph.NotFound && s.entities[found[0]].piece.group == g
	})
}

func (p *piece) segment(property int, origin *infer.Origin, rows int) *infer.Segment {
	if property >= len(p.segments) {
		p.segments = append(p.segments, make([]*infer.Segment, property+1-len(p.segments))...)
	}
	if p.segments[property] == nil {
		p.segments[property] = infer.NewSegment(origin, rows)
	}
	return p.segments[property]
}

func (e entity) id() string { return e.piece.ids.At(e.row) }

// text returns an entity's value of a property.
func (e entity) text(place int) string {
	if place >= len(e.piece.segments) || e.piece.segments[place] == nil {
		return ""
	}
	return e.piece.segments[place].Text(int(e.row))
}

// set gives an entity a value, and reports false if an earlier row has given it another.
func (s *Stage) set(number uint32, place int, origin *infer.Origin, text string) bool {
	if text == "" {
		return true
	}
	e := s.entities[number]
	segment := e.piece.segment(place, origin, 0)
	switch old := segment.Text(int(e.row)); {
	case old == "" && (segment.Origin == origin || segment.Origin.Check(text) == nil):
		segment.Set(int(e.row), text)
	case old != text:
		e.piece.group.properties[place].dispute.add(number, e.id(), old, text)
		return false
	}
	return true
}

// originOf says where a line of a table is.
func originOf(lay *layout.Layout, line int) graph.Origin {
	t := lay.Table
	switch {
	case lay.Origin != nil:
		return lay.Origin(line)
	case t.Rows:
		return graph.Origin{File: t.File.Name, Sheet: t.Sheet, Line: line, Rows: true}
	}
	return graph.Origin{File: t.File.Name, Line: line}
}
