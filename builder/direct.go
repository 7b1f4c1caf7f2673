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
	"striate/internal/builderapi"
	"striate/internal/lang/ast"
	"striate/pattern"
	"striate/schema"
)

func moveAt(p *draft.Place, c *menu.Candidate) (*builderapi.Move, error) {
	move, err := p.Move(c.Words, c.Change)
	return newMove(move), err
}

func (b *maker) Delete(p pattern.Pattern, at pattern.ID) (*builderapi.Move, error) {
	here := b.open(p).At(at)
	if here.Given.IsBlank() || here.Cursor.ID != at {
		return nil, errors.New("there is nothing here to delete")
	}
	return moveAt(here, branches.Deletion(here))
}

func (b *maker) Pin(p pattern.Pattern, tag string, e engine.Entity) (*builderapi.Move, error) {
	return b.withEntity(p, tag, e, entities.Pinned)
}

func (b *maker) Exclude(p pattern.Pattern, tag string, e engine.Entity) (*builderapi.Move, error) {
	return b.withEntity(p, tag, e, entities.Excluded)
}

func (b *maker) withEntity(
	p pattern.Pattern, tag string, e engine.Entity, move func(*ast.Element, draft.Target) *menu.Candidate,
) (*builderapi.Move, error) {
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

func (b *maker) nameable(e engine.Entity) error {
	if e.Type == schema.NullEntity {
		return errors.New("an unknown party cannot be named in a pattern")
	}
	return b.hasType(e.Type)
}

func (b *maker) hasType(eType int) error {
	if b.graph.Schema.Entity(eType) == nil {
		return fmt.Errorf("the schema has no entity type %d", eType)
	}
	return nil
}

func (b *maker) Constrain(
	p pattern.Pattern, at pattern.ID, expression string, low, high schema.Value, open schema.Openness,
) (*builderapi.Move, error) {
	here := b.open(p).At(at)
	s, err := values.Narrowed(here, expression)
	if err != nil {
		return nil, err
	}
	return moveAt(here, s.Constrained(s.Range(low, high, open)))
}

func (b *maker) During(p pattern.Pattern, times []engine.Property, from, to time.Time) (*builderapi.Move, error) {
	here := b.open(p).At(0)
	c, err := values.During(here, times, from, to)
	if err != nil {
		return nil, err
	}
	return moveAt(here, c)
}

func (b *maker) StartFromExample(these []engine.Entity, links []engine.Link) (builderapi.Outcome, error) {
	change, err := entities.FromExample(b.graph, these, links)
	if err != nil {
		return builderapi.Outcome{}, err
	}
	return outcomeAt(b.open(b.Blank()).At(0), change)
}

func (b *maker) StartFromEntity(e engine.Entity) (builderapi.Outcome, error) {
	if err := b.nameable(e); err != nil {
		return builderapi.Outcome{}, err
	}
	return b.startFrom(b.graph.Concrete(e))
}

func (b *maker) StartFromType(eType int) (builderapi.Outcome, error) {
	if err := b.hasType(eType); err != nil {
		return builderapi.Outcome{}, err
	}
	return b.startFrom(b.graph.Typed(eType))
}

func (b *maker) StartFromSet(name string) (builderapi.Outcome, error) {
	for _, s := range b.graph.Sets() {
		if member, ok := b.graph.Member(s, s.Types); ok && s.Name == name {
			return b.startFrom(member)
		}
	}
	return builderapi.Outcome{}, fmt.Errorf("there is no set %q", name)
}

func (b *maker) StartFromLink(rType, from, to int) (builderapi.Outcome, error) {
	rel := b.graph.Schema.Relationship(rType)
	if rel == nil || b.hasType(from) != nil || b.hasType(to) != nil {
		return builderapi.Outcome{}, errors.New("the schema has no such link")
	}
	start := b.open(b.Blank()).At(0)
	first := entities.StartWithLink(b.graph, start.Beside(start.Cursor), rel, schema.Pair{From: from, To: to})
	return outcomeAt(start, first.Change)
}

func (b *maker) startFrom(t draft.Target) (builderapi.Outcome, error) {
	return outcomeAt(b.open(b.Blank()).At(0), draft.Adding(func(d *draft.Draft) { d.Attach(0, d.Put(t).ID) }))
}

func outcomeAt(p *draft.Place, c draft.Change) (builderapi.Outcome, error) {
	move, err := p.Move("", c)
	if err != nil {
		return builderapi.Outcome{}, err
	}
	return newOutcome(move.Outcome()), nil
}
