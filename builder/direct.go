package builder

import (
	"errors"
	"fmt"

	"striate/builder/internal/phrase"
	"striate/internal/lang/ast"
	"striate/internal/store/graph"
	"striate/schema"
)

func (p *place) make(c *candidate) (*Move, error) { return p.move(c.words, c.change) }

// Delete removes an element and what hangs on it.
func (b *Builder) Delete(p *ast.Pattern, at ast.ID) (*Move, error) {
	here := b.open(p).at(at)
	if IsBlank(p) || here.cursor.ID != at {
		return nil, errors.New("there is nothing here to delete")
	}
	return here.make(here.deletion())
}

// Pin makes the entity with that tag one concrete entity.
func (b *Builder) Pin(p *ast.Pattern, tag string, e graph.Entity) (*Move, error) {
	return b.withEntity(p, tag, e, (*place).pinned)
}

// Exclude keeps one entity from matching a tag.
func (b *Builder) Exclude(p *ast.Pattern, tag string, e graph.Entity) (*Move, error) {
	return b.withEntity(p, tag, e, (*place).excluded)
}

func (b *Builder) withEntity(p *ast.Pattern, tag string, e graph.Entity, move func(*place, *ast.Element, target) *candidate) (*Move, error) {
	opened := b.open(p)
	entity := opened.tagged(tag)
	if entity == nil {
		return nil, fmt.Errorf("the pattern has no entity %s", tag)
	}
	if err := b.nameable(e); err != nil {
		return nil, err
	}
	here := opened.at(entity.ID)
	return here.make(move(here, entity, b.concrete(e)))
}

func (b *Builder) nameable(e graph.Entity) error {
	if e == graph.NoEntity || b.graph.EntityType(e) == schema.NullEntity {
		return errors.New("an unknown party cannot be named in a pattern")
	}
	return nil
}

// StartFromEntity returns a new pattern of one concrete entity.
func (b *Builder) StartFromEntity(e graph.Entity) (Outcome, error) {
	if err := b.nameable(e); err != nil {
		return Outcome{}, err
	}
	return b.startFrom(b.concrete(e))
}

// StartFromType returns a new pattern of one typed entity.
func (b *Builder) StartFromType(eType int) (Outcome, error) {
	if b.schema.Entity(eType) == nil {
		return Outcome{}, fmt.Errorf("the schema has no entity type %d", eType)
	}
	return b.startFrom(b.typed(eType))
}

func (b *Builder) startFrom(t target) (Outcome, error) {
	return b.open(b.Blank()).at(0).outcomeOf(adding(func(d *draft) { d.Attach(0, d.put(t).ID) }))
}

// StartFromLink returns a new pattern of one relationship between two typed entities.
func (b *Builder) StartFromLink(rType, from, to int) (Outcome, error) {
	rel := b.schema.Relationship(rType)
	if rel == nil || b.schema.Entity(from) == nil || b.schema.Entity(to) == nil {
		return Outcome{}, errors.New("the schema has no such link")
	}
	start := b.open(b.Blank()).at(0)
	return start.outcomeOf(start.beginningWithLink(start.beside(start.cursor), rel, schema.Pair{From: from, To: to}).change)
}

func (p *place) outcomeOf(c change) (Outcome, error) {
	d, err := p.attempt(c)
	if err != nil {
		return Outcome{}, err
	}
	return d.outcome(), nil
}

// Constrain adds a constraint, as a chart's bar does. at is an entity or a relationship and expression is read there
// ("name.first"), or at is an element with a {n} and expression is empty. A range with equal ends gives =,
// and one with two null ends gives "is null".
func (b *Builder) Constrain(p *ast.Pattern, at ast.ID, expression string, r graph.Range) (*Move, error) {
	here := b.open(p).at(at)
	s, err := here.narrowed(expression)
	if err != nil {
		return nil, err
	}
	return here.make(s.meeting(s.Range(r.Low, r.High, r.Open)))
}

// narrowed is the subject for a further constraint, which leaves any that is there in force.
func (p *place) narrowed(expression string) (subject, error) {
	e := p.cursor
	var s subject
	switch {
	case e.Kind.IsEntity():
		s = boxed(p.beside(e), expression, phrase.Subject{})
	case e.Kind == ast.Rel:
		s = boxed(p.under(e), expression, phrase.Subject{})
	case len(p.faults) > 0:
		return s, errors.New("repair the pattern first")
	case e.ValueTag == 0 || e.Kind.IsRank():
		return s, fmt.Errorf("%s has no value to put a condition on", p.describe(e))
	case e.Con == nil:
		return p.subjectAt(e), nil
	case e.Kind == ast.RExpr:
		s = boxed(p.under(e), valueTag(e.ValueTag), phrase.Subject{})
	case e.Kind == ast.EExpr:
		s = boxed(site{p.ownerOf(e), func(d *draft, id ast.ID) { d.Accompany(e.ID, id) }}, valueTag(e.ValueTag), phrase.Subject{})
	default:
		s = p.subjectAt(e)
		s.apply = func(d *draft, con *ast.Constraint) {
			again := d.At(e.ID).Clone()
			again.ValueTag, again.Con = d.NewValueTag(), con
			d.ChainBelow(e.ID, d.Add(again).ID)
		}
		return s, nil
	}
	if _, err := p.attempt(s.shown().change); err != nil {
		return s, err
	}
	s, _ = p.withType(s)
	return s, nil
}
