package oracle

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/schema"
)

func (m *matcher) entityStep(e *ast.Element) *step {
	var candidates []graph.Entity
	for _, t := range m.Elements[e.ID].Types {
		rulesOut := func(tag check.TagTypes) bool { return tag.Tag == e.Tag && !slices.Contains(tag.Types, t) }
		if slices.ContainsFunc(m.narrowed, rulesOut) {
			continue
		}
		for span := m.graph.Entities(t); span.Lo < span.Hi; span.Lo++ {
			if e.Kind != ast.Concrete || m.graph.EntityID(span.Lo) == e.EntityID {
				candidates = append(candidates, span.Lo)
			}
		}
	}
	tag := entityName(e.Tag)
	st := &step{phase: joining, binds: []name{tag}, prepare: eachRow(func(r *row) []*row {
		if !e.Latent {
			r = m.bind(r, name{kind: shownTag, tag: e.Tag}, schema.Value{})
		}
		if r.has(tag) {
			return keepIf(slices.Contains(candidates, r.entity(e.Tag)), r)
		}
		return flatMap(candidates, func(c graph.Entity) []*row { return only(m.bind(r, tag, whole(c))) })
	})}
	if e.Kind == ast.Concrete {
		st.phase = pinning
	}
	return st
}

// typeTagSteps bind an element's type tag, and test its type against those of others.
func (m *matcher) typeTagSteps(e *ast.Element) []*step {
	kind, subject := entityTypeTag, entityName(e.Tag)
	typeIn := func(r *row) int { return m.graph.EntityType(r.entity(e.Tag)) }
	if e.Kind == ast.Rel {
		kind, subject = relTypeTag, linkName(e.ID)
		typeIn = func(r *row) int { return m.graph.RelType(r.rels(e.ID)[0]) }
	}
	var steps []*step
	if own := numbered(kind, e.TypeTag); e.TypeTag != 0 {
		bind := eachRow(func(r *row) []*row { return only(m.bind(r, own, schema.NewInt(int64(typeIn(r))))) })
		steps = append(steps, &step{phase: joining, reads: []name{subject}, binds: []name{own}, prepare: bind})
	}
	if others := slice.Map(e.TypeTags, func(n int) name { return numbered(kind, n) }); len(others) > 0 {
		test := eachRow(func(r *row) []*row {
			named := slices.Contains(m.Elements[e.ID].Listed, typeIn(r)) ||
				slices.ContainsFunc(others, func(n name) bool { return int(r.get(n).Whole()) == typeIn(r) })
			return keepIf(named != e.Exclude, r)
		})
		steps = append(steps, &step{phase: joining, reads: append(others, subject), prepare: test})
	}
	return steps
}

// crossing is a relationship taken from one of its ends. A loop can be taken either way round.
type crossing struct {
	rel graph.Rel
	to  graph.Entity
	dir ast.Direction
}

func allCrossings(g *graph.Graph) map[graph.Entity][]crossing {
	all := map[graph.Entity][]crossing{}
	for rel := range graph.Rel(g.RelCount()) {
		from, to := g.Ends(rel)
		all[from] = append(all[from], crossing{rel, to, ast.Out})
		all[to] = append(all[to], crossing{rel, from, ast.In})
	}
	return all
}

func (m *matcher) goes(c crossing, relType int, dir ast.Direction) bool {
	fits := dir == ast.Either || dir == c.dir || !m.Schema.Relationship(relType).Directional
	return m.graph.RelType(c.rel) == relType && fits
}

func (m *matcher) linkStep(e *ast.Element) *step {
	if e.Kind == ast.Path {
		return m.pathStep(e)
	}
	facts, right := m.Elements[e.ID], entityName(m.rightEntity(e).Tag)
	return &step{phase: joining, binds: []name{linkName(e.ID)}, prepare: eachRow(func(r *row) []*row {
		return flatMap(m.crossings[r.entity(facts.LeftTag)], func(c crossing) []*row {
			if !slices.ContainsFunc(facts.Types, func(t int) bool { return m.goes(c, t, e.Dir) }) {
				return nil
			}
			return only(m.bind(m.bind(r, right, whole(c.to)), linkName(e.ID), relList([]crossing{c})))
		})
	})}
}

func relList(path []crossing) schema.Value {
	return schema.NewCollection(schema.List, slice.Map(path, func(c crossing) schema.Value { return whole(c.rel) }))
}

func (r *row) rels(link ast.ID) []graph.Rel {
	return slice.Map(r.get(linkName(link)).Items(), func(v schema.Value) graph.Rel { return graph.Rel(v.Whole()) })
}
