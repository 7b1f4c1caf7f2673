package lookups

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/tables"
)

// Kind is a relationship type, a direction and the entity type at the far end.
type Kind struct {
	Type  int
	In    bool // never so for a type that has no direction
	Other int
}

// Degree is how many links of a kind an entity has.
type Degree struct {
	Kind
	Count int64
}

// Side is a table of links as seen from one of its ends.
type Side struct {
	Kind
	Links     tables.Links
	Near, Far string // its Source and Target, or the other way round
	AtTarget  bool
	loopless  bool // the other side has the loops
}

// Sides lists the ends of links that an entity of a type may be at.
func Sides(g *tables.Graph, entityType int) (sides []Side) {
	for _, l := range g.Links {
		directed := g.Schema.Relationship(l.Type).Directional
		if l.FromType == entityType {
			sides = append(sides, Side{Kind{l.Type, false, l.ToType}, l, l.Source, l.Target, false, false})
		}
		if l.ToType == entityType {
			loopless := !directed && l.FromType == l.ToType
			sides = append(sides, Side{Kind{l.Type, directed, l.FromType}, l, l.Target, l.Source, true, loopless})
		}
	}
	return sides
}

// At is true of the links whose near end has one of some keys, which are a list in SQL.
func (s Side) At(keys string) string {
	if s.loopless {
		return fmt.Sprintf("%s IN (%s) AND %[1]s <> %[3]s", s.Near, keys, s.Far)
	}
	return fmt.Sprintf("%s IN (%s)", s.Near, keys)
}

// Degrees returns the kinds of link that each entity has.
func (l *Lookups) Degrees(ctx context.Context, refs []Ref) ([][]Degree, error) {
	const keysInQuery = 500
	return l.degrees.All(ctx, refs, func(ctx context.Context, wanted []Ref, found map[Ref][]Degree) error {
		entities, err := l.Find(ctx, wanted)
		if err != nil {
			return err
		}
		for t := range l.Tables.Entities {
			own := slices.DeleteFunc(slices.Clone(entities), func(e Entity) bool { return e.ID == "" || e.Type != t })
			for some := range slices.Chunk(own, keysInQuery) {
				for sides := range slices.Chunk(Sides(l.Tables, t), tablesInQuery) {
					if err := l.countLinks(ctx, some, sides, found); err != nil {
						return err
					}
				}
			}
		}
		return nil
	})
}

func (l *Lookups) countLinks(ctx context.Context, entities []Entity, sides []Side, found map[Ref][]Degree) error {
	var keys, parts []string
	byKey := map[string]Ref{}
	for _, e := range entities {
		keys = append(keys, sqltext.Literal(l.Tables.KeyType, e.Key))
		byKey[sqltext.Spell(l.Tables.KeyType, e.Key)] = e.Ref
	}
	for i, side := range sides {
		parts = append(parts, fmt.Sprintf("SELECT %d AS side, %s AS key FROM %s WHERE %s",
			i, side.Near, side.Links.From, side.At(strings.Join(keys, ","))))
	}
	statement := "SELECT side, key, count(*) FROM (" + strings.Join(parts, " UNION ALL ") + ") GROUP BY 1, 2 ORDER BY 1"
	return l.client.Query(ctx, statement, func(row client.Row) error {
		kind, ref := sides[row.Int(0)].Kind, byKey[row.Text(1)]
		if i := slices.IndexFunc(found[ref], func(d Degree) bool { return d.Kind == kind }); i >= 0 {
			found[ref][i].Count += row.Int(2)
		} else {
			found[ref] = append(found[ref], Degree{kind, row.Int(2)})
		}
		return nil
	})
}

// GreatestDegree returns the most links of a table that share a source, and a target.
func (l *Lookups) GreatestDegree(ctx context.Context, links tables.Links) (out, in int64, err error) {
	if links.MostOut > 0 {
		return links.MostOut, links.MostIn, nil
	}
	most, err := l.greatest.One(ctx, [3]int{links.Type, links.FromType, links.ToType}, func() (most [2]int64, _ error) {
		greatest := func(end string) string {
			return fmt.Sprintf("(SELECT max(n) FROM (SELECT count(*) AS n FROM %s GROUP BY %s))", links.From, end)
		}
		err := l.client.Query(ctx, "SELECT "+greatest(links.Source)+", "+greatest(links.Target),
			func(row client.Row) error {
				most = [2]int64{row.Int(0), row.Int(1)}
				return nil
			})
		return most, err
	})
	return most[0], most[1], err
}
