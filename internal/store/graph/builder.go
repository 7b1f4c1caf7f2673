package graph

import (
	"errors"
	"fmt"
	"math"

	"striate/schema"
)

// Ref names an entity while a graph is being built. Refs count up in load order, over all types.
type Ref = uint32

// NullRef is an empty end. Each use of it makes a Null entity.
const NullRef = ^Ref(0)

// maxRows leaves room above the last entity and relationship for the numbers that stand for none.
const maxRows = math.MaxUint32 - 1<<16

var errTooLarge = fmt.Errorf("a graph holds at most %d entities and as many relationships", uint32(maxRows))

// Builder collects entities and relationships, a row or a batch at a time, from one goroutine.
type Builder struct {
	// InferPairs makes Build add to the schema the pairs of types that relationships join, where it would refuse them.
	InferPairs bool

	name     string
	schema   *schema.Schema
	entities map[int]*batches
	rels     map[int]*batches
	runs     []run // the types of all Refs, in order
	refs     uint64
	relCount uint64
}

// A run is entities of one type that were added one after another.
type run struct {
	eType int
	count uint32
}

// batches holds the rows of one type in load order.
type batches struct {
	list []*batch
	open *batch // the last of list, while single rows are being added

	origins Origins

	// Only entities added as single rows can be found before Build.
	index Index
	refs  []Ref // beside index
}

type batch struct {
	rows     int
	ids      *Texts // may be nil for relationships
	from, to []Ref
	columns  []*ColumnBuilder // beside the type's properties; may be short or hold nil
}

// NewBuilder starts a graph. The schema may grow until Build, but a type needs its properties before its rows.
func NewBuilder(name string, s *schema.Schema) *Builder {
	return &Builder{name: name, schema: s, entities: map[int]*batches{}, rels: map[int]*batches{}}
}

func batchesOf(all map[int]*batches, number int) *batches {
	if all[number] == nil {
		all[number] = &batches{}
	}
	return all[number]
}

func (b *batches) add(rows *batch) { b.list, b.open = append(b.list, rows), nil }

func (b *batches) addRow(properties []schema.Property, id string, values []schema.Value) {
	if b.open == nil || len(b.open.columns) != len(properties) {
		b.open = &batch{ids: &Texts{}}
		b.list = append(b.list, b.open)
		for _, p := range properties {
			b.open.columns = append(b.open.columns, NewColumnBuilder(p.Type, 0))
		}
	}
	b.open.rows++
	b.open.ids.Append(id)
	for i, column := range b.open.columns {
		if i < len(values) {
			column.Append(values[i])
		} else {
			column.AppendNull()
		}
	}
}

func (b *Builder) entityType(eType int) (*schema.EntityType, error) {
	if eType == schema.NullEntity {
		return nil, errors.New("a Null entity is made by a relationship with an empty end")
	}
	if t := b.schema.Entity(eType); t != nil {
		return t, nil
	}
	return nil, fmt.Errorf("the schema has no entity type %d", eType)
}

func (b *Builder) relType(rType int) (*schema.RelationshipType, error) {
	if t := b.schema.Relationship(rType); t != nil {
		return t, nil
	}
	return nil, fmt.Errorf("the schema has no relationship type %d", rType)
}

func (b *Builder) newRefs(eType, count int) Ref {
	if len(b.runs) == 0 || b.runs[len(b.runs)-1].eType != eType {
		b.runs = append(b.runs, run{eType: eType})
	}
	b.runs[len(b.runs)-1].count += uint32(count)
	b.refs += uint64(count)
	return Ref(b.refs - uint64(count))
}

// AddEntity adds one entity. Values stand beside the type's properties; those left out at the end are null.
func (b *Builder) AddEntity(eType int, id string, values ...schema.Value) (Ref, error) {
	t, err := b.entityType(eType)
	if err != nil {
		return NullRef, err
	}
	if err := checkValues(t.Properties, values); err != nil {
		return NullRef, fmt.Errorf("%s %q: %w", t.Name, id, err)
	}
	rows := batchesOf(b.entities, eType)
	if _, added := rows.index.Add(id); !added {
		return NullRef, repeatedID(t, id)
	}
	rows.addRow(t.Properties, id, values)
	ref := b.newRefs(eType, 1)
	rows.refs = append(rows.refs, ref)
	return ref, nil
}

func repeatedID(t *schema.EntityType, id string) error {
	return fmt.Errorf("two entities of type %s have the id %q", t.Name, id)
}

// Find returns an entity that was given to AddEntity.
func (b *Builder) Find(eType int, id string) (Ref, bool) {
	if rows := b.entities[eType]; rows != nil {
		if n, ok := rows.index.Find(id); ok {
			return rows.refs[n], true
		}
	}
	return NullRef, false
}

// AddRel adds one relationship. Its id may be empty, and its values are as for AddEntity.
func (b *Builder) AddRel(rType int, id string, from, to Ref, values ...schema.Value) error {
	t, err := b.relType(rType)
	if err != nil {
		return err
	}
	if err := checkValues(t.Properties, values); err != nil {
		return fmt.Errorf("%s: %w", t.Name, err)
	}
	rows := batchesOf(b.rels, rType)
	rows.addRow(t.Properties, id, values)
	rows.open.from, rows.open.to = append(rows.open.from, from), append(rows.open.to, to)
	b.relCount++
	return nil
}

// AddEntities takes over a batch of entities; row i is first+i. Columns stand beside the type's properties,
// and one that is nil or left out at the end is null. Build refuses an id that is repeated within a type.
func (b *Builder) AddEntities(eType int, ids *Texts, columns []*ColumnBuilder) (first Ref, err error) {
	t, err := b.entityType(eType)
	if err != nil {
		return NullRef, err
	}
	if err := checkColumns(t.Properties, columns, ids.Len()); err != nil {
		return NullRef, fmt.Errorf("%s: %w", t.Name, err)
	}
	batchesOf(b.entities, eType).add(&batch{rows: ids.Len(), ids: ids, columns: columns})
	return b.newRefs(eType, ids.Len()), nil
}

// AddRels takes over a batch of relationships. Ids may be nil, and columns are as for AddEntities.
func (b *Builder) AddRels(rType int, ids *Texts, from, to []Ref, columns []*ColumnBuilder) error {
	t, err := b.relType(rType)
	if err != nil {
		return err
	}
	if len(to) != len(from) || ids != nil && ids.Len() != len(from) {
		return fmt.Errorf("%s: the sources, targets and ids differ in number", t.Name)
	}
	if err := checkColumns(t.Properties, columns, len(from)); err != nil {
		return fmt.Errorf("%s: %w", t.Name, err)
	}
	batchesOf(b.rels, rType).add(&batch{len(from), ids, from, to, columns})
	b.relCount += uint64(len(from))
	return nil
}
