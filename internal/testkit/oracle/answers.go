package oracle

import (
	"fmt"
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

// Answers is all that a match gives.
type Answers struct {
	Tagged        map[string][]graph.Entity // the union's entities
	Rels          []graph.Rel               // the union's relationships
	Entities, All []*Item
	Calculated    map[int][]Calculated
}

// Item is one item of the entities or all answer. It leaves out what is unbound or not reported.
type Item struct {
	Entities map[string]graph.Entity
	Links    map[ast.ID][][]graph.Rel
	Values   map[int][]schema.Value
}

// Calculated is a tag's value for one owner.
type Calculated struct {
	Per   []Owner
	Value schema.Value
}

func (m *matcher) answers(rows []*row) *Answers {
	a := &Answers{Tagged: map[string][]graph.Entity{}, Calculated: map[int][]Calculated{}}
	byEntities, byRow, calculated := map[string]*Item{}, map[string]*Item{}, map[string]bool{}
	links := m.reportedLinks()
	for _, r := range rows {
		item := m.item(r, links)
		for tag, entity := range item.Entities {
			a.Tagged[tag] = addNew(a.Tagged[tag], equal, entity)
		}
		for _, matches := range item.Links {
			a.Rels = addNew(a.Rels, equal, matches[0]...)
		}
		for tag, values := range item.Values {
			per := distinctOwners(m.tagOwners(tag, r))
			if _, whole := identity(per); !whole {
				continue // it comes from the default of an unmatched part, and belongs to nothing
			}
			id, _ := identity(append(per, Owner{Value: schema.NewInt(int64(tag))}, Owner{Value: values[0]}))
			if !calculated[id] {
				calculated[id], a.Calculated[tag] = true, append(a.Calculated[tag], Calculated{per, values[0]})
			}
		}
		if !r.has(name{kind: extendable}) {
			entities := fmt.Sprint(item.Entities)
			a.Entities = file(a.Entities, byEntities, entities, item)
			a.All = file(a.All, byRow, entities+fmt.Sprint(item.Links), item)
		}
	}
	return a
}

// reportedLinks lists the links whose two ends are not latent.
func (m *matcher) reportedLinks() (links []ast.ID) {
	var visit func(e *ast.Element, leftLatent bool)
	visit = func(e *ast.Element, leftLatent bool) {
		if e.Kind.IsLink() && !leftLatent && !m.rightEntity(e).Latent {
			links = addNew(links, equal, e.ID)
		}
		for _, next := range e.Next {
			visit(m.element(next), e.Latent || leftLatent && !e.Kind.IsEntity())
		}
	}
	visit(m.element(0), false)
	return links
}

func (m *matcher) item(r *row, links []ast.ID) *Item {
	item := newItem()
	for binding := r; binding != nil; binding = binding.rest {
		m.spend()
		switch n := binding.name; {
		case n.kind == shownTag:
			item.Entities[n.tag] = r.entity(n.tag)
		case n.kind == linkMatch && slices.Contains(links, ast.ID(n.number)):
			item.Links[ast.ID(n.number)] = [][]graph.Rel{r.rels(ast.ID(n.number))}
		case n.kind == valueTag:
			item.Values[int(n.number)] = []schema.Value{binding.value}
		}
	}
	return item
}

func newItem() *Item {
	return &Item{map[string]graph.Entity{}, map[ast.ID][][]graph.Rel{}, map[int][]schema.Value{}}
}

// file adds a row's links and values to the item with its key.
func file(items []*Item, byKey map[string]*Item, key string, from *Item) []*Item {
	item := byKey[key]
	if item == nil {
		item = newItem()
		item.Entities, byKey[key], items = from.Entities, item, append(items, item)
	}
	for link, matches := range from.Links {
		item.Links[link] = addNew(item.Links[link], slices.Equal, matches...)
	}
	for tag, values := range from.Values {
		item.Values[tag] = addNew(item.Values[tag], schema.Equal, values...)
	}
	return items
}

func distinctOwners(owners []Owner) []Owner {
	return addNew(nil, func(a, b Owner) bool { return a.name == b.name && a.name.kind != 0 }, owners...)
}

func equal[T comparable](a, b T) bool { return a == b }

func addNew[T any](list []T, same func(a, b T) bool, items ...T) []T {
	for _, item := range items {
		if !slices.ContainsFunc(list, func(other T) bool { return same(item, other) }) {
			list = append(list, item)
		}
	}
	return list
}
