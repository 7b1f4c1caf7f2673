package draft

import (
	"slices"

	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/expr"
	"striate/schema"
)

// Property is a property, a part of one, or a time frame's duration.
type Property struct {
	phrase.Subject
	Words, Expr string
	// Columns has one for each type that the owner may have, and none for a duration or a composite.
	Columns []engine.Property
}

// Properties lists what an entity or a link has in every type that it may take.
func (b *Base) Properties(owner *ast.Element) []Property {
	types := slices.DeleteFunc(slices.Clone(b.TypesOf(owner)), func(t int) bool {
		return t == schema.NullEntity && owner.Kind.IsEntity()
	})
	if len(types) == 0 {
		return nil
	}
	common := b.PropertiesOf(types[0], owner.Kind == ast.Rel)
	for _, t := range types[1:] {
		common = shared(common, b.PropertiesOf(t, owner.Kind == ast.Rel))
	}
	return common
}

func shared(these, those []Property) []Property {
	var both []Property
	for _, p := range these {
		i := slices.IndexFunc(those, func(other Property) bool { return other.Expr == p.Expr && other.Type.Same(p.Type) })
		if i >= 0 {
			p.Columns = append(p.Columns, those[i].Columns...)
			both = append(both, p)
		}
	}
	return both
}

// PropertiesOf lists what one entity type, or one relationship type, has.
func (g *Graph) PropertiesOf(t int, ofLink bool) []Property {
	var declared []schema.Property
	if ofLink {
		declared = g.Schema.Relationship(t).Properties
	} else {
		declared = g.Schema.Entity(t).Properties
	}
	var all []Property
	for _, p := range declared {
		all = append(all, withParts(p, Property{}, engine.Property{Link: ofLink, Type: t})...)
	}
	return all
}

// withParts lists a property's parts and then the property.
func withParts(p schema.Property, whole Property, column engine.Property) []Property {
	own := Property{Subject: phrase.Subject{Type: p.Type, Units: p.Units}, Words: p.Label(), Expr: expr.Name(p.Name)}
	if whole.Expr != "" {
		own.Words, own.Expr = whole.Words+"."+own.Words, whole.Expr+"."+own.Expr
	}
	column.Path = append(slices.Clip(column.Path), p.Name)
	var all []Property
	for _, field := range p.Type.Fields {
		all = append(all, withParts(field, own, column)...)
	}
	if p.Type.IsFrame() {
		duration := phrase.Subject{Type: schema.DurationType}
		all = append(all, Property{Subject: duration, Words: own.Words + ".duration", Expr: own.Expr + ".duration"})
	}
	if p.Type.Kind != schema.Composite {
		own.Columns = []engine.Property{column}
	}
	return append(all, own)
}

// On is the property of an entity as an expression that can be read anywhere: B.color.
func (p Property) On(entity *ast.Element) string { return entity.Tag + "." + p.Expr }
