package client

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/sqltext"
)

// Tables lists the tables and views of the client's schema by name. A schema that does not exist has none.
func (c *Client) Tables(ctx context.Context) (names []string, err error) {
	statement := fmt.Sprintf("SELECT table_name FROM %s.information_schema.tables WHERE table_schema = %s",
		sqltext.Name(c.Address.Catalog), sqltext.Text(c.Address.Schema))
	err = c.Query(ctx, statement, func(row Row) error {
		names = append(names, row.Text(0))
		return nil
	})
	slices.Sort(names)
	return names, err
}

// Count returns the number of rows in each of some relations.
func (c *Client) Count(ctx context.Context, relations []string) ([]int64, error) {
	const inOneQuery = 30 // each takes two of the 150 stages that a query may have
	counts := make([]int64, len(relations))
	for first := 0; first < len(relations); first += inOneQuery {
		var parts []string
		for i := first; i < min(first+inOneQuery, len(relations)); i++ {
			parts = append(parts, fmt.Sprintf("SELECT %d, count(*) FROM %s", i, relations[i]))
		}
		err := c.Query(ctx, strings.Join(parts, " UNION ALL "), func(row Row) error {
			counts[row.Int(0)] = row.Int(1)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return counts, nil
}
