package draft

import (
	"cmp"
	"slices"
	"strings"

	"striate/builder/internal/phrase"
	"striate/engine"
	"striate/internal/lang/ast"
	"striate/internal/lang/datatype"
	"striate/internal/lang/expr"
	"striate/internal/measure"
	"striate/schema"
)

// Property is a property, a part of one, or a time frame's duration.
type Property struct {
	phrase.Subject
	Words, Expr string
	Synonyms    string // other words that find it
	// Columns has one for each type that the owner may have, and none for a duration or a composite.
	Columns []engine.Property

	labels string // Expr with display names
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
		same := func(other Property) bool { return other.Expr == p.Expr && datatype.Same(other.Type, p.Type) }
		if i := slices.IndexFunc(those, same); i >= 0 {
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
		if _, isSet := datatype.SetOf(p); isSet {
			continue // it has moves of its own
		}
		parts := withParts(p, Property{}, engine.Property{Link: ofLink, Type: t})
		if kind, isMeasure := measure.KindOf(p); isMeasure {
			parts[0].Synonyms = strings.Join(kind.Synonyms(), " ")
		}
		if datatype.IsFrame(p.Type) && isOnlyFrame(p, declared) {
			nameByRole(parts)
		}
		all = append(all, parts...)
	}
	return all
}

// isOnlyFrame reports whether "since", "till", "duration" and "period" can mean nothing but a frame and its parts.
func isOnlyFrame(frame schema.Property, all []schema.Property) bool {
	return !slices.ContainsFunc(all, func(other schema.Property) bool {
		clashes := slices.Contains([]string{"since", "till", "duration", "period"}, strings.ToLower(other.Label()))
		return other.Name != frame.Name && (datatype.IsFrame(other.Type) || clashes)
	})
}

// nameByRole words a frame and its parts without its name, which is often no word: since, and not df.since.
func nameByRole(parts []Property) {
	frame := parts[len(parts)-1].Words
	for i, part := range parts {
		parts[i].Synonyms = part.Words
		parts[i].Words = cmp.Or(strings.TrimPrefix(part.Words[len(frame):], "."), "period")
	}
}

// withParts lists a property's parts and then the property.
func withParts(p schema.Property, whole Property, column engine.Property) []Property {
	own := Property{Subject: phrase.Subject{Type: p.Type, Units: p.Units}, Words: p.Label(), Expr: expr.Name(p.Name)}
	own.labels = expr.Name(p.Label())
	if whole.Expr != "" {
		own.Words, own.Expr = whole.Words+"."+own.Words, whole.Expr+"."+own.Expr
		own.labels = whole.labels + "." + own.labels
	}
	column.Path = append(slices.Clip(column.Path), p.Name)
	var all []Property
	for _, field := range p.Type.Fields {
		all = append(all, withParts(field, own, column)...)
	}
	if datatype.IsFrame(p.Type) {
		const part = ".duration"
		all = append(all, Property{
			Subject: phrase.Subject{Type: schema.DurationType},
			Words:   own.Words + part, Expr: own.Expr + part, labels: own.labels + part,
		})
	}
	if p.Type.Kind != schema.Composite {
		own.Columns = []engine.Property{column}
	}
	return append(all, own)
}

// Times lists the dates and times that an entity or a link has. The start of a frame comes before its end.
func (b *Base) Times(owner *ast.Element) []Property {
	return slices.DeleteFunc(b.Properties(owner), func(p Property) bool {
		return p.Type.Kind != schema.Date && p.Type.Kind != schema.DateTime
	})
}

// On is the property of an entity as an expression that can be read anywhere: B.color.
func (p Property) On(entity *ast.Element) string { return entity.Tag + "." + p.Expr }
