package adjlist

import "striate/internal/store/graph"

// MergeBytes bounds the memory that Merge needs for each relationship.
const MergeBytes = 64

// Merge returns one list, without a Table, for each pair of entity types that some lists join.
func Merge(lists []List) (merged []List) {
	type links struct {
		like     *List
		from, to []graph.Entity
		rels     []graph.Rel
	}
	var pairs []*links
	byTypes := map[[2]int]*links{}
	for i := range lists {
		list := &lists[i]
		types := [2]int{list.NearType, list.FarType}
		if byTypes[types] == nil {
			byTypes[types] = &links{like: list}
			pairs = append(pairs, byTypes[types])
		}
		pair := byTypes[types]
		nears, fars := list.Ends()
		for at, near := range nears {
			if fars[at] != list.Skipped(near) {
				pair.from, pair.to = append(pair.from, near), append(pair.to, fars[at])
				pair.rels = append(pair.rels, list.Table.Rels.Lo+graph.Rel(at))
			}
		}
	}
	for _, pair := range pairs {
		if like := pair.like; len(pair.rels) > 0 {
			adjacency := graph.NewAdjacency(like.Entities, like.Far, pair.from, pair.to, pair.rels)
			list := List{Adjacency: adjacency, Far: like.Far, FarType: like.FarType, NearType: like.NearType}
			merged = append(merged, list)
		}
	}
	return merged
}
