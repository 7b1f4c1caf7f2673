package lookups

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"striate/internal/cluster/client"
	"striate/internal/cluster/sqltext"
	"striate/internal/cluster/tables"
	"striate/internal/store/graph"
	"striate/schema"
)

// Ref is engine.Ref.
type Ref struct {
	Type int
	ID   string
}

// Entity is an entity's name and key.
type Entity struct {
	Ref
	Name string
	Key  schema.Value
}

// IDsByType yields the ids of the refs whose types exist, as lists in SQL that are short enough for a query.
func IDsByType(g *tables.Graph, refs []Ref) iter.Seq2[int, string] {
	const longest = 200_000
	return func(yield func(int, string) bool) {
		sorted := slices.SortedStableFunc(slices.Values(refs), func(a, b Ref) int { return a.Type - b.Type })
		var list strings.Builder
		for i, ref := range sorted {
			if _, exists := g.Entities[ref.Type]; !exists {
				continue
			}
			list.WriteString("," + sqltext.Text(ref.ID))
			if i+1 < len(sorted) && sorted[i+1].Type == ref.Type && list.Len() < longest {
				continue
			}
			if !yield(ref.Type, list.String()[1:]) {
				return
			}
			list.Reset()
		}
	}
}

func (l *Lookups) selectEntities(t int) string {
	e := l.Tables.Entities[t]
	return fmt.Sprintf("SELECT %d AS type, %s AS id, %s AS name, %s AS key FROM %s", t, e.ID, e.Name, e.Key, e.From)
}

func (l *Lookups) readEntities(ctx context.Context, statement string) (found []Entity, err error) {
	err = l.client.Query(ctx, statement, func(row client.Row) error {
		key, err := row.Value(3, l.Tables.KeyType)
		found = append(found, Entity{Ref{int(row.Int(0)), row.Text(1)}, row.Text(2), key})
		return err
	})
	return found, err
}

// Find returns the entity of each ref, or the zero Entity.
func (l *Lookups) Find(ctx context.Context, refs []Ref) ([]Entity, error) {
	return l.entities.All(ctx, refs, func(ctx context.Context, wanted []Ref, found map[Ref]Entity) error {
		for t, ids := range IDsByType(l.Tables, wanted) {
			read, err := l.readEntities(ctx,
				fmt.Sprintf("SELECT * FROM (%s) WHERE id IN (%s)", l.selectEntities(t), ids))
			if err != nil {
				return err
			}
			for _, e := range read {
				found[e.Ref] = e
			}
		}
		return nil
	})
}

// NamesOf returns the name of each entity, or "" if the graph lacks it.
func (l *Lookups) NamesOf(ctx context.Context, refs []Ref) ([]string, error) {
	return l.Shown.All(ctx, refs, func(ctx context.Context, wanted []Ref, names map[Ref]string) error {
		found, err := l.Find(ctx, wanted)
		for i, e := range found {
			names[wanted[i]] = e.Name
		}
		return err
	})
}

// Match is an entity that a search found, and one of the store's scores.
type Match struct {
	Entity
	Grade int
}

// Names is engine.Source.Names. A type of few entities is read whole, once.
func (l *Lookups) Names(ctx context.Context, text string, types []int, limit int) ([]Match, error) {
	words := wordsOf(text)
	var searched, unknown []int
	for _, t := range l.Tables.Schema.EntityTypes {
		if types != nil && !slices.Contains(types, t.Number) || l.Tables.Entities[t.Number].Count == 0 {
			continue
		}
		searched = append(searched, t.Number)
		if _, known := l.names[t.Number].find(words); !known {
			unknown = append(unknown, t.Number)
		}
	}
	for some := range slices.Chunk(unknown, tablesInQuery) {
		if err := l.searchNames(ctx, text, some); err != nil {
			return nil, err
		}
	}
	var matches []Match
	grade := graph.Grader(text)
	for _, t := range searched {
		candidates, _ := l.names[t].find(words)
		for _, e := range candidates.found {
			if e.ID == strings.TrimSpace(text) {
				matches = append(matches, Match{e, graph.ScoreExact})
			} else if own := grade(e.Name); own > 0 {
				matches = append(matches, Match{e, own})
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(b.Grade, a.Grade) })
	matches = matches[:min(len(matches), max(limit, 0))]
	seen := map[Ref]Entity{}
	for _, m := range matches {
		seen[m.Ref] = m.Entity
	}
	l.entities.Keep(seen)
	return matches, nil
}

func (l *Lookups) searchNames(ctx context.Context, text string, types []int) error {
	wordsFor := func(t int) []string {
		if l.Tables.Entities[t].Count <= mostFound {
			return nil
		}
		return wordsOf(text)
	}
	var parts []string
	for _, t := range types {
		filter, order := "true", "key"
		if words := wordsFor(t); words != nil {
			filter = holdsAll("name", words) + " OR " + holdsAll("id", words)
			order = fmt.Sprintf("id = %s DESC, %s DESC, key", sqltext.Text(strings.TrimSpace(text)),
				gradeOf("name", words))
		}
		parts = append(parts,
			fmt.Sprintf("(SELECT * FROM (%s) WHERE %s ORDER BY %s LIMIT %d)", l.selectEntities(t), filter, order,
				mostFound+1))
	}
	found, err := l.readEntities(ctx, strings.Join(parts, " UNION ALL "))
	if err != nil {
		return err
	}
	slices.SortFunc(found, func(a, b Entity) int { return schema.Compare(a.Key, b.Key) })
	for _, t := range types {
		own := slices.DeleteFunc(slices.Clone(found), func(e Entity) bool { return e.Type != t })
		l.names[t].add(search[Entity]{wordsFor(t), own, len(own) <= mostFound})
	}
	return nil
}
