package measures

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/lang/words"
	"striate/internal/measure"
	"striate/pattern"
	"striate/schema"
)

// user is given a network, and the refs of its entities.
type user func(plan, measure.Network, []engine.Ref) error

// Lender is the built-in source, whose links need not be read row by row.
type Lender interface {
	LendNetwork(
		ctx context.Context, types []int, kinds []engine.LinkCount, weight string,
		use func(measure.Network, []engine.Ref) error,
	) error
}

var errElsewhere = errors.New("whole types of link are measured only on a graph that is held here: " +
	"measure an answer, or take a piece of the graph with striate extract")

// mostRows bounds what is read of an answer.
const mostRows = 2_000_000

// readGraph reads the links of some types, and all entities of the types that they join.
func readGraph(ctx context.Context, source engine.Source, s Spec, use user) error {
	own, ok := source.(Lender)
	if !ok {
		return errElsewhere
	}
	c := source.Catalog()
	p, err := s.plan(c.Schema, LinkTypes(c))
	if err != nil {
		return err
	}
	var kinds []engine.LinkCount
	var types []int
	for _, kind := range c.Links {
		if !slices.Contains(p.links, c.Schema.Relationship(kind.Type)) {
			continue
		}
		types = append(types, kind.From, kind.To)
		if kind.From == schema.NullEntity || kind.To == schema.NullEntity {
			p.unknown += kind.Count
		} else {
			kinds = append(kinds, kind)
		}
	}
	types = slices.DeleteFunc(types, func(t int) bool { return t == schema.NullEntity })
	slices.SortFunc(types, func(a, b int) int { return cmp.Compare(c.Schema.Entity(a).Name, c.Schema.Entity(b).Name) })
	types = slices.Compact(types)
	return own.LendNetwork(ctx, types, kinds, p.Weight, func(n measure.Network, refs []engine.Ref) error {
		for i, kind := range kinds {
			n.Links[i].BothWays = !HasArrow(c.Schema.Relationship(kind.Type))
		}
		return use(p, n, refs)
	})
}

// readAnswer reads the entities and links that a question reports, and those on its paths.
func readAnswer(ctx context.Context, source engine.Source, s Spec, options engine.Options, use user) error {
	question, err := pattern.Read(s.Question)
	if err != nil {
		return err
	}
	checked := engine.Check(ctx, source, question)
	if err := checked.Err(); err != nil {
		return err
	}
	answer, err := source.Match(ctx, checked, options)
	if err != nil {
		return err
	}
	r := rows{schema: source.Catalog().Schema, weight: s.Weight, links: map[int][]link{}}
	if err := r.readLinks(ctx, answer); err != nil {
		return err
	}
	var among []*schema.RelationshipType
	for t := range r.links {
		among = append(among, r.schema.Relationship(t))
	}
	p, err := s.plan(r.schema, byName(among))
	if err != nil {
		return err
	}
	if err := r.readEntities(ctx, answer); err != nil {
		return err
	}
	return r.lend(p, use)
}

func tooMany(what string) error {
	return fmt.Errorf("the answer has more than %s %s: narrow it, or measure whole types of link",
		words.Figure(mostRows), what)
}

// rows gathers a network from an answer.
type rows struct {
	schema   *schema.Schema
	weight   string
	entities []engine.Ref
	links    map[int][]link // by type
}

type link struct {
	from, to engine.Ref
	weight   float64
}

func (r *rows) readEntities(ctx context.Context, answer engine.Answer) error {
	more, err := sheet.Each(ctx, answer, engine.View{Listing: engine.Entities}, mostRows, func(row *engine.Row) error {
		r.entities = append(r.entities, row.Entities[0].Ref)
		return nil
	})
	if more {
		return tooMany("entities")
	}
	return err
}

func (r *rows) readLinks(ctx context.Context, answer engine.Answer) error {
	if len(answer.Reported().Links) == 0 {
		return nil
	}
	view := engine.View{Listing: engine.Relationships, Whole: true}
	more, err := sheet.Each(ctx, answer, view, mostRows, func(row *engine.Row) error {
		found := row.Links[0][0][0]
		l := link{from: found.From.Ref, to: found.To.Ref}
		if properties := r.schema.Relationship(found.Type).Properties; r.weight != "" {
			if i := schema.PropertyNamed(properties, r.weight); i >= 0 {
				l.weight = measure.Weight(found.Properties[i])
			}
		}
		r.links[found.Type] = append(r.links[found.Type], l)
		return nil
	})
	if more {
		return tooMany("links")
	}
	return err
}

func (r *rows) lend(p plan, use user) error {
	known, refs := map[engine.Ref]uint32{}, r.entities
	for _, t := range p.links {
		for _, l := range r.links[t.Number] {
			refs = append(refs, l.from, l.to)
		}
	}
	refs = slices.DeleteFunc(refs, func(ref engine.Ref) bool {
		_, seen := known[ref]
		known[ref] = 0
		return seen || ref.Type == schema.NullEntity
	})
	slices.SortFunc(refs, func(a, b engine.Ref) int {
		return cmp.Compare(r.schema.Entity(a.Type).Name, r.schema.Entity(b.Type).Name)
	})
	n := measure.Network{ID: func(e uint32) string { return refs[e].ID }}
	for i, ref := range refs {
		if i == 0 || ref.Type != refs[i-1].Type {
			n.Types = append(n.Types, 0)
		}
		n.Types[len(n.Types)-1]++
		known[ref] = uint32(i)
	}
	for _, t := range p.links {
		links := measure.Links{BothWays: !HasArrow(t)}
		for _, l := range r.links[t.Number] {
			if l.from.Type == schema.NullEntity || l.to.Type == schema.NullEntity {
				p.unknown++
				continue
			}
			links.From, links.To = append(links.From, known[l.from]), append(links.To, known[l.to])
			if p.Weight != "" {
				links.Weights = append(links.Weights, l.weight)
			}
		}
		n.Links = append(n.Links, links)
	}
	return use(p, n, refs)
}
