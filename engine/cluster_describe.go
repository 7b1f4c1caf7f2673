package engine

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/engine/internal/lookups"
	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/schema"
)

func (s *cluster) Describe(ctx context.Context, refs []Ref) ([]Entity, error) {
	return s.described.All(ctx, refs, func(ctx context.Context, wanted []Ref, found map[Ref]Entity) error {
		for t, ids := range lookups.IDsByType(s.tables, lookupRefs(wanted)) {
			e, properties := s.tables.Entities[t], s.tables.Schema.Entity(t).Properties
			statement := fmt.Sprintf("SELECT %s FROM %s WHERE %s IN (%s)",
				strings.Join(slices.Concat([]string{e.ID, e.Name, e.Origin}, e.Properties), ", "), e.From, e.ID, ids)
			err := s.client.Query(ctx, statement, func(row client.Row) error {
				values, err := row.Values(3, properties)
				ref := Ref{t, row.Text(0)}
				found[ref] = Entity{Ref: ref, Name: row.Text(1), Origin: row.Text(2), Properties: values}
				return err
			})
			if err != nil {
				return err
			}
		}
		s.remember(maps.Values(found))
		return nil
	})
}

func (s *cluster) Neighbours(ctx context.Context, of Ref, kind Degree, from int64, n int) ([]Link, error) {
	found, err := s.lookups.Find(ctx, []lookups.Ref{lookups.Ref(of)})
	if err != nil || found[0].ID == "" || n <= 0 {
		return nil, err
	}
	var parts []string
	for _, side := range lookups.Sides(s.tables, of.Type) {
		if side.Kind != (lookups.Kind{Type: kind.Type, In: kind.In, Other: kind.Other}) {
			continue
		}
		l := side.Links
		columns := []string{side.Far + " AS far", l.Key + " AS link", fmt.Sprint(side.AtTarget, " AS arrives")}
		for i, column := range slices.Concat([]string{l.ID, l.Origin}, l.Properties) {
			columns = append(columns, fmt.Sprint(column, " AS c", i))
		}
		parts = append(parts, fmt.Sprintf("SELECT %s FROM %s WHERE %s", strings.Join(columns, ", "), l.From,
			side.At(sqltext.Literal(s.tables.KeyType, found[0].Key))))
	}
	if parts == nil {
		return nil, nil
	}
	other := s.tables.Entities[kind.Other]
	statement := fmt.Sprintf("SELECT e.id, e.name, l.* FROM (SELECT %s AS key, %s AS id, %s AS name FROM %s) e JOIN "+
		"(SELECT * FROM (%s) ORDER BY arrives, far, link OFFSET %d LIMIT %d) l ON e.key = l.far "+
		"ORDER BY l.arrives, l.far, l.link",
		other.Key, other.ID, other.Name, other.From, strings.Join(parts, " UNION ALL "), max(from, 0), n)
	var links []Link
	err = s.client.Query(ctx, statement, func(row client.Row) error {
		link, err := s.neighbour(row, Entity{Ref: of, Name: found[0].Name}, kind)
		links = append(links, link)
		return err
	})
	if err != nil {
		return nil, err
	}
	return links, nil
}

func (s *cluster) neighbour(row client.Row, near Entity, kind Degree) (link Link, err error) {
	const id, name, key, arrives, linkID, origin, properties = 0, 1, 3, 4, 5, 6, 7
	link = Link{Type: kind.Type, ID: row.Text(linkID), Origin: row.Text(origin), From: near}
	link.To = Entity{Ref: Ref{kind.Other, row.Text(id)}, Name: row.Text(name)}
	if row.Bool(arrives) {
		link.From, link.To = link.To, link.From
	}
	var own schema.Value
	if own, err = row.Value(key, s.tables.KeyType); err != nil {
		return link, err
	}
	link.Key = linkKey(own)
	link.Properties, err = row.Values(properties, s.tables.Schema.Relationship(kind.Type).Properties)
	return link, err
}
