package lookups

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/singleflight"

	"striate/internal/cluster/client"
	"striate/internal/cluster/tables"
	"striate/schema"
)

const (
	sampleRows  = 50_000
	mostScanned = 100_000_000 // for a sample; of a larger table, whole files are passed over
)

type ownerKey struct {
	link       bool
	typeNumber int
}

// owner is an entity type or a relationship type. One query serves all its columns, since the builder asks of each.
type owner struct {
	client  *client.Client
	rows    string // a query of its columns
	count   int64
	columns []*column

	sampling  singleflight.Group
	hasSample atomic.Bool
	bounds    Cache[*column, [2]schema.Value]
}

func (l *Lookups) owner(key ownerKey) *owner {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if o := l.owners[key]; o != nil {
		return o
	}
	o := &owner{client: l.client}
	var parts []tables.Rows
	if key.link {
		o.addColumns(l.Tables.Schema.Relationship(key.typeNumber).Properties, nil)
		for _, links := range l.Tables.Links {
			if links.Type == key.typeNumber {
				parts = append(parts, links.Rows)
			}
		}
	} else {
		o.addColumns(l.Tables.Schema.Entity(key.typeNumber).Properties, nil)
		parts = append(parts, l.Tables.Entities[key.typeNumber].Rows)
	}
	var selects []string
	for _, rows := range parts {
		var list []string
		for _, c := range o.columns {
			value := "(" + rows.Properties[c.indexes[0]] + ")"
			for _, field := range c.indexes[1:] {
				value += fmt.Sprintf("[%d]", field+1)
			}
			list = append(list, value+" AS "+c.name)
		}
		selects, o.count = append(selects, "SELECT "+strings.Join(list, ", ")+" FROM "+rows.From), o.count+rows.Count
	}
	o.rows = strings.Join(selects, " UNION ALL ")
	if parts == nil {
		o.columns = nil
	}
	l.owners[key] = o
	return o
}

func (o *owner) addColumns(properties []schema.Property, within []int) {
	for i, p := range properties {
		c := &column{owner: o, name: fmt.Sprint("c", len(o.columns)), indexes: append(slices.Clip(within), i),
			of: p.Type}
		if p.Type.Kind.IsCollection() {
			c.of, c.several = p.Type.Elem, true
		}
		if c.of.Kind < schema.Composite {
			o.columns = append(o.columns, c)
		}
		o.addColumns(p.Type.Fields, c.indexes)
	}
}

// sampled waits for the commonest values of each column. The query is bounded, and goes on if the caller gives up:
// the next key will want it too.
func (o *owner) sampled(ctx context.Context) error {
	if o.hasSample.Load() {
		return nil
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case done := <-o.sampling.DoChan("", func() (any, error) { return nil, o.sample(context.WithoutCancel(ctx)) }):
		return done.Err
	}
}

func (o *owner) sample(ctx context.Context) error {
	if o.hasSample.Load() {
		return nil
	}
	from, share := "("+o.rows+")", min(1, sampleRows/float64(max(o.count, 1)))
	if o.count > mostScanned {
		from = fmt.Sprintf("(SELECT * FROM %s TABLESAMPLE SYSTEM (%e))", from, 100*mostScanned/float64(o.count))
	}
	if share < 1 {
		from += fmt.Sprintf(" TABLESAMPLE BERNOULLI (%e)", 100*sampleRows/float64(min(o.count, mostScanned)))
	}
	found, err := o.countValues(ctx, from, o.columns, func(*column) []string { return nil })
	if err != nil {
		return err
	}
	for i, c := range o.columns {
		c.sample = found[i]
		if share == 1 {
			c.searches.add(c.sample)
			continue
		}
		for at, f := range c.sample.found {
			c.sample.found[at] = Frequency{f.Value, int64(math.Round(float64(f.Count) / share)), true}
		}
	}
	o.hasSample.Store(true)
	return nil
}

// search looks for words in each column of text that needs it. One that has few values is read whole instead.
func (o *owner) search(ctx context.Context, words []string) error {
	columns := slices.DeleteFunc(slices.Clone(o.columns), func(c *column) bool {
		_, covered := c.searches.find(words)
		return covered || c.of.Kind != schema.String
	})
	if len(columns) == 0 {
		return nil
	}
	found, err := o.countValues(ctx, "("+o.rows+")", columns, func(c *column) []string {
		if _, tried := c.searches.find(nil); c.sample.whole && !tried {
			return nil
		}
		return words
	})
	if err != nil {
		return err
	}
	for i, c := range columns {
		c.searches.add(found[i])
	}
	if slices.ContainsFunc(found, func(s search[Frequency]) bool { return !s.covers(words) }) {
		return o.search(ctx, words) // a column had more values than its sample showed
	}
	return nil
}

// countValues returns, for each column, the best and commonest values that hold its words, in ascending order.
func (o *owner) countValues(
	ctx context.Context, from string, columns []*column, wordsFor func(*column) []string,
) ([]search[Frequency], error) {
	found := make([]search[Frequency], len(columns))
	var lists []string
	order := "count(*) DESC, v"
	for i, c := range columns {
		list := "ARRAY[" + c.name + "]"
		if c.several {
			list = "array_distinct(" + c.name + ")"
		}
		list = "CAST(" + list + " AS array(varchar))"
		if found[i].words = wordsFor(c); found[i].words != nil {
			list = fmt.Sprintf("filter(%s, x -> %s)", list, holdsAll("x", found[i].words))
			order = gradeOf("v", found[i].words) + " DESC, count(*) DESC, v"
		}
		lists = append(lists, list)
	}
	statement := fmt.Sprintf("SELECT c, v, n FROM (SELECT c, v, count(*) AS n, "+
		"row_number() OVER (PARTITION BY c ORDER BY %s) AS place FROM %s "+
		"CROSS JOIN UNNEST(ARRAY[%s]) WITH ORDINALITY AS l (list, c) CROSS JOIN UNNEST(list) AS e (v) "+
		"WHERE v IS NOT NULL GROUP BY c, v) WHERE place <= %d", order, from, strings.Join(lists, ", "), mostFound+1)
	err := o.client.Query(ctx, statement, func(row client.Row) error {
		at := row.Int(0) - 1
		v, err := row.Value(1, columns[at].of)
		found[at].found = append(found[at].found, Frequency{Value: v, Count: row.Int(2)})
		return err
	})
	for i := range found {
		found[i].whole = len(found[i].found) <= mostFound
		slices.SortFunc(found[i].found, byValue)
	}
	return found, err
}

func (o *owner) readBounds(ctx context.Context, columns []*column, found map[*column][2]schema.Value) error {
	columns = slices.DeleteFunc(columns, func(c *column) bool { return c.several })
	var list []string
	var types []schema.Property
	for _, c := range columns {
		list = append(list, fmt.Sprintf("min(%s), max(%[1]s)", c.name))
		types = append(types, schema.Property{Type: c.of}, schema.Property{Type: c.of})
	}
	return o.client.Query(ctx, "SELECT "+strings.Join(list, ", ")+" FROM ("+o.rows+")", func(row client.Row) error {
		values, err := row.Values(0, types)
		for i := 0; i < len(values); i += 2 {
			found[columns[i/2]] = [2]schema.Value(values[i : i+2])
		}
		return err
	})
}
