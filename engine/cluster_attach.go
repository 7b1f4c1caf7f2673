package engine

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/tables"
	"striate/internal/lang/datatype"
	"striate/internal/lang/words"
)

// longestAttachment leaves room to read an attachment three times in the million characters that a query may have.
const longestAttachment = 300_000

// With writes nothing to the cluster: an attachment travels in the text of each query that reads it.
func (s *cluster) With(ctx context.Context, attachments []*Attachment) (Source, error) {
	catalog, err := s.catalog.With(attachments)
	if err != nil {
		return nil, err
	}
	g := *s.lookups.Tables
	g.Schema, g.Entities = catalog.Schema, maps.Clone(g.Entities)
	for i, a := range attachments {
		for _, t := range g.Schema.EntityTypes {
			if a.Types != nil && !slices.Contains(a.Types, t.Number) {
				continue
			}
			entities := g.Entities[t.Number]
			column := a.column(t.Number, entities)
			if len(column) > longestAttachment {
				return nil, fmt.Errorf("%q is too large to send to a cluster with each query, at %s entities: "+
					"keep it in a snapshot of that part of the graph", a.Name, words.Figure(int64(len(a.Refs))))
			}
			entities.Properties = append(slices.Clip(entities.Properties), column)
			g.Entities[t.Number] = entities
		}
		if catalog.Attached[i].Missing, err = s.missing(ctx, a); err != nil {
			return nil, err
		}
	}
	return &cluster{client: s.client, tables: &g, catalog: *catalog, lookups: s.lookups}, nil
}

// column returns the SQL of the attachment's values for the entities of a type.
func (a *Attachment) column(entityType int, entities tables.Entities) string {
	var ids, values []string
	for i, ref := range a.Refs {
		if ref.Type == entityType {
			ids, values = append(ids, sqltext.Text(ref.ID)), append(values, sqltext.Literal(a.Type, a.Value(i)))
		}
	}
	otherwise := sqltext.Literal(a.Type, a.Otherwise())
	switch {
	case ids == nil:
		return otherwise
	case a.Type == datatype.Membership:
		return fmt.Sprintf("IF(%s IN (%s), %s, %s)", entities.ID, strings.Join(ids, ","), values[0], otherwise)
	}
	return fmt.Sprintf("element_at(map(%s, %s), %s)", array(ids), array(values), entities.ID)
}

// array joins short arrays, since one that is written out may have only 254 elements.
func array(items []string) string {
	const longest = 250
	var parts []string
	for part := range slices.Chunk(items, longest) {
		parts = append(parts, "ARRAY["+strings.Join(part, ",")+"]")
	}
	return "flatten(ARRAY[" + strings.Join(parts, ",") + "])"
}

func (s *cluster) missing(ctx context.Context, a *Attachment) (missing []Ref, err error) {
	if at := slices.IndexFunc(s.catalog.Attached, func(b Attached) bool { return b.Attachment == a }); at >= 0 {
		return s.catalog.Attached[at].Missing, nil
	}
	named, err := s.named(ctx, a.Refs)
	for i, e := range named {
		if e.ID == "" {
			missing = append(missing, a.Refs[i])
		}
	}
	return missing, err
}
