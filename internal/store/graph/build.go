package graph

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"striate/internal/parallel"
	"striate/schema"
)

// Build makes the graph. It uses up the builder and all that was given to it.
func (b *Builder) Build() (*Graph, error) {
	if b.refs > maxRows || b.relCount > maxRows {
		return nil, errTooLarge
	}
	reclaim(int(b.relCount))
	g := newGraph(b.name, b.schema)
	numbers := b.numberEntities(g)
	if err := b.resolveEnds(g, numbers); err != nil {
		return nil, err
	}
	faults := make([]error, 2)
	parallel.Each(2, func(i int) { faults[i] = []func(*Graph) error{b.buildRels, b.buildEntities}[i](g) })
	if err := cmp.Or(faults...); err != nil {
		return nil, err
	}
	return g, nil
}

// numberEntities sets each type's span and returns the entity that each Ref becomes, or nil if that is the Ref itself.
func (b *Builder) numberEntities(g *Graph) []Entity {
	next := map[int]uint32{}
	for _, r := range b.runs {
		next[r.eType] += r.count
	}
	var first uint32
	for _, s := range g.entities {
		s.span = Span{first, first + next[s.number]}
		next[s.number], first = first, s.span.Hi
	}
	numbers := make([]Entity, 0, b.refs)
	for _, r := range b.runs {
		for i := range r.count {
			numbers = append(numbers, next[r.eType]+i)
		}
		next[r.eType] += r.count
	}
	if slices.IsSorted(numbers) {
		return nil
	}
	return numbers
}

// resolveEnds turns Refs into entities in place, and makes a Null entity for each empty end.
func (b *Builder) resolveEnds(g *Graph, numbers []Entity) error {
	var lists [][]Ref
	for _, s := range g.rels {
		for _, rows := range batchesOf(b.rels, s.number).list {
			lists = append(lists, rows.from, rows.to)
		}
	}
	var stray atomic.Bool
	nulls := make([]uint32, len(lists))
	parallel.Each(len(lists), func(i int) {
		for j, ref := range lists[i] {
			switch {
			case ref == NullRef:
				nulls[i]++
			case uint64(ref) >= b.refs:
				stray.Store(true)
			case numbers != nil:
				lists[i][j] = numbers[ref]
			}
		}
	})
	if stray.Load() {
		return errors.New("a relationship ends at an entity that was never added")
	}
	span := &g.entitiesOfType(schema.NullEntity).span
	for i, list := range lists {
		if uint64(span.Hi)+uint64(nulls[i]) > maxRows {
			return errTooLarge
		}
		for j, last := 0, span.Hi+nulls[i]; span.Hi < last; j++ {
			if list[j] == NullRef {
				list[j] = span.Hi
				span.Hi++
			}
		}
	}
	return nil
}

func (b *Builder) buildEntities(g *Graph) error {
	for i, t := range b.schema.EntityTypes {
		s := g.entities[i]
		if err := s.encode(batchesOf(b.entities, t.Number).list); err != nil {
			return fmt.Errorf("%s: %w", t.Name, err)
		}
		s.origins = newOriginColumn(b.EntityOrigins(t.Number), s.span.Len(), nil)
		delete(b.entities, t.Number)
		s.finish(nil)
		var repeated uint32
		s.slots, repeated = newIDTable(&s.ids)
		if repeated != NotFound {
			return repeatedID(t, s.ids.At(repeated))
		}
	}
	return nil
}

func (b *Builder) buildRels(g *Graph) error {
	var next Rel
	for i, t := range b.schema.RelationshipTypes {
		s, list := g.rels[i], batchesOf(b.rels, t.Number).list
		origins := *b.RelOrigins(t.Number)
		delete(b.rels, t.Number)
		if err := s.encode(list); err != nil {
			return fmt.Errorf("%s: %w", t.Name, err)
		}
		s.span = Span{next, next}
		var orders [][]uint32
		for _, links := range g.splitByPair(list) {
			table, order := g.newTable(t.Number, s.span.Hi, links)
			if err := b.allow(g, t, table); err != nil {
				return err
			}
			g.Tables, orders, s.span.Hi = append(g.Tables, table), append(orders, order), table.Rels.Hi
		}
		if len(orders) != 1 {
			orders = [][]uint32{slices.Concat(orders...)}
		}
		s.finish(orders[0])
		s.origins = newOriginColumn(&origins, s.span.Len(), orders[0])
		next = s.span.Hi
	}
	return nil
}

// Joins reports whether the schema lets a relationship of type t be stored from one entity type to another.
func Joins(t *schema.RelationshipType, from, to int) bool {
	return slices.Contains(t.Pairs, schema.Pair{From: from, To: to}) ||
		!t.Directional && slices.Contains(t.Pairs, schema.Pair{From: to, To: from})
}

func (b *Builder) allow(g *Graph, t *schema.RelationshipType, table *Table) error {
	switch {
	case Joins(t, table.FromType, table.ToType):
	case b.InferPairs:
		t.Pairs = append(t.Pairs, schema.Pair{From: table.FromType, To: table.ToType})
	default:
		from, to := g.Schema.Entity(table.FromType), g.Schema.Entity(table.ToType)
		return fmt.Errorf("the schema does not let %s join %s to %s", t.Name, from.Name, to.Name)
	}
	return nil
}

// encode fills the ids and columns in load order.
func (s *store) encode(list []*batch) (err error) {
	for i, column := range s.columns {
		parts := make([]*ColumnBuilder, len(list))
		for j, rows := range list {
			if i < len(rows.columns) && rows.columns[i] != nil {
				parts[j] = rows.columns[i]
			} else {
				parts[j] = nullColumn(column.Type, rows.rows)
			}
		}
		if err := column.encode(parts); err != nil {
			return fmt.Errorf("%s: %w", s.properties[i].Name, err)
		}
		reclaim(column.rows)
	}
	hasIDs := func(rows *batch) bool { return rows.ids != nil && (len(rows.ids.bytes) > 0 || rows.from == nil) }
	if !slices.ContainsFunc(list, hasIDs) {
		return nil
	}
	ids := make([]*Texts, len(list))
	for i, rows := range list {
		ids[i], rows.ids = rows.ids, nil
		if ids[i] == nil {
			ids[i] = &Texts{ends: make([]uint32, rows.rows)}
		}
	}
	s.ids, err = joinTexts(ids)
	return err
}

// finish puts the rows in their last order, unless that is nil.
func (s *store) finish(order []uint32) {
	if order != nil && s.ids.Len() > 0 {
		s.ids = s.ids.gather(order)
	}
	for _, column := range s.columns {
		reclaim(column.rows)
		column.finish(order)
	}
}
