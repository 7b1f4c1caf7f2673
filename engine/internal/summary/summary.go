// Package summary counts how a column's values are spread: one by one, or as a histogram.
package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"striate/internal/store/graph"
	"striate/schema"
)

// What any source's summary holds.
const (
	FewValues   = 12  // up to this many numbers or times get a bucket each
	MostBuckets = 100 // of single values; the rarer ones are counted together
)

const mostDistinct = 2_000_000 // values that are told apart

// Binnable reports whether many values of a type make a histogram.
func Binnable(t *schema.Type) bool {
	return t.Ordered() && t.Kind != schema.String && t.Kind != schema.Categorical
}

// Bins returns the empty buckets of a histogram from one finite value to another.
func Bins(least, most schema.Value) []Bucket { return newHistogram(least, most).buckets() }

// Summary is an engine.Summary before its entities are looked up.
type Summary struct {
	Buckets                               []Bucket
	Nulls, NotFinite, Others, OtherValues int64
}

// Bucket is a value, a range of values or an entity, and how often it occurs.
type Bucket struct {
	Low, High schema.Value
	Open      schema.Openness
	Entity    graph.Entity // graph.NoEntity unless the values are the names of entities
	Count     int64
}

// Add counts one value, and the entity that it names if it names one.
type Add func(schema.Value, graph.Entity) error

// Of sums up values of a type. scan gives them all; it is called a second time if they make a histogram.
func Of(t *schema.Type, scan func(Add) error) (Summary, error) {
	counts := tally{
		buckets:  map[string]*Bucket{},
		binnable: Binnable(t),
	}
	if err := scan(counts.add); err != nil {
		return Summary{}, err
	}
	if !counts.binnable || len(counts.buckets) <= FewValues {
		return counts.frequencies(counts.binnable || t.Ordinal), nil
	}
	bins := newHistogram(counts.least, counts.most)
	err := scan(bins.add)
	return Summary{Buckets: bins.buckets(), Nulls: counts.nulls, NotFinite: bins.odd}, err
}

// tally counts values one by one, until there are enough for a histogram.
type tally struct {
	buckets     map[string]*Bucket
	nulls       int64
	binnable    bool
	least, most schema.Value // of the finite values
	key         []byte
}

func (t *tally) add(v schema.Value, entity graph.Entity) error {
	if v.IsNull() {
		t.nulls++
		return nil
	}
	if t.binnable && isFinite(v) {
		if t.least.IsNull() || schema.Compare(v, t.least) < 0 {
			t.least = v
		}
		if schema.Compare(v, t.most) > 0 {
			t.most = v
		}
	}
	t.key = schema.NewInt(int64(entity)).AppendKey(v.AppendKey(t.key[:0]))
	switch bucket := t.buckets[string(t.key)]; {
	case bucket != nil:
		bucket.Count++
	case len(t.buckets) == mostDistinct:
		const tooMany = "the column has more than %d different values, too many to chart; filter the rows first"
		return fmt.Errorf(tooMany, mostDistinct)
	case !t.binnable || len(t.buckets) <= FewValues:
		t.buckets[string(t.key)] = &Bucket{Low: v, High: v, Entity: entity, Count: 1}
	}
	return nil
}

// frequencies lists the values in their own order, or else with the commonest first.
func (t *tally) frequencies(inOrder bool) Summary {
	counted := slices.SortedFunc(maps.Values(t.buckets), func(a, b *Bucket) int {
		byValue := cmp.Or(schema.Compare(a.Low, b.Low), cmp.Compare(a.Entity, b.Entity))
		if inOrder {
			return byValue
		}
		return cmp.Or(cmp.Compare(b.Count, a.Count), byValue)
	})
	s := Summary{Nulls: t.nulls}
	for i, bucket := range counted {
		if i < MostBuckets {
			s.Buckets = append(s.Buckets, *bucket)
		} else {
			s.Others, s.OtherValues = s.Others+bucket.Count, s.OtherValues+1
		}
	}
	return s
}
