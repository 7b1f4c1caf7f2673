package existing

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"striate/internal/cluster/client"
	"striate/internal/lang/words"
	"striate/schema"
)

// nowhere is the type of an end that no entity has.
const nowhere = -1

// outcome is how many links of a part join two types of entity.
type outcome struct {
	types [2]int
	count int64
}

func (o outcome) isSound() bool {
	return o.types[0] != nowhere && o.types[1] != nowhere && o.types != [2]int{schema.NullEntity, schema.NullEntity}
}

// key gives an id or an end as the graph's type of key.
func (r *reader) key(c column) string {
	if r.textKeys {
		return c.text()
	}
	return c.sql
}

// isEmpty is true of a key that names nothing.
func (r *reader) isEmpty(key string) string {
	if r.textKeys {
		return "coalesce(" + key + ", '') = ''"
	}
	return key + " IS NULL"
}

// ids is a query of the ids that a group's tables have, as id.
func (r *reader) ids(g *group) string {
	selects := make([]string, len(g.parts))
	for i, p := range g.parts {
		selects[i] = "SELECT " + r.key(*p.id) + " AS id FROM " + p.from
	}
	return strings.Join(selects, " UNION ALL ")
}

// countIDs returns how many rows a group has, how many of them have an id, and how many different ids.
func (r *reader) countIDs(ctx context.Context, g *group) (rows, filled, distinct int64, err error) {
	counts := fmt.Sprintf("coalesce(sum(n), 0), sum(n) FILTER (WHERE NOT %s), count_if(NOT %[1]s) "+
		"FROM (SELECT id, count(*) AS n FROM (%s) GROUP BY id)", "("+r.isEmpty("id")+")", r.ids(g))
	if r.Mapping.TrustIDs {
		counts = "count(*), count(*), count(*) FROM (" + r.ids(g) + ")"
	}
	err = r.client.Query(ctx, "SELECT "+counts, func(row client.Row) error {
		rows, filled, distinct = row.Int(0), row.Int(1), row.Int(2)
		return nil
	})
	return rows, filled, distinct, err
}

func (r *reader) countEntities(ctx context.Context) error {
	for _, g := range slices.Concat(r.entities, r.links) {
		for _, p := range g.parts {
			r.textKeys = r.textKeys || p.id == nil || !p.id.isWhole() ||
				p.layout.IsLinks() && (!p.ends[0].isWhole() || !p.ends[1].isWhole())
		}
	}
	for _, g := range r.entities {
		if g.parts == nil {
			continue
		}
		rows, filled, distinct, err := r.countIDs(ctx, g)
		switch first := g.parts[0]; {
		case err != nil:
			return err
		case filled < rows:
			return r.refuse(first.layout, "The id %q is empty in %s of the %s rows of %s.",
				first.id.name, words.Figure(rows-filled), words.Figure(rows), g.name)
		case distinct < rows:
			return r.refuse(first.layout, "The id %q repeats: the %s rows of %s have only %s different ones.",
				first.id.name, words.Figure(rows), g.name, words.Figure(distinct))
		}
		g.count = rows
		r.Ledger.Read += int(rows)
	}
	return nil
}

func (r *reader) countLinks(ctx context.Context) error {
	textKeys := r.textKeys
	for _, g := range r.links {
		if !slices.ContainsFunc(g.parts, func(p *part) bool { return p.id == nil }) {
			rows, _, distinct, err := r.countIDs(ctx, g)
			if err != nil {
				return err
			}
			g.idsAreKeys = distinct == rows
		}
		textKeys = textKeys || !g.idsAreKeys
		for _, p := range g.parts {
			if err := r.follow(ctx, p); err != nil {
				return err
			}
			r.account(p)
			textKeys = textKeys || slices.ContainsFunc(p.outcomes, func(o outcome) bool {
				return o.isSound() && slices.Contains(o.types[:], schema.NullEntity)
			})
		}
	}
	r.textKeys = textKeys // keys that have to be made up are text
	return r.countMade(ctx)
}

// follow finds which types of entity the links of a part join, in one pass over them.
func (r *reader) follow(ctx context.Context, p *part) error {
	var types, several [2]string
	joins := ""
	for i, e := range p.ends {
		own := fmt.Sprint("e", i)
		types[i], several[i] = fmt.Sprint(e.among[0].number), "false"
		switch {
		case r.Mapping.TrustIDs && len(e.among) > 1:
			return r.refuse(p.layout, `With "trustIds", the mapping must give the type at each end.`)
		case r.Mapping.TrustIDs:
			continue
		case e.among[0].parts != nil:
			joins += fmt.Sprintf(" LEFT JOIN (%s) %s ON %[2]s.id = l.%[2]s", r.typesOfIDs(e.among), own)
			types[i], several[i] = fmt.Sprintf("coalesce(%s.type, %d)", own, nowhere), own+".n > 1"
		}
		types[i] = fmt.Sprintf("IF(%s, %d, %s)", r.isEmpty("l."+own), schema.NullEntity, types[i])
	}
	statement := fmt.Sprintf("SELECT %s, %s, count(*), bool_or(%s OR %s) "+
		"FROM (SELECT %s AS e0, %s AS e1 FROM %s) l%s GROUP BY 1, 2 ORDER BY 1, 2",
		types[0], types[1], several[0], several[1], r.key(p.ends[0].column), r.key(p.ends[1].column), p.from, joins)
	return r.client.Query(ctx, statement, func(row client.Row) error {
		if row.Bool(3) {
			return r.refuse(p.layout,
				"Entities of several types have the id at one of its ends. Give the type at each end.")
		}
		p.outcomes = append(p.outcomes, outcome{[2]int{int(row.Int(0)), int(row.Int(1))}, row.Int(2)})
		return nil
	})
}

// typesOfIDs is a query of each id of some groups, with the type that has it and how many do.
func (r *reader) typesOfIDs(groups []*group) string {
	var selects []string
	for _, g := range groups {
		selects = append(selects, fmt.Sprintf("SELECT id, %d AS type, 1 AS n FROM (%s)", g.number, r.ids(g)))
	}
	if len(groups) == 1 {
		return selects[0]
	}
	return "SELECT id, min(type) AS type, count(*) AS n FROM (" + strings.Join(selects, " UNION ALL ") + ") GROUP BY id"
}

// account tells of the links that are left out. Nothing is written, so there is no file of rejects to send them to.
func (r *reader) account(p *part) {
	var all, unsound int64
	for _, o := range p.outcomes {
		if all += o.count; !o.isSound() {
			unsound += o.count
		}
	}
	r.Ledger.Read, r.Ledger.Rejected = r.Ledger.Read+int(all), r.Ledger.Rejected+int(unsound)
	if unsound > 0 {
		r.Ledger.Warn("%s of the %s links in %s are left out: "+
			"no entity has the id in %q or that in %q, or both are empty",
			words.Figure(unsound), words.Figure(all), p.layout.Table.Name(),
			cmp.Or(p.ends[0].name, "from"), cmp.Or(p.ends[1].name, "to"))
	}
}

// countMade counts the entities that only the ends of links make.
func (r *reader) countMade(ctx context.Context) error {
	for _, g := range r.entities {
		if g.parts != nil {
			continue
		}
		counts, err := r.client.Count(ctx, []string{r.entityRows(g)})
		if err != nil {
			return err
		}
		g.count = counts[0]
	}
	return nil
}
