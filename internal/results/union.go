package results

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/store/bitset"
	"striate/internal/store/graph"
	"striate/schema"
)

// TagsKey is the key of the column that lists an entity's tags.
const TagsKey = "tags"

// maxPathBytes bounds the memory for telling an answer's distinct paths apart.
const maxPathBytes = 256 << 20

// byPlace makes one row for each member of any of the sets, listed under the first element that it matched.
func byPlace(places []ast.ID, sets []bitset.Set, row func(member uint32, places []ast.ID) *Row) members {
	var parts members
	for i, set := range sets {
		own := slices.Clone(set)
		for _, earlier := range sets[:i] {
			own.AndNot(earlier)
		}
		parts = append(parts, memberSet{own, func(member uint32) *Row {
			var matched []ast.ID
			for j, set := range sets {
				if set.Has(member) {
					matched = append(matched, places[j])
				}
			}
			return row(member, matched)
		}})
	}
	return parts
}

func placesColumn(key string, label func(ast.ID) string) *Column {
	return textColumn(key, key, func(row *Row) []schema.Value {
		labels := make([]string, len(row.Places))
		for i, place := range row.Places {
			labels[i] = label(place)
		}
		return oneText(strings.Join(labels, " "))
	})
}

func entitiesSheet(ctx context.Context, result *engine.Result) (*Sheet, error) {
	union, err := result.Union(ctx)
	if err != nil {
		return nil, err
	}
	g := result.Graph
	var places []ast.ID
	for _, tag := range result.Tags {
		places = append(places, placeOf(result.Report, tag).Element.ID)
	}
	entity := func(row *Row) graph.Entity { return row.Entity }
	name, id := entityColumns(g, "name", "name", entity)
	tags := placesColumn(TagsKey, func(id ast.ID) string { return result.Report.Elements[id].Element.Tag })
	var types []int // in the order of the rows, so that the first page has its properties near
	for i := range union.Entities {
		types = append(types, slices.DeleteFunc(entitiesOf(g).typesIn(union.Entities[i:i+1]), func(t int) bool { return slices.Contains(types, t) })...)
	}
	properties := entitiesOf(g).propertyColumns("entity", types, oneEntity(entity))
	for _, c := range properties {
		c.Optional = c.repeatsName
	}
	return &Sheet{
		Result:  result,
		Columns: append([]*Column{tags, name, entityTypeColumn(g, "type", entity), id}, properties...),
		source:  byPlace(places, union.Entities, func(e uint32, places []ast.ID) *Row { return &Row{Entity: e, Places: places} }),
	}, nil
}

// linksSheet lists a path as one row if wholePaths is set, and otherwise as its relationships.
func linksSheet(ctx context.Context, result *engine.Result, wholePaths bool) (*Sheet, error) {
	union, err := result.Union(ctx)
	if err != nil {
		return nil, err
	}
	var places []ast.ID
	var sets []bitset.Set
	var paths members
	for i, link := range result.Links {
		if wholePaths && result.Report.Elements[link].Element.Kind == ast.Path {
			listed, err := distinctPaths(ctx, result, i)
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
		places, sets = append(places, link), append(sets, set)
	}
	rels := byPlace(places, sets, func(r uint32, places []ast.ID) *Row {
		from, _ := result.Graph.Ends(r)
		return &Row{Entity: from, Rels: []graph.Rel{r}, Places: places}
	})
	return &Sheet{Result: result, Columns: relColumns(result, sets, len(paths) > 0), source: append(rels, paths...), union: union}, nil
}

func relColumns(result *engine.Result, sets []bitset.Set, hasPaths bool) []*Column {
	g := result.Graph
	from, fromID := entityColumns(g, "from", "from", func(row *Row) graph.Entity { return row.Entity })
	to, toID := entityColumns(g, "to", "to", func(row *Row) graph.Entity {
		_, end := walk(g, row.Entity, row.Rels)
		return end
	})
	fromID.Title, toID.Title = fromID.Key, toID.Key
	steps := textColumn("type", "type", func(row *Row) []schema.Value {
		if !row.isPath {
			return oneText(relTypeLabel(g, row.Rels[0]))
		}
		steps, _ := walk(g, row.Entity, row.Rels)
		return oneText(steps)
	})
	id := textColumn("id", "id", ofRels(func(row *Row) []graph.Rel { return row.Rels }, g.RelID))
	id.Optional, id.isID = true, true
	link := placesColumn("link", func(id ast.ID) string { return linkEnds(result.Report, result.Report.Elements[id]) })
	columns := []*Column{link, from, fromID, steps, to, toID, id}
	if hasPaths {
		steps.Title = "steps"
		columns = append(columns, &Column{Key: "length", Title: "length", Type: schema.IntType, read: func(row *Row) []schema.Value {
			return []schema.Value{schema.NewInt(int64(len(row.Rels)))}
		}})
	}
	return append(columns, relsOf(g).propertyColumns("relationship", relsOf(g).typesIn(sets), func(row *Row) []uint32 {
		if row.isPath {
			return nil
		}
		return row.Rels
	})...)
}

// distinctPaths lists the paths that one link takes. Each is kept as the bytes of its left end and its relationships.
func distinctPaths(ctx context.Context, result *engine.Result, link int) (memberSet, error) {
	const overhead = 16 // bytes of an Index for each string
	place := result.Links[link]
	left := slices.Index(result.Tags, result.Report.Elements[place].LeftTag)
	var index graph.Index
	var key []byte
	held := 0
	err := each(ctx, items{result, engine.AnswerEntities}, func(row *Row) error {
		for _, path := range row.Item.Links[link] {
			key, _ = binary.Append(binary.LittleEndian.AppendUint32(key[:0], row.Item.Entities[left]), binary.LittleEndian, path)
			if _, added := index.Add(string(key)); added {
				held += len(key) + overhead
			}
		}
		if held > maxPathBytes {
			return &engine.LimitError{Element: place, Reason: fmt.Sprintf("its paths take more than %d MiB to list; the matches show them all", maxPathBytes>>20)}
		}
		return nil
	})
	return numbered(index.Len(), func(i uint32) *Row {
		key := index.Texts().At(i)
		numbers := make([]uint32, len(key)/4)
		_, _ = binary.Decode([]byte(key), binary.LittleEndian, numbers) // the sizes agree
		return &Row{Entity: numbers[0], Rels: numbers[1:], isPath: true, Places: []ast.ID{place}}
	}), err
}
