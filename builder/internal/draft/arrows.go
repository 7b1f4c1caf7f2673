package draft

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/words"
	"striate/schema"
)

// IsOneWay reports whether the arrow of a link means something: it has one, and is not mutual.
func (g *Graph) IsOneWay(rel *schema.RelationshipType) bool {
	type key struct{}
	return Cached(g, key{}, func() map[*schema.RelationshipType]bool {
		oneWay := map[*schema.RelationshipType]bool{}
		for _, t := range g.Schema.RelationshipTypes {
			oneWay[t] = t.Directional && !words.IsMutual(t)
		}
		return oneWay
	})[rel]
}

// UsualLink is a link as it is most likely meant: along its arrow, or either way if it is mutual.
func (g *Graph) UsualLink(rel *schema.RelationshipType) ast.Element {
	if g.IsOneWay(rel) {
		return LinkOf(rel, ast.Out)
	}
	return LinkOf(rel, ast.Either)
}

// hop is one way to pass a link between two entity types.
type hop struct {
	schema.Pair
	rel *schema.RelationshipType
}

// hopsBetween lists the hops that lie on some way from one of some entity types to one of others.
func (g *Graph) hopsBetween(from, to []int, alongArrows bool) []hop {
	var hops []hop
	next, previous := map[int][]int{}, map[int][]int{}
	add := func(rel *schema.RelationshipType, from, to int) {
		hops = append(hops, hop{schema.Pair{From: from, To: to}, rel})
		next[from], previous[to] = append(next[from], to), append(previous[to], from)
	}
	for _, rel := range g.Schema.RelationshipTypes {
		for _, pair := range rel.Pairs {
			if pair.From == schema.NullEntity || pair.To == schema.NullEntity {
				continue // an unknown party has one link, and so leads nowhere
			}
			add(rel, pair.From, pair.To)
			if !alongArrows || !g.IsOneWay(rel) {
				add(rel, pair.To, pair.From)
			}
		}
	}
	reached, reaches := closure(from, next), closure(to, previous)
	return slices.DeleteFunc(hops, func(h hop) bool { return !reached[h.From] || !reaches[h.To] })
}

func closure(start []int, next map[int][]int) map[int]bool {
	found := map[int]bool{}
	for queue := slices.Clone(start); len(queue) > 0; queue = queue[1:] {
		if t := queue[0]; !found[t] {
			found[t] = true
			queue = append(queue, next[t]...)
		}
	}
	return found
}

// AlongArrows returns the list of link types that keeps a path between entities of those types to the arrows.
// It is nil if no link with an arrow that means something can be passed on the way.
func (g *Graph) AlongArrows(from, to []int) []ast.PathItem {
	var items []ast.PathItem
	anyArrow := false
	for _, h := range slices.CompactFunc(g.hopsBetween(from, to, true), func(a, b hop) bool { return a.rel == b.rel }) {
		item := ast.PathItem{Type: ast.TypeRef{Number: h.rel.Number}}
		if g.IsOneWay(h.rel) {
			item.Dir, anyArrow = ast.Out, true
		}
		items = append(items, item)
	}
	if !anyArrow {
		return nil
	}
	return items
}

// IsFlow reports whether entities of a type are linked to each other, and only ever one way, as by routes or payments.
func (g *Graph) IsFlow(eType int) bool {
	linked := false
	for _, rel := range g.Schema.RelationshipTypes {
		if slices.Contains(rel.Pairs, schema.Pair{From: eType, To: eType}) {
			if !g.IsOneWay(rel) {
				return false
			}
			linked = true
		}
	}
	return linked
}

// FollowsArrows reports whether a path allows some link in one direction only.
func FollowsArrows(path *ast.Element) bool {
	return slices.ContainsFunc(path.PathRels, func(item ast.PathItem) bool {
		return item.Con == nil && (item.Dir == ast.Out || item.Dir == ast.In)
	})
}

func (b *Base) pathEnds(path *ast.Element) (from, to []int) {
	left, right := b.Tree.Left(path.ID), b.Tree.Right(path.ID)
	if left == nil || right == nil {
		return nil, nil
	}
	return b.PossibleTypes(left), b.PossibleTypes(right)
}

func allowedTypes(items []ast.PathItem) []ast.PathItem {
	return slices.DeleteFunc(slices.Clone(items), func(item ast.PathItem) bool { return item.Con != nil })
}

// ListsOnlyForArrows reports whether a path's list of link types bars nothing but going against an arrow.
func (b *Base) ListsOnlyForArrows(path *ast.Element) bool {
	usual := b.AlongArrows(b.pathEnds(path))
	return usual != nil && slices.EqualFunc(allowedTypes(path.PathRels), usual, func(listed, usual ast.PathItem) bool {
		sameWay := (listed.Dir == ast.Out) == (usual.Dir == ast.Out) && listed.Dir != ast.In
		return sameWay && listed.Type.RelationshipIn(b.Schema) == usual.Type.RelationshipIn(b.Schema)
	})
}

// FollowArrows keeps a path of the base to the arrows. It is refused if there are none to follow.
func (d *Draft) FollowArrows(id ast.ID) {
	path := d.At(id)
	for i, item := range path.PathRels {
		if item.Dir != ast.In && d.Base.IsOneWay(item.Type.RelationshipIn(d.Base.Schema)) {
			path.PathRels[i].Dir = ast.Out
		}
	}
	if len(allowedTypes(path.PathRels)) == 0 {
		path.PathRels = append(path.PathRels, d.Base.AlongArrows(d.Base.pathEnds(path))...)
	}
	if !FollowsArrows(path) {
		d.Refuse("no arrows lead from one end of the path to the other")
	}
}

// IgnoreArrows lets a path of the base pass its links either way.
func (d *Draft) IgnoreArrows(id ast.ID) {
	path := d.At(id)
	if d.Base.ListsOnlyForArrows(path) {
		path.PathRels = slices.DeleteFunc(path.PathRels, func(item ast.PathItem) bool { return item.Con == nil })
	}
	for i := range path.PathRels {
		path.PathRels[i].Dir = ""
	}
}

// Passable lists the types of the entities that a path can pass between its ends, and those of its links.
func (b *Base) Passable(path *ast.Element) (entityTypes []int, links []*schema.RelationshipType) {
	from, to := b.pathEnds(path)
	allowed := map[*schema.RelationshipType]bool{}
	for _, item := range allowedTypes(path.PathRels) {
		allowed[item.Type.RelationshipIn(b.Schema)] = true
	}
	backwards := slices.ContainsFunc(path.PathRels, func(item ast.PathItem) bool { return item.Dir == ast.In })
	entered, left := map[int]bool{}, map[int]bool{}
	for _, h := range b.hopsBetween(from, to, !backwards && b.ListsOnlyForArrows(path)) {
		if len(allowed) == 0 || allowed[h.rel] {
			entered[h.To], left[h.From] = true, true
			links = append(links, h.rel)
		}
	}
	entityTypes = slices.DeleteFunc(b.EntityTypes(), func(t int) bool { return !entered[t] || !left[t] })
	return entityTypes, slices.Compact(links)
}
