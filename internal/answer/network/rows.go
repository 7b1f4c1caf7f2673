package network

import (
	"context"
	"errors"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
)

// ErrTooLarge says that some rows hold more than [Limit] entities or links.
var ErrTooLarge = errors.New("its rows hold too many entities or links")

// ReadRows reads the entities and links in the first rows of a view, or in all of them if rows is 0.
func ReadRows(ctx context.Context, answer engine.Answer, view engine.View, rows int64) (*Network, error) {
	n := newNetwork(answer)
	type identity struct {
		linkType int
		key      uint64
	}
	var entities []Entity
	places, seen := map[engine.Ref]int{}, map[identity]bool{}
	add := func(e engine.Entity, tags ...string) {
		if _, known := places[e.Ref]; !known {
			places[e.Ref], entities = len(entities), append(entities, Entity{Entity: e})
		}
		held := &entities[places[e.Ref]]
		held.Tags = slices.DeleteFunc(slices.Clone(n.Tags), func(tag string) bool {
			return !slices.Contains(tags, tag) && !slices.Contains(held.Tags, tag)
		})
	}
	view.Whole = true
	_, err := sheet.Each(ctx, answer, view, rows, func(row *engine.Row) error {
		for i, e := range row.Entities {
			switch {
			case e.ID == "":
			case view.Listing == engine.Matches || view.Listing == engine.Assignments:
				add(e, n.Tags[i])
			case i < len(row.Tags):
				add(e, row.Tags[i]...)
			}
		}
		for _, link := range slices.Concat(slices.Concat(row.Links...)...) {
			if id := (identity{link.Type, link.Key}); !seen[id] {
				seen[id], n.Links = true, append(n.Links, Link{Link: *link})
				n.Links[len(n.Links)-1].Backward = false
				add(link.From)
				add(link.To)
			}
		}
		if max(len(entities), len(n.Links)) > Limit {
			return ErrTooLarge
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return n, n.describe(ctx, answer.Source(), entities)
}
