package builder

import (
	"errors"
	"fmt"
	"time"

	"striate/builder/internal/draft"
	"striate/builder/internal/menu"
	"striate/builder/internal/moves/branches"
	"striate/builder/internal/moves/entities"
	"striate/builder/internal/moves/values"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/pattern"
	"striate/schema"
)

func moveAt(p *draft.Place, c *menu.Candidate) (*Move, error) {
	move, err := p.Move(c.Words, c.Change)
	return newMove(move), err
}

// Delete removes an element and what hangs on it.
func (b *Builder) Delete(p pattern.Pattern, at pattern.ID) (*Move, error) {
	here := b.open(p).At(at)
	if here.Given.IsBlank() || here.Cursor.ID != at {
		return nil, errors.New("there is nothing here to delete")
	}
	return moveAt(here, branches.Deletion(here))
}

// Pin makes the entity with that tag one concrete entity.
func (b *Builder) Pin(p pattern.Pattern, tag string, e engine.Entity) (*Move, error) {
	return b.withEntity(p, tag, e, entities.Pinned)
}

// Exclude keeps one entity from matching a tag.
func (b *Builder) Exclude(p pattern.Pattern, tag string, e engine.Entity) (*Move, error) {
	return b.withEntity(p, tag, e, entities.Excluded)
}

func (b *Builder) withEntity(
	p pattern.Pattern, tag string, e engine.Entity, move func(*ast.Element, draft.Target) *menu.Candidate,
) (*Move, error) {
	base := b.open(p)
	entity := base.Tagged(tag)
	if entity == nil {
		return nil, fmt.Errorf("the pattern has no entity %s", tag)
	}
	if err := b.nameable(e); err != nil {
		return nil, err
	}
	return moveAt(base.At(entity.ID), move(entity, b.graph.Concrete(e)))
}

func (b *Builder) nameable(e engine.Entity) error {
	if e.Type == schema.NullEntity {
		return errors.New("an unknown party cannot be named in a pattern")
	}
	return b.hasType(e.Type)
}

func (b *Builder) hasType(eType int) error {
	if b.graph.Schema.Entity(eType) == nil {
		return fmt.Errorf("the schema has no entity type %d", eType)
	}
	return nil
}

// Constrain keeps the values between two ends, as a chart's bar does. at is an entity or a relationship and expression
// is read there ("name.first"), or at is an element with a {n} and expression is empty. A null end is unbounded.
// Equal ends give =, and two null ends give "is null".
func (b *Builder) Constrain(
	p pattern.Pattern, at pattern.ID, expression string, low, high schema.Value, open schema.Openness,
) (*Move, error) {
	here := b.open(p).At(at)
	s, err := values.Narrowed(here, expression)
	if err != nil {
		return nil, err
	}
	return moveAt(here, s.Constrained(s.Range(low, high, open)))
}

// During keeps what happened from one time to another, both included, as a span on a timeline does. Each reported
// element that can have one of the properties gets the constraint. A path gets it for all that it passes.
func (b *Builder) During(p pattern.Pattern, times []engine.Property, from, to time.Time) (*Move, error) {
	here := b.open(p).At(0)
	c, err := values.During(here, times, from, to)
	if err != nil {
		return nil, err
	}
	return moveAt(here, c)
}

// StartFromExample returns a new pattern that finds these entities, and others like them: of the same types, and
// joined by the same kinds of link. Links that lead to other entities are left out.
func (b *Builder) StartFromExample(these []engine.Entity, links []engine.Link) (Outcome, error) {
	change, err := entities.FromExample(b.graph, these, links)
	if err != nil {
		return Outcome{}, err
	}
	return outcomeAt(b.open(b.Blank()).At(0), change)
}

// StartFromEntity returns a new pattern of one concrete entity.
func (b *Builder) StartFromEntity(e engine.Entity) (Outcome, error) {
	if err := b.nameable(e); err != nil {
		return Outcome{}, err
	}
	return b.startFrom(b.graph.Concrete(e))
}

// StartFromType returns a new pattern of one typed entity.
func (b *Builder) StartFromType(eType int) (Outcome, error) {
	if err := b.hasType(eType); err != nil {
		return Outcome{}, err
	}
	return b.startFrom(b.graph.Typed(eType))
}

// StartFromSet returns a new pattern of the members of one of the source's named sets.
func (b *Builder) StartFromSet(name string) (Outcome, error) {
	for _, s := range b.graph.Sets() {
		if member, ok := b.graph.Member(s, s.Types); ok && s.Name == name {
			return b.startFrom(member)
		}
	}
	return Outcome{}, fmt.Errorf("there is no set %q", name)
}

// StartFromLink returns a new pattern of one relationship between two typed entities.
func (b *Builder) StartFromLink(rType, from, to int) (Outcome, error) {
	rel := b.graph.Schema.Relationship(rType)
	if rel == nil || b.hasType(from) != nil || b.hasType(to) != nil {
		return Outcome{}, errors.New("the schema has no such link")
	}
	start := b.open(b.Blank()).At(0)
	first := entities.StartWithLink(b.graph, start.Beside(start.Cursor), rel, schema.Pair{From: from, To: to})
	return outcomeAt(start, first.Change)
}

func (b *Builder) startFrom(t draft.Target) (Outcome, error) {
	return outcomeAt(b.open(b.Blank()).At(0), draft.Adding(func(d *draft.Draft) { d.Attach(0, d.Put(t).ID) }))
}

func outcomeAt(p *draft.Place, c draft.Change) (Outcome, error) {
	move, err := p.Move("", c)
	if err != nil {
		return Outcome{}, err
	}
	return newOutcome(move.Outcome()), nil
}
