package explore

import (
	"context"
	"errors"
	"fmt"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/pattern"
	"striate/schema"
)

// mostPaths is how many of the shortest paths between two entities are added.
const mostPaths = 20

// Connect adds the shortest paths of the whole graph between two entities, along any links in either direction.
// What was hidden on them comes back.
func (s *State) Connect(
	ctx context.Context, source engine.Source, options engine.Options, a, b engine.Entity,
) (*State, error) {
	if a.Type == schema.NullEntity || b.Type == schema.NullEntity {
		return nil, errors.New("a path cannot start or end at an unknown party")
	}
	checked := pattern.Check(between(a.Ref, b.Ref), source.Catalog().Schema)
	if err := checked.Err(); err != nil {
		return nil, err
	}
	answer, err := source.Match(ctx, checked, options)
	if err != nil {
		return nil, err
	}
	var links []engine.Link
	paths, view := 0, engine.View{Listing: engine.Links, Whole: true}
	more, err := sheet.Each(ctx, answer, view, mostPaths, func(row *engine.Row) error {
		paths++
		for _, link := range row.Links[0][0] {
			links = append(links, *link)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if paths == 0 {
		return nil, fmt.Errorf("no path of any length joins %s and %s", s.Network.Name(a), s.Network.Name(b))
	}
	passed := endsOf(links)
	next := s.next(pathWords(paths, len(links)/paths, more), passed...)
	next.reveal(passed)
	return next, next.add(ctx, source, passed, links)
}

func pathWords(paths, length int, more bool) string {
	which := "the " + words.Count(paths, "shortest path")
	if more {
		which = fmt.Sprintf("only the first %d of the shortest paths", paths)
	} else if paths == 1 {
		which = "the shortest path"
	}
	return fmt.Sprintf("drew %s: %s of any type, either way", which, words.Count(length, "link"))
}

func between(a, b engine.Ref) pattern.Pattern {
	concrete := func(id ast.ID, tag string, ref engine.Ref, next ...ast.ID) ast.Element {
		of := &ast.TypeRef{Number: ref.Type}
		return ast.Element{ID: id, Kind: ast.Concrete, Tag: tag, Type: of, EntityID: ref.ID, Next: next}
	}
	return pattern.Pattern(ast.Seal(&ast.Pattern{Elements: []ast.Element{
		{Kind: ast.Start, Next: []ast.ID{1}},
		concrete(1, "A", a, 2),
		{ID: 2, Kind: ast.Path, Shortest: true, Next: []ast.ID{3}},
		concrete(3, "B", b),
	}}))
}
