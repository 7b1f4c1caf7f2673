package engine

import (
	"context"
	"errors"
	"sync"

	"striate/engine/internal/matcher"
	"striate/internal/store/graph"
	"striate/schema"
)

var errClosed = errors.New("the graph is closed")

// embedded is the source that holds its graph in this process. It turns the store's dense numbers into refs.
type embedded struct {
	graph   *graph.Graph
	catalog Catalog
	columns map[*Attachment]graph.Attached
	*opened
}

// opened is what a source shares with those that With makes of it.
type opened struct {
	data *graph.Graph // without attachments

	mutex   sync.Mutex
	readers int // the last of them closes the graph, since that unmaps it
	closed  bool
}

func newEmbedded(g *graph.Graph) *embedded {
	c := Catalog{Name: g.Name, Schema: g.Schema, Notes: g.Notes, Entities: map[int]int64{}}
	c.Entities[schema.NullEntity] = int64(g.Entities(schema.NullEntity).Len())
	for _, t := range g.Schema.EntityTypes {
		span := g.Entities(t.Number)
		c.Entities[t.Number] = int64(span.Len())
		c.Origins = c.Origins || span.Len() > 0 && originText(g.EntityOrigin(span.Lo)) != ""
	}
	for _, t := range g.Tables {
		c.Links = append(c.Links, LinkCount{t.Type, t.FromType, t.ToType, int64(t.Rels.Len())})
		c.Origins = c.Origins || originText(g.RelOrigin(t.Rels.Lo)) != ""
	}
	return &embedded{graph: g, catalog: c, opened: &opened{data: g}}
}

func (s *embedded) Catalog() *Catalog { return &s.catalog }

// Files and RenameFiles let a server hide where its data lies.
func (s *embedded) Files() []string                              { return s.graph.Files() }
func (s *embedded) RenameFiles(rewrite func(text string) string) { s.graph.RenameFiles(rewrite) }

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
	if limit, ok := errors.AsType[*matcher.LimitError](err); ok {
		return none, &LimitError{limit.Element, limit.Reason}
	}
	if err != nil {
		return none, err
	}
	return found, nil
}

func (s *embedded) Checksum(ctx context.Context) (string, error) {
	return reading(ctx, s, func() (string, error) { return s.data.Checksum(), nil })
}
