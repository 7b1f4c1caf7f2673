// Package extract copies an answer, and what lies around it, out of any source into a snapshot.
package extract

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"striate/engine"
	"striate/internal/answer/sheet"
	"striate/internal/cases/attach"
	"striate/internal/lang/ast"
	"striate/internal/lang/check"
	"striate/internal/lang/words"
	"striate/pattern"
	"striate/schema"
)

// DefaultLimit is a piece that a laptop holds with ease.
const DefaultLimit = 1_000_000

// ErrTooLarge is wrapped by the error for a piece that has more than its limit. No part of such a piece is saved.
var ErrTooLarge = errors.New("the piece is too large")

// Options say how much is taken.
type Options struct {
	// With no steps, the piece is the entities and links that the answer reports. Otherwise it is every entity within
	// that many links of those, whichever way the links point, and every link between two of them.
	Steps int
	Limit int64 // on entities and links together; 0 for none
	Match engine.Options
}

// Piece is a part of a graph.
type Piece struct {
	source  engine.Source
	options Options
	note    string

	refs  []engine.Ref // in the order that they were found, without the unknown parties
	has   map[engine.Ref]bool
	links []engine.Link
	taken map[linkKey]bool
}

type linkKey struct {
	linkType int
	key      uint64
}

// Take gathers the piece around an answer.
func Take(ctx context.Context, answer engine.Answer, options Options) (*Piece, error) {
	p := &Piece{source: answer.Source(), options: options, has: map[engine.Ref]bool{}, taken: map[linkKey]bool{}}
	p.note = describe(answer, options.Steps)
	_, err := sheet.Each(ctx, answer, engine.View{Listing: engine.Entities}, 0, func(row *engine.Row) error {
		return p.addEntity(row.Entities[0].Ref)
	})
	if err == nil {
		err = p.addLinks(ctx, answer)
	}
	if err == nil && len(p.refs) == 0 {
		err = errors.New("the answer has no entities, so there is nothing to save")
	}
	followed := 0 // all the links of the refs before this place are taken
	for step := 0; step < options.Steps && err == nil; step++ {
		ring := p.refs[followed:]
		followed = len(p.refs)
		err = p.follow(ctx, ring, false)
	}
	if err == nil && options.Steps > 0 {
		err = p.follow(ctx, p.refs[followed:], true)
	}
	return p, err
}

func describe(answer engine.Answer, steps int) string {
	what := "the answer to a pattern"
	if name := check.Of(answer.Pattern()).Pattern.Name; name != "" {
		what = fmt.Sprintf("the answer to %q", name)
	}
	if steps > 0 {
		what = "all within " + words.Count(steps, "step") + " of " + what
	}
	return fmt.Sprintf("This is only a piece of %s: %s. Counts, negations and measures see nothing beyond it.",
		answer.Source().Catalog().Name, what)
}

// String gives "12 entities and 30 links".
func (p *Piece) String() string {
	return words.Count(len(p.refs), "entity") + " and " + words.Count(len(p.links), "link")
}

func (p *Piece) fits(more int64) error {
	if limit := p.options.Limit; limit > 0 && int64(len(p.refs)+len(p.links))+more > limit {
		return fmt.Errorf("%w: it has more than %s entities and links; narrow the pattern, or take fewer steps",
			ErrTooLarge, words.Figure(limit))
	}
	return nil
}

func (p *Piece) addEntity(ref engine.Ref) error {
	if ref.Type != schema.NullEntity && !p.has[ref] {
		p.has[ref], p.refs = true, append(p.refs, ref)
	}
	return p.fits(0)
}

// addLinks takes an answer's links, with the entities at their ends.
func (p *Piece) addLinks(ctx context.Context, answer engine.Answer) error {
	if len(answer.Reported().Links) == 0 {
		return nil
	}
	view := engine.View{Listing: engine.Relationships, Whole: true}
	_, err := sheet.Each(ctx, answer, view, 0, func(row *engine.Row) error {
		link := row.Links[0][0][0]
		if key := (linkKey{link.Type, link.Key}); !p.taken[key] {
			p.taken[key], p.links = true, append(p.links, *link)
		}
		if err := p.addEntity(link.From.Ref); err != nil {
			return err
		}
		return p.addEntity(link.To.Ref)
	})
	return err
}

// follow takes the links of some entities: all of them, or those that stay within them. It asks as a user would, with
// sets and a pattern, so that a cluster does a whole ring in a few queries.
func (p *Piece) follow(ctx context.Context, ring []engine.Ref, within bool) error {
	batches := inBatches(ring)
	for i, near := range batches {
		others := [][]engine.Ref{nil}
		if within {
			others = batches[i:]
		}
		for _, far := range others {
			if err := p.followBatch(ctx, near, far); err != nil {
				return err
			}
		}
	}
	return nil
}

// inBatches makes sets that are small enough to travel in a query.
func inBatches(refs []engine.Ref) (batches [][]engine.Ref) {
	const longest, quotes = 60_000, 3
	start, size := 0, 0
	for i, ref := range refs {
		if size += len(ref.ID) + quotes; size > longest || i == len(refs)-1 {
			batches, start, size = append(batches, slices.Clip(refs[start:i+1])), i+1, 0
		}
	}
	return batches
}

func (p *Piece) followBatch(ctx context.Context, near, far []engine.Ref) error {
	if len(p.source.Catalog().Links) == 0 {
		return nil
	}
	const about = "a ring of the piece"
	sets := []*engine.Attachment{attach.NewSet("the near end", about, near), attach.NewSet("the far end", about, far)}
	source, err := p.source.With(ctx, sets)
	if err != nil {
		return err
	}
	checked := pattern.Check(linksBetween(source.Catalog().Schema.Name, sets, far != nil), source.Catalog().Schema)
	if err := checked.Err(); err != nil {
		return err
	}
	answer, err := source.Match(ctx, checked, p.options.Match)
	if err != nil {
		return err
	}
	return p.addLinks(ctx, answer)
}

// linksBetween is any link of a member of the first set, and perhaps only to a member of the second.
func linksBetween(schemaName string, sets []*engine.Attachment, both bool) pattern.Pattern {
	isIn := func(id ast.ID, set *engine.Attachment) ast.Element {
		return ast.Element{
			ID: id, Kind: ast.EExpr, ValueTag: int(id), Expr: "`" + set.Name + "`",
			Con: &ast.Constraint{Op: "=", Expr: "yes"},
		}
	}
	p := &ast.Pattern{Schema: schemaName, Elements: []ast.Element{
		{ID: 0, Kind: ast.Start, Next: []ast.ID{1}},
		{ID: 1, Kind: ast.Untyped, Tag: "A", Next: []ast.ID{2}},
		{ID: 2, Kind: ast.Quant, Quantifier: ast.Quantifier{Kind: ast.All}, Next: []ast.ID{3, 4}},
		isIn(3, sets[0]),
		{ID: 4, Kind: ast.Rel, Dir: ast.Either, Next: []ast.ID{5}},
		{ID: 5, Kind: ast.Untyped, Tag: "B"},
	}}
	if both {
		p.Elements[5].Next = []ast.ID{6}
		p.Elements = append(p.Elements, isIn(6, sets[1]))
	}
	return pattern.Pattern(ast.Seal(p))
}
