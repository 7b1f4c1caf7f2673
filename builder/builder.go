// Package builder lists the edits that are valid at the cursor, and makes them.
//
// It proposes candidates, makes each on a copy of the pattern, and offers those that the checker accepts.
// The checker's message for a candidate that it refuses is the reason shown to someone who searched for it.
package builder

import (
	"sync"

	"striate/builder/internal/edit"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

// Builder makes moves for one graph. It and all that it returns may be used from several goroutines.
type Builder struct {
	graph        *graph.Graph
	schema       *schema.Schema
	linkWordings sync.Map // []*wording by the entity types that they start from
}

// New returns a builder for a graph. It does no work up front.
func New(g *graph.Graph) *Builder { return &Builder{graph: g, schema: g.Schema} }

// Blank returns the pattern with nothing in it but its start, which is element 0.
func (b *Builder) Blank() *ast.Pattern {
	return &ast.Pattern{Schema: b.schema.Name, Elements: []ast.Element{{Kind: ast.Start}}}
}

// IsBlank reports whether a pattern holds nothing but its start. Such a pattern is neither run nor marked as faulty.
func IsBlank(p *ast.Pattern) bool {
	return len(p.Elements) == 0 ||
		len(p.Elements) == 1 && p.Elements[0].Kind == ast.Start && len(edit.Children(&p.Elements[0])) == 0
}

// Follow returns where a cursor goes when its pattern is replaced by undo or by someone else's move:
// the same element if it is still there, or else the nearest one on its left that is.
func Follow(before, after *ast.Pattern, cursor ast.ID) ast.ID {
	return follow(edit.Open(before), edit.Open(after), cursor)
}

func follow(before, after *edit.Tree, cursor ast.ID) ast.ID {
	for _, e := range before.Lineage(cursor) {
		stays := after.Has(e.ID) && (after.At(e.ID).Kind == e.Kind || e.Tag != "" && after.At(e.ID).Tag == e.Tag)
		if stays && (e.ID == cursor && cursor != 0 || e.Kind.IsEntity() || e.Kind.IsLink()) {
			return e.ID
		}
	}
	if entities := after.Entities(); len(entities) > 0 && (cursor != 0 || len(before.Entities()) == 0) {
		return entities[0].ID
	}
	return 0
}

// Describe names an element in a few words: "color = white", "owns → B Horse".
func (b *Builder) Describe(p *ast.Pattern, id ast.ID) string {
	opened := b.open(p)
	return opened.describe(opened.tree.At(id))
}

// At returns the palette for a cursor. Keep it until the pattern or the cursor changes: it remembers what it has checked.
// In a pattern with errors it offers repairs.
func (b *Builder) At(p *ast.Pattern, cursor ast.ID) *Menu {
	return b.open(p).at(cursor).palette()
}
