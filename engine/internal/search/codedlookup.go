package search

import (
	"encoding/binary"
	"slices"

	"striate/engine/internal/plan"
	"striate/engine/internal/vector"
	"striate/internal/lang/ast"
)

// layoutFor returns the table's layout for the terms that a reader gives its key in, if they have the same codes.
func (t *codedTable) layoutFor(key []*plan.Term) (l layout, ok bool) {
	l = t.layout
	l.codings = slices.Clone(l.codings)
	for i, c := range l.codings {
		if key[i].Kind == plan.Identity && c.term.Kind == plan.Identity {
			own := *c
			own.term, l.codings[i] = key[i], &own
		} else if !sameTerm(key[i], c.term) {
			return l, false
		}
	}
	return l, true
}

// finder compiles where each row's group is in a coded table, and which have none. It may return nil.
func (b *batch) finder(a *plan.Aggregate, key []*plan.Term) func() (places []uint32, missing vector.Mask) {
	t := b.w.tables[a].coded
	if t == nil {
		return nil
	}
	l, ok := t.layoutFor(key)
	if !ok {
		return nil
	}
	var places []uint32
	var missing vector.Mask
	keys := b.keys(a.Element, l)
	return func() ([]uint32, vector.Mask) {
		places, missing := vector.Room(&places, b.rows), vector.Room(&missing, b.rows)
		t.find(places, missing, keys())
		return places, missing
	}
}

func (b *batch) kept(c *plan.Kept) func() vector.Mask {
	find := b.finder(c.Aggregate, c.Key)
	if find == nil {
		return nil
	}
	return func() vector.Mask {
		_, mask := find()
		vector.Negate(mask)
		return mask
	}
}

func (b *batch) lookup(t *plan.Term) func() vector.Vector {
	find := b.finder(t.Aggregate, t.Args)
	if find == nil {
		return nil
	}
	var buffer vector.Buffer
	values := b.w.tables[t.Aggregate].coded.values
	return func() vector.Vector {
		places, missing := find()
		v := buffer.Gather(values, places)
		v.Nulls = buffer.Either(v.Nulls, missing)
		return v.Tidied()
	}
}

// codedFinder compiles where the group of the worker's row is in a coded table, or -1.
func (w *Worker) codedFinder(a *plan.Aggregate, key []*plan.Term) func() int {
	top := w.topBatch()
	if find := top.finder(a, key); find != nil {
		return func() int {
			top.version++
			if places, missing := find(); missing[0] == 0 {
				return int(places[0])
			}
			return -1
		}
	}
	t := w.tables[a].coded
	const bytesPerGroup = 64
	w.Hold(a.Element, bytesPerGroup*int64(len(t.keys)))
	t.indexOnce.Do(t.indexByValues)
	return w.hashedFinder(a, key, &t.index)
}

// indexByValues spells each key as keyWriter does.
func (t *codedTable) indexByValues() {
	var spelt []byte
	for _, key := range t.keys {
		spelt = spelt[:0]
		for i, c := range t.codings {
			if value := c.value(t.code(key, i)); c.term.Kind == plan.Identity {
				spelt = binary.LittleEndian.AppendUint32(spelt, uint32(value.Whole()))
			} else {
				spelt = value.AppendKey(spelt)
			}
		}
		t.index.Add(spelt)
	}
}

// groups lists some of a coded table's groups as rows of its key's variables, under the top's one row.
func (b *batch) groups(at ast.ID, t *codedTable, next sink) func(lo, hi int) {
	out := b.below(t.witnessed)
	out.expected = float64(len(t.keys))
	for _, v := range t.witnessed {
		out.holdVar(v)
	}
	columns := map[int]int{}
	for i, c := range t.codings {
		if c.term.Kind == plan.Identity {
			out.binds, columns[i] = out.binds.With(c.term.Var), out.holdVar(c.term.Var)
		}
	}
	consume := next(out)
	return func(lo, hi int) {
		for i := range t.witnessed {
			out.held[i] = t.witnesses[i][lo:hi]
		}
		for i, column := range columns {
			ids, mask, shift := vector.Room(&out.buffers[column], hi-lo), t.mask(i), t.shifts[i]&63
			for row, key := range t.keys[lo:hi] {
				ids[row] = uint32(t.codings[i].least + key&mask>>shift)
			}
			out.held[column] = ids
		}
		out.show(at, b.w.zeros[:hi-lo])
		consume()
	}
}
