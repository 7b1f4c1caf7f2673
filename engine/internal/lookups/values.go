package lookups

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/lang/datatype"
	"striate/schema"
)

// column is a property of scalars or of collections of them, or a field that is one.
type column struct {
	owner    *owner
	name     string // in the owner's rows
	indexes  []int
	of       *schema.Type // of the scalars
	several  bool
	sample   search[Frequency] // the commonest; set once the owner has been sampled
	searches searches[Frequency]
	held     Cache[string, bool]
}

// Column returns the property at a place among those of a type, and then among its fields. One that holds neither
// scalars nor collections of them has no values to offer.
func (l *Lookups) Column(link bool, typeNumber int, indexes []int) Column {
	for _, c := range l.owner(ownerKey{link, typeNumber}).columns {
		if slices.Equal(c.indexes, indexes) {
			return c
		}
	}
	return known{of: datatype.Null}
}

// all returns every value of the column, if those are known.
func (c *column) all() (known, bool) {
	found, ok := c.searches.find(nil)
	return known{c.of, found.found}, ok && found.whole
}

// Values searches the whole column for text. Numbers and times are offered from the sample alone.
func (c *column) Values(ctx context.Context, text string, limit int) ([]Frequency, error) {
	if err := c.owner.sampled(ctx); err != nil {
		return nil, err
	}
	words := wordsOf(text)
	found, ok := c.searches.find(words)
	if !ok && (words == nil || c.of.Kind != schema.String) {
		found = c.sample
	} else if !ok {
		if err := c.owner.search(ctx, words); err != nil {
			return nil, err
		}
		found, _ = c.searches.find(words)
	}
	return known{c.of, found.found}.Values(ctx, text, limit)
}

func (c *column) Bounds(ctx context.Context) (least, greatest schema.Value, err error) {
	if c.several {
		return least, greatest, nil
	}
	if err := c.owner.sampled(ctx); err != nil {
		return least, greatest, err
	}
	if all, ok := c.all(); ok {
		return all.Bounds(ctx)
	}
	bounds, err := c.owner.bounds.All(ctx, c.owner.columns, c.owner.readBounds)
	if err != nil {
		return least, greatest, err
	}
	own := bounds[slices.Index(c.owner.columns, c)]
	return own[0], own[1], nil
}

func (c *column) Holds(ctx context.Context, values []schema.Value) ([]bool, error) {
	if c.several {
		return make([]bool, len(values)), nil
	}
	if err := c.owner.sampled(ctx); err != nil {
		return nil, err
	}
	if all, ok := c.all(); ok {
		return all.Holds(ctx, values)
	}
	literals := make([]string, len(values))
	for i, v := range values {
		if v = asKind(c.of.Kind, v); v.Kind() != c.of.Kind {
			v = schema.Value{}
		}
		literals[i] = sqltext.Literal(c.of, v)
	}
	return c.held.All(ctx, literals, func(ctx context.Context, wanted []string, found map[string]bool) error {
		statement := fmt.Sprintf("SELECT DISTINCT %s FROM (%s) WHERE %[1]s IN (%[3]s)",
			c.name, c.owner.rows, strings.Join(wanted, ","))
		return c.owner.client.Query(ctx, statement, func(row client.Row) error {
			v, err := row.Value(0, c.of)
			found[sqltext.Literal(c.of, v)] = true
			return err
		})
	})
}
