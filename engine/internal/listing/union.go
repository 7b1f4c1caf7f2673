package listing

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"striate/engine/internal/matcher"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
)

// maxPathBytes bounds the memory for telling an answer's distinct paths apart.
const maxPathBytes = 256 << 20

// holders returns the names of the sets that hold a member.
func holders[Name string | ast.ID](names []Name, sets []bitset.Set, member uint32) (held []Name) {
	for i, set := range sets {
		if set.Has(member) {
			held = append(held, names[i])
		}
	}
	return held
}

// eachOnce makes one row for each member of any of the sets, listed under the first that holds it.
func eachOnce(sets []bitset.Set, row func(member uint32) *Row) (parts members) {
	for i, own := range sets {
		if i > 0 {
			own = slices.Clone(own)
		}
		for _, earlier := range sets[:i] {
			own.AndNot(earlier)
		}
		parts = append(parts, memberSet{own, row})
	}
	return parts
}

// Entities lists each reported entity once.
func Entities(ctx context.Context, result *matcher.Result) (Rows, error) {
	union, err := result.Union(ctx)
	if err != nil {
		return nil, err
	}
	var elements []ast.ID
	for _, tag := range result.Tags {
		elements = append(elements, outline.Entity(result.Report, tag).Element.ID)
	}
	return eachOnce(union.Entities, func(e graph.Entity) *Row {
		return &Row{
			Item:     matcher.Item{Entities: []graph.Entity{e}},
			Elements: holders(elements, union.Entities, e), Tags: [][]string{holders(result.Tags, union.Entities, e)},
		}
	}), nil
}

// linkRows makes the rows of relationships and paths.
type linkRows struct {
	*matcher.Result
	union *matcher.Union // nil if the rows have no Tags
}

// Links lists each reported relationship once. A path is one row if wholePaths is set, and else its relationships.
func Links(ctx context.Context, result *matcher.Result, wholePaths bool) (Rows, error) {
	l := linkRows{Result: result}
	if wholePaths {
		union, err := result.Union(ctx)
		if err != nil {
			return nil, err
		}
		l.union = union
	}
	var elements []ast.ID
	var sets []bitset.Set
	var paths members
	for i, link := range result.Links {
		if wholePaths && result.Report.Elements[link].Element.Kind == ast.Path {
			listed, err := l.distinctPaths(ctx, i)
			if err != nil {
				return nil, err
			}
			paths = append(paths, listed)
			continue
		}
		set, err := result.Rels(ctx, link)
		if err != nil {
			return nil, err
		}
		elements, sets = append(elements, link), append(sets, set)
	}
	rels := eachOnce(sets, func(r graph.Rel) *Row {
		from, to := result.Graph.Ends(r)
		if len(sets) == 1 {
			return l.row(from, to, []graph.Rel{r}, elements)
		}
		return l.row(from, to, []graph.Rel{r}, holders(elements, sets, r))
	})
	return append(rels, paths...), nil
}

func (l linkRows) row(from, to graph.Entity, rels []graph.Rel, elements []ast.ID) *Row {
	// One allocation holds the row and its slices, since an export may read millions.
	all := &struct {
		Row
		ends    [2]graph.Entity
		matches [1][]graph.Rel
		links   [1][][]graph.Rel
	}{ends: [2]graph.Entity{from, to}, matches: [1][]graph.Rel{rels}}
	all.links[0] = all.matches[:]
	all.Entities, all.Links, all.Elements = all.ends[:], all.links[:], elements
	if l.union != nil {
		all.Tags = [][]string{holders(l.Tags, l.union.Entities, from), holders(l.Tags, l.union.Entities, to)}
	}
	return &all.Row
}

// Cross follows a relationship from one of its ends to the other, and reports whether that is against its arrow.
func Cross(g *graph.Graph, from graph.Entity, r graph.Rel) (to graph.Entity, backward bool) {
	source, target := g.Ends(r)
	if source != from {
		return source, true
	}
	return target, false
}

// distinctPaths lists the paths that one link takes. Each is kept as the bytes of its left end and its relationships.
func (l linkRows) distinctPaths(ctx context.Context, link int) (memberSet, error) {
	const overhead = 16 // bytes of an Index for each string
	element := l.Links[link]
	left := slices.Index(l.Tags, l.Report.Elements[element].LeftTag)
	var index graph.Index
	var key []byte
	held := 0
	err := Each(ctx, Items(l.Result, matcher.AnswerEntities), func(row *Row) error {
		for _, path := range row.Links[link] {
			key = binary.LittleEndian.AppendUint32(key[:0], row.Entities[left])
			key, _ = binary.Append(key, binary.LittleEndian, path)
			if _, added := index.Add(string(key)); added {
				held += len(key) + overhead
			}
		}
		if held > maxPathBytes {
			const tooMany = "its paths take more than %d MiB to list; the matches show them all"
			reason := fmt.Sprintf(tooMany, maxPathBytes>>20)
			return &matcher.LimitError{Element: element, Reason: reason}
		}
		return nil
	})
	return numbered(index.Len(), func(i uint32) *Row {
		key := index.Texts().At(i)
		numbers := make([]uint32, len(key)/4)
		_, _ = binary.Decode([]byte(key), binary.LittleEndian, numbers) // the sizes agree
		from, to := numbers[0], numbers[0]
		for _, r := range numbers[1:] {
			to, _ = Cross(l.Graph, to, r)
		}
		row := l.row(from, to, numbers[1:], []ast.ID{element})
		row.IsPath = true
		return row
	}), err
}
