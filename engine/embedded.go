package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"striate/engine/internal/adjacent"
	"striate/internal/store/graph"
	"striate/schema"
)

var errClosed = errors.New("the graph is closed")

// embedded is the source that holds its graph in this process. It turns the store's dense numbers into refs.
type embedded struct {
	graph   *graph.Graph
	catalog Catalog

	mutex   sync.Mutex
	readers int // the last of them closes the graph, since that unmaps it
	closed  bool
}

func newEmbedded(g *graph.Graph) *embedded {
	c := Catalog{Name: g.Name, Schema: g.Schema, Notes: g.Notes, Entities: map[int]int64{}}
	c.Entities[schema.NullEntity] = int64(g.Entities(schema.NullEntity).Len())
	for _, t := range g.Schema.EntityTypes {
		c.Entities[t.Number] = int64(g.Entities(t.Number).Len())
	}
	for _, t := range g.Tables {
		c.Links = append(c.Links, LinkCount{t.Type, t.FromType, t.ToType, int64(t.Rels.Len())})
	}
	for _, d := range g.Disagreements {
		c.Disagreements = append(c.Disagreements, disagreementOf(d))
	}
	return &embedded{graph: g, catalog: c}
}

func disagreementOf(stored graph.Disagreement) Disagreement {
	d := Disagreement{
		Property: Property{Type: stored.EntityType, Path: []string{stored.Property}},
		Entities: int64(stored.Entities), Example: stored.Example,
	}
	for _, link := range stored.Links {
		own := Property{Link: true, Type: link.RelType, Path: []string{link.Property}}
		if link.AtTarget {
			d.AtTo = append(d.AtTo, own)
		} else {
			d.AtFrom = append(d.AtFrom, own)
		}
	}
	return d
}

func originText(origin graph.Origin, known bool) string {
	if !known {
		return ""
	}
	return origin.String()
}

func (s *embedded) Catalog() *Catalog { return &s.catalog }

func (s *embedded) Close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	wasClosed := s.closed
	s.closed = true
	if wasClosed || s.readers > 0 {
		return nil
	}
	return s.graph.Close()
}

func (s *embedded) enter() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.closed {
		return errClosed
	}
	s.readers++
	return nil
}

func (s *embedded) leave() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.readers--
	if s.closed && s.readers == 0 {
		_ = s.graph.Close() // Close has returned, so there is nobody to tell
	}
}

// reading keeps the graph open during a use of it. Every call that reads the graph goes through here.
func reading[T any](ctx context.Context, s *embedded, use func() (T, error)) (T, error) {
	var none T
	if errors.Is(ctx.Err(), context.Canceled) { // the matcher reports a deadline itself, with the element
		return none, context.Canceled
	}
	if err := s.enter(); err != nil {
		return none, err
	}
	defer s.leave()
	var found T
	err := s.graph.Guard(func() (err error) {
		found, err = use()
		return err
	})
	if err != nil {
		return none, err
	}
	return found, nil
}

func (s *embedded) Checksum(ctx context.Context) (string, error) {
	return reading(ctx, s, func() (string, error) { return s.graph.Checksum(), nil })
}

func (s *embedded) Names(ctx context.Context, text string, types []int, limit int) ([]Found, error) {
	return reading(ctx, s, func() ([]Found, error) {
		if text == "" {
			return s.firstEntities(types, limit), nil
		}
		// Within a grade the store prefers short names, which says nothing, so more are fetched than are wanted.
		const spare = 8
		matches := s.graph.SearchNames(text, types, spare*min(limit, s.graph.EntityCount()))
		grade := func(m graph.NameMatch) int { return m.Score / graph.ScoreScattered }
		slices.SortFunc(matches, func(a, b graph.NameMatch) int {
			return cmp.Or(grade(b)-grade(a), cmp.Compare(a.Entity, b.Entity))
		})
		var found []Found
		for _, m := range matches[:min(len(matches), max(limit, 0))] {
			found = append(found, Found{s.named(m.Entity), m.Score >= graph.ScoreExact, m.Score >= graph.ScoreWords})
		}
		return found, nil
	})
}

// firstEntities does without the index of names, which is slow to make.
func (s *embedded) firstEntities(types []int, limit int) (found []Found) {
	for _, t := range s.graph.Schema.EntityTypes {
		if types != nil && !slices.Contains(types, t.Number) {
			continue
		}
		span := s.graph.Entities(t.Number)
		for e := span.Lo; e < span.Hi && len(found) < limit; e++ {
			found = append(found, Found{Entity: s.named(e)})
		}
	}
	return found
}

func (s *embedded) Describe(ctx context.Context, refs []Ref) ([]Entity, error) {
	return reading(ctx, s, func() ([]Entity, error) {
		entities := make([]Entity, len(refs))
		for i, ref := range refs {
			if e, ok := s.find(ref); ok {
				entities[i] = s.described(e)
			}
		}
		return entities, nil
	})
}

// find is graph.Find, and also takes back the ids that the store makes up for unknown parties.
func (s *embedded) find(ref Ref) (graph.Entity, bool) {
	if ref.Type != schema.NullEntity {
		return s.graph.Find(ref.Type, ref.ID)
	}
	_, digits, _ := strings.Cut(ref.ID, "#")
	number, _ := strconv.ParseUint(digits, 10, 32) // zero if it is none, which is not in the span
	span := s.graph.Entities(schema.NullEntity)
	e := span.Lo + graph.Entity(number) - 1
	return e, span.Has(e) && s.graph.EntityID(e) == ref.ID
}

func (s *embedded) named(e graph.Entity) Entity {
	return Entity{Ref: Ref{s.graph.EntityType(e), s.graph.EntityID(e)}, Name: s.graph.EntityName(e)}
}

func (s *embedded) described(e graph.Entity) Entity {
	entity := s.named(e)
	row := e - s.graph.Entities(entity.Type).Lo
	for _, p := range s.graph.Schema.Entity(entity.Type).Properties {
		entity.Properties = append(entity.Properties, s.graph.EntityColumn(entity.Type, p.Name).Value(row))
	}
	entity.Origin = originText(s.graph.EntityOrigin(e))
	return entity
}

func (s *embedded) link(r graph.Rel) Link {
	from, to := s.graph.Ends(r)
	link := Link{Type: s.graph.RelType(r), ID: s.graph.RelID(r), From: s.named(from), To: s.named(to)}
	row := r - s.graph.Rels(link.Type).Lo
	for _, p := range s.graph.Schema.Relationship(link.Type).Properties {
		link.Properties = append(link.Properties, s.graph.RelColumn(link.Type, p.Name).Value(row))
	}
	link.Origin = originText(s.graph.RelOrigin(r))
	return link
}

func (s *embedded) groupsOf(ref Ref) []*adjacent.Group {
	e, ok := s.find(ref)
	if !ok {
		return nil
	}
	return adjacent.Groups(s.graph, e)
}

func (s *embedded) Degrees(ctx context.Context, refs []Ref) ([][]Degree, error) {
	return reading(ctx, s, func() ([][]Degree, error) {
		degrees := make([][]Degree, len(refs))
		for i, ref := range refs {
			for _, group := range s.groupsOf(ref) {
				degrees[i] = append(degrees[i], Degree{group.Type, group.In, group.Other, int64(group.Count)})
			}
		}
		return degrees, nil
	})
}

func (s *embedded) Neighbours(ctx context.Context, of Ref, kind Degree, from int64, n int) ([]Link, error) {
	return reading(ctx, s, func() (links []Link, _ error) {
		for _, group := range s.groupsOf(of) {
			if group.Kind != (adjacent.Kind{Type: kind.Type, In: kind.In, Other: kind.Other}) {
				continue
			}
			for i := max(from, 0); i < int64(group.Count) && len(links) < n; i++ {
				links = append(links, s.link(group.At(int(i))))
			}
		}
		return links, nil
	})
}

func (s *embedded) GreatestDegree(ctx context.Context, kind LinkCount) (out, in int64, err error) {
	most, err := reading(ctx, s, func() (most [2]int, _ error) {
		for _, t := range s.graph.Tables {
			if t.Type == kind.Type && t.FromType == kind.From && t.ToType == kind.To {
				most = [2]int{t.GreatestDegree(false), t.GreatestDegree(true)}
			}
		}
		return most, nil
	})
	return int64(most[0]), int64(most[1]), err
}

// readingColumn is reading for a use of one property's column.
func readingColumn[T any](ctx context.Context, s *embedded, p Property, use func(*graph.Column) T) (T, error) {
	return reading(ctx, s, func() (none T, _ error) {
		column := s.column(p)
		if column == nil {
			return none, fmt.Errorf("type %d has no property %q", p.Type, strings.Join(p.Path, "."))
		}
		return use(column), nil
	})
}

// column returns nil if there is no such property.
func (s *embedded) column(p Property) *graph.Column {
	if len(p.Path) == 0 {
		return nil
	}
	column := s.graph.EntityColumn(p.Type, p.Path[0])
	if p.Link {
		column = s.graph.RelColumn(p.Type, p.Path[0])
	}
	for _, name := range p.Path[1:] {
		if column == nil {
			return nil
		}
		i := slices.IndexFunc(column.Type.Fields, func(field schema.Property) bool { return field.Name == name })
		if i < 0 {
			return nil
		}
		column = column.Fields[i]
	}
	return column
}

func (s *embedded) Values(ctx context.Context, of Property, text string, limit int) ([]Frequency, error) {
	return readingColumn(ctx, s, of, func(c *graph.Column) (values []Frequency) {
		for _, found := range c.Frequent(text, limit) {
			values = append(values, Frequency{found.Value, int64(found.Count)})
		}
		return values
	})
}

func (s *embedded) Bounds(ctx context.Context, of Property) (least, greatest schema.Value, err error) {
	stats, err := readingColumn(ctx, s, of, (*graph.Column).Stats)
	return stats.Min, stats.Max, err
}

func (s *embedded) Holds(ctx context.Context, of Property, values []schema.Value) ([]bool, error) {
	return readingColumn(ctx, s, of, func(c *graph.Column) []bool {
		held := make([]bool, len(values))
		for i, v := range values {
			held[i] = c.Holds(v)
		}
		return held
	})
}

// ErrChanged is in the error of a source whose file was written to while it was open. Open it again.
var ErrChanged = graph.ErrChanged
