package notes

import (
	"context"
	"maps"
	"slices"

	"striate/engine"
	"striate/internal/cases/identity"
)

const warnGone = "no longer in the graph"

// Traced is a noted thing, looked up in the graph.
type Traced struct {
	Thing
	Of      *Thing   // in the index
	Origins []string // where it or its parts were read
}

// Trace looks up every noted thing, and warns of the links and the parts of matches that are gone.
func (x *Index) Trace(ctx context.Context, source engine.Source) (all []Traced, _ error) {
	for _, thing := range x.All() {
		t := Traced{Thing: *thing, Of: thing}
		var entities []*identity.Entity
		var links []identity.Link
		switch {
		case t.Entity != nil:
			entities = append(entities, new(*t.Entity))
		case t.Link != nil:
			links = append(links, *t.Link)
		default:
			links = t.Match.Links
			for _, tag := range slices.Sorted(maps.Keys(t.Match.Entities)) {
				entities = append(entities, new(t.Match.Entities[tag]))
			}
		}
		found, err := identity.Follow(ctx, source, entities)
		if err != nil {
			return nil, err
		}
		for i, e := range found {
			t.note(e.ID != "" || entities[i].ID == "", e.Origin)
		}
		for _, link := range links {
			if err := t.traceLink(ctx, source, link); err != nil {
				return nil, err
			}
		}
		all = append(all, t)
	}
	return all, nil
}

func (t *Traced) traceLink(ctx context.Context, source engine.Source, link identity.Link) error {
	s := source.Catalog().Schema
	between, err := identity.LinksBetween(ctx, source, link.From.Ref(s), link.To.Ref(s))
	between = slices.DeleteFunc(between, func(l engine.Link) bool { return !identity.OfLink(s, &l).Is(link) })
	if len(between) == 0 {
		t.note(false, "")
	}
	for _, l := range between {
		t.note(true, l.Origin)
	}
	return err
}

func (t *Traced) note(there bool, origin string) {
	switch {
	case !there && t.Match != nil:
		t.Warning = "a part of it is " + warnGone
	case !there:
		t.Warning = warnGone
	case origin != "":
		t.Origins = append(t.Origins, origin)
	}
}
