package search

import (
	"encoding/binary"

	"striate/engine/internal/budget"
	"striate/engine/internal/keys"
	"striate/engine/internal/plan"
	"striate/internal/store/bitset"
	"striate/schema"
)

// table is the groups that have come through an aggregator.
type table struct {
	values   []schema.Value
	index    keys.Table
	places   *paged       // stands in for the index where the key is one entity
	coded    *codedTable  // stands in for all those, if the groups were worked out on codes
	entities []bitset.Set // beside the key: the entities of any group, or nil
}

// groups is a list of keys with their values.
type groups struct {
	keys     keys.List
	values   []schema.Value
	perEnds  []int32      // how much of each key is its per
	contents budget.Gauge // what values point at
}

func newGroups(account budget.Account) groups { return groups{keys: keys.List{Account: account}} }

func (g *groups) add(key []byte, perEnd int, value schema.Value) {
	account := g.keys.Account
	g.keys.Append(key)
	g.values, g.perEnds = budget.Append(account, g.values, value), budget.Append(account, g.perEnds, int32(perEnd))
	g.contents.Add(account, budget.Contents(value))
}

func size(lists []*groups) (n int) {
	for _, list := range lists {
		n += len(list.values)
	}
	return n
}

func (g *groups) reset() {
	g.keys.Reset()
	g.contents.Reset()
	g.values, g.perEnds = g.values[:0], g.perEnds[:0]
}

func (r *Run) isEntity(t *plan.Term) bool {
	return t.Kind == plan.Identity && r.kind(t.Var) == plan.EntityVar
}

// newTable indexes groups. Its memory stays held for as long as the run lives.
func (j *Job) newTable(a *plan.Aggregate, lists []*groups) *table {
	before, account, entities := j.own.Load(), j.Account(a.Element), j.graph.EntityCount()
	t := &table{index: keys.NewTable(account), entities: make([]bitset.Set, len(a.Key))}
	for i, term := range a.Key {
		// Entities come first in per and in what is ranked, so each has a known place in a key's bytes.
		if j.isEntity(term) && (i == 0 || i == a.Per || t.entities[i-1] != nil) {
			t.entities[i] = j.newSet(term.Var)
		}
	}
	if len(a.Key) == 1 && t.entities[0] != nil && j.may(DirectIndex) {
		account(4 * int64(min(entities, pageSize*size(lists))))
		t.places = newPaged(entities)
	}
	t.values = budget.Grow(account, t.values, size(lists))
	for _, list := range lists {
		for i := range list.values {
			if i%pollEvery == 0 {
				j.poll(a.Element)
			}
			t.add(a, list.keys.At(i), int(list.perEnds[i]), len(t.values)+i)
		}
		t.values = append(t.values, list.values...)
	}
	for _, list := range lists {
		before -= list.contents.Used()
	}
	j.own.Store(before) // so that closing the job does not give the table's memory back
	return t
}

func (t *table) add(a *plan.Aggregate, key []byte, perEnd, place int) {
	if t.places != nil {
		t.places.set(binary.LittleEndian.Uint32(key), uint32(place+1))
	} else {
		t.index.Add(key)
	}
	for i, set := range t.entities {
		if set != nil && i < a.Per {
			set.Add(binary.LittleEndian.Uint32(key[4*i:]))
		} else if set != nil {
			set.Add(binary.LittleEndian.Uint32(key[perEnd+4*(i-a.Per):]))
		}
	}
}

// keyWriter compiles the bytes of a key. ok is false if a part of it is null or unbound.
func (w *Worker) keyWriter(a *plan.Aggregate, terms []*plan.Term) func() (key []byte, perEnd int, ok bool) {
	readers := make([]func() schema.Value, len(terms))
	for i, t := range terms {
		if t.Kind != plan.Identity || w.kind(t.Var) == plan.ValueVar {
			readers[i] = w.cachedValue(a.Element, t)
		}
	}
	var key []byte
	return func() (_ []byte, perEnd int, ok bool) {
		key = key[:0]
		for i, read := range readers {
			if read == nil {
				id := w.IDs[terms[i].Var]
				key, ok = binary.LittleEndian.AppendUint32(key, id), id != Unbound
			} else {
				value := read()
				key, ok = value.AppendKey(key), !value.IsNull()
			}
			if !ok {
				return nil, 0, false
			}
			if i < a.Per {
				perEnd = len(key)
			}
		}
		return key, perEnd, true
	}
}

// finder compiles where a key's group is in an aggregator's table, or -1.
func (w *Worker) finder(a *plan.Aggregate, key []*plan.Term) func() int {
	t := w.tables[a]
	if t.places != nil && key[0].Kind == plan.Identity {
		id := &w.IDs[key[0].Var]
		return func() int {
			if *id == Unbound {
				return -1
			}
			return int(t.places.get(*id)) - 1
		}
	}
	if t.coded != nil {
		return w.codedFinder(a, key)
	}
	return w.hashedFinder(a, key, &t.index)
}

func (w *Worker) hashedFinder(a *plan.Aggregate, key []*plan.Term, index *keys.Table) func() int {
	write := w.keyWriter(a, key)
	return func() int {
		if key, _, ok := write(); ok {
			if i, found := index.Find(key); found {
				return i
			}
		}
		return -1
	}
}

func (w *Worker) lookup(t *plan.Term) func() schema.Value {
	find, groups := w.finder(t.Aggregate, t.Args), w.tables[t.Aggregate]
	return func() schema.Value {
		switch i := find(); {
		case i < 0:
			return schema.Value{}
		case groups.coded != nil:
			return groups.coded.values.Value(groups.coded.kind, i)
		default:
			return groups.values[i]
		}
	}
}

func (t *table) size() int {
	if t.coded != nil {
		return len(t.coded.keys)
	}
	return len(t.values)
}
