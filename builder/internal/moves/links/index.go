package links

import (
	"fmt"
	"slices"
	"sync"

	"striate/builder/internal/draft"
	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/schema"
)

// index holds the links from entities of some types. Each type of link has dozens of wordings,
// so where there are very many types only those that a text speaks of are worded and ranked.
type index struct {
	present []*linkType // the untyped link last
	absent  []*linkType // those that the schema has only between other types
	reaches map[int]bool
}

type linkType struct {
	rel      *schema.RelationshipType
	to       []int
	names    func() phrase.Text // of the link, read either way, and of what it leads to
	wordings func() []*wording
}

const mostLinkTypes = 60

func indexIn(p *draft.Place, slot draft.Slot) *index {
	type key string
	from := p.TypesOf(slot.Owner)
	return draft.Cached(p.Graph, key(fmt.Sprint(from)), func() *index { return newIndex(p.Graph, from) })
}

func newIndex(g *draft.Graph, from []int) *index {
	x, stepsOf := &index{reaches: map[int]bool{}}, map[*schema.RelationshipType][]draft.Step{}
	for _, st := range g.Steps(from) {
		stepsOf[st.Rel] = append(stepsOf[st.Rel], st)
		for _, eType := range st.To {
			x.reaches[eType] = true
		}
	}
	for _, rel := range append(slices.Clone(g.Schema.RelationshipTypes), nil) {
		if steps := stepsOf[rel]; steps != nil {
			x.present = append(x.present, newLinkType(g, steps))
		} else if rel != nil && len(rel.Pairs) > 0 {
			elsewhere := draft.Step{Link: draft.LinkOf(rel, ast.Out), To: []int{rel.Pairs[0].To}, Rel: rel}
			x.absent = append(x.absent, newLinkType(g, []draft.Step{elsewhere}))
		}
	}
	return x
}

func newLinkType(g *draft.Graph, steps []draft.Step) *linkType {
	t := &linkType{rel: steps[0].Rel, wordings: sync.OnceValue(func() []*wording { return wordingsOf(g, steps) })}
	for _, st := range steps {
		t.to = draft.Union(t.to, st.To...)
	}
	t.names = sync.OnceValue(func() phrase.Text {
		names := t.rel.Name + " " + t.rel.Label()
		for _, st := range steps {
			if st.Link.Dir == ast.In {
				names += " " + g.LinkWords(&st.Link)
			}
		}
		for _, eType := range t.to {
			names += " " + g.Typed(eType).Words
		}
		return phrase.Split(names)
	})
	return t
}

// wordings lists the wordings that are worth ranking against typed words.
func (x *index) wordings(typed phrase.Text) []*wording {
	var all []*wording
	for _, t := range likeliest(x.present, typed) {
		all = append(all, t.wordings()...)
	}
	return all
}

// likeliest keeps, in their order, the types that have most in common with typed words.
// The untyped link stays, and so does the likeliest way to each type of entity.
func likeliest(types []*linkType, typed phrase.Text) []*linkType {
	if len(types) <= mostLinkTypes {
		return types
	}
	overlap := make(map[*linkType]int, len(types))
	for _, t := range types {
		if t.rel != nil && !typed.IsEmpty() {
			overlap[t] = typed.Overlap(t.names())
		}
	}
	ranked := slices.Clone(types)
	slices.SortStableFunc(ranked, func(a, b *linkType) int { return overlap[b] - overlap[a] })
	kept, reached := map[*linkType]bool{}, map[int]bool{}
	for i, t := range ranked {
		kept[t] = i < mostLinkTypes || t.rel == nil
		for _, eType := range t.to {
			kept[t] = kept[t] || !reached[eType]
			reached[eType] = reached[eType] || t.rel != nil
		}
	}
	return slices.DeleteFunc(slices.Clone(types), func(t *linkType) bool { return !kept[t] })
}
