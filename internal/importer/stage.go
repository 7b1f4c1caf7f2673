package importer

import (
	"slices"
	"strconv"

	"striate/internal/bitset"
	"striate/internal/graph"
	"striate/internal/importer/infer"
	"striate/internal/schema"
	"striate/internal/table"
)

// stage holds all that has been read, until the types of its properties can be decided.
type stage struct {
	entityGroups, linkGroups []*group
	spaces                   []*space
	entities                 []entity // by the number that links know them by
	adopted                  *schema.Schema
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

	listed  bool     // a table lists these entities, so a link cannot bring in another
	spaces  []*space // that hold its entities' ids
	linkIDs idSet
	joins   []join // pairs of types that headers or file names give

	entityType *schema.EntityType // from an adopted graph at first, and the group's own once it is built
	linkType   *schema.RelationshipType
}

// join is the types at the two ends of a link. Nil is the Null entity.
type join [2]*group

type property struct {
	name     string
	ifEmpty  *schema.Type // nil if the property is dropped when it has no value
	clashes  int          // values passed over because the entity already had another
	clash    string
	decision *infer.Decision
}

// piece is some rows of a group.
type piece struct {
	group    *group
	table    *table.Table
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

// space is a set of ids, each of one entity.
type space struct {
	name      string
	ids       graph.Index
	entities  []uint32 // beside ids
	scattered bool     // entities is not a run of numbers
	types     []string
}

// group finds or starts a type. Links that differ in direction are different types.
func (s *stage) group(name string, links, undirected bool) *group {
	groups := &s.entityGroups
	if links {
		groups = &s.linkGroups
	}
	if i := slices.IndexFunc(*groups, func(g *group) bool { return g.name == name && g.undirected == undirected }); i >= 0 {
		return (*groups)[i]
	}
	g := &group{name: name, links: links, undirected: undirected, places: map[string]int{}}
	*groups = append(*groups, g)
	return g
}

func (s *stage) findSpace(name string) *space {
	if i := slices.IndexFunc(s.spaces, func(sp *space) bool { return sp.name == name }); i >= 0 {
		return s.spaces[i]
	}
	return nil
}

func (s *stage) space(name string) *space {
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

func (g *group) use(sp *space) {
	if !slices.Contains(g.spaces, sp) {
		g.spaces, sp.types = append(g.spaces, sp), append(sp.types, g.name)
	}
}

// pieceRows bounds a piece of entities, so that the work on a large type can be shared out.
const pieceRows = 1 << 16

// enter returns the entity with an id in a space, which it adds to a group if it is new.
func (s *stage) enter(g *group, sp *space, id string, t *table.Table, line int) (number uint32, added bool) {
	n, added := sp.ids.Add(id)
	if !added {
		return sp.entities[n], false
	}
	number = uint32(len(s.entities))
	sp.scattered = sp.scattered || n > 0 && sp.entities[n-1]+1 != number
	sp.entities = append(sp.entities, number)
	if last := len(g.pieces) - 1; last < 0 || g.pieces[last].table != t || g.pieces[last].rows == pieceRows {
		g.pieces = append(g.pieces, &piece{group: g, table: t, ids: &graph.Texts{}})
	}
	if g.use(sp); len(g.spaces) > 1 && s.takenElsewhere(g, sp, id) {
		id = sp.name + ":" + id
	}
	p := g.pieces[len(g.pieces)-1]
	p.ids.Append(id)
	s.entities = append(s.entities, entity{piece: p, row: uint32(p.rows), line: uint32(line)})
	p.rows++
	return number, true
}

// takenElsewhere reports whether another entity of the type has the id, which separate spaces allow.
func (s *stage) takenElsewhere(g *group, own *space, id string) bool {
	return slices.ContainsFunc(g.spaces, func(sp *space) bool {
		n, found := sp.ids.Find(id)
		return sp != own && found && s.entities[sp.entities[n]].piece.group == g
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

// set gives an entity a value, unless an earlier row has.
func (e entity) set(place int, origin *infer.Origin, text string) {
	if text == "" {
		return
	}
	segment := e.piece.segment(place, origin, 0)
	old := segment.Text(int(e.row))
	switch p := e.piece.group.properties[place]; {
	case old == "" && (segment.Origin == origin || segment.Origin.Check(text) == nil):
		segment.Set(int(e.row), text)
	case old != text:
		if p.clashes++; p.clashes == 1 {
			p.clash = strconv.Quote(e.piece.ids.At(e.row)) + " keeps " + strconv.Quote(old) + ", not " + strconv.Quote(text)
		}
	}
}

// idSet finds repeats among links' ids. Those that are small numbers, as most are, take one bit each.
type idSet struct {
	numbers bitset.Set
	texts   graph.Index
}

func (s *idSet) add(id string) (added bool) {
	if len(id) > 8 || id[0] < '1' || id[0] > '9' {
		_, added = s.texts.Add(id)
		return added
	}
	n, err := strconv.Atoi(id)
	if err != nil {
		_, added = s.texts.Add(id)
		return added
	}
	if more := n/64 + 1 - len(s.numbers); more > 0 {
		s.numbers = append(s.numbers, make(bitset.Set, more)...)
	}
	added = !s.numbers.Has(uint32(n))
	s.numbers.Add(uint32(n))
	return added
}
