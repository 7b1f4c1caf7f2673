package engine

import (
	"cmp"
	"context"
	"slices"

	"striate/engine/internal/trinosql"
	"striate/schema"
)

// Any query takes a cluster a good part of a second. So where the work and the answer are both small, one query gives
// the whole union, which otherwise takes one for each listing and each value.
const (
	smallWork  = 500_000
	smallFacts = 10_000
)

// smallUnion is the plain listings of entities and of relationships, and the calculated values.
type smallUnion struct {
	matches         bool
	entities, links []trinosql.Row
	values          [][]trinosql.Row
	known           once[*details]
}

// smallUnion returns nil if the union is not small.
func (a *clusterAnswer) smallUnion(ctx context.Context) (*smallUnion, error) {
	return a.small.get(ctx, func() (*smallUnion, error) {
		q, err := a.sql(ctx).Union(smallFacts + 1)
		if err == nil && q.Work > smallWork {
			return nil, nil
		}
		facts, err := fetch[trinosql.Fact](ctx, a)(q, err)
		if err != nil || len(facts) > smallFacts {
			return nil, err
		}
		return unionOf(a.Reported(), facts), nil
	})
}

// unionOf puts the facts in the order that the cluster lists them in.
func unionOf(reported Reported, facts []trinosql.Fact) *smallUnion {
	slices.SortFunc(facts, func(a, b trinosql.Fact) int {
		return cmp.Or(a.Slot-b.Slot, a.Thing.Compare(b.Thing), slices.CompareFunc(a.Per, b.Per, compareOwners),
			slices.CompareFunc(slices.Concat(a.Values...), slices.Concat(b.Values...), schema.Compare))
	})
	u := &smallUnion{matches: len(facts) > 0, values: make([][]trinosql.Row, len(reported.Values))}
	entities, links := map[trinosql.Handle]int{}, map[trinosql.Handle]int{}
	type handle = trinosql.Handle
	add := func(rows *[]trinosql.Row, places map[handle]int, thing handle, slot int, row trinosql.Row) {
		if _, listed := places[thing]; !listed {
			places[thing], *rows = len(*rows), append(*rows, row)
		}
		own := &(*rows)[places[thing]]
		own.Slots = append(own.Slots, slot)
	}
	for _, f := range facts {
		link := f.Slot - len(reported.Tags)
		switch value, thing := link-len(reported.Links), []trinosql.Handle{f.Thing}; {
		case link < 0:
			add(&u.entities, entities, f.Thing, f.Slot, trinosql.Row{Entities: thing})
		case value < 0:
			add(&u.links, links, f.Thing, link, trinosql.Row{Links: [][][]trinosql.Handle{{thing}}})
		case value < len(u.values):
			u.values[value] = append(u.values[value], f.Row)
		}
	}
	return u
}

func compareOwners(a, b trinosql.Owner) int {
	return cmp.Or(a.Entity.Compare(b.Entity), a.Link.Compare(b.Link), schema.Compare(a.Value, b.Value))
}

func (u *smallUnion) details(ctx context.Context, a *clusterAnswer) (*details, error) {
	return u.known.get(ctx, func() (*details, error) {
		return a.lookUp(ctx, slices.Concat(u.entities, u.links, slices.Concat(u.values...)), true, true)
	})
}
