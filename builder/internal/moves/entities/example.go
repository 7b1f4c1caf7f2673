package entities

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"striate/builder/internal/draft"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/operator"
	"striate/schema"
)

// mostInExample bounds a pattern made from an example, since all its entities of one type must differ pair by pair.
const mostInExample = 12

// part is an entity of an example. It may stand for several leaves that hang alike on one entity.
type part struct {
	eType int
	count int
	ties  []tie
}

// tie is all the links of one type that lead one way between two parts, as seen from one of them.
type tie struct {
	rType int
	dir   ast.Direction
	to    *part
}

// FromExample is the change that makes, in a blank pattern, one that some entities match with their links: the same
// types, joined the same way. Parallel links count once, and alike leaves become a count.
func FromExample(g *draft.Graph, entities []engine.Entity, links []engine.Link) (draft.Change, error) {
	parts := partsOf(g.Schema, entities, links)
	switch {
	case len(parts) == 0:
		return draft.Change{}, errors.New("there is no entity to make a pattern of")
	case len(parts) == 1 && parts[0].eType == schema.NullEntity:
		return draft.Change{}, errors.New("an unknown party alone makes no pattern")
	case len(parts) > mostInExample:
		const many = "a pattern of %d unlike entities would be too large: select at most %d"
		return draft.Change{}, fmt.Errorf(many, len(parts), mostInExample)
	case len(reached(parts[0], nil)) < len(parts):
		return draft.Change{}, errors.New("these entities are not all linked together: select those between them too")
	}
	change := draft.Adding(func(d *draft.Draft) {
		e := example{Draft: d, ids: map[*part]ast.ID{}, added: map[*part][]tie{}}
		first := d.Put(g.Typed(parts[0].eType))
		d.Attach(0, first.ID)
		e.grow(parts[0], first)
		d.Cursor = first.ID
	})
	change.SaysWhoDiffers = true
	return change, nil
}

func partsOf(s *schema.Schema, entities []engine.Entity, links []engine.Link) (parts []*part) {
	byRef := map[engine.Ref]*part{}
	for _, e := range entities {
		if byRef[e.Ref] == nil {
			byRef[e.Ref] = &part{eType: e.Type, count: 1}
			parts = append(parts, byRef[e.Ref])
		}
	}
	seen := map[[2]*part][]tie{}
	join := func(from *part, t tie) {
		if ends := [2]*part{from, t.to}; !slices.Contains(seen[ends], t) {
			seen[ends], from.ties = append(seen[ends], t), append(from.ties, t)
		}
	}
	for _, link := range links {
		from, to, dir := byRef[link.From.Ref], byRef[link.To.Ref], ast.Out
		if from == nil || to == nil {
			continue
		}
		if !s.Relationship(link.Type).Directional {
			dir = ast.Either
		}
		join(from, tie{link.Type, dir, to})
		if from != to {
			join(to, tie{link.Type, draft.Opposite(dir), from})
		}
	}
	return foldLeaves(parts)
}

// foldLeaves keeps one of the leaves that have one type and the same one tie. The first part is never among them.
func foldLeaves(parts []*part) (kept []*part) {
	type kind struct {
		eType int
		tie
	}
	first, gone := map[kind]*part{}, map[*part]bool{}
	for i, p := range parts {
		if i > 0 && len(p.ties) == 1 {
			k := kind{p.eType, p.ties[0]}
			if twin := first[k]; twin != nil {
				twin.count, gone[p] = twin.count+1, true
				continue
			}
			first[k] = p
		}
		kept = append(kept, p)
	}
	for _, p := range kept {
		p.ties = slices.DeleteFunc(p.ties, func(t tie) bool { return gone[t.to] })
	}
	return kept
}

func reached(from *part, known []*part) []*part {
	known = append(known, from)
	for _, t := range from.ties {
		if !slices.Contains(known, t.to) {
			known = reached(t.to, known)
		}
	}
	return known
}

// example is a pattern being made of parts.
type example struct {
	*draft.Draft
	ids   map[*part]ast.ID
	order []*part
	added map[*part][]tie // those that were added from their other end
}

// grow adds a part's ties that are not yet there, and the parts beyond them, depth first.
func (e *example) grow(p *part, entity *ast.Element) {
	for _, earlier := range e.order {
		if earlier.eType == p.eType && p.eType != schema.NullEntity {
			e.Nonidentical = append(e.Nonidentical, ast.TagPair{A: entity.Tag, B: e.At(e.ids[earlier]).Tag})
		}
	}
	e.ids[p], e.order = entity.ID, append(e.order, p)
	for _, t := range p.ties {
		if slices.Contains(e.added[p], t) {
			continue
		}
		if t.to != p {
			e.added[t.to] = append(e.added[t.to], tie{t.rType, draft.Opposite(t.dir), p})
		}
		target := e.Base.Typed(t.to.eType)
		id, isThere := e.ids[t.to]
		if isThere {
			target.Entity.Tag = e.At(id).Tag
		}
		rel := ast.Element{Kind: ast.Rel, Type: &ast.TypeRef{Number: t.rType}, Dir: t.dir}
		link := e.PutLink(e.Base.Beside(entity), rel, target)
		if t.to.count > 1 && t.to.eType != schema.NullEntity { // V1 cannot count unknown parties
			e.ChainLast(link.ID, e.Add(atLeast(t.to.count, e.NewValueTag())).ID)
		}
		if !isThere {
			e.grow(t.to, e.Right(link.ID))
		}
	}
}

func atLeast(count, tag int) ast.Element {
	return ast.Element{
		Kind: ast.A1, ValueTag: tag, Con: &ast.Constraint{Op: operator.AtLeast, Expr: strconv.Itoa(count)},
		Per: ast.Key{Tags: []string{ast.LeftArrow}}, Counted: [][]string{{ast.RightArrow}},
	}
}
