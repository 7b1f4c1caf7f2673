package extract

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"striate/engine"
	"striate/internal/store/graph"
	"striate/schema"
)

// Save writes the piece as a snapshot, whole or not at all. It has the graph's schema, so the same patterns run on
// it, but none of a case's sets and measures.
func (p *Piece) Save(ctx context.Context, path string) error {
	plain, err := p.source.Catalog().With(nil)
	if err != nil {
		return err
	}
	b := graph.NewBuilder(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), plain.Schema)
	numbers, err := p.addEntities(ctx, b, plain.Schema)
	if err != nil {
		return err
	}
	end := func(e engine.Entity) graph.Ref {
		if e.Type == schema.NullEntity {
			return graph.NullRef
		}
		return numbers[e.Ref]
	}
	for _, link := range p.links {
		if err := b.AddRel(link.Type, link.ID, end(link.From), end(link.To), link.Properties...); err != nil {
			return err
		}
		b.RelOrigins(link.Type).Append(readOrigin(link.Origin), 1)
	}
	g, err := b.Build()
	if err != nil {
		return err
	}
	g.Notes = []string{p.note}
	if err := ctx.Err(); err != nil {
		return err
	}
	return g.Save(path)
}

func (p *Piece) addEntities(ctx context.Context, b *graph.Builder, s *schema.Schema) (map[engine.Ref]graph.Ref, error) {
	const batch = 10_000
	numbers := make(map[engine.Ref]graph.Ref, len(p.refs))
	for refs := range slices.Chunk(p.refs, batch) {
		entities, err := p.source.Describe(ctx, refs)
		if err != nil {
			return nil, err
		}
		for i, e := range entities {
			if e.ID == "" {
				return nil, fmt.Errorf("the entity %q left the graph while it was being read", refs[i].ID)
			}
			own := e.Properties[:len(s.Entity(e.Type).Properties)]
			if numbers[refs[i]], err = b.AddEntity(e.Type, e.ID, own...); err != nil {
				return nil, err
			}
			b.EntityOrigins(e.Type).Append(readOrigin(e.Origin), 1)
		}
	}
	return numbers, nil
}

var originText = regexp.MustCompile(`(?s)^(.*), (line|row) (\d+)$`)

// readOrigin gives an origin that reads as the text does.
func readOrigin(text string) graph.Origin {
	parts := originText.FindStringSubmatch(text)
	if parts == nil {
		return graph.Origin{}
	}
	line, _ := strconv.Atoi(parts[3])
	return graph.Origin{File: parts[1], Line: line, Rows: parts[2] == "row"}
}
