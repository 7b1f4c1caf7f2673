// Package screening finds the entities that the names on a list may stand for.
package screening

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"striate/engine"
	"striate/internal/cluster/client"
	"striate/internal/parallel"
	"striate/internal/resolve/entities"
	"striate/internal/resolve/names"
	"striate/schema"
)

// Threshold is the score from which a candidate is a hit, unless the user sets another.
const Threshold = 0.8

// Candidate is an entity that a name may stand for.
type Candidate struct {
	engine.Ref
	Name  string
	Score float64 // in hundredths, up to 1
	Why   string
}

// Options say where to look and what to keep.
type Options struct {
	engine.Options
	Types []*schema.EntityType // nil for all
	Least float64              // the lowest score that is wanted
}

// Screen returns the candidates for each query, best first.
func Screen(ctx context.Context, source engine.Source, queries []Query, o Options) ([][]Candidate, error) {
	if source.Catalog().Remote {
		return nil, client.NeedsLocal("screenings")
	}
	if o.Types == nil {
		o.Types = source.Catalog().Schema.EntityTypes
	}
	c, err := readCorpus(ctx, source, o.Options, o.Types)
	if err != nil {
		return nil, err
	}
	s := screener{corpus: c, queries: queries, least: o.Least, kinds: map[int]names.Kind{}}
	for _, t := range o.Types {
		s.kinds[t.Number] = entities.KindOf(t.Name)
	}
	results := s.compare(ctx, newIndex(ctx, c, s.sought()))
	for i, q := range queries {
		if err := cmp.Or(ctx.Err(), q.settle(ctx, source, results[i])); err != nil {
			return nil, err
		}
		results[i] = slices.DeleteFunc(results[i], func(c Candidate) bool { return c.Score < o.Least })
	}
	return results, nil
}

type screener struct {
	*corpus
	queries []Query
	least   float64
	kinds   map[int]names.Kind // by entity type
}

func (s *screener) sought() (all []sought) {
	for i, q := range s.queries {
		var seen []string
		for _, name := range slices.Concat(names.Aliases(q.Name), q.Aliases) {
			if slices.Contains(seen, name) {
				continue
			}
			one := sought{Name: names.Parse(name, s.word), query: i}
			if seen != nil {
				one.alias = name
			}
			all, seen = append(all, one), append(seen, name)
		}
	}
	return all
}

// found is a candidate for a query.
type found struct {
	Candidate
	query int
	owner uint32
}

// compare scores the names that the index offers, and keeps the best of each entity's for each query.
func (s *screener) compare(ctx context.Context, x *index) [][]Candidate {
	kinds := make([]names.Kind, len(s.queries))
	for i, q := range s.queries {
		kinds[i] = entities.KindOf(q.Kind)
	}
	parts := make([][]found, chunks(len(s.names)))
	parallel.Each(len(parts), func(chunk int) {
		search := search{index: x, shared: make([]uint64, len(x.sought))}
		for n := chunk * chunkSize; n < min(len(s.names), (chunk+1)*chunkSize) && ctx.Err() == nil; n++ {
			var name *names.Name
			for _, i := range search.candidates(n) {
				if name == nil {
					name = names.Parse(s.names[n].text, s.word)
				}
				one, e := &x.sought[i], &s.names[n]
				m := names.Compare(one.Name, name, cmp.Or(s.kinds[s.owners[e.owner].Type], kinds[one.query]))
				if s.mayReach(&s.queries[one.query], m.Score) {
					parts[chunk] = append(parts[chunk], found{s.candidate(one, e, &m), one.query, e.owner})
				}
			}
		}
	})
	results, last := make([][]Candidate, len(s.queries)), make([]uint32, len(s.queries))
	for _, f := range slices.Concat(parts...) {
		if all := results[f.query]; len(all) == 0 || last[f.query] != f.owner {
			results[f.query], last[f.query] = append(all, f.Candidate), f.owner
		} else if f.Score > all[len(all)-1].Score {
			all[len(all)-1] = f.Candidate
		}
	}
	return results
}

func (q *Query) hasFacts() bool { return len(q.Born)+len(q.Countries) > 0 }

// mayReach reports whether a name's score is enough, or may be with the query's other facts.
func (s *screener) mayReach(q *Query, score float64) bool {
	if q.hasFacts() && score > contradicted {
		score = 1 - (1-score)*mostRaised
	}
	return score > 0 && rounded(score) >= s.least
}

func rounded(score float64) float64 { return math.Round(100*max(score, 0)) / 100 }

func (s *screener) candidate(one *sought, e *entry, m *names.Match) Candidate {
	o := s.owners[e.owner]
	c := Candidate{o.Ref, o.name, m.Score, m.Why()}
	if e.text != o.name {
		c.Why = fmt.Sprintf("known as %s: %s", e.text, c.Why)
	}
	if one.alias != "" {
		c.Why = fmt.Sprintf("listed as %s: %s", one.alias, c.Why)
	}
	return c
}

// settle weighs the query's other facts, and puts its candidates in order.
func (q *Query) settle(ctx context.Context, source engine.Source, candidates []Candidate) error {
	if q.hasFacts() && len(candidates) > 0 {
		refs := make([]engine.Ref, len(candidates))
		for i, c := range candidates {
			refs[i] = c.Ref
		}
		described, err := source.Describe(ctx, refs)
		if err != nil {
			return err
		}
		var texts entities.Texts
		fields := map[int][]entities.Field{}
		for i, e := range described {
			if fields[e.Type] == nil {
				fields[e.Type] = entities.Fields(source.Catalog().Schema.Entity(e.Type))
			}
			texts.Read(&e, fields[e.Type])
			q.weighFacts(&candidates[i], &texts)
		}
	}
	for i := range candidates {
		candidates[i].Score = rounded(candidates[i].Score)
	}
	slices.SortStableFunc(candidates, func(a, b Candidate) int { return cmp.Compare(b.Score, a.Score) })
	return nil
}
