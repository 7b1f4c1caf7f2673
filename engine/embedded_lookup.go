package engine

import (
	"slices"

	"striate/engine/internal/listing"
	"striate/engine/internal/matcher"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

// lookup turns rows of dense numbers into rows that may cross the seam, reading no more than a view needs.
// It is for one goroutine.
type lookup struct {
	source      *embedded
	onlyColumns bool // even entities that no column reads are left out
	entities    []entityLookup
	links       []linkLookup
	spare       struct {
		links   slab[Link]
		steps   slab[*Link]
		matches slab[[]*Link]
		places  slab[[][]*Link]
	}
}

// slab hands out many short slices from a few allocations.
type slab[T Link | *Link | []*Link | [][]*Link | schema.Value] []T

func (s *slab[T]) take(n int) []T {
	const size = 64
	if n > len(*s) {
		*s = make([]T, max(n, size))
	}
	taken := (*s)[:n:n]
	*s = (*s)[n:]
	return taken
}

// needs is what the columns read of the entities or the relationships at one place in the rows.
type needs struct {
	used, whole, name, origin bool
	properties                []Property

	// Rows mostly repeat the type of the row before, so its columns are kept.
	typeNumber int
	columns    []*graph.Column // beside the type's properties; nil where they are not needed
	spare      slab[schema.Value]
}

type entityLookup struct {
	needs
	last   graph.Entity // in the row before, which often has the same
	looked Entity
}

type linkLookup struct {
	needs
	left  int            // the entity in the row that a path starts from; negative if the link is no path
	steps map[step]*Link // paths share most of their steps
}

type step struct {
	rel      graph.Rel
	backward bool
}

func (a *embeddedAnswer) newLookup(view View) *lookup {
	const ends = 2
	r := a.result
	l := &lookup{source: a.source}
	all := needs{used: view.Whole, whole: view.Whole, name: view.Whole, origin: view.Whole}
	for range max(len(r.Tags), ends) {
		l.entities = append(l.entities, entityLookup{needs: all, last: graph.NoEntity})
	}
	for _, link := range r.Links {
		left := -1
		if facts := r.Report.Elements[link]; facts.Element.Kind == ast.Path {
			left = slices.Index(r.Tags, facts.LeftTag)
		}
		l.links = append(l.links, linkLookup{needs: all, left: left})
	}
	if view.Listing == Links || view.Listing == Relationships {
		l.links = []linkLookup{{needs: all, left: -1}}
		l.entities[0].needs, l.entities[1].needs = needs{}, needs{}
	}
	for _, c := range view.Columns {
		switch {
		case c.Owner != "" || c.Field == FieldValue || c.Field == FieldElements:
		case c.Link:
			l.links[c.Index].add(c)
		default:
			l.entities[c.Index].add(c)
		}
	}
	return l
}

func (n *needs) add(c Column) {
	n.used, n.properties = true, append(n.properties, c.Properties...)
	n.name = n.name || c.Field == FieldName
	n.origin = n.origin || c.Field == FieldOrigin
}

// read returns the needed properties of a row of a type.
func (n *needs) read(
	typeNumber int, all []schema.Property, column func(int, string) *graph.Column, row uint32,
) []schema.Value {
	if n.columns == nil || n.typeNumber != typeNumber {
		n.typeNumber, n.columns = typeNumber, make([]*graph.Column, len(all))
		for i, p := range all {
			isIt := func(wanted Property) bool {
				return wanted.Type == typeNumber && slices.Index(wanted.Path, p.Name) == 0
			}
			if n.whole || slices.ContainsFunc(n.properties, isIt) {
				n.columns[i] = column(typeNumber, p.Name)
			}
		}
	}
	values := n.spare.take(len(n.columns))
	for i, c := range n.columns {
		if c != nil {
			values[i] = c.Value(row)
		}
	}
	return values
}

// fill reuses the row's memory.
func (l *lookup) fill(row *Row, listed *listing.Row) {
	row.Entities = row.Entities[:0]
	for i, e := range listed.Entities {
		at := &l.entities[i]
		if e != at.last && (at.used || !l.onlyColumns) {
			at.last, at.looked = e, l.source.entity(e, &at.needs)
		}
		row.Entities = append(row.Entities, at.looked)
	}
	if slices.ContainsFunc(l.links, func(at linkLookup) bool { return at.used }) {
		row.Links = l.spare.places.take(len(listed.Links))
		for i := range listed.Links {
			row.Links[i] = l.matches(listed, i)
		}
	}
	row.Values, row.Elements, row.Tags, row.IsPath = listed.Values, listed.Elements, listed.Tags, listed.IsPath
	row.Per = l.owners(row.Per[:0], listed.Per)
}

func (l *lookup) matches(listed *listing.Row, link int) [][]*Link {
	at := &l.links[link]
	if !at.used {
		return nil
	}
	matches := l.spare.matches.take(len(listed.Links[link]))
	for i, rels := range listed.Links[link] {
		if listed.IsPath || at.left >= 0 {
			matches[i] = l.path(at, listed.Entities[max(at.left, 0)], rels)
		} else {
			matches[i] = l.spare.steps.take(1)
			matches[i][0] = l.link(at, rels[0])
		}
	}
	return matches
}

func (l *lookup) link(at *linkLookup, r graph.Rel) *Link {
	link := &l.spare.links.take(1)[0]
	*link = l.source.link(r, &at.needs, l.named)
	return link
}

func (l *lookup) path(at *linkLookup, from graph.Entity, rels []graph.Rel) []*Link {
	const mostSteps = 1 << 16
	if at.steps == nil || len(at.steps) > mostSteps {
		at.steps = map[step]*Link{}
	}
	path := l.spare.steps.take(len(rels))
	for i, r := range rels {
		s := step{rel: r}
		from, s.backward = listing.Cross(l.source.graph, from, r)
		path[i] = at.steps[s]
		if path[i] == nil {
			path[i] = l.link(at, r)
			path[i].Backward, at.steps[s] = s.backward, path[i]
		}
	}
	return path
}

// named does not look up again an entity that the row has, as the ends of most links are.
func (l *lookup) named(e graph.Entity) Entity {
	for i := range l.entities {
		if at := &l.entities[i]; at.last == e {
			return Entity{Ref: at.looked.Ref, Name: at.looked.Name}
		}
	}
	return l.source.named(e)
}

func (l *lookup) owners(out []Owner, per []matcher.Owner) []Owner {
	for _, o := range per {
		owner := Owner{Label: o.Label, Entity: l.source.named(o.Entity), Type: o.Type, Value: o.Value}
		if o.Rel != nil {
			owner.Link = new(l.source.link(*o.Rel, &needs{}, l.named))
		}
		out = append(out, owner)
	}
	return out
}

func everything() *needs { return &needs{whole: true, name: true, origin: true} }

// named gives the zero Entity for graph.NoEntity.
func (s *embedded) named(e graph.Entity) Entity {
	if e == graph.NoEntity {
		return Entity{}
	}
	return Entity{Ref: Ref{s.graph.EntityType(e), s.graph.EntityID(e)}, Name: s.graph.EntityName(e)}
}

func (s *embedded) entity(e graph.Entity, n *needs) Entity {
	g, entity := s.graph, s.named(e)
	if e == graph.NoEntity {
		return entity
	}
	if t := entity.Type; n.whole || n.properties != nil {
		entity.Properties = n.read(t, g.Schema.Entity(t).Properties, g.EntityColumn, e-g.Entities(t).Lo)
	}
	if n.origin {
		entity.Origin = originText(g.EntityOrigin(e))
	}
	return entity
}

func (s *embedded) link(r graph.Rel, n *needs, named func(graph.Entity) Entity) Link {
	g := s.graph
	link := Link{Type: g.RelType(r), ID: g.RelID(r), Key: uint64(r)}
	if n.name {
		from, to := g.Ends(r)
		link.From, link.To = named(from), named(to)
	}
	if t := link.Type; n.whole || n.properties != nil {
		link.Properties = n.read(t, g.Schema.Relationship(t).Properties, g.RelColumn, r-g.Rels(t).Lo)
	}
	if n.origin {
		link.Origin = originText(g.RelOrigin(r))
	}
	return link
}

func originText(origin graph.Origin, known bool) string {
	if !known {
		return ""
	}
	return origin.String()
}
