package engine

import (
	"context"
	"slices"

	"striate/internal/measure"
	"striate/internal/store/graph"
)

// LendNetwork calls use with the entities of some types, in that order, and with the links of some kinds between them.
// The links are the store's own arrays, so they are valid only during the call. Package measures finds it by its name.
func (s *embedded) LendNetwork(
	ctx context.Context, types []int, kinds []LinkCount, weight string, use func(measure.Network, []Ref) error,
) error {
	_, err := reading(ctx, s, func() (none struct{}, _ error) {
		var n measure.Network
		shifts, size := map[int]uint32{}, 0
		for _, t := range types {
			span := s.graph.Entities(t)
			n.Types, shifts[t], size = append(n.Types, span.Len()), uint32(size)-span.Lo, size+span.Len()
		}
		refs := make([]Ref, 0, size)
		for _, t := range types {
			ids := s.graph.EntityIDs(t)
			for row := range uint32(ids.Len()) {
				refs = append(refs, Ref{t, ids.At(row)})
			}
		}
		n.ID = func(e uint32) string { return refs[e].ID }
		for _, kind := range kinds {
			table := s.graph.Tables[slices.Index(s.catalog.Links, kind)]
			n.Links = append(n.Links, s.linksOf(table, shifts[kind.From], shifts[kind.To], weight))
		}
		return none, use(n, refs)
	})
	return err
}

func (s *embedded) linksOf(t *graph.Table, fromShift, toShift uint32, weight string) measure.Links {
	links := measure.Links{From: t.Sources, To: t.Out.Neighbours, FromShift: fromShift, ToShift: toShift}
	links.Count = func(arriving bool, counts []float64) {
		list, shift := &t.Out, fromShift
		if arriving {
			list, shift = &t.In, toShift
		}
		for e := list.Entities.Lo; e < list.Entities.Hi; e++ {
			lo, hi := list.Run(e)
			counts[e+shift] += float64(hi - lo)
		}
	}
	if weight == "" {
		return links
	}
	column, first := s.graph.RelColumn(t.Type, weight), t.Rels.Lo-s.graph.Rels(t.Type).Lo
	links.Weights = make([]float64, t.Rels.Len())
	for i := range links.Weights {
		links.Weights[i] = measure.Weight(column.Value(first + uint32(i)))
	}
	return links
}
