package search

import (
	"encoding/binary"
	"slices"

	"striate/internal/bitset"
	"striate/internal/engine/keys"
	"striate/internal/engine/plan"
	"striate/internal/schema"
)

// table is the groups that have come through an aggregator.
type table struct {
	values []schema.Value
	index  keys.Table
	// Where the key is one entity, these stand in for the index.
	entities bitset.Set
	places   *paged
}

// groups is a list of keys with their values.
type groups struct {
	keys    keys.List
	values  []schema.Value
	perEnds []int32 // of a rank: how much of each key is its per
	nested  int64   // the bytes that values point at
}

const valueBytes = 24

func (g *groups) add(key []byte, perEnd int, value schema.Value) {
	g.keys.Append(key)
	g.values, g.perEnds = append(g.values, value), append(g.perEnds, int32(perEnd))
	g.nested += valueBytes * int64(len(value.Items()))
}

func (g *groups) reset() {
	g.keys.Reset()
	g.values, g.perEnds, g.nested = g.values[:0], g.perEnds[:0], 0
}

func (g *groups) size() int64 { return g.keys.Size() + (valueBytes+4)*int64(cap(g.values)) + g.nested }

func (r *Run) keyedByEntity(a *plan.Aggregate) bool {
	return len(a.Key) == 1 && a.Key[0].Kind == plan.Identity && r.kind(a.Key[0].Var) == plan.EntityVar
}

// newTable indexes groups. Its memory stays held for as long as the run lives.
func (j *Job) newTable(a *plan.Aggregate, lists []*groups) *table {
	t := &table{}
	if j.keyedByEntity(a) {
		t.entities, t.places = bitset.New(j.graph.EntityCount()), newPaged(j.graph.EntityCount())
	}
	var size int64
	for _, list := range lists {
		size += 2 * list.size()
	}
	j.Hold(a.Element, size)
	j.own.Add(-size)
	for _, list := range lists {
		for i := range list.values {
			if i%pollEvery == 0 {
				j.poll(a.Element)
			}
			if key := list.keys.At(i); t.entities == nil {
				t.index.Add(key)
			} else {
				e := binary.LittleEndian.Uint32(key)
				t.entities.Add(e)
				t.places.set(e, uint32(len(t.values)+i+1))
			}
		}
		t.values = append(t.values, list.values...)
	}
	return t
}

// keyWriter compiles the bytes of a key. ok is false if a part of it is null or unbound.
func (w *Worker) keyWriter(a *plan.Aggregate, terms []*plan.Term) func() (key []byte, perEnd int, ok bool) {
	readers := make([]func() schema.Value, len(terms))
	for i, t := range terms {
		if t.Kind != plan.Identity || w.kind(t.Var) == plan.ValueVar {
			readers[i] = w.steady(a.Element, t)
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
	if t.entities != nil && key[0].Kind == plan.Identity {
		id := &w.IDs[key[0].Var]
		return func() int {
			if *id == Unbound {
				return -1
			}
			return int(t.places.get(*id)) - 1
		}
	}
	write := w.keyWriter(a, key)
	return func() int {
		if key, _, ok := write(); ok {
			if i, found := t.index.Find(key); found {
				return i
			}
		}
		return -1
	}
}

func (w *Worker) lookup(t *plan.Term) func() schema.Value {
	find, values := w.finder(t.Aggregate, t.Args), w.tables[t.Aggregate].values
	return func() schema.Value {
		if i := find(); i >= 0 {
			return values[i]
		}
		return schema.Value{}
	}
}

// better orders scores, the best first.
func better(rank *plan.Rank) func(a, b schema.Value) int {
	if rank.Max {
		return func(a, b schema.Value) int { return schema.Compare(b, a) }
	}
	return schema.Compare
}

// podium keeps the k best scores that it has seen.
type podium struct {
	k      int
	better func(a, b schema.Value) int
	scores []schema.Value
	bar    schema.Value // null until k have been seen; no worse score can be among the k best
}

func newPodium(rank *plan.Rank) *podium { return &podium{k: rank.K, better: better(rank)} }

// admits reports whether a score may still be among the k best, or tie with the last of them.
func (p *podium) admits(score schema.Value) bool {
	return p.bar.IsNull() || p.better(score, p.bar) <= 0
}

func (p *podium) see(score schema.Value) {
	if p.bar.IsNull() || p.better(score, p.bar) < 0 {
		if p.scores = append(p.scores, score); len(p.scores)/2 > p.k+8 {
			p.settle()
		}
	}
}

func (p *podium) settle() {
	if len(p.scores) >= p.k {
		slices.SortFunc(p.scores, p.better)
		p.scores, p.bar = p.scores[:p.k], p.scores[p.k-1]
	}
}

// rank adds to out the groups that a rank keeps.
func (j *Job) rank(a *plan.Aggregate, lists []*groups, out *groups) {
	var pers keys.Table
	var podiums []*podium
	podiumOf := func(list *groups, i int) *podium {
		if i%pollEvery == pollEvery-1 {
			j.poll(a.Element)
		}
		n, isNew := pers.Add(list.keys.At(i)[:list.perEnds[i]])
		if isNew {
			podiums = append(podiums, newPodium(a.Rank))
		}
		return podiums[n]
	}
	for _, list := range lists {
		for i, score := range list.values {
			podiumOf(list, i).see(score)
		}
	}
	for _, p := range podiums {
		p.settle()
	}
	for _, list := range lists {
		for i, score := range list.values {
			if podiumOf(list, i).admits(score) != a.Rank.AllBut {
				out.add(list.keys.At(i), 0, score)
			}
		}
	}
}
