package engine

import (
	"context"
	"errors"
	"maps"
	"slices"

	"striate/engine/internal/trinosql"
	"striate/schema"
)

// details is what has been looked up of the entities and relationships in some rows.
type details struct {
	keyType         *schema.Type
	entities, links map[trinosql.Handle]*trinosql.Details // nil where one is wanted
	tags            map[trinosql.Handle][]string
}

var errChanged = errors.New("the tables changed while they were read, or a link's end is missing from its table")

// lookUp takes one query for most rows, and a second for the ends of links that the rows do not hold.
func (a *clusterAnswer) lookUp(
	ctx context.Context, rows []trinosql.Row, entityValues, linkValues bool,
) (*details, error) {
	d := &details{keyType: a.source.tables.KeyType}
	d.entities, d.links = map[trinosql.Handle]*trinosql.Details{}, map[trinosql.Handle]*trinosql.Details{}
	for _, row := range rows {
		want(d.entities, row.Entities...)
		want(d.links, slices.Concat(slices.Concat(row.Links...)...)...)
		for _, o := range row.Per {
			want(d.entities, o.Entity)
			want(d.links, o.Link)
		}
	}
	for range 2 {
		if err := d.fill(ctx, a, entityValues, linkValues); err != nil {
			return nil, err
		}
		for _, link := range d.links {
			want(d.entities, link.From, link.To)
		}
	}
	a.source.remember(func(yield func(Entity) bool) {
		for h := range d.entities {
			if !yield(d.named(h)) {
				return
			}
		}
	})
	return d, nil
}

func want(known map[trinosql.Handle]*trinosql.Details, handles ...trinosql.Handle) {
	for _, h := range handles {
		if h.Bound && known[h] == nil {
			known[h] = nil
		}
	}
}

func missing(known map[trinosql.Handle]*trinosql.Details) []trinosql.Handle {
	all := slices.SortedFunc(maps.Keys(known), trinosql.Handle.Compare)
	return slices.DeleteFunc(all, func(h trinosql.Handle) bool { return known[h] != nil })
}

// fitting cuts off as many handles as one query can name. A link's key is repeated for each table of its type.
func fitting(handles []trinosql.Handle, tablesOf func(typeNumber int) int) (first, rest []trinosql.Handle) {
	const room, number = 400_000, 22
	length := 0
	for i, h := range handles {
		if length += (number + 2*len(h.Text)) * tablesOf(h.Type); length > room && i > 0 {
			return handles[:i], handles[i:]
		}
	}
	return handles, nil
}

func (d *details) fill(ctx context.Context, a *clusterAnswer, entityValues, linkValues bool) error {
	kinds := map[int]int{}
	for _, links := range a.source.tables.Links {
		kinds[links.Type]++
	}
	for entities, links := missing(d.entities), missing(d.links); len(entities)+len(links) > 0; {
		e, l := trinosql.Wanted{Properties: entityValues}, trinosql.Wanted{Properties: linkValues}
		e.Handles, entities = fitting(entities, func(int) int { return 1 })
		l.Handles, links = fitting(links, func(t int) int { return kinds[t] })
		found, err := fetch[trinosql.Details](ctx, a)(a.lowering.LookUp(e, l), nil)
		if err != nil {
			return err
		}
		for i, f := range found {
			if f.IsLink {
				d.links[f.Handle] = &found[i]
			} else {
				d.entities[f.Handle] = &found[i]
			}
		}
	}
	if len(missing(d.entities))+len(missing(d.links)) > 0 {
		return errChanged
	}
	return nil
}

// named gives the zero Entity for no handle.
func (d *details) named(h trinosql.Handle) Entity {
	if !h.Bound {
		return Entity{}
	}
	return Entity{Ref: Ref{h.Type, d.entities[h].ID}, Name: d.entities[h].Name}
}

func (d *details) entity(h trinosql.Handle) Entity {
	e := d.named(h)
	if h.Bound {
		e.Properties, e.Origin = d.entities[h].Properties, d.entities[h].Origin
	}
	return e
}

func (d *details) link(h trinosql.Handle) *Link {
	l := d.links[h]
	return &Link{
		Type: h.Type, ID: l.ID, Key: linkKey(h.Key(d.keyType)), From: d.named(l.From), To: d.named(l.To),
		Properties: l.Properties, Origin: l.Origin,
	}
}

// path follows some relationships from an entity, if one is given, and returns where they end.
func (d *details) path(at trinosql.Handle, steps []trinosql.Handle) (path []*Link, end trinosql.Handle) {
	for _, h := range steps {
		link := d.link(h)
		link.Backward = at.Bound && d.links[h].From != at
		at, path = d.links[h].To, append(path, link)
		if link.Backward {
			at = d.links[h].From
		}
	}
	return path, at
}

func (d *details) owners(per []trinosql.Owner) (owners []Owner) {
	for _, o := range per {
		owner := Owner{Label: o.Label, Entity: d.named(o.Entity), Type: o.Type, Value: o.Value}
		if o.Link.Bound {
			owner.Link = d.link(o.Link)
		}
		owners = append(owners, owner)
	}
	return owners
}
