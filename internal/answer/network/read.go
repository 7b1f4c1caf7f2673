package network

import (
	"context"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/pattern"
)

// Limit is how many links, and how many entities, are enough for a picture.
const Limit = 60_000

// described is how many entities are asked for in one call.
const described = 2000

// Read reads the union of an answer: its first links up to a limit, with their ends, and its first entities up to the
// same limit. A limit of 0 reads all.
func Read(ctx context.Context, answer engine.Answer, limit int64) (*Network, error) {
	n := newNetwork(answer)
	if len(n.Tags) == 0 {
		return n, nil
	}
	tagged := map[engine.Ref]bool{}
	view := engine.View{Listing: engine.Entities, Whole: true}
	unread, err := each(ctx, answer, view, limit, func(row *engine.Row) {
		n.Entities = append(n.Entities, Entity{Entity: row.Entities[0], Tags: row.Tags[0]})
		tagged[row.Entities[0].Ref] = true
	})
	if err != nil {
		return nil, err
	}
	n.Unread.Entities = unread
	ends, err := n.readLinks(ctx, answer, limit, tagged)
	if err != nil {
		return nil, err
	}
	return n, n.describe(ctx, answer.Source(), ends)
}

func newNetwork(answer engine.Answer) *Network {
	return &Network{Schema: answer.Source().Catalog().Schema, Pattern: answer.Pattern(), Tags: answer.Reported().Tags}
}

// readLinks returns the ends that are not yet known: the steps of paths, and entities beyond the limit.
func (n *Network) readLinks(
	ctx context.Context, answer engine.Answer, limit int64, known map[engine.Ref]bool,
) (ends []Entity, err error) {
	if len(answer.Reported().Links) == 0 {
		return nil, nil
	}
	// Only Links tells the tags of the ends, but it would list every path.
	view := engine.View{Listing: engine.Relationships, Whole: true}
	if n.Unread.Entities > 0 && len(PathElements(answer)) == 0 {
		view.Listing = engine.Links
	}
	n.Unread.Links, err = each(ctx, answer, view, limit, func(row *engine.Row) {
		n.Links = append(n.Links, Link{Link: *row.Links[0][0][0]})
		for i, end := range row.Entities {
			if known[end.Ref] {
				continue
			}
			known[end.Ref], ends = true, append(ends, Entity{Entity: end})
			if view.Listing == engine.Links {
				ends[len(ends)-1].Tags = row.Tags[i]
				n.Unread.Entities--
			}
		}
	})
	return ends, err
}

// describe completes the network with some entities whose properties are still to be read.
func (n *Network) describe(ctx context.Context, source engine.Source, entities []Entity) error {
	for batch := range slices.Chunk(entities, described) {
		refs := make([]engine.Ref, len(batch))
		for i, e := range batch {
			refs[i] = e.Ref
		}
		found, err := source.Describe(ctx, refs)
		if err != nil {
			return err
		}
		for i, e := range found {
			if e.ID != "" {
				batch[i].Entity = e
			}
		}
	}
	n.Entities = append(n.Entities, entities...)
	n.settle()
	return nil
}

// each visits the first rows of a view, and returns how many more it has.
func each(
	ctx context.Context, answer engine.Answer, view engine.View, limit int64, visit func(*engine.Row),
) (unread int64, _ error) {
	more, err := sheet.Each(ctx, answer, view, limit, func(row *engine.Row) error {
		visit(row)
		return nil
	})
	if err != nil || !more {
		return 0, err
	}
	table, err := answer.Rows(ctx, view)
	if err != nil {
		return 0, err
	}
	defer table.Release()
	all, err := table.Count(ctx)
	return all - limit, err
}

// PathElements lists the paths that an answer reports.
func PathElements(answer engine.Answer) []pattern.ID {
	report := check.Of(answer.Pattern())
	return slices.DeleteFunc(slices.Clone(answer.Reported().Links), func(link pattern.ID) bool {
		return report.Elements[link].Element.Kind != ast.Path
	})
}

// Path is one match of a path element.
type Path struct {
	Start engine.Entity
	Steps []*engine.Link // from left to right, with their properties
}

// ReadPaths reads an answer's distinct paths, up to a limit for each path element, and says how many more it has.
func ReadPaths(ctx context.Context, answer engine.Answer, limit int64) (paths []Path, unread int64, _ error) {
	for _, element := range PathElements(answer) {
		view := engine.View{Listing: engine.Links, Whole: true, Filter: engine.Filter{Element: element}}
		more, err := each(ctx, answer, view, limit, func(row *engine.Row) {
			paths = append(paths, Path{row.Entities[0], row.Links[0][0]})
		})
		if err != nil {
			return nil, 0, err
		}
		unread += more
	}
	return paths, unread, nil
}
