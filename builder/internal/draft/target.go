package draft

import (
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/schema"
)

// Target is an entity that a move would add, without its tag unless it is one of the pattern's own.
type Target struct {
	Words, Detail string
	Entity        ast.Element
	Condition     *ast.Element // a box that comes with it
	InSet         bool         // that box tests a set
}

// Type is the number of a typed or concrete target's type.
func (t Target) Type() int { return t.Entity.Type.Number }

// Anything is what an untyped entity is called.
const Anything = "anything"

// Untyped is an entity of any type.
var Untyped = Target{Words: Anything, Entity: ast.Element{Kind: ast.Untyped}}

// Typed is any entity of one type.
func (g *Graph) Typed(eType int) Target {
	words := g.Schema.Entity(eType).Label()
	if eType == schema.NullEntity {
		words = "unknown party (Null)"
	}
	return Target{Words: words, Entity: ast.Element{Kind: ast.Typed, Type: &ast.TypeRef{Number: eType}}}
}

// Concrete is one entity of the graph.
func (g *Graph) Concrete(e engine.Entity) Target {
	t := g.Typed(e.Type)
	t.Entity.Kind, t.Entity.EntityID, t.Entity.EntityName = ast.Concrete, e.ID, e.Name
	t.Words, t.Detail = e.Name, t.Words+" "+e.ID
	return t
}

// Again is an entity that the pattern already has.
func (b *Base) Again(e *ast.Element) Target {
	entity := ast.Element{Tag: e.Tag}
	CopyType(&entity, *e)
	return Target{Words: "the same " + b.Describe(e), Entity: entity}
}

// CopyType gives an entity the kind and type of another.
func CopyType(to *ast.Element, from ast.Element) {
	from = from.Clone()
	to.Kind, to.Type, to.EntityID, to.EntityName = from.Kind, from.Type, from.EntityID, from.EntityName
	if to.Kind != ast.Untyped {
		to.TypeTag, to.Types, to.TypeTags, to.Exclude = 0, nil, nil, false
	}
}

// Retype makes an entity, and every other with its tag, another sort of entity.
func (d *Draft) Retype(e *ast.Element, t Target) {
	CopyType(d.At(e.ID), t.Entity)
	for _, same := range d.Tagged(e.Tag) {
		CopyType(d.At(same.ID), t.Entity)
	}
}

// Put adds a target, which nothing points at yet, and takes the cursor to it.
func (d *Draft) Put(t Target) *ast.Element {
	e := d.Add(t.Entity.Clone())
	if e.Tag == "" {
		e.Tag = d.NewTag()
	}
	if t.Condition != nil {
		box := d.Add(t.Condition.Clone())
		box.ValueTag, e.Next = d.NewValueTag(), []ast.ID{box.ID}
		d.LastValue = box.ID
	}
	d.Cursor = e.ID
	return e
}

// PutLink adds a link and the entity that it leads to. A link to one of the pattern's own gets a combiner if it can.
func (d *Draft) PutLink(s Slot, link ast.Element, t Target) *ast.Element {
	same := d.Tagged(t.Entity.Tag)
	added := d.Add(link.Clone())
	entity := d.Put(t)
	added.Next = []ast.ID{entity.ID}
	s.Attach(d, added.ID)
	if len(same) > 0 {
		d.Merge(entity, same[0].ID)
	}
	return added
}

// Merge draws two entities with one tag as one, if a combiner can join them.
func (d *Draft) Merge(entity *ast.Element, into ast.ID) {
	if d.extras.combiner && d.Fuse(entity.ID, into) {
		d.added.combiner, d.Cursor = true, into
		d.Announce(entity.ID)
	}
}
