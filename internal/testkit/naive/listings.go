package naive

import (
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/answer/outline"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/internal/testkit/oracle"
	"striate/schema"
)

// list makes every row of a listing, whole.
func (a *answer) list(listing engine.Listing) []engine.Row {
	switch listing {
	case engine.Assignments:
		return a.itemRows(a.found.All)
	case engine.Entities:
		return a.entityRows()
	case engine.Links, engine.Relationships:
		return a.linkRows(listing == engine.Links)
	case engine.Totals:
		return a.totalRows()
	}
	return a.itemRows(a.found.Entities)
}

func (a *answer) itemRows(items []*oracle.Item) (rows []engine.Row) {
	for _, item := range items {
		var row engine.Row
		for _, tag := range a.reported.Tags {
			var entity engine.Entity
			if e, bound := item.Entities[tag]; bound {
				entity = a.entities[e]
			}
			row.Entities = append(row.Entities, entity)
		}
		for _, link := range a.reported.Links {
			var matches [][]*engine.Link
			for _, rels := range slices.SortedFunc(slices.Values(item.Links[link]), slices.Compare) {
				path, _ := a.walk(a.entities[item.Entities[a.report.Elements[link].LeftTag]], rels)
				matches = append(matches, path)
			}
			row.Links = append(row.Links, matches)
		}
		for _, tag := range a.reported.Values {
			row.Values = append(row.Values, slices.SortedFunc(slices.Values(item.Values[tag]), schema.Compare))
		}
		rows = append(rows, row)
	}
	return rows
}

// walk follows relationships from an entity, and returns where they end.
func (a *answer) walk(at engine.Entity, rels []graph.Rel) (path []*engine.Link, end engine.Entity) {
	for _, r := range rels {
		link := a.links[r]
		link.Backward = link.From.Ref != at.Ref
		at, path = link.To, append(path, &link)
		if link.Backward {
			at = link.From
		}
	}
	return path, at
}

func (a *answer) tagsOf(entity engine.Entity) (tags []string) {
	isIt := func(e graph.Entity) bool { return a.entities[e].Ref == entity.Ref }
	for _, tag := range a.reported.Tags {
		if slices.ContainsFunc(a.found.Tagged[tag], isIt) {
			tags = append(tags, tag)
		}
	}
	return tags
}

func (a *answer) entityRows() (rows []engine.Row) {
	for _, first := range a.reported.Tags {
		for _, e := range slices.Sorted(slices.Values(a.found.Tagged[first])) {
			row := engine.Row{Entities: a.entities[e : e+1], Tags: [][]string{a.tagsOf(a.entities[e])}}
			for _, tag := range row.Tags[0] {
				row.Elements = append(row.Elements, outline.Entity(a.report, tag).Element.ID)
			}
			if row.Tags[0][0] == first {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func (a *answer) linkRow(from engine.Entity, rels []graph.Rel, link ast.ID) engine.Row {
	path, to := a.walk(from, rels)
	return engine.Row{
		Entities: []engine.Entity{from, to}, Tags: [][]string{a.tagsOf(from), a.tagsOf(to)},
		Links: [][][]*engine.Link{{path}}, Elements: []ast.ID{link},
	}
}

func (a *answer) linkRows(wholePaths bool) []engine.Row {
	var rows, paths []engine.Row
	places := map[graph.Rel]int{}
	for _, link := range a.reported.Links {
		if wholePaths && a.report.Elements[link].Element.Kind == ast.Path {
			paths = append(paths, a.pathRows(link)...)
			continue
		}
		for _, r := range relsOf(a.found, link) {
			if i, listed := places[r]; listed {
				rows[i].Elements = append(rows[i].Elements, link)
			} else {
				places[r], rows = len(rows), append(rows, a.linkRow(a.links[r].From, []graph.Rel{r}, link))
			}
		}
	}
	return append(rows, paths...)
}

func (a *answer) pathRows(link ast.ID) (rows []engine.Row) {
	seen := map[string]bool{}
	for _, item := range a.found.Entities {
		left := item.Entities[a.report.Elements[link].LeftTag]
		for _, rels := range item.Links[link] {
			if key := fmt.Sprint(left, rels); !seen[key] {
				row := a.linkRow(a.entities[left], rels, link)
				row.IsPath, seen[key] = true, true
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func (a *answer) totalRows() (rows []engine.Row) {
	places := map[string]int{}
	for i, tag := range a.reported.Values {
		for _, c := range a.found.Calculated[tag] {
			if len(c.Per) > 0 && !outline.IsAggregation(a.report, tag) {
				break
			}
			per, key := a.owners(tag, c.Per), ""
			for j, o := range per {
				key += o.Label + string(c.Per[j].Value.AppendKey(nil))
			}
			if _, listed := places[key]; !listed {
				places[key] = len(rows)
				rows = append(rows, engine.Row{Per: per, Values: make([][]schema.Value, len(a.reported.Values))})
			}
			values := rows[places[key]].Values
			values[i] = append(values[i], c.Value)
		}
	}
	return rows
}
