package graph

import (
	"unsafe"

	"striate/schema"
)

// A transfer walks a graph's numbers and arrays in one fixed order, either listing them or filling them in,
// so that saving and opening cannot disagree. Any change to that order needs a new snapshotVersion.
type transfer struct {
	version uint64
	opening bool
	mapped  bool     // when opening: whether data lies in a file
	numbers []int64  // the length of each array is among them
	arrays  [][]byte // when saving
	data    []byte   // when opening: the arrays that are left
	broken  bool
}

const arrayAlignment = 64

func padding(size int) int { return -size & (arrayAlignment - 1) }

func (t *transfer) require(sound bool) { t.broken = t.broken || !sound }

func number[T int | int64 | uint32 | uint64](t *transfer, n *T) {
	if !t.opening {
		t.numbers = append(t.numbers, int64(*n))
		return
	}
	t.require(len(t.numbers) > 0)
	if !t.broken {
		*n, t.numbers = T(t.numbers[0]), t.numbers[1:]
	}
}

func flag(t *transfer, b *bool) {
	n := 0
	if *b {
		n = 1
	}
	number(t, &n)
	if t.opening {
		*b = n != 0
	}
}

// array transfers items that hold no pointers. An empty array is opened as nil.
func array[S ~[]T, T any](t *transfer, items *S) {
	length := len(*items)
	number(t, &length)
	if !t.opening {
		t.arrays = append(t.arrays, asBytes(*items))
		return
	}
	var item T
	size := int(unsafe.Sizeof(item))
	t.require(length >= 0 && length <= len(t.data)/size)
	if !t.broken && length > 0 {
		*items = unsafe.Slice((*T)(unsafe.Pointer(&t.data[0])), length)
		t.data = t.data[min(length*size+padding(length*size), len(t.data)):]
	}
}

func (t *transfer) graph(g *Graph) {
	var next uint32
	for _, s := range g.entities {
		t.store(&s.store, &next)
		array(t, &s.slots)
		t.require(s.number == schema.NullEntity || s.ids.Len() == s.span.Len() && len(s.slots) > s.span.Len())
	}
	next = 0
	for _, s := range g.rels {
		t.store(s, &next)
	}
	tables := len(g.Tables)
	number(t, &tables)
	next = 0
	for i := 0; i < tables && !t.broken; i++ {
		if t.opening {
			g.Tables = append(g.Tables, &Table{})
		}
		t.table(g, g.Tables[i], &next)
	}
	t.require(int(next) == g.RelCount())
}

// span transfers a span that starts where the one before it ended.
func (t *transfer) span(s *Span, next *uint32) {
	number(t, &s.Lo)
	number(t, &s.Hi)
	t.require(s.Lo == *next && s.Lo <= s.Hi)
	*next = s.Hi
}

func (t *transfer) store(s *store, next *uint32) {
	t.span(&s.span, next)
	t.texts(&s.ids)
	t.require(s.ids.Len() == 0 || s.ids.Len() == s.span.Len())
	for _, c := range s.columns {
		t.column(c, s.span.Len())
	}
}

func (t *transfer) texts(texts *Texts) {
	if t.opening {
		texts.mapped = t.mapped
	}
	array(t, &texts.ends)
	array(t, &texts.bytes)
	t.require(texts.Len() == 0 || int(texts.ends[texts.Len()-1]) == len(texts.bytes))
}

func (t *transfer) column(c *Column, rows int) {
	number(t, &c.rows)
	array(t, &c.present)
	t.require(c.rows == rows && (c.present == nil || len(c.present) == wordCount(rows)))
	if c.Type.Kind == schema.Composite {
		for _, field := range c.Fields {
			t.column(field, rows)
		}
		return
	}
	number(t, &c.greatest)
	number(t, &c.base)
	number(t, &c.step)
	number(t, &c.divisor)
	if t.opening {
		c.codes = packedFor(c.greatest)
	}
	array(t, &c.codes.data)
	t.texts(&c.dictionary)
	array(t, &c.ranks.order)
	array(t, &c.ranks.cuts)
	t.require(len(c.codes.data) == c.codes.size(rows))
	t.require(c.ranks.order == nil || len(c.ranks.order) == rows && len(c.ranks.cuts) == cutWords(rows))
}

func (t *transfer) table(g *Graph, table *Table, next *uint32) {
	number(t, &table.Type)
	number(t, &table.FromType)
	number(t, &table.ToType)
	t.span(&table.Rels, next)
	flag(t, &table.Parallel)
	flag(t, &table.Loops)
	array(t, &table.Sources)
	t.adjacency(&table.Out, g.Entities(table.FromType), table.Rels.Len())
	t.adjacency(&table.In, g.Entities(table.ToType), table.Rels.Len())
	array(t, &table.In.Rels)
	if t.opening && table.Out.shift != 0 {
		table.Out.owners = table.Sources
	}
	if table.In.shift != 0 {
		array(t, &table.In.owners)
		t.require(len(table.In.owners) == table.Rels.Len())
	}
	ofType := g.Rels(table.Type)
	t.require(len(table.Sources) == table.Rels.Len() && len(table.In.Rels) == table.Rels.Len() &&
		ofType.Has(table.Rels.Lo) && ofType.Has(table.Rels.Hi-1))
}

func (t *transfer) adjacency(a *Adjacency, entities Span, rels int) {
	if t.opening {
		a.Entities = entities
	}
	if t.version >= 2 {
		number(t, &a.shift)
	}
	if t.opening {
		a.setShift(a.shift)
	}
	array(t, &a.offsets)
	array(t, &a.Neighbours)
	buckets := bucketCount(entities, a.shift)
	t.require(len(a.Neighbours) == rels && len(a.offsets) == buckets+1 && int(a.offsets[buckets]) == rels)
}
