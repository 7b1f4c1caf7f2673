package graph

import (
	"cmp"
	"slices"

	"striate/internal/lang/valuetext"
	"striate/internal/text/unitext"
	"striate/schema"
)

// ValueCount is a value and the number of rows that hold it.
type ValueCount struct {
	Value schema.Value
	Count int
}

type codeCount struct {
	code  uint64
	count int
}

// counts returns how many rows hold each code that any does, in order of code.
func (c *Column) counts() []codeCount {
	c.tallyOnce.Do(func() {
		switch {
		case c.Type.Kind == schema.Composite:
		case c.greatest/4 < uint64(c.rows):
			c.tally = c.countDense()
		default:
			c.tally = c.countSparse()
		}
	})
	return c.tally
}

func (c *Column) countDense() (tally []codeCount) {
	counts := allocate[uint32](int(c.greatest) + 1)
	for row := range uint32(c.rows) {
		if !c.IsNull(row) {
			counts[c.codes.at(row)]++
		}
	}
	for code, count := range counts {
		if count > 0 {
			tally = append(tally, codeCount{uint64(code), int(count)})
		}
	}
	return tally
}

func (c *Column) countSparse() (tally []codeCount) {
	codes := make([]uint64, 0, c.rows)
	for row := range uint32(c.rows) {
		if !c.IsNull(row) {
			codes = append(codes, c.codes.at(row))
		}
	}
	slices.Sort(codes)
	for i, code := range codes {
		if i == 0 || code != codes[i-1] {
			tally = append(tally, codeCount{code: code})
		}
		tally[len(tally)-1].count++
	}
	return tally
}

// Bounds returns the least and the greatest value, passing over NaN. They are null unless the column is scalar and has
// a value. The first call of it or of Frequent reads every row.
func (c *Column) Bounds() (ends [2]schema.Value) {
	tally := c.counts()
	if last := len(tally) - 1; last >= 0 && isNaN(c.Decode(tally[last].code)) {
		tally = tally[:last]
	}
	if len(tally) == 0 || layoutOf(c.Type) == asSpelling {
		return ends
	}
	return [2]schema.Value{c.Decode(tally[0].code), c.Decode(tally[len(tally)-1].code)}
}

// Frequent returns the values that match a query as names do, the best matches first and then the commonest.
// An empty query matches all. For a set, bag or list it returns elements, each with the number of rows that hold it.
func (c *Column) Frequent(text string, limit int) []ValueCount {
	if limit <= 0 {
		return nil
	}
	r := ranking{query: newQuery(text), limit: limit, dataType: c.Type}
	if kind := c.Type.Kind; kind == schema.Set || kind == schema.Bag || kind == schema.List {
		r.dataType = c.Type.Elem
		for _, element := range c.elementCounts() {
			r.offer(element)
		}
	} else {
		for _, entry := range c.counts() {
			r.offer(ValueCount{c.Decode(entry.code), entry.count})
		}
	}
	r.trim()
	values := make([]ValueCount, len(r.best))
	for i, entry := range r.best {
		values[i] = entry.ValueCount
	}
	return values
}

func (c *Column) elementCounts() (elements []ValueCount) {
	var seen Index
	var key []byte
	for _, entry := range c.counts() {
		for _, item := range schema.NewCollection(schema.Set, slices.Clone(c.Decode(entry.code).Items())).Items() {
			key = item.AppendKey(key[:0])
			n, added := seen.Add(view(key))
			if added {
				elements = append(elements, ValueCount{Value: item})
			}
			elements[n].Count += entry.count
		}
	}
	return elements
}

// A ranking keeps the best of the values that it is offered, and the earlier of equals.
type ranking struct {
	query    query
	dataType *schema.Type
	limit    int
	best     []gradedValue
	floor    gradedValue
	folded   []byte
}

type gradedValue struct {
	ValueCount
	grade int
}

func betterFirst(a, b gradedValue) int { return cmp.Or(b.grade-a.grade, b.Count-a.Count) }

func (r *ranking) offer(v ValueCount) {
	entry := gradedValue{v, ScoreScattered}
	if r.query.text != "" {
		text := v.Value.Text()
		if v.Value.Kind() != schema.String {
			text = valuetext.Show(r.dataType, v.Value)
		}
		r.folded = unitext.AppendFolded(r.folded[:0], text)
		entry.grade = r.query.score(view(r.folded), 0) / 100 * 100
	}
	if entry.grade == 0 || betterFirst(entry, r.floor) >= 0 {
		return
	}
	r.best = append(r.best, entry)
	if len(r.best)/2 >= r.limit {
		r.trim()
		r.floor = r.best[r.limit-1]
	}
}

func (r *ranking) trim() {
	slices.SortStableFunc(r.best, betterFirst)
	r.best = r.best[:min(r.limit, len(r.best))]
}

// Holds reports whether any row of a scalar column has a value.
func (c *Column) Holds(v schema.Value) bool {
	kind := c.Type.Kind
	if kind == schema.Float && v.Kind() == schema.Int {
		v = schema.NewFloat(v.Float())
	} else if whole := int64(v.Float()); kind == schema.Int && v.Kind() == schema.Float && float64(whole) == v.Float() {
		v = schema.NewInt(whole)
	}
	if kind >= schema.Composite || v.Kind() != kind {
		return false
	}
	code, _, found := c.Codes(Range{Low: v, High: v})
	if found && kind != schema.String { // the codes of numbers have gaps
		byCode := func(entry codeCount, code uint64) int { return cmp.Compare(entry.code, code) }
		_, found = slices.BinarySearchFunc(c.counts(), code, byCode)
	}
	return found
}
