package oracle

import (
	"slices"

	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/expr"
	"striate/internal/slice"
	"striate/internal/store/graph"
	"striate/schema"
)

// pathRule is a path element with the scopes of its path patterns.
type pathRule struct {
	*matcher
	*check.Facts
	right    name
	segments map[ast.ID]*scope
}

func (m *matcher) pathStep(e *ast.Element) *step {
	p := &pathRule{m, m.Elements[e.ID], entityName(m.rightEntity(e).Tag), map[ast.ID]*scope{}}
	constraintOf := func(item check.PathItem) *expr.Constraint { return item.Con }
	items := slice.Map(slices.Concat(p.PathRels, p.PathEntities), constraintOf)
	reads := flatMap(slices.Concat(items, p.Segments, []*expr.Constraint{p.Con}), constraintReads)
	for _, id := range flatMap(e.Segments, func(s ast.Segment) []ast.ID { return s.Patterns }) {
		around := m.tagsAround(id)
		p.segments[id] = m.newPart(root{id: id}, around)
		reads = slices.Concat(reads, p.segments[id].reads(), m.related(id, around))
	}
	return &step{phase: joining, reads: reads, binds: []name{linkName(e.ID)}, prepare: eachRow(p.extend)}
}

// tagsAround lists the entity tags outside a path pattern.
func (m *matcher) tagsAround(segment ast.ID) []name {
	inside := m.reachable([]ast.ID{segment})
	return flatMap(m.Pattern.Elements, func(e ast.Element) []name {
		own := m.Elements[e.ID].Segment
		encloses := own == 0 || slices.Contains(m.reachable([]ast.ID{own}), segment)
		if e.Kind.IsEntity() && !slices.Contains(inside, e.ID) && encloses {
			return []name{entityName(e.Tag)}
		}
		return nil
	})
}

// related lists those of the tags around a path pattern that it uses, or that one of its tags is paired with.
func (m *matcher) related(segment ast.ID, around []name) []name {
	used := slice.Map(m.reachable([]ast.ID{segment}), func(id ast.ID) string { return m.element(id).Tag })
	pairs := slices.Concat(m.Pattern.Nonidentical, m.Pattern.Order)
	return slices.DeleteFunc(slices.Clone(around), func(n name) bool {
		return !slices.Contains(used, n.tag) && !slices.ContainsFunc(pairs, func(pair ast.TagPair) bool {
			return pair.A == n.tag && slices.Contains(used, pair.B) || pair.B == n.tag && slices.Contains(used, pair.A)
		})
	})
}

// extend tries every simple path from the left entity, shorter ones first.
func (p *pathRule) extend(r *row) []*row {
	start, steps := r.entity(p.LeftTag), p.stepsIn(r)
	var rows []*row
	shortest := map[graph.Entity]int{}
	paths := [][]crossing{nil}
	for length, longest := 1, p.longest(r); length <= longest && len(paths) > 0; length++ {
		paths = flatMap(paths, func(path []crossing) [][]crossing { return p.lengthen(start, path) })
		for _, path := range paths {
			end := path[length-1].to
			if best, reached := shortest[end]; p.Element.Shortest && reached && best < length {
				continue
			}
			if p.passes(r, path) && p.fitsTable(r, start, path, steps) {
				shortest[end] = length
				ended := p.bind(r, p.right, whole(end))
				rows = append(rows, only(p.bind(ended, linkName(p.Element.ID), relList(path)))...)
			}
		}
		if p.Element.Shortest && r.has(p.right) && len(rows) > 0 {
			break
		}
	}
	return rows
}

func (p *pathRule) longest(r *row) int {
	length := p.graph.EntityCount()
	for length > 0 && !p.countHolds(p.Con, length, r) {
		length--
	}
	return length
}

func (p *pathRule) lengthen(start graph.Entity, path []crossing) [][]crossing {
	at := start
	if len(path) > 0 {
		at = path[len(path)-1].to
		fits := func(item check.PathItem) bool { return item.Type == p.graph.EntityType(at) }
		if at == start || !allows(p.PathEntities, fits) {
			return nil
		}
	}
	return flatMap(p.crossings[at], func(next crossing) [][]crossing {
		p.spend()
		repeats := slices.ContainsFunc(path, func(c crossing) bool { return c.rel == next.rel || c.to == next.to })
		if repeats || !allows(p.PathRels, func(item check.PathItem) bool { return p.goes(next, item.Type, item.Dir) }) {
			return nil
		}
		return [][]crossing{append(slices.Clone(path), next)}
	})
}

// allows applies a list as an allow-list, which it is if an item has no constraint.
func allows(items []check.PathItem, fits func(check.PathItem) bool) bool {
	isAllowList := slices.ContainsFunc(items, func(item check.PathItem) bool { return item.Con == nil })
	return !isAllowList || slices.ContainsFunc(items, fits)
}

func (p *pathRule) passes(r *row, path []crossing) bool {
	for _, item := range p.PathRels {
		if !p.countHolds(item.Con, count(path, func(c crossing) bool { return p.goes(c, item.Type, item.Dir) }), r) {
			return false
		}
	}
	for _, item := range p.PathEntities {
		ofType := func(c crossing) bool { return p.graph.EntityType(c.to) == item.Type }
		if !p.countHolds(item.Con, count(path[:len(path)-1], ofType), r) {
			return false
		}
	}
	return p.countHolds(p.Con, len(path), r)
}

func (m *matcher) countHolds(con *expr.Constraint, n int, r *row) bool {
	return m.holds(con, schema.NewInt(int64(n)), r, nil)
}

func count[T any](items []T, counts func(T) bool) (n int) {
	for _, item := range items {
		if counts(item) {
			n++
		}
	}
	return n
}

// stepsIn gives, for each row of the table, the matches of its patterns: a left terminal and the relationships
// from there to the right terminal.
func (p *pathRule) stepsIn(r *row) []map[string]bool {
	return slice.Map(p.Element.Segments, func(s ast.Segment) map[string]bool {
		steps := map[string]bool{}
		for _, id := range s.Patterns {
			for _, match := range p.segments[id].run([]*row{r}) {
				left := match.get(entityName(p.element(id).Left))
				if len(p.Elements[id].Lines) == 0 {
					steps[keyOf(left, relList(nil))] = true
				}
				for _, line := range p.Elements[id].Lines {
					if rels, bound := relsAlong(line, match); bound {
						steps[keyOf(left, schema.NewCollection(schema.List, rels))] = true
					}
				}
			}
		}
		return steps
	})
}

func relsAlong(line check.Line, r *row) (rels []schema.Value, bound bool) {
	for _, c := range line {
		if !r.has(linkName(c.Link)) {
			return nil, false
		}
		own := slices.Clone(r.get(linkName(c.Link)).Items())
		if c.Backward {
			slices.Reverse(own)
		}
		rels = append(rels, own...)
	}
	return rels, true
}

func (p *pathRule) fitsTable(r *row, start graph.Entity, path []crossing, steps []map[string]bool) bool {
	covered := make([]bool, len(path))
	for i, con := range p.Segments {
		places, at := 0, start
		for from := range path {
			for till := max(from, 1); till <= len(path); till++ { // from == till is an inner entity
				if steps[i][keyOf(whole(at), relList(path[from:till]))] {
					places++
					copy(covered[from:till], slices.Repeat([]bool{true}, till-from))
				}
			}
			at = path[from].to
		}
		if !p.countHolds(con, places, r) {
			return false
		}
	}
	return len(p.Segments) == 0 || p.Element.Other || !slices.Contains(covered, false)
}
